#include "tui/tree/clipboard.h"

#include "kind/kinds.h"
#include "model/snbt.h"
#include "model/value.h"
#include "session/matching.h"
#include "tui/term/user_clipboard.h"
#include "tui/tree/tree_cursor.h"
#include "tui/widget/prompt.h"

#include <stdio.h>

enum { LARGEST_SHARED = 96 << 10 }; /* terminals refuse more */

void clipboard_free(Clipboard *clipboard)
{
    arena_free(&clipboard->arena);
    buffer_free(&clipboard->tags);
}

static bool replace_with(Clipboard *clipboard, Clipboard *filled, bool ok)
{
    clipboard_free(ok ? clipboard : filled);
    if (ok)
        *clipboard = *filled;
    return ok;
}

bool clipboard_take_text(Clipboard *clipboard, Bytes text, Error *error)
{
    Clipboard filled = {.text = TEXT_UTF8};
    SnbtReader reader = {&filled.arena, {TEXT_UTF8, false}, SNBT_FILE, .text = text};
    Tag tag = {0};
    const bool ok =
        snbt_read_root(&reader, &tag, error) || FAIL_WITHIN(error, "what was pasted is not SNBT");
    BUFFER_PUSH(&filled.tags, tag);
    return replace_with(clipboard, &filled, ok && buffer_ok(&filled.tags, error));
}

static bool copy_cursor(Call *call, Clipboard *filled)
{
    Matches matches = {0};
    bool ok = call_gather(call, &(Path){.origin = ORIGIN_CURSOR}, &matches);
    const bool are_parts =
        ok && matches_count(&matches) > 0 && document_is_container(call->document);
    filled->text = call->document->text;
    filled->parts_of = are_parts ? call->document->rules : NULL;
    for (size_t i = 0; ok && i < matches_count(&matches); i++) {
        filled->parts_of = matches_at(&matches, i)->depth == 1 ? filled->parts_of : NULL;
        ok = document_unseal_all(call->document, matches_at(&matches, i), call->error);
        Tag copy = place_value(matches_at(&matches, i));
        ok = ok && tag_copy(&filled->arena, &copy, filled->text, filled->text, &copy, call->error);
        BUFFER_PUSH(&filled->tags, copy);
    }
    matches_free(&matches);
    return ok && buffer_ok(&filled->tags, call->error);
}

/* Several tags go as a compound if they have names, else as a list. */
static void put_for_sharing(Buffer *out, const Clipboard *clipboard, Dialect dialect)
{
    Tag *tags = BUFFER_ITEMS(&clipboard->tags, Tag);
    const uint32_t count = (uint32_t)BUFFER_COUNT(&clipboard->tags, Tag);
    Tag all = {.type = tags->name_size > 0 ? TAG_COMPOUND : TAG_LIST,
               .item_type = tags->type,
               .count = count};
    tag_set_items(&all, tags);
    snbt_write(out, count == 1 ? tags : &all, &(SnbtStyle){dialect, .limit = LARGEST_SHARED});
}

static bool run_copy(Call *call)
{
    Tui *tui = tui_of(call);
    Clipboard filled = {0};
    Buffer text = {0};
    const Row *row = NULL;

    if (!tree_cursor_tag(call, &row))
        return false;
    if (call_has(call, "path"))
        place_put_path(&text, &row->place, call->document->text);
    else if (replace_with(&tui->clipboard, &filled, copy_cursor(call, &filled)))
        put_for_sharing(&text, &tui->clipboard, call_dialect(call));
    else
        return false;

    const size_t count = BUFFER_COUNT(&tui->clipboard.tags, Tag);
    const char *remark = text.size < LARGEST_SHARED && !text.failed
                             ? user_clipboard_copy(buffer_bytes(&text))
                             : "too large for the terminal's clipboard";
    if (call_has(call, "path"))
        session_chat(call->session, "copied %s%s%s", buffer_string(&text), remark ? "; " : "",
                     remark ? remark : "");
    else
        session_chat(call->session, "copied %zu tag%s%s%s", count, plural(count),
                     remark ? "; " : "", remark ? remark : "");
    buffer_free(&text);
    return true;
}

/* Numbers a key that is taken: id, id_2, id_3. */
static bool make_name_free(Call *call, const Tag *compound, Tag *tag)
{
    Buffer name = {0};
    buffer_put_bytes(&name, tag_name(tag));
    for (unsigned number = 2; !name.failed && tag_child(compound, buffer_bytes(&name)); number++) {
        name.size = tag->name_size;
        buffer_printf(&name, "_%u", number);
    }
    const bool ok = buffer_ok(&name, call->error) &&
                    tag_copy_name(&call->document->arena, tag, buffer_bytes(&name), call->error);
    buffer_free(&name);
    return ok;
}

/* One yes holds for all that follow in `*is_allowed`. */
static bool check_fit(Call *call, const Tag *part, bool *is_allowed)
{
    const DocumentKind *kind = kind_of(call->document);
    if (*is_allowed || !kind->check_part ||
        kind->check_part(call->session->file, tag_name(part), part, call->error))
        return true;
    const Error misfit = *call->error;
    *is_allowed =
        misfit.kind == ERROR_NEEDS_FORCE && call_confirm(call, misfit.message, "Take it anyway?");
    return *is_allowed;
}

/* A chunk's name is its place, so it cannot just be numbered. */
static bool name_entry(Call *call, const Place *parent, Tag *tag)
{
    if (parent->parent || !document_holds_parts(call->document, parent) ||
        !tag_child(parent->tag, tag_name(tag)))
        return make_name_free(call, parent->tag, tag);
    Buffer name = {0};
    const bool ok =
        (prompt_ask(tui_of(call), (Prompt){"As which chunk (X,Z)? "}, &name) ||
         FAIL_AS(call->error, ERROR_STOPPED, "cancelled")) &&
        tag_copy_name(&call->document->arena, tag, bytes_trim(buffer_bytes(&name)), call->error) &&
        check_fit(call, tag, &(bool){false});
    buffer_free(&name);
    return ok;
}

static bool insert_copies(Call *call, const Clipboard *clipboard, const Place *parent,
                          uint32_t index)
{
    Document *document = call->document;
    for (size_t i = 0; i < BUFFER_COUNT(&clipboard->tags, Tag); i++) {
        Tag copy;
        if (!tag_copy(&document->arena, &BUFFER_ITEMS(&clipboard->tags, Tag)[i], clipboard->text,
                      document->text, &copy, call->error) ||
            (parent->tag->type == TAG_COMPOUND && !name_entry(call, parent, &copy)) ||
            (copy.type != TAG_COMPOUND && tag_is_mixed_list(parent->tag) &&
             !tag_wrap(&document->arena, &copy, call->error)))
            return false;
        if (document->text != clipboard->text) /* from another kind of file, so it is judged */
            edit_claim(&call->edit, &copy);
        if (!edit_insert(&call->edit, parent, index++, copy, call->error))
            return false;
    }
    return true;
}

/* Numbers keep the types of those they replace, so a spawn point can be pasted over a position. */
static bool paste_over(Call *call, const Clipboard *clipboard, const Place *place)
{
    Arena *arena = &call->document->arena;
    const Tag *old = place->tag;
    Tag value;

    if (clipboard->tags.size != sizeof(Tag))
        return FAIL(call->error, "several tags cannot replace one");
    if (!tag_copy(arena, BUFFER_ITEMS(&clipboard->tags, Tag), clipboard->text, call->document->text,
                  &value, call->error))
        return false;
    const bool are_numbers =
        (type_is_number(old->type) && type_is_number(value.type)) ||
        (type_is_number(tag_element_type(old)) && type_is_number(tag_element_type(&value)));
    if (are_numbers &&
        !value_convert(arena, &value, old->type, call_dialect(call), &value, call->error))
        return false;
    for (uint32_t i = 0; are_numbers && old->type == TAG_LIST && i < value.count; i++)
        if (!value_convert(arena, tag_item(&value, i), old->item_type, call_dialect(call),
                           tag_item(&value, i), call->error))
            return false;
    value.item_type = are_numbers ? old->item_type : value.item_type;
    return edit_assign(&call->edit, place, value, call->error);
}

/*
 * Inside an open or empty container, unless it is just like its neighbours; else after the cursor.
 */
static bool goes_inside(const Row *row, const Tag *first)
{
    const Tag *tag = row->place.tag;
    if (!tag_has_items(tag) || !row->place.parent)
        return tag_has_items(tag);
    if (tag->type == TAG_COMPOUND && first->name_size == 0 &&
        row->place.parent->tag->type == TAG_LIST)
        return false;
    return row_is_unfolded(row) || tag->count == 0 ||
           (tag->type == TAG_LIST && first->name_size == 0);
}

static bool ask_for_name(Tui *tui, Clipboard *clipboard, Error *error)
{
    Buffer typed = {0};
    Buffer stored = {0};
    bool ok = prompt_ask(tui, (Prompt){.label = "Name: "}, &typed) ||
              FAIL_AS(error, ERROR_STOPPED, "cancelled");
    text_convert(&stored, buffer_bytes(&typed), TEXT_UTF8, clipboard->text);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&clipboard->tags, Tag); i++)
        ok = tag_copy_name(&clipboard->arena, &BUFFER_ITEMS(&clipboard->tags, Tag)[i],
                           buffer_bytes(&stored), error);
    buffer_free(&typed);
    buffer_free(&stored);
    return ok;
}

/* Those that were copied as parts, or that say where they belong and are pasted among parts. */
static bool holds_parts(const Call *call, const Clipboard *clipboard, const Row *row)
{
    const DocumentKind *kind = kind_of(call->document);
    return kind->name_part &&
           (clipboard->parts_of == call->document->rules ||
            (row->place.depth <= 1 &&
             kind->name_part(BUFFER_ITEMS(&clipboard->tags, Tag), &(PartName){{0}})));
}

static bool put_part(Call *call, const Tag *part, bool *may_replace)
{
    Document *document = call->document;
    Tag *old = tag_child(&document->root, tag_name(part));
    char problem[128];

    if (!old)
        return edit_insert(&call->edit, &document->top, document->root.count, *part, call->error);
    snprintf(problem, sizeof problem, "There is a %s %.*s already", document->rules->part_noun,
             BYTES_ARGS(text_head(tag_name(part), 48)));
    if (!*may_replace && !call_confirm(call, problem, "Replace it, and any others?"))
        return false;
    *may_replace = true;
    const Place place = place_of_child(&document->top, old);
    return (document_unseal(document, old, call->error) || call->error->kind == ERROR_INVALID) &&
           edit_assign(&call->edit, &place, *part, call->error);
}

/* Each goes to its own place, wherever the cursor is. */
static bool paste_parts(Call *call, const Clipboard *clipboard)
{
    Document *document = call->document;
    bool may_replace = false;
    bool may_misfit = false;

    for (size_t i = 0; i < BUFFER_COUNT(&clipboard->tags, Tag); i++) {
        PartName own;
        Tag part;
        if (!tag_copy(&document->arena, &BUFFER_ITEMS(&clipboard->tags, Tag)[i], clipboard->text,
                      document->text, &part, call->error) ||
            (kind_of(document)->name_part(&part, &own) &&
             !tag_copy_name(&document->arena, &part, bytes_of(own.text), call->error)) ||
            !check_fit(call, &part, &may_misfit) || !put_part(call, &part, &may_replace))
            return false;
    }
    return true;
}

typedef enum { PASTE_AT, PASTE_OVER } Pasting;

static bool paste(Call *call, Clipboard *clipboard, const Row *row, Pasting pasting)
{
    const Tag *first = BUFFER_ITEMS(&clipboard->tags, Tag);
    Tag in_its_place = *first;

    tag_set_name(&in_its_place, tag_name(row->place.tag));
    if (pasting == PASTE_OVER)
        return (row->place.depth != document_part_depth(call->document) ||
                check_fit(call, &in_its_place, &(bool){false})) &&
               paste_over(call, clipboard, &row->place);
    if (holds_parts(call, clipboard, row))
        return paste_parts(call, clipboard);
    const bool is_inside = goes_inside(row, first);
    const Place *parent = is_inside ? &row->place : row->place.parent;
    if (!parent)
        return FAIL(call->error, "this file's root is a single value");
    return (parent->tag->type != TAG_COMPOUND || first->name_size > 0 ||
            ask_for_name(tui_of(call), clipboard, call->error)) &&
           insert_copies(call, clipboard, parent, is_inside ? parent->tag->count : row->index + 1);
}

/* `paste` is not always an edit of a file, so here it opens its own transaction. */
bool clipboard_paste(Tui *tui, Call *call)
{
    const Row *row = NULL;
    if (!tree_cursor_tag(call, &row) || !row_load(tui, &row, call->error) || !call_begin_edit(call))
        return false;
    call_label_with_cursor(call);
    const bool ok =
        (tui->clipboard.tags.size > 0 || FAIL(call->error, "no tag has been copied")) &&
        paste(call, &tui->clipboard, row, call_has(call, "over") ? PASTE_OVER : PASTE_AT) &&
        call_commit(call);
    edit_rollback(&call->edit);
    return ok;
}

static bool run_duplicate(Call *call)
{
    Clipboard copies = {0};
    const Row *row = NULL;
    const bool ok = tree_cursor_tag(call, &row) &&
                    (row->place.parent || FAIL(call->error, "the root cannot be duplicated")) &&
                    copy_cursor(call, &copies) &&
                    insert_copies(call, &copies, row->place.parent, row->index + 1);
    clipboard_free(&copies);
    return ok;
}

static const Option copy_options[] = {{"path", .help = "copy the tag's path instead"}, {0}};

const Command clipboard_commands[] = {
    {"copy", "", "copy the marked tags, or the one under the cursor", USES_SESSION, run_copy,
     copy_options},
    {"duplicate", "", "put a copy of the tag after it", EDITS_FILE, run_duplicate},
    {0},
};

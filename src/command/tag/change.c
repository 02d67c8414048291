/* Changing tags where they are: set, add, rm, rename, merge and retype. */
#include "base/escape.h"
#include "game/hint.h"
#include "game/preview.h"
#include "kind/kinds.h"
#include "model/value.h"
#include "session/destination.h"
#include "session/matching.h"

/* Makes the new value for one match. */
typedef bool ValueMaker(Call *call, const Tag *old, const void *context, Tag *value);

/* A list can change its type only when all of its items do, so those are replaced together. */
static bool replace_all_items(Call *call, const Place *parent, Tag *values, size_t count)
{
    Tag list;
    for (size_t i = 0; i < count; i++) {
        if (values[i].type != values[0].type)
            return FAIL(call->error, "a list cannot hold both %s and %s values",
                        type_name(values[0].type), type_name(values[i].type));
        values[i].name_size = 0;
    }
    if (parent->tag->type != TAG_LIST && values[0].type != tag_element_type(parent->tag))
        return FAIL(call->error, "this %s holds only %s values; retype the whole array",
                    type_name(parent->tag->type), type_name(tag_element_type(parent->tag)));
    return tag_make_container(&call->document->arena, parent->tag->type, values, count, &list,
                              call->error) &&
           edit_assign(&call->edit, parent, list, call->error);
}

/* In a mixed list, what is replaced is the value inside the wrapper. */
static bool replace_one(Call *call, const Place *place, ValueMaker *make, const void *context)
{
    const bool is_wrapped = place_unwrap(place) && bytes_at(call->arguments[1], 0) != '{';
    const Place target = is_wrapped ? place_item(place, 0) : *place;
    Tag value;
    if (!document_unseal(call->document, target.tag, call->error) &&
        call->error->kind != ERROR_INVALID)
        return false;
    Tag old = place_value(&target);
    if (old.type == TAG_SEALED) /* damaged, and about to be replaced */
        old = (Tag){.type = TAG_COMPOUND};
    return make(call, &old, context, &value) &&
           edit_assign(&call->edit, &target, value, call->error);
}

static bool replace_siblings(Call *call, const Place *siblings, size_t count, ValueMaker *make,
                             const void *context)
{
    const Place *parent = siblings->parent;
    const bool is_whole = parent && count > 1 && count == parent->tag->count &&
                          tag_is_sequence(parent->tag) && parent->tag->item_type != TAG_COMPOUND;
    Buffer values = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < count; i++) {
        const Tag old = place_value(&siblings[i]);
        Tag value = {0};
        ok = (is_whole ? make(call, &old, context, &value)
                       : replace_one(call, &siblings[i], make, context)) ||
             call_blame_place(call, &siblings[i]);
        if (is_whole)
            BUFFER_PUSH(&values, value);
    }
    if (ok && is_whole)
        ok = (buffer_ok(&values, call->error) &&
              replace_all_items(call, parent, BUFFER_ITEMS(&values, Tag), count)) ||
             call_blame_place(call, parent);
    buffer_free(&values);
    return ok;
}

static bool parse_for(Call *call, const Tag *old, const void *text, Tag *value)
{
    if (!call_value(call, *(const Bytes *)text, old, value))
        return false;
    if (old->type == TAG_STRING && value->type != TAG_STRING && call->report.size == 0)
        buffer_printf(&call->report,
                      "the string is now of type %s, as the value says; quote it to keep a string",
                      type_name(value->type));
    return true;
}

/* A number can be given by the name that the screen shows for it, such as hard. */
static Bytes number_if_named(const Place *place, Bytes word)
{
    TableRow *choices = NULL;

    if (!is_letter(bytes_at(word, 0)) || !place->tag || tag_kind(place->tag) != KIND_INTEGER)
        return word;
    for (size_t i = hint_choices(place, &choices); i-- > 0;)
        if (bytes_are_caseless(word, choices[i][CHOICE_NAME]) &&
            !bytes_fit_any_pattern(word, bytes_of("true false")))
            return bytes_of(choices[i][CHOICE_VALUE]);
    return word;
}

static bool set_siblings(Call *call, const Place *siblings, size_t count, const void *context)
{
    const Bytes text =
        count == 1 ? number_if_named(siblings, call->arguments[1]) : call->arguments[1];
    (void)context;
    return replace_siblings(call, siblings, count, parse_for, &text);
}

static bool run_set(Call *call)
{
    return call_edit_matches(call, call->arguments[0], set_siblings, NULL);
}

static bool convert(Call *call, const Tag *old, const void *type, Tag *value)
{
    return value_convert(&call->document->arena, old, *(const TagType *)type, call_dialect(call),
                         value, call->error);
}

static bool retype_siblings(Call *call, const Place *siblings, size_t count, const void *type)
{
    return replace_siblings(call, siblings, count, convert, type);
}

static bool run_retype(Call *call)
{
    TagType type = TAG_END;
    return call_type(call, call->arguments[1], &type) &&
           call_edit_matches(call, call->arguments[0], retype_siblings, &type);
}

/* An empty list's type is only a suggestion, and a mixed list has none. */
static bool parse_item(Call *call, const Tag *list, Tag *value)
{
    const Bytes text = call->arguments[1];
    const Tag element = {.type = (uint8_t)tag_element_type(list)};
    if (list->type != TAG_LIST)
        return call_value(call, text, &element, value);
    const bool is_container = is_one_of(bytes_at(text, 0), "{[");
    if (list->count == 0)
        return (tag_kind(&element) != KIND_NONE && !(is_container && element.type == TAG_STRING) &&
                call_value(call, text, &element, value)) ||
               call_value(call, text, NULL, value);
    const bool is_foreign = list->item_type == TAG_COMPOUND && bytes_at(text, 0) != '{';
    return call_value(call, text, is_foreign ? NULL : tag_item(list, list->count - 1), value);
}

static bool add_at(Call *call, Destination destination, const void *context)
{
    const Tag parent = place_value(destination.place);
    Tag value;
    (void)context;
    if (destination.steps->kind != STEP_KEY && tag_is_sequence(&parent)
            ? !parse_item(call, &parent, &value)
            : !call_value(call, call->arguments[1], NULL, &value))
        return call_blame_place(call, destination.place);
    edit_claim(&call->edit, &value);
    return destination_put(call, destination, &value, 1);
}

static bool run_add(Call *call)
{
    return destination_each(call, call->arguments[0], add_at, NULL);
}

typedef struct {
    size_t count;
    Buffer first; /* in words */
} Removal;

/* "Inventory[2] (64 x diamond)", which says more than a long path would. */
static void put_in_words(Buffer *out, const Place *place, const Document *document)
{
    enum { WIDTH = 48 };
    const Dialect dialect = document_dialect(document);
    const Tag value = place_meaning(place);
    const bool is_item = place->parent->tag->type != TAG_COMPOUND;
    Buffer brief = {0};

    if (value.type == TAG_SEALED)
        buffer_printf(out, "%s ", document->rules->part_noun);
    text_put_safe(out, text_head(tag_name(is_item ? place->parent->tag : place->tag), WIDTH),
                  dialect.text);
    if (is_item)
        buffer_printf(out, "[%u]", place->index);
    if (value.type == TAG_COMPOUND)
        preview_put(&brief, &value, &(PreviewStyle){dialect, "x", WIDTH});
    else if (value.type != TAG_SEALED)
        value_put_brief(&brief, &value, dialect);
    if (brief.size > 0)
        buffer_printf(out, " (%.*s%s)", BYTES_ARGS(text_head(buffer_bytes(&brief), WIDTH)),
                      brief.size > WIDTH ? "..." : "");
    buffer_free(&brief);
}

static bool remove_and_note(Call *call, const Place *siblings, size_t count, const void *context)
{
    Removal *removal = *(Removal *const *)context;
    const DocumentKind *kind = kind_of(call->document);

    if (siblings->depth == 1 && kind->report_removal)
        kind->report_removal(call, siblings, count);
    if (removal->count == 0 && siblings->parent && call->session->frontend)
        put_in_words(&removal->first, siblings, call->document);
    removal->count += count;
    return call_remove_siblings(call, siblings, count, NULL);
}

/* The same words go into the history, unless the user typed a path that says it already. */
static void tell_of_removal(Call *call, Removal *removal)
{
    Buffer label = {0};

    if (removal->count > 1)
        buffer_printf(&removal->first, " and %zu more", removal->count - 1);
    if (call->report.size == 0)
        buffer_printf(&call->report, "removed %s", buffer_string(&removal->first));
    buffer_printf(&label, "removing %s", buffer_string(&removal->first));
    const uint8_t *kept = arena_copy(&call->scratch, buffer_bytes(&label));
    if (kept && bytes_are(call->arguments[0], "@"))
        call->label = (Bytes){kept, label.size};
    buffer_free(&label);
}

static bool run_rm(Call *call)
{
    Removal removal = {0};
    Removal *const noted = &removal;
    const bool ok =
        call_edit_matches(call, call->arguments[0], remove_and_note, (const void *)&noted);

    if (ok && removal.first.size > 0)
        tell_of_removal(call, &removal);
    buffer_free(&removal.first);
    return ok;
}

static bool rename_siblings(Call *call, const Place *siblings, size_t count, const void *context)
{
    const Bytes name = buffer_bytes(context);
    for (const Place *place = siblings; place < siblings + count; place++) {
        const Place *parent = place->parent;
        const Tag *holder = parent ? tag_child(parent->tag, name) : NULL;
        const bool is_root = call->document->has_many_roots
                                 ? place->depth == 1
                                 : !parent && call->document->rules->has_root_name;
        if (!is_root && (!parent || parent->tag->type != TAG_COMPOUND))
            return FAIL_AT(call, place, "this tag has no name to change");
        if (holder && holder != place->tag)
            return FAIL_AT(call, parent, "the key '%.*s' is taken", BYTES_ARGS(name));
        if (!edit_rename(&call->edit, place, name, call->error))
            return false;
    }
    return true;
}

static bool run_rename(Call *call)
{
    const Bytes word = call->arguments[1];
    Buffer name = {0};
    bool ok = true;
    if (escape_is_quoted(word))
        ok = escape_resolve(&name, bytes_slice(word, 1, word.size - 1), ESCAPES_SNBT,
                            call->document->text, call->error);
    else
        text_convert(&name, word, TEXT_UTF8, call->document->text);
    ok = ok && buffer_ok(&name, call->error) &&
         call_edit_matches(call, call->arguments[0], rename_siblings, &name);
    buffer_free(&name);
    return ok;
}

/* Values were read with the old ones' types, so only a suffix, a prefix or a call gives another. */
static bool may_replace(const Tag *old, const Tag *value)
{
    if (old->type == value->type || type_is_extended(value->type))
        return true;
    if (type_is_number(value->type))
        return type_is_number(old->type) || old->type == TAG_STRING;
    return tag_kind(value) == KIND_ARRAY;
}

static bool merge_into(Call *call, const Place *place, const Tag *source);

static bool merge_entry(Call *call, const Place *place, Tag value)
{
    if (!document_unseal(call->document, place->tag, call->error))
        return call_blame_place(call, place);
    if (!may_replace(place->tag, &value))
        return FAIL_AT(call, place, "this %s does not fit the type %s; retype changes a tag's type",
                       type_name(value.type), type_name(place->tag->type));
    if (value.type == TAG_COMPOUND)
        return merge_into(call, place, &value);
    return edit_assign(&call->edit, place, value, call->error) || call_blame_place(call, place);
}

static bool merge_into(Call *call, const Place *place, const Tag *source)
{
    for (uint32_t i = 0; i < source->count; i++) {
        Tag value = *tag_item(source, i);
        const Tag *old = tag_child(place->tag, tag_name(&value));
        if (old) {
            const Place child = place_of_child(place, old);
            if (!merge_entry(call, &child, value))
                return false;
            continue;
        }
        edit_claim(&call->edit, &value);
        if (!edit_insert(&call->edit, place, place->tag->count, value, call->error))
            return call_blame_place(call, place);
    }
    return true;
}

static bool read_merged(Call *call, const Place *place, Tag *value)
{
    if (!document_unseal(call->document, place->tag, call->error))
        return false;
    if (!place->tag || place->tag->type != TAG_COMPOUND)
        return FAIL(call->error, "only a compound can be merged into");
    return call_value(call, call->arguments[1], place->tag, value) &&
           (value->type == TAG_COMPOUND || FAIL(call->error, "only a compound can be merged"));
}

static bool merge_siblings(Call *call, const Place *siblings, size_t count, const void *context)
{
    (void)context;
    for (const Place *place = siblings; place < siblings + count; place++) {
        Tag value;
        if (!read_merged(call, place, &value))
            return call_blame_place(call, place);
        if (!merge_into(call, place, &value))
            return false;
    }
    return true;
}

static bool run_merge(Call *call)
{
    return call_edit_matches(call, call->arguments[0], merge_siblings, NULL);
}

static const Option options[] = {{"force", .help = "allow extended tags, which the game refuses"},
                                 {0}};

const Command change_commands[] = {
    {"set", "PATH VALUE", "change every match; never creates", EDITS_FILE, run_set, options,
     "The value is SNBT. Without a suffix it takes the tag's type, or fails if it does\n"
     "not fit; a string needs no quotes. A suffix such as 5L changes the type."},
    {"add", "PATH VALUE", "create a key, or insert into a list or array", EDITS_FILE, run_add,
     options, "Missing parents are created. LIST[] appends, and LIST[N] inserts before item N."},
    {"rm", "PATH", "remove every match", EDITS_FILE, run_rm},
    {"rename", "PATH NAME", "give a tag another key", EDITS_FILE, run_rename},
    {"merge", "PATH VALUE", "copy a compound's entries into another, at every depth", EDITS_FILE,
     run_merge, options},
    {"retype", "PATH TYPE", "convert to another type, if nothing is cut", EDITS_FILE, run_retype,
     options},
    {0},
};

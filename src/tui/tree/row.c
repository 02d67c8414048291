#include "tui/tree/row.h"

#include "session/matching.h"
#include "store/folder.h"
#include "tui/tree/row_order.h"

static const Row *keep(Tui *tui, Row row)
{
    Row *kept = arena_alloc(&tui->frame, sizeof *kept);
    if (kept)
        *kept = row;
    return kept;
}

const Row *row_root(Tui *tui)
{
    Tab *tab = tui->tab;
    tab->tree.root = tab->file ? (Row){.place = tab->file->document->top, .file = tab->file}
                               : (Row){.place = tab->listing->top, .entry = &tab->listing->root};
    return &tab->tree.root;
}

Row row_child(const Tui *tui, const Row *parent, uint32_t index)
{
    Row child = {parent,           place_item(&parent->place, index), parent->file, NULL, index,
                 parent->depth + 1};
    if (parent->file)
        return child;
    child.entry = child.place.tag;
    child.file = folder_entry_is_file(child.entry)
                     ? session_find_file(tui->session, folder_entry_path(child.entry))
                     : NULL;
    if (child.file)
        child.place = child.file->document->top;
    return child;
}

const Row *row_of_file(const Row *row)
{
    while (row->parent && row->parent->file)
        row = row->parent;
    return row;
}

bool row_is_shown(const Row *row)
{
    return row->parent || row->entry || !tag_has_items(row->place.tag) ||
           row->place.tag->count == 0;
}

bool row_can_unfold(const Row *row)
{
    return !row->file || tag_has_items(row->place.tag) || row->place.tag->type == TAG_SEALED;
}

const Row *row_follow(Tui *tui, const Row *start, Trail trail)
{
    const Row *row = start;
    for (uint32_t i = 0;
         i < trail.depth && tag_has_items(row->place.tag) && row->place.tag->count > 0; i++) {
        const Row *child =
            keep(tui, row_child(tui, row, MIN(trail.indices[i], row->place.tag->count - 1)));
        if (!child)
            break;
        row = child;
    }
    return row;
}

const Row *row_cursor(Tui *tui)
{
    const Row *row = row_follow(tui, row_root(tui), row_trail(&tui->tab->tree.cursor));
    return row_is_shown(row) ? row : row_first(tui);
}

/* The first child that is shown, looking from `position` in that direction. */
static const Row *child_from(Tui *tui, const Row *parent, int64_t position, int direction)
{
    TreeState *tree = &tui->tab->tree;
    const Tag *container = parent->place.tag;
    const SortedKeys *keys = row_order(tui, parent);
    for (; position >= 0 && position < container->count; position += direction) {
        const uint32_t index = keys ? keys->order[position] : (uint32_t)position;
        if (!tree->is_filtered || !tag_item(container, index)->is_hidden)
            return keep(tui, row_child(tui, parent, index));
    }
    return NULL;
}

const Row *row_sibling(Tui *tui, const Row *row, int direction)
{
    if (!row->parent)
        return NULL;
    const SortedKeys *keys = row_order(tui, row->parent);
    return child_from(tui, row->parent,
                      (int64_t)(keys ? keys->rank[row->index] : row->index) + direction, direction);
}

const Row *row_next(Tui *tui, const Row *row)
{
    const Row *next = row_is_unfolded(row) ? child_from(tui, row, 0, 1) : NULL;
    for (; !next && row; row = row->parent)
        next = row_sibling(tui, row, 1);
    return next;
}

static const Row *last_below(Tui *tui, const Row *row)
{
    for (const Row *child = row; child;
         child = row_is_unfolded(row) ? child_from(tui, row, (int64_t)row->place.tag->count - 1, -1)
                                      : NULL)
        row = child;
    return row;
}

const Row *row_previous(Tui *tui, const Row *row)
{
    const Row *sibling = row_sibling(tui, row, -1);
    if (sibling)
        return last_below(tui, sibling);
    return row->parent && row_is_shown(row->parent) ? row->parent : NULL;
}

const Row *row_first(Tui *tui)
{
    const Row *root = row_root(tui);
    const Row *first = row_is_shown(root) ? NULL : row_next(tui, root);
    return first ? first : root;
}

const Row *row_last(Tui *tui)
{
    return last_below(tui, row_root(tui));
}

bool row_is_at(const Row *row, Trail trail)
{
    if (row->depth != trail.depth)
        return false;
    for (; row->parent; row = row->parent)
        if (row->index != trail.indices[row->depth - 1])
            return false;
    return true;
}

bool row_cursor_is_on_trail(Tui *tui, Trail trail)
{
    const Row *cursor = row_cursor(tui);
    return row_follow(tui, row_of_file(cursor), trail)->place.tag == cursor->place.tag;
}

void row_store(const Row *row, Buffer *indices)
{
    buffer_clear(indices);
    buffer_repeat(indices, 0, row->depth * sizeof(uint32_t));
    for (; row->parent && !indices->failed; row = row->parent)
        BUFFER_ITEMS(indices, uint32_t)[row->depth - 1] = row->index;
}

void row_move(Tui *tui, const Row *row, int y)
{
    row_store(row, &tui->tab->tree.cursor);
    tui->tab->tree.wanted_y = y;
}

void row_set_unfolded(const Row *row, bool is_unfolded)
{
    row->place.tag->is_unfolded = is_unfolded;
}

void row_reveal(const Row *row)
{
    for (; row->parent; row = row->parent) {
        tag_item(row->parent->place.tag, row->index)->is_hidden = false;
        row_set_unfolded(row->parent, true);
    }
}

void row_jump(Tui *tui, const Row *row)
{
    row_reveal(row);
    row_move(tui, row, tui->body.height / 2);
}

bool row_go_to_path(Tui *tui, Bytes path, Error *error)
{
    Session *session = tui->session;
    if (!session->file)
        return FAIL(error, "go into a file first");
    Call call = {.session = session,
                 .document = session->file->document,
                 .out = session->out,
                 .error = error};
    Matches matches = {0};
    Path parsed;
    Trail trail;
    bool ok = call_path(&call, path, &parsed);
    if (ok && parsed.origin == ORIGIN_CURRENT)
        parsed.origin = ORIGIN_ROOT;
    ok = ok && call_gather(&call, &parsed, &matches) &&
         (matches_count(&matches) > 0 || FAIL(error, "nothing matched")) &&
         place_trail(&call.scratch, matches_at(&matches, 0), &trail, error);
    if (ok)
        row_jump(tui, row_follow(tui, row_of_file(row_cursor(tui)), trail));
    matches_free(&matches);
    arena_free(&call.scratch);
    return ok;
}

void row_unfold_start(Tag *root)
{
    enum { FEW = 3, FITTING = 200 };
    root->is_unfolded = true;
    for (uint32_t i = 0; root->type == TAG_COMPOUND && root->count <= FEW && i < root->count; i++) {
        Tag *child = tag_item(root, i);
        child->is_unfolded |=
            tag_has_items(child) && (child->count <= FITTING || child->type == TAG_COMPOUND);
    }
}

bool row_load(Tui *tui, const Row **row, Error *error)
{
    OpenFile *file = (*row)->file;
    if (file)
        return document_unseal(file->document, (*row)->place.tag, error) ||
               FAIL_WITHIN(error, "%s %.*s is %s", file->document->rules->part_noun,
                           BYTES_ARGS(tag_name((*row)->place.tag)), part_trouble(error->message));
    if (!folder_entry_is_file((*row)->entry))
        return true;
    const char *path = folder_entry_path((*row)->entry);
    if (!session_get_file(tui->session, path, &file, error))
        return FAIL_WITHIN(error, "%s", path);
    const Row *loaded = keep(tui, row_child(tui, (*row)->parent, (*row)->index));
    if (!loaded)
        return FAIL_MEMORY(error);
    if (!loaded->file)
        return FAIL(error, "this file is open under another name, %s", file->path.text);
    row_unfold_start(&file->document->root);
    *row = loaded;
    return true;
}

static bool add_marked(const Place *place, Matches *matches, Error *error)
{
    if (place->tag->is_marked)
        return matches_add(place, matches, error);
    for (uint32_t i = 0; tag_has_items(place->tag) && i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        if (!add_marked(&child, matches, error))
            return false;
    }
    return true;
}

bool row_add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Row *row = row_cursor(tui);
    if (!row->file || row->file != tui->session->file)
        return FAIL(error, "the cursor is not on a tag of this file");
    if (tui->tab->tree.marks > 0 && !add_marked(&row->file->document->top, matches, error))
        return false;
    return matches_count(matches) > 0 || matches_add(&row->place, matches, error);
}

static void clear_marks_below(Tag *tag)
{
    tag->is_marked = false;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++)
        clear_marks_below(tag_item(tag, i));
}

void row_clear_marks(Tui *tui)
{
    for (size_t i = 0; tui->tab->tree.marks > 0 && i < session_file_count(tui->session); i++)
        if (!tui->tab->file || tui->tab->file == session_file_at(tui->session, i))
            clear_marks_below(&session_file_at(tui->session, i)->document->root);
    tui->tab->tree.marks = 0;
}

#include "model/edit.h"

Edit edit_begin(Document *document)
{
    return (Edit){document, .transaction = {.serial = ++document->history.last_serial}};
}

void edit_rollback(Edit *edit)
{
    Buffer *changes = &edit->transaction.changes;
    for (size_t i = BUFFER_COUNT(changes, Change); i-- > 0;)
        change_flip(&BUFFER_ITEMS(changes, Change)[i]);
    buffer_free(changes);
}

static bool close_transaction(Edit *edit, Bytes label, Error *error)
{
    Document *document = edit->document;
    const DocumentRules *rules = document->rules;
    if (edit->transaction.serial >= LAST_STAMP)
        return FAIL_AS(error, ERROR_LIMIT, "too many edits; save the file and open it again");
    edit->transaction.label = arena_copy(&document->arena, text_head(label, LONGEST_LABEL));
    if (!edit->transaction.label)
        return FAIL_MEMORY(error);
    if (rules->finish_edit && !rules->finish_edit(edit, error))
        return false;
    return history_push(&document->history, &edit->transaction, error);
}

bool edit_commit(Edit *edit, Bytes label, Error *error)
{
    if (edit_is_empty(edit))
        return true;
    if (!close_transaction(edit, label, error)) {
        edit_rollback(edit);
        return false;
    }
    edit->transaction.changes = (Buffer){0};
    return true;
}

static Buffer *last_changes(const Edit *edit)
{
    const History *history = &edit->document->history;
    return &history_at(history, history->done - 1)->changes;
}

bool edit_reserve_amendment(const Edit *edit, Error *error)
{
    return edit_is_empty(edit) ||
           buffer_reserve(last_changes(edit), edit->transaction.changes.size) || FAIL_MEMORY(error);
}

void edit_amend(Edit *edit)
{
    if (edit_is_empty(edit))
        return;
    buffer_put_bytes(last_changes(edit), buffer_bytes(&edit->transaction.changes));
    buffer_free(&edit->transaction.changes);
    history_forget_redo(&edit->document->history);
}

static bool apply(Edit *edit, Change change, Error *error)
{
    Buffer *changes = &edit->transaction.changes;
    if (!buffer_reserve(changes, sizeof change))
        return FAIL_MEMORY(error);
    change_flip(&change);
    BUFFER_PUSH(changes, change);
    if (tag_has_items(&change.held))
        edit->container_changes = BUFFER_COUNT(changes, Change);
    return true;
}

bool edit_overwrite(Edit *edit, Tag *slot, Tag value, Error *error)
{
    return apply(edit, (Change){CHANGE_SWAP, 0, slot, value}, error);
}

/* A stamped tag is never lazy, so that changes can work on its `data`. */
static void stamp(const Edit *edit, Tag *tag)
{
    tag_set_stamp(tag, edit->transaction.serial);
    if (tag_has_items(tag))
        tag_set_items(tag, tag_items(tag));
}

/* Stamps `place` and its ancestors, once for each transaction. */
static bool touch(Edit *edit, const Place *place, Error *error)
{
    for (; place && !edit_touched(edit, place->tag); place = place->parent) {
        Tag stamped = *place->tag;
        stamp(edit, &stamped);
        stamped.is_new = false;
        if (!edit_overwrite(edit, place->tag, stamped, error))
            return false;
    }
    return true;
}

static bool focus_on(Edit *edit, const Place *place, Error *error)
{
    if (edit->has_focus)
        return true;
    edit->has_focus = true;
    return place_trail(&edit->document->arena, place, &edit->transaction.focus, error);
}

static bool focus_on_child(Edit *edit, const Place *parent, uint32_t index, Error *error)
{
    return focus_on(edit, &(Place){parent, NULL, index, parent->depth + 1}, error);
}

void edit_claim(const Edit *edit, Tag *value)
{
    stamp(edit, value);
    value->is_new = true;
    if (tag_has_items(value))
        for (uint32_t i = 0; i < value->count; i++)
            edit_claim(edit, tag_item(value, i));
}

/* Refuses a value that the file could not hold at that depth. */
static bool admit(Edit *edit, uint32_t depth, const Tag *value, Error *error)
{
    Document *document = edit->document;
    if (value->type >= TAG_BYTE && value->type <= TAG_DOUBLE)
        return true;
    const TagSurvey survey = tag_survey(value);
    if (depth + survey.depth > (uint32_t)MAX_DEPTH + document_gathers_roots(document))
        return FAIL_AS(error, ERROR_LIMIT, "tags would be nested more than %d deep", MAX_DEPTH);
    if (survey.longest_string > MAX_STRING_SIZE && !document->rules->has_long_strings)
        return FAIL(error, "a string of %u bytes is too long; the limit is %d",
                    survey.longest_string, MAX_STRING_SIZE);
    if (!survey.has_extended || document->is_extended.integer)
        return true;
    if (!edit->allows_extended)
        return FAIL_AS(error, ERROR_NEEDS_FORCE,
                       "Minecraft refuses a file with extended tags; --force adds one anyway");
    return edit_overwrite(edit, &document->is_extended, tag_int(true), error);
}

/* A list takes another type only when `others`, the items that stay, number none. */
static bool admit_item(Edit *edit, const Place *parent, uint32_t others, const Tag *item,
                       Error *error)
{
    Tag *container = parent->tag;
    if (container->type == TAG_COMPOUND || tag_element_type(container) == item->type)
        return true;
    if (container->type != TAG_LIST || others > 0)
        return FAIL(error, "this %s holds only %s values, not %s", type_name(container->type),
                    type_name(tag_element_type(container)), type_name(item->type));
    Tag retyped = *container;
    retyped.item_type = item->type;
    return edit_overwrite(edit, container, retyped, error);
}

/* Moves a container to room for at least one more. The old room stays as it was, for undo. */
static bool grow(Edit *edit, Tag *container, Error *error)
{
    if (container->count >= MAX_COUNT)
        return FAIL_AS(error, ERROR_LIMIT, "too many items");
    Tag grown = *container;
    for (grown.capacity_log2 = 2; UINT32_C(1) << grown.capacity_log2 <= grown.count;)
        grown.capacity_log2++;
    grown.data = arena_alloc_array(&edit->document->arena, (size_t)1 << grown.capacity_log2,
                                   tag_stride(container));
    if (!grown.data)
        return FAIL_MEMORY(error);
    if (container->count > 0)
        memcpy(grown.data, container->data, container->count * tag_stride(container));
    return edit_overwrite(edit, container, grown, error);
}

static bool make_room(Edit *edit, Tag *container, Error *error)
{
    const bool has_room =
        container->capacity_log2 > 0 && container->count < UINT32_C(1) << container->capacity_log2;
    return has_room || grow(edit, container, error);
}

/* An array that has never grown may still lie in the file's own bytes, which must not change. */
static bool own_elements(Edit *edit, Tag *container, Error *error)
{
    return tag_has_items(container) || container->capacity_log2 > 0 || grow(edit, container, error);
}

bool edit_replace(Edit *edit, const Place *place, Tag value, Error *error)
{
    const Tag old = place_value(place);
    const Place *parent = place->parent;

    if (tag_identical(&old, &value))
        return true;
    if (!parent && edit->document->has_many_roots && value.type != TAG_LIST)
        return FAIL(error, "this file is a list of roots, and must stay one");
    if (!admit(edit, place->depth, &value, error) || !focus_on(edit, place, error) ||
        !touch(edit, parent, error) ||
        (parent && !admit_item(edit, parent, parent->tag->count - 1, &value, error)))
        return false;
    if (!place->tag && parent)
        return own_elements(edit, parent->tag, error) &&
               apply(edit, (Change){CHANGE_SWAP_ELEMENT, place->index, parent->tag, value}, error);
    tag_set_name(&value, tag_name(&old));
    value.origin = old.origin;
    stamp(edit, &value);
    value.is_new = true;
    value.is_boolean |= old.is_boolean && value.type == TAG_BYTE;
    return edit_overwrite(edit, place->tag, value, error);
}

bool edit_refill(Edit *edit, const Place *place, Tag rebuilt, Error *error)
{
    if (!focus_on(edit, place, error) || !touch(edit, place, error))
        return false;
    Tag container = *place->tag;
    container.data = rebuilt.data;
    container.count = rebuilt.count;
    container.capacity_log2 = 0;
    stamp(edit, &container);
    if (container.type == TAG_LIST && rebuilt.count > 0 &&
        tag_item(&rebuilt, 0)->type != TAG_SEALED)
        container.item_type = tag_item(&rebuilt, 0)->type;
    return edit_overwrite(edit, place->tag, container, error);
}

static bool is_same_entry(const Tag *a, const Tag *b)
{
    return bytes_equal(tag_name(a), tag_name(b)) && tag_identical(a, b);
}

/* Whether the children at the same indices have the same names and, in a list, the same type. */
static bool lines_up(const Tag *old, const Tag *value)
{
    if (old->count != value->count || tag_element_type(old) != tag_element_type(value))
        return false;
    for (uint32_t i = 0; i < old->count; i++)
        if (!bytes_equal(tag_name(tag_item(old, i)), tag_name(tag_item(value, i))))
            return false;
    return true;
}

/* Keeps the old children at either end that did not change, and claims the rest. */
static bool assign_middle(Edit *edit, const Place *place, Tag value, Error *error)
{
    const Tag *old = place->tag;
    const uint32_t shared = MIN(old->count, value.count);
    uint32_t head = 0;
    uint32_t tail = 0;

    for (; head < shared && is_same_entry(tag_item(old, head), tag_item(&value, head)); head++)
        *tag_item(&value, head) = *tag_item(old, head);
    for (; head + tail < shared && is_same_entry(tag_item(old, old->count - 1 - tail),
                                                 tag_item(&value, value.count - 1 - tail));
         tail++)
        *tag_item(&value, value.count - 1 - tail) = *tag_item(old, old->count - 1 - tail);
    for (uint32_t i = head; i < value.count - tail; i++) {
        edit_claim(edit, tag_item(&value, i));
        if (!admit(edit, place->depth + 1, tag_item(&value, i), error))
            return false;
    }
    return edit_refill(edit, place, value, error);
}

bool edit_assign(Edit *edit, const Place *place, Tag value, Error *error)
{
    const Tag *old = place->tag;
    if (!old || old->type != value.type || !tag_has_items(old) || value.count == 0) {
        edit_claim(edit, &value);
        return edit_replace(edit, place, value, error);
    }
    if (!lines_up(old, &value))
        return assign_middle(edit, place, value, error);
    for (uint32_t i = 0; i < value.count; i++) {
        const Place child = place_item(place, i);
        if (!edit_assign(edit, &child, *tag_item(&value, i), error))
            return false;
    }
    return true;
}

bool edit_insert(Edit *edit, const Place *parent, uint32_t index, Tag value, Error *error)
{
    if (parent->tag->type != TAG_COMPOUND)
        value.name_size = 0;
    stamp(edit, &value);
    value.is_new = true;
    return admit(edit, parent->depth + 1, &value, error) &&
           focus_on_child(edit, parent, index, error) && touch(edit, parent, error) &&
           admit_item(edit, parent, parent->tag->count, &value, error) &&
           make_room(edit, parent->tag, error) &&
           apply(edit, (Change){CHANGE_INSERT, index, parent->tag, value}, error);
}

bool edit_remove(Edit *edit, const Place *parent, const uint32_t *indices, size_t count,
                 Error *error)
{
    Tag *container = parent->tag;
    if (count == 0)
        return true;
    if (!focus_on_child(edit, parent, indices[0], error) || !touch(edit, parent, error))
        return false;
    if (count == 1)
        return own_elements(edit, container, error) &&
               apply(edit, (Change){.kind = CHANGE_REMOVE, .index = indices[0], .slot = container},
                     error);

    const size_t stride = tag_stride(container);
    Tag rest = {.count = container->count - (uint32_t)count};
    rest.data = arena_alloc_array(&edit->document->arena, rest.count, stride);
    if (!rest.data)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i <= count; i++) {
        const size_t start = i > 0 ? indices[i - 1] + 1 : 0;
        const size_t end = i < count ? indices[i] : container->count;
        memcpy(rest.data + (start - i) * stride, container->data + start * stride,
               (end - start) * stride);
    }
    return edit_refill(edit, parent, rest, error);
}

bool edit_put_key(Edit *edit, const Place *compound, const char *key, Tag value, Error *error)
{
    const Tag *old = tag_child(compound->tag, bytes_of(key));
    tag_set_name(&value, bytes_of(key));
    if (!old)
        return edit_insert(edit, compound, compound->tag->count, value, error);
    const Place place = place_of_child(compound, old);
    return edit_replace(edit, &place, value, error);
}

bool edit_remove_key(Edit *edit, const Place *compound, const char *key, Error *error)
{
    for (const Tag *old = NULL; (old = tag_child(compound->tag, bytes_of(key)));) {
        const Place place = place_of_child(compound, old);
        if (!edit_remove(edit, compound, &place.index, 1, error))
            return false;
    }
    return true;
}

bool edit_rename(Edit *edit, const Place *place, Bytes name, Error *error)
{
    if (bytes_equal(name, tag_name(place->tag)))
        return true;
    if (!focus_on(edit, place, error) || !touch(edit, place, error))
        return false;
    Tag renamed = *place->tag;
    return tag_copy_name(&edit->document->arena, &renamed, name, error) &&
           edit_overwrite(edit, place->tag, renamed, error);
}

bool edit_move(Edit *edit, const Place *parent, uint32_t from, uint32_t to, Error *error)
{
    if (from == to)
        return true;
    Tag moved = tag_element(parent->tag, from);
    moved.is_new &= edit_touched(edit, &moved);
    stamp(edit, &moved);
    return focus_on_child(edit, parent, to, error) && edit_remove(edit, parent, &from, 1, error) &&
           apply(edit, (Change){CHANGE_INSERT, to, parent->tag, moved}, error);
}

#include "session/destination.h"

#include "session/matching.h"

#include <inttypes.h>

static bool descend(Call *call, Destination *destination)
{
    for (;; destination->steps++, destination->count--) {
        const Place *place = destination->place;
        if (!document_unseal(call->document, place->tag, call->error))
            return call_blame_place(call, place);
        const Tag *child =
            destination->count > 1 ? tag_child(place->tag, destination->steps->key) : NULL;
        if (!child)
            return true;
        Place *inner = arena_alloc(&call->scratch, sizeof *inner);
        if (!inner)
            return FAIL_MEMORY(call->error);
        *inner = place_of_child(place, child);
        destination->place = inner;
    }
}

bool destination_each(Call *call, Bytes word, DestinationAction *act, const void *context)
{
    Path path;
    if (!call_path(call, word, &path))
        return false;
    if (path.count == 0 || path.steps[path.count - 1].kind > STEP_ALL)
        return FAIL(call->error,
                    "the path must end with a new key, with [] to append or with [N] to insert");
    Path existing = path;
    for (existing.count--; existing.count > 0 && path.steps[existing.count - 1].kind == STEP_KEY;)
        existing.count--;

    Matches matches = {0};
    bool ok = call_match(call, &existing, &matches);
    matches_order_for_editing(&matches);
    for (size_t i = 0; ok && i < matches_count(&matches); i++) {
        Destination destination = {NULL, path.steps + existing.count, path.count - existing.count};
        ok = matches_keep(&matches, i, &destination.place, call->error) &&
             descend(call, &destination) && act(call, destination, context);
    }
    matches_free(&matches);
    return ok;
}

static bool take_only(Call *call, Destination destination, const void *context)
{
    Destination *only = *(Destination *const *)context;
    const bool is_first = !only->place;
    *only = destination;
    return is_first ||
           FAIL(call->error, "the destination must be one place, but it matches several");
}

bool destination_one(Call *call, Bytes word, Destination *destination)
{
    *destination = (Destination){0};
    return destination_each(call, word, take_only, &destination) &&
           (destination->place || FAIL(call->error, "the destination matches nothing"));
}

Tag *destination_occupant(Destination destination)
{
    return destination.count == 1 && destination.steps->kind == STEP_KEY
               ? tag_child(destination.place->tag, destination.steps->key)
               : NULL;
}

bool destination_index(Call *call, Destination destination, uint32_t count, uint32_t *index)
{
    const Step *last = &destination.steps[destination.count - 1];
    /* As in the game's /data insert, -1 is the end. */
    const int64_t wanted = last->kind == STEP_ALL ? count
                           : last->index < 0      ? last->index + count + 1
                                                  : last->index;
    *index = (uint32_t)wanted;
    return (wanted >= 0 && wanted <= count) ||
           FAIL_AT(call, destination.place, "cannot insert at [%" PRId64 "] among %u", last->index,
                   count);
}

static bool insert_items(Call *call, Destination destination, Tag *values, size_t count)
{
    const Tag *list = destination.place->tag;
    const bool wraps = list->count > 0 && list->item_type == TAG_COMPOUND &&
                       (tag_unwrap(tag_items(list)) || tag_is_mixed_list(list));
    uint32_t index = 0;
    if (!destination_index(call, destination, list->count, &index))
        return false;
    for (size_t i = 0; i < count; i++)
        if ((wraps && values[i].type != TAG_COMPOUND &&
             !tag_wrap(&call->document->arena, &values[i], call->error)) ||
            !edit_insert(&call->edit, destination.place, index++, values[i], call->error))
            return call_blame_place(call, destination.place);
    return true;
}

/* Builds the new entry from the inside out: the value, and around it each missing parent. */
static bool build_entry(Call *call, Destination destination, Tag *values, size_t count, Tag *entry)
{
    Arena *arena = &call->document->arena;
    size_t step = destination.count - 1;
    uint32_t index = 0;

    *entry = values[0];
    if (destination.steps[step].kind != STEP_KEY) {
        for (size_t i = 0; i < count; i++) {
            if (values[i].type != values[0].type)
                return FAIL(call->error, "a list cannot hold both %s and %s values",
                            type_name(values[0].type), type_name(values[i].type));
            values[i].name_size = 0;
        }
        if (!destination_index(call, destination, 0, &index) ||
            !tag_make_container(arena, TAG_LIST, values, count, entry, call->error))
            return false;
        step--;
    } else if (count > 1) {
        return FAIL(call->error,
                    "%zu tags cannot share one key; end the destination with [] for a list", count);
    }
    for (;; step--) {
        if (!tag_copy_name(arena, entry, destination.steps[step].key, call->error))
            return false;
        if (step == 0)
            return true;
        const Tag inner = *entry;
        if (!tag_make_container(arena, TAG_COMPOUND, &inner, 1, entry, call->error))
            return false;
    }
}

bool destination_put(Call *call, Destination destination, Tag *values, size_t count)
{
    const Place *place = destination.place;
    const Tag parent = place_value(place);
    const Tag *occupant = destination_occupant(destination);
    Tag entry;

    if (destination.steps->kind != STEP_KEY)
        return tag_is_sequence(&parent) ? insert_items(call, destination, values, count)
                                        : FAIL_AT(call, place, "this %s is not a list or an array",
                                                  type_name(parent.type));
    if (parent.type != TAG_COMPOUND)
        return FAIL_AT(call, place, "this %s cannot have keys", type_name(parent.type));
    if (occupant) {
        const Place taken = place_of_child(place, occupant);
        return FAIL_AT(call, &taken, "exists already; set changes it, rm removes it");
    }
    return build_entry(call, destination, values, count, &entry) &&
           (edit_insert(&call->edit, place, parent.count, entry, call->error) ||
            call_blame_place(call, place));
}

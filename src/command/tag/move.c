/* Rearranging tags: mv, cp and sort. */
#include "session/destination.h"
#include "session/matching.h"

#include <math.h>
#include <stdlib.h>

/* Gathers the sources' values in `values`, a vector of Tag, in document order. */
static bool gather_sources(Call *call, Matches *sources, Buffer *values)
{
    Path path;
    if (!call_path(call, call->arguments[0], &path) || !call_match(call, &path, sources))
        return false;
    for (size_t i = 0; i < matches_count(sources); i++) {
        if (!document_unseal_all(call->document, matches_at(sources, i), call->error))
            return false;
        const Tag value = place_meaning(matches_at(sources, i));
        BUFFER_PUSH(values, value);
    }
    return buffer_ok(values, call->error);
}

static bool put_or_replace(Call *call, Destination destination, Tag *values, size_t count)
{
    const Tag *occupant = destination_occupant(destination);
    if (!occupant || count > 1)
        return destination_put(call, destination, values, count);
    const Place place = place_of_child(destination.place, occupant);
    if (!call_has(call, "force"))
        return FAIL_AS(call->error, ERROR_NEEDS_FORCE, "exists already; --force replaces it") ||
               call_blame_place(call, &place);
    return edit_replace(&call->edit, &place, values[0], call->error);
}

/* Each destination gets its own copies, made from `originals`, which no edit can reach. */
static bool copy_to(Call *call, Destination destination, const void *originals)
{
    const TextEncoding text = call->document->text;
    const size_t count = BUFFER_COUNT((const Buffer *)originals, Tag);
    Tag *copies = arena_copy(&call->scratch, buffer_bytes(originals));
    if (!copies)
        return FAIL_MEMORY(call->error);
    for (size_t i = 0; i < count; i++)
        if (!tag_copy(&call->document->arena, &copies[i], text, text, &copies[i], call->error))
            return false;
    return put_or_replace(call, destination, copies, count);
}

static bool run_cp(Call *call)
{
    const TextEncoding text = call->document->text;
    Matches sources = {0};
    Buffer values = {0};
    bool ok = gather_sources(call, &sources, &values);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&values, Tag); i++)
        ok = tag_copy(&call->scratch, &BUFFER_ITEMS(&values, Tag)[i], text, text,
                      &BUFFER_ITEMS(&values, Tag)[i], call->error);
    ok = ok && (values.size == 0 || destination_each(call, call->arguments[1], copy_to, &values));
    matches_free(&sources);
    buffer_free(&values);
    return ok;
}

/* The way to the destination as it will be once the sources are gone. */
static bool trail_after_removal(Call *call, const Matches *sources, const Place *destination,
                                Trail *trail)
{
    uint32_t *indices = arena_alloc_array(&call->scratch, destination->depth, sizeof *indices);
    if (!indices)
        return FAIL_MEMORY(call->error);
    for (const Place *step = destination; step->parent; step = step->parent)
        indices[step->depth - 1] = step->index;
    for (size_t i = 0; i < matches_count(sources); i++) {
        const Place *source = matches_at(sources, i);
        if (place_is_within(destination, source))
            return FAIL(call->error, "a tag cannot be moved into itself");
        if (source->depth != matches_at(sources, 0)->depth)
            return FAIL(call->error, "the tags to move must all be equally deep");
        const Place *sibling = place_ancestor(destination, source->depth);
        if (sibling->depth == source->depth && sibling->parent->tag == source->parent->tag &&
            source->index < sibling->index)
            indices[source->depth - 1]--;
    }
    *trail = (Trail){indices, destination->depth};
    return true;
}

static bool move_sources(Call *call, Matches *sources, const Buffer *values)
{
    const Place *first = matches_at(sources, 0);
    const size_t count = matches_count(sources);
    Destination destination;
    Trail trail;
    uint32_t index = 0;

    if (!destination_one(call, call->arguments[1], &destination) ||
        !trail_after_removal(call, sources, destination.place, &trail))
        return false;
    if (count == 1 && first->parent->tag == destination.place->tag &&
        tag_is_sequence(first->parent->tag) && destination.steps->kind != STEP_KEY)
        return destination_index(call, destination, first->parent->tag->count - 1, &index) &&
               edit_move(&call->edit, first->parent, first->index, index, call->error);
    if (count == 1 && first->tag && destination_occupant(destination) == first->tag)
        return true;

    matches_order_for_editing(sources);
    if (matches_count(sources) != count)
        return FAIL(call->error, "the path matches a tag more than once");
    for (size_t i = 0, run = 0; i < count; i += run) {
        run = matches_count_siblings(sources, i);
        if (!call_remove_siblings(call, matches_at(sources, i), run, NULL))
            return false;
    }
    call->edit.has_focus = false; /* the cursor follows the tags */
    destination.place = document_follow(call->document, trail, &call->scratch);
    return destination.place ? put_or_replace(call, destination, BUFFER_ITEMS(values, Tag), count)
                             : FAIL_MEMORY(call->error);
}

static bool run_mv(Call *call)
{
    Matches sources = {0};
    Buffer values = {0};
    const bool ok = gather_sources(call, &sources, &values) &&
                    (values.size == 0 || move_sources(call, &sources, &values));
    matches_free(&sources);
    buffer_free(&values);
    return ok;
}

typedef struct {
    Tag key;
    uint32_t index;
    int direction;
} SortItem;

static int compare_keys(const Tag *a, const Tag *b)
{
    if (tag_kind(a) == KIND_INTEGER && tag_kind(b) == KIND_INTEGER && a->type != TAG_ULONG &&
        b->type != TAG_ULONG)
        return (a->integer > b->integer) - (a->integer < b->integer);
    if (type_is_number(a->type) && type_is_number(b->type)) {
        const double x = isnan(tag_real(a)) ? HUGE_VAL : tag_real(a);
        const double y = isnan(tag_real(b)) ? HUGE_VAL : tag_real(b);
        return (x > y) - (x < y);
    }
    if (a->type == TAG_STRING && b->type == TAG_STRING)
        return bytes_compare(tag_bytes(a), tag_bytes(b));
    return type_is_number(a->type) != type_is_number(b->type)
               ? type_is_number(b->type) - type_is_number(a->type)
               : b->type - a->type;
}

static int compare_items(const void *left, const void *right)
{
    const SortItem *a = left;
    const SortItem *b = right;
    const int order = a->direction * compare_keys(&a->key, &b->key);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static Tag sort_key(const Call *call, const Tag *container, uint32_t index, const char *by)
{
    Tag item = tag_element(container, index);
    const Tag *field = by ? tag_lookup(&item, by) : NULL;
    if (by) {
        item = field ? *field : (Tag){.type = TAG_END};
    } else if (container->type == TAG_COMPOUND) {
        memcpy(&item.data, &item.name, sizeof item.name);
        item = (Tag){.type = TAG_STRING, .data = item.data, .count = item.name_size};
    }
    if (item.type == TAG_BYTE && call_dialect(call).is_extended)
        item.bits &= 0xff;
    return item;
}

static bool sort_container(Call *call, const Place *place, const char *by)
{
    const Tag *container = place->tag;
    SortItem *items = arena_alloc_array(&call->scratch, container->count, sizeof *items);
    Tag *ordered = arena_alloc_array(&call->scratch, container->count, sizeof *ordered);
    bool has_moved = false;
    bool has_key = container->count == 0;
    Tag sorted;

    if (!items || !ordered)
        return FAIL_MEMORY(call->error);
    for (uint32_t i = 0; i < container->count; i++) {
        items[i] =
            (SortItem){sort_key(call, container, i, by), i, call_has(call, "reverse") ? -1 : 1};
        has_key |= items[i].key.type != TAG_END;
    }
    if (!has_key)
        return FAIL(call->error, "no item has the key '%s'", by);
    qsort(items, container->count, sizeof *items, compare_items);
    for (uint32_t i = 0; i < container->count; i++) {
        ordered[i] = tag_element(container, items[i].index);
        has_moved |= items[i].index != i;
    }
    return !has_moved || (tag_make_container(&call->document->arena, container->type, ordered,
                                             container->count, &sorted, call->error) &&
                          edit_refill(&call->edit, place, sorted, call->error));
}

static bool sort_siblings(Call *call, const Place *siblings, size_t count, const void *by)
{
    Path path;
    if (!call_path(call, call->arguments[0], &path))
        return false;
    for (const Place *place = siblings; place < siblings + count; place++) {
        if (!document_unseal(call->document, place->tag, call->error))
            return call_blame_place(call, place);
        const Tag value = place_value(place);
        /* "sort **" must not shuffle coordinates, so a wildcard sorts only keys. */
        if (!by && value.type != TAG_COMPOUND && path.count > 0 &&
            path.steps[path.count - 1].kind >= STEP_ANY_CHILD &&
            path.steps[path.count - 1].kind != STEP_PARENT)
            continue;
        if (tag_kind(&value) < KIND_ARRAY)
            return FAIL_AT(call, place, "this %s has nothing to sort", type_name(value.type));
        if (!by && tag_is_sequence(&value) && value.count > 0 &&
            type_info(tag_element_type(&value))->kind > KIND_STRING)
            return FAIL_AT(call, place, "a list of %s values is sorted with --by KEY",
                           type_name(tag_element_type(&value)));
        if (!sort_container(call, place, by))
            return call_blame_place(call, place);
    }
    return true;
}

static bool run_sort(Call *call)
{
    Bytes by = {0};
    return (!call_has(call, "by") || call_text(call, call_option(call, "by"), &by)) &&
           call_edit_matches(call, call->arguments[0], sort_siblings, by.data);
}

static const Option move_options[] = {{"force", .help = "replace a key that exists"}, {0}};

static const Option sort_options[] = {
    {"by", "KEY", .help = "order compounds by this key of theirs"},
    {"reverse", .help = "largest first"},
    {0},
};

const Command move_commands[] = {
    {"mv", "FROM TO", "move tags; TO is as for add", EDITS_FILE, run_mv, move_options,
     "Within one list, TO is where the item ends up: mv layers[3] layers[0]."},
    {"cp", "FROM TO", "copy tags; TO is as for add", EDITS_FILE, run_cp, move_options},
    {"sort", "[PATH]", "order a compound by key, or a list by value", EDITS_FILE, run_sort,
     sort_options, "'sort **' orders the keys of every compound, and leaves lists alone."},
    {0},
};

#include "tui/tree/row_order.h"

#include "session/sizes.h"

#include <stdlib.h>

static int compare_names(const void *left, const void *right)
{
    const Tag *a = *(const Tag *const *)left;
    const Tag *b = *(const Tag *const *)right;
    for (size_t i = 0; i < a->name_size && i < b->name_size; i++)
        if (to_lower(a->name[i]) != to_lower(b->name[i]))
            return to_lower(a->name[i]) - to_lower(b->name[i]);
    return a->name_size != b->name_size ? a->name_size - b->name_size : (a > b) - (a < b);
}

static bool order_by_name(Arena *arena, const Tag *compound, uint32_t *order)
{
    const Tag **sorted = arena_alloc_array(arena, compound->count, sizeof(const Tag *));
    if (!sorted)
        return false;
    for (uint32_t i = 0; i < compound->count; i++)
        sorted[i] = tag_item(compound, i);
    qsort(sorted, compound->count, sizeof(const Tag *), compare_names);
    for (uint32_t i = 0; i < compound->count; i++)
        order[i] = (uint32_t)(sorted[i] - tag_items(compound));
    return true;
}

static bool order_by_size(Tui *tui, const Row *parent, uint64_t *sizes, uint32_t *order)
{
    const Tag *tag = parent->place.tag;
    Error ignored;
    Call call = {.session = tui->session,
                 .document = parent->file ? parent->file->document : NULL,
                 .out = tui->session->out,
                 .error = &ignored};

    for (uint32_t i = 0; !parent->file && i < tag->count; i++)
        sizes[i] = size_of_entry(tag_item(tag, i));
    const bool ok = (!parent->file || sizes_of_children(&call, &parent->place, sizes)) &&
                    sizes_put_in_order(sizes, tag->count, order, &ignored);
    arena_free(&call.scratch);
    return ok;
}

const SortedKeys *row_order(Tui *tui, const Row *parent)
{
    TreeState *tree = &tui->tab->tree;
    const Tag *tag = parent->place.tag;
    const uint32_t count = tag->count;

    if (tree->shows_sizes ? count == 0 : !tree->is_sorted || tag->type != TAG_COMPOUND || count < 2)
        return NULL;
    for (size_t i = 0; i < tree->order_count; i++)
        if (tree->orders[i].children == tag_items(tag) && tree->orders[i].count == count)
            return &tree->orders[i];
    if (tree->order_count == REMEMBERED_ORDERS || tree->order_count == 0) {
        tree->order_count = 0;
        arena_reset(&tree->order_memory);
    }
    uint32_t *order = arena_alloc_array(&tree->order_memory, count, 2 * sizeof *order);
    uint64_t *sizes =
        tree->shows_sizes ? arena_alloc_array(&tree->order_memory, count, sizeof *sizes) : NULL;
    if (!order || !(tree->shows_sizes ? sizes && order_by_size(tui, parent, sizes, order)
                                      : order_by_name(&tree->order_memory, tag, order)))
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        order[count + order[i]] = i;
    tree->orders[tree->order_count] =
        (SortedKeys){tag_items(tag), count, order, order + count, sizes};
    return &tree->orders[tree->order_count++];
}

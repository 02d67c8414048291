#include "format/text/tree_builder.h"

static uint32_t node_count(const Builder *builder)
{
    return (uint32_t)BUFFER_COUNT(&builder->nodes, Node);
}

/* The slot that holds that child, or the empty one where it belongs. */
static uint32_t *find_slot(const Builder *builder, uint32_t parent, Bytes name, uint32_t ordinal)
{
    const size_t mask = BUFFER_COUNT(&builder->table, uint32_t) - 1;
    const uint64_t hash = (bytes_hash(name, BYTES_HASH_SEED) + ((uint64_t)parent << 32 | ordinal)) *
                          UINT64_C(0x9e3779b97f4a7c15);
    for (size_t i = (size_t)(hash >> 32 ^ hash >> 7);; i++) {
        uint32_t *slot = &BUFFER_ITEMS(&builder->table, uint32_t)[i & mask];
        const Node *node = builder_node(builder, *slot);
        if (*slot == 0 || (node->parent == parent && node->ordinal == ordinal &&
                           bytes_equal(tag_name(&node->tag), name)))
            return slot;
    }
}

static bool grow_table(Builder *builder, Error *error)
{
    const size_t size = MAX(size_times(builder->table.size, 4), (size_t)1024);
    builder->table.size = 0;
    buffer_repeat(&builder->table, 0, size);
    if (!buffer_ok(&builder->table, error))
        return false;
    for (uint32_t i = 1; i < node_count(builder); i++) {
        const Node *node = builder_node(builder, i);
        *find_slot(builder, node->parent, tag_name(&node->tag), node->ordinal) = i;
    }
    return true;
}

bool builder_start(Builder *builder, Error *error)
{
    buffer_repeat(&builder->nodes, 0, sizeof(Node));
    return buffer_ok(&builder->nodes, error) && grow_table(builder, error);
}

bool builder_child(Builder *builder, uint32_t *node, Bytes name, uint32_t ordinal, Error *error)
{
    if (node_count(builder) >= BUFFER_COUNT(&builder->table, uint32_t) / 2 &&
        !grow_table(builder, error))
        return false;
    uint32_t *slot = find_slot(builder, *node, name, ordinal);
    if (*slot == 0) {
        Node child = {.parent = *node,
                      .position = builder_node(builder, *node)->tag.count++,
                      .ordinal = ordinal};
        if (!tag_copy_name(builder->arena, &child.tag, name, error))
            return false;
        *slot = node_count(builder);
        BUFFER_PUSH(&builder->nodes, child);
    }
    *node = *slot;
    return buffer_ok(&builder->nodes, error);
}

bool builder_finish(Builder *builder, Tag *root, Error *error)
{
    /* A parent always comes before its children. */
    for (uint32_t i = 0; i < node_count(builder); i++) {
        Node *node = builder_node(builder, i);
        if (!node->is_leaf) {
            tag_set_items(&node->tag,
                          arena_alloc_array(builder->arena, node->tag.count, sizeof(Tag)));
            if (!tag_items(&node->tag))
                return FAIL_MEMORY(error);
        }
        *(i > 0 ? tag_item(&builder_node(builder, node->parent)->tag, node->position) : root) =
            node->tag;
    }
    return true;
}

void builder_free(Builder *builder)
{
    buffer_free(&builder->nodes);
    buffer_free(&builder->table);
}

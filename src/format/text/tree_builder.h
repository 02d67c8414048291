/* Assembles a tree from leaves that come in any order, each with its path. */
#ifndef NBEDIT_FORMAT_TEXT_TREE_BUILDER_H
#define NBEDIT_FORMAT_TEXT_TREE_BUILDER_H

#include "model/tag.h"

typedef struct {
    Tag tag; /* of type TAG_END until the caller decides; the builder counts its children */
    uint32_t parent;
    uint32_t position; /* among its siblings */
    uint32_t ordinal;  /* a list item's index, or what tells apart entries of one name */
    bool is_leaf;
} Node;

/* Set `arena`, which will hold the tree, and start with builder_start(). Node 0 is the root. */
typedef struct {
    Arena *arena;
    Buffer nodes; /* of Node */
    Buffer table; /* of uint32_t: nodes by hash, 0 for none */
} Builder;

bool builder_start(Builder *builder, Error *error);

/* Valid until the next builder_child(). */
static inline Node *builder_node(const Builder *builder, uint32_t node)
{
    return &BUFFER_ITEMS(&builder->nodes, Node)[node];
}

/* Moves `*node` to its child with that name and ordinal, appending one if there is none. */
bool builder_child(Builder *builder, uint32_t *node, Bytes name, uint32_t ordinal, Error *error);

bool builder_finish(Builder *builder, Tag *root, Error *error);
void builder_free(Builder *builder);

#endif

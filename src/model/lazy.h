/*
 * Lazy compounds: those whose bytes a reader has checked, and whose children are only built when
 * tag_items() first asks for them. So a compound's `data` is not its children. This header is for
 * code that can do its job with the bytes, or that passes through a whole tree once.
 */
#ifndef NBEDIT_MODEL_LAZY_H
#define NBEDIT_MODEL_LAZY_H

#include "model/tag.h"

#include <pthread.h>

/* The most memory that all of a lazy compound's tags may take, so that a stack can hold them. */
enum { LAZY_ROOM = 512 * sizeof(Tag) };

/* Returns the children. It cannot fail: the bytes are sound, and `room` is large enough. */
typedef Tag *LazyBuilder(Bytes stored, Arena *room);

/* What the lazy items of one list share. */
typedef struct {
    LazyBuilder *build;
    const uint8_t *start; /* less than 4 GiB before the end of each */
    size_t needed;
    Arena room;
    pthread_mutex_t lock;
} LazyList;

/* These allocate from `arena`, and are NULL or false only when memory has run out. */
LazyList *lazy_list_start(Arena *arena, LazyBuilder *build, const uint8_t *start);

/* Makes `compound`, whose count is set, lazy. Building it will take `needed` bytes. */
bool lazy_list_add(Arena *arena, LazyList *list, Bytes stored, size_t needed, Tag *compound);

/* Sets aside the memory for building them all, which costs nothing until it is written to. */
bool lazy_list_finish(Arena *arena, LazyList *list);

typedef struct {
    Bytes bytes;
    LazyBuilder *build; /* tells how they are encoded */
} Unbuilt;

bool lazy_find_unbuilt(const Tag *compound, Unbuilt *unbuilt);

/* Whether nothing has entered `tag`, so that its stored bytes still say all that is in it. */
static inline bool tag_is_unbuilt(const Tag *tag, Unbuilt *unbuilt)
{
    return tag->type == TAG_COMPOUND && tag_is_lazy(tag) && lazy_find_unbuilt(tag, unbuilt);
}

/*
 * Passes on what `visit` returns. If `tag` is unbuilt, it stays so: the children last for the call.
 */
typedef bool TagVisitor(const Tag *tag, void *context);
bool lazy_visit(const Tag *tag, TagVisitor *visit, void *context);

#endif

#include "model/lazy.h"

#include <stdatomic.h>

/* An arena wants a little more than it hands out. */
enum { SPARE_ROOM = 8 };

/* A lazy tag's `data` points one byte into this. Copies of the tag share it. */
typedef struct {
    LazyList *list;
    Tag *_Atomic items;
    uint32_t offset;
    uint32_t size;
} Lazy;

static Lazy *lazy_of(const Tag *tag)
{
    return (Lazy *)(void *)(tag->data - 1);
}

static Bytes stored_bytes(const Lazy *lazy)
{
    return (Bytes){lazy->list->start + lazy->offset, lazy->size};
}

LazyList *lazy_list_start(Arena *arena, LazyBuilder *build, const uint8_t *start)
{
    LazyList *list = arena_alloc(arena, sizeof *list);
    if (list)
        *list = (LazyList){build, start, SPARE_ROOM, .lock = PTHREAD_MUTEX_INITIALIZER};
    return list;
}

bool lazy_list_add(Arena *arena, LazyList *list, Bytes stored, size_t needed, Tag *compound)
{
    Lazy *lazy = arena_alloc(arena, sizeof *lazy);
    if (!lazy || __builtin_add_overflow(list->needed, needed, &list->needed))
        return false;
    lazy->list = list;
    atomic_init(&lazy->items, NULL);
    lazy->offset = (uint32_t)(stored.data - list->start);
    lazy->size = (uint32_t)stored.size;
    compound->data = (uint8_t *)lazy + 1;
    return true;
}

bool lazy_list_finish(Arena *arena, LazyList *list)
{
    list->room = arena_over(arena_reserve(arena, list->needed), list->needed);
    return list->room.next != NULL;
}

Tag *tag_build_items(const Tag *tag)
{
    Lazy *lazy = lazy_of(tag);
    Tag *items = atomic_load_explicit(&lazy->items, memory_order_acquire);

    if (items)
        return items;
    pthread_mutex_lock(&lazy->list->lock);
    items = atomic_load_explicit(&lazy->items, memory_order_relaxed);
    if (!items)
        items = lazy->list->build(stored_bytes(lazy), &lazy->list->room);
    atomic_store_explicit(&lazy->items, items, memory_order_release);
    pthread_mutex_unlock(&lazy->list->lock);
    return items;
}

bool lazy_find_unbuilt(const Tag *compound, Unbuilt *unbuilt)
{
    Lazy *lazy = lazy_of(compound);
    *unbuilt = (Unbuilt){stored_bytes(lazy), lazy->list->build};
    return !atomic_load_explicit(&lazy->items, memory_order_acquire);
}

/* Apart, so that only these frames are large. */
__attribute__((noinline)) static bool visit_on_stack(const Tag *tag, Unbuilt unbuilt,
                                                     TagVisitor *visit, void *context)
{
    _Alignas(Tag) uint8_t memory[LAZY_ROOM + SPARE_ROOM];
    Arena room = arena_over(memory, sizeof memory);
    Tag built = *tag;

    tag_set_items(&built, unbuilt.build(unbuilt.bytes, &room));
    return visit(&built, context);
}

bool lazy_visit(const Tag *tag, TagVisitor *visit, void *context)
{
    Unbuilt unbuilt;
    return tag_is_unbuilt(tag, &unbuilt) ? visit_on_stack(tag, unbuilt, visit, context)
                                         : visit(tag, context);
}

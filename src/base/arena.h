/* Memory that is handed out piecemeal and freed all at once. */
#ifndef NBEDIT_BASE_ARENA_H
#define NBEDIT_BASE_ARENA_H

#include "base/bytes.h"
#include "base/memory.h"

typedef struct ArenaBlock ArenaBlock;

/* Zero is an empty arena. */
typedef struct {
    ArenaBlock *blocks; /* newest first */
    uint8_t *next;
    size_t room;
} Arena;

void *arena_alloc_slow(Arena *arena, size_t size);

/* What an allocation of that size uses up. */
static inline uint64_t arena_footprint(uint64_t size)
{
    return (size + 7) & ~(uint64_t)7;
}

/* Uninitialised and aligned to 8 bytes; NULL only when memory has run out. */
static inline void *arena_alloc(Arena *arena, size_t size)
{
    if (size >= arena->room)
        return arena_alloc_slow(arena, size);
    void *memory = arena->next;
    size = (size_t)arena_footprint(size);
    arena->next += size;
    arena->room -= size;
    return memory;
}

static inline void *arena_alloc_array(Arena *arena, size_t count, size_t size)
{
    return arena_alloc(arena, size_times(count, size));
}

/* The same for memory that may never be used, of which no page is touched if there is much. */
void *arena_reserve(Arena *arena, size_t size);

/* Hands out `memory`, which it borrows. The caller must ask for less than `size` in all. */
static inline Arena arena_over(void *memory, size_t size)
{
    return (Arena){.next = memory, .room = size};
}

/* A copy with a NUL after it. */
void *arena_copy(Arena *arena, Bytes bytes);

/* Forgets every allocation, keeping the newest block for reuse. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#endif

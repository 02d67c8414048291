#include "base/arena.h"

enum {
    FIRST_BLOCK_SIZE = 16 << 10,
    LARGEST_BLOCK_SIZE = 6 << 20,
    SMALLEST_APART = 4 << 10,
    LARGEST_APART = 64 << 10,
};

struct ArenaBlock {
    ArenaBlock *older;
    size_t size; /* with this header */
};

static void start_block(Arena *arena, ArenaBlock *block)
{
    arena->blocks = block;
    arena->next = (uint8_t *)(block + 1);
    arena->room = block->size - sizeof *block;
}

/* Behind the newest block, which keeps its room. */
static void *alloc_apart(Arena *arena, size_t size, void *(*take)(size_t size))
{
    ArenaBlock *block = take(size + sizeof *block);
    if (!block)
        return NULL;
    *block = (ArenaBlock){arena->blocks->older, size + sizeof *block};
    arena->blocks->older = block;
    return block + 1;
}

static bool add_block(Arena *arena, size_t size)
{
    ArenaBlock *block = memory_take(size);
    if (!block)
        return false;
    *block = (ArenaBlock){arena->blocks, size};
    start_block(arena, block);
    return true;
}

/* A few tables in a small arena do not make it grow: a world keeps a thousand regions open. */
void *arena_alloc_slow(Arena *arena, size_t size)
{
    size = MIN(size, SIZE_MAX - FIRST_BLOCK_SIZE); /* still refused, but the sums cannot wrap */
    const size_t rounded = (size_t)arena_footprint(size);
    const bool is_table = rounded >= SMALLEST_APART && rounded <= LARGEST_APART;

    if (!arena->blocks && is_table && !add_block(arena, FIRST_BLOCK_SIZE))
        return NULL;
    if (is_table && arena->blocks->size == FIRST_BLOCK_SIZE)
        return alloc_apart(arena, rounded, memory_take);
    const size_t usual = arena->blocks
                             ? MIN(size_times(arena->blocks->size, 4), (size_t)LARGEST_BLOCK_SIZE)
                             : FIRST_BLOCK_SIZE;
    if (!add_block(arena, MAX(usual, rounded + sizeof(ArenaBlock))))
        return NULL;
    arena->next += rounded;
    arena->room -= rounded;
    return arena->blocks + 1;
}

void *arena_reserve(Arena *arena, size_t size)
{
    return arena->blocks && size >= LARGEST_BLOCK_SIZE / 2 && size < SIZE_MAX / 2
               ? alloc_apart(arena, size, memory_reserve)
               : arena_alloc(arena, size);
}

void *arena_copy(Arena *arena, Bytes bytes)
{
    uint8_t *copy = arena_alloc(arena, bytes.size + 1);
    if (!copy)
        return NULL;
    if (bytes.size > 0)
        memcpy(copy, bytes.data, bytes.size);
    copy[bytes.size] = '\0';
    return copy;
}

static void free_blocks(ArenaBlock *block)
{
    while (block) {
        ArenaBlock *older = block->older;
        memory_give_back(block, block->size);
        block = older;
    }
}

void arena_reset(Arena *arena)
{
    if (!arena->blocks)
        return;
    free_blocks(arena->blocks->older);
    arena->blocks->older = NULL;
    start_block(arena, arena->blocks);
}

void arena_free(Arena *arena)
{
    free_blocks(arena->blocks);
    *arena = (Arena){0};
}

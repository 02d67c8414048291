/*
 * The memory that grows with a file. Arenas, buffers and sounds all take theirs from here, so that
 * one limit bounds it for the whole process. Safe to call from several threads.
 */
#ifndef NBEDIT_BASE_MEMORY_H
#define NBEDIT_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* A product that cannot wrap: SIZE_MAX, which no allocation grants, stands for too much. */
static inline size_t size_times(size_t count, size_t size)
{
    size_t product = 0;
    return __builtin_mul_overflow(count, size, &product) ? SIZE_MAX : product;
}

/* Once, before any thread starts. */
void memory_start(void);

/*
 * Like malloc and realloc, but NULL also past the limit. Blocks only grow; the caller keeps sizes.
 */
void *memory_take(size_t size);
void *memory_resize(void *block, size_t size, size_t new_size);
void memory_give_back(void *block, size_t size);

/* Like memory_take(), for a large block of which perhaps only the first bytes will be written. */
void *memory_reserve(size_t size);

/* Says that all of these bytes are about to be written, so that their pages can come at once. */
void memory_prepare(void *start, size_t size);

/* 0, as at the start, is half of what the machine or the container allows. */
void memory_set_limit(size_t limit);
size_t memory_limit(void);

/* The limit, if that is why the last request failed; else 0. */
size_t memory_limit_reached(void);

#endif

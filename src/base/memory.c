#include "base/memory.h"

#include "base/bytes.h"
#include "base/machine.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    SMALLEST_COUNTED = 4 << 10, /* threads would fight over the counter for every short string */
    ALWAYS_ALLOWED = 8 << 20,   /* by default, so that small jobs need not ask the machine */
};

static atomic_size_t used;
static atomic_size_t limit;
static atomic_size_t limit_reached;

/*
 * Left to itself, glibc soon takes blocks of a region's size from its heap, where aligning them
 * leaves holes that it never reuses: hundreds of MiB over a large world.
 */
void memory_start(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE_SIZE);
    mallopt(M_TRIM_THRESHOLD, 4 * HUGE_PAGE_SIZE);
#endif
}

void memory_set_limit(size_t bytes)
{
    limit = bytes;
}

size_t memory_limit(void)
{
    if (limit == 0) {
        const uint64_t half = machine_memory() / 2;
        limit = (size_t)MIN(half, (uint64_t)SIZE_MAX / 2);
    }
    return limit;
}

size_t memory_limit_reached(void)
{
    return limit_reached;
}

static size_t counted(size_t size)
{
    return size < SMALLEST_COUNTED ? 0 : size;
}

static bool claim(size_t size)
{
    size_t before = used;
    size_t after = 0;
    do {
        const bool wraps = __builtin_add_overflow(before, size, &after);
        if (wraps || ((limit != 0 || after > ALWAYS_ALLOWED) && after > memory_limit())) {
            limit_reached = memory_limit();
            return false;
        }
    } while (!atomic_compare_exchange_weak(&used, &before, after));
    return true;
}

/* Big blocks get huge pages: on big files, page faults cost more than parsing. */
static void *allocate(size_t size)
{
#if HAVE_DECL_MADV_HUGEPAGE
    if (size >= HUGE_PAGE_SIZE / 2 && size < SIZE_MAX / 2) {
        void *block = NULL;
        size += -size % HUGE_PAGE_SIZE; /* or its end would be in small pages */
        if (posix_memalign(&block, HUGE_PAGE_SIZE, size) != 0)
            return NULL;
        (void)madvise(block, size, MADV_HUGEPAGE); /* only advice */
        return block;
    }
#endif
    return malloc(size);
}

void *memory_resize(void *block, size_t size, size_t new_size)
{
    const size_t growth = counted(new_size) - counted(size);
    if (growth > 0 && !claim(growth))
        return NULL;
    void *grown = block ? realloc(block, new_size) : allocate(new_size);
    if (!grown) {
        used -= growth;
        limit_reached = 0;
    }
    return grown;
}

void *memory_take(size_t size)
{
    return memory_resize(NULL, 0, size);
}

void *memory_reserve(size_t size)
{
    void *block = memory_take(size);
#if HAVE_DECL_MADV_HUGEPAGE
    if (block && size >= HUGE_PAGE_SIZE)
        (void)madvise(block, HUGE_PAGE_SIZE, MADV_NOHUGEPAGE);
#endif
    return block;
}

/* Where there are no huge pages, this saves a fault for every 4 KiB. */
void memory_prepare(void *start, size_t size)
{
#if HAVE_DECL_MADV_POPULATE_WRITE
    if (size < HUGE_PAGE_SIZE / 8)
        return;
    const size_t lead = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((uint8_t *)start - lead, size + lead, MADV_POPULATE_WRITE); /* only advice */
#else
    (void)start, (void)size;
#endif
}

void memory_give_back(void *block, size_t size)
{
    if (block && counted(size) > 0)
        used -= size;
    free(block);
}

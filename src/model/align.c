#include "model/align.h"

enum { MOST_EXACT_DIFFERENCES = 600 };

/* Finds where a key next occurs, in constant time, for a reader that only goes forward. */
typedef struct {
    uint32_t first; /* the item that the key is compared with, or UNPAIRED for an empty slot */
    uint32_t next;  /* the first that the reader has not passed, or UNPAIRED */
} Slot;

typedef struct {
    const uint64_t *keys;
    uint32_t *later; /* for each item, the next with its key, or UNPAIRED */
    Slot *slots;
    size_t mask;
} Index;

static Slot *find_slot(const Index *index, uint64_t key)
{
    for (size_t i = (size_t)(key ^ key >> 32);; i++) {
        Slot *slot = &index->slots[i & index->mask];
        if (slot->first == UNPAIRED || index->keys[slot->first] == key)
            return slot;
    }
}

static bool build_index(Arena *arena, Sequence sequence, Index *index, Error *error)
{
    size_t size = 4;
    while (size < (size_t)sequence.count + sequence.count / 2 + 1)
        size *= 2;
    *index = (Index){sequence.keys, arena_alloc_array(arena, sequence.count, sizeof(uint32_t)),
                     arena_alloc_array(arena, size, sizeof(Slot)), size - 1};
    if (!index->later || !index->slots)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < size; i++)
        index->slots[i] = (Slot){UNPAIRED, UNPAIRED};
    for (uint32_t i = sequence.count; i-- > 0;) {
        Slot *slot = find_slot(index, sequence.keys[i]);
        index->later[i] = slot->next;
        *slot = (Slot){i, i};
    }
    return true;
}

/* How far beyond `from` the key next occurs, or UNPAIRED. */
static uint32_t distance_to(const Index *index, uint64_t key, uint32_t from)
{
    Slot *slot = find_slot(index, key);
    while (slot->next < from)
        slot->next = index->later[slot->next];
    return slot->next == UNPAIRED ? UNPAIRED : slot->next - from;
}

static void unpair(uint32_t *partners, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        partners[i] = UNPAIRED;
}

bool align_any_order(Arena *arena, Sequence left, Sequence right, uint32_t *partners, Error *error)
{
    Index index;
    if (!build_index(arena, right, &index, error))
        return false;
    for (uint32_t i = 0; i < left.count; i++) {
        Slot *slot = find_slot(&index, left.keys[i]);
        partners[i] = slot->next;
        if (slot->next != UNPAIRED)
            slot->next = index.later[slot->next];
    }
    return true;
}

/* At each mismatch, passes over an item on the side that gets back in step sooner. */
static bool align_greedily(Arena *arena, Sequence left, Sequence right, uint32_t *partners,
                           Error *error)
{
    Index a;
    Index b;

    if (!build_index(arena, left, &a, error) || !build_index(arena, right, &b, error))
        return false;
    for (uint32_t i = 0, j = 0; i < left.count && j < right.count;) {
        if (left.keys[i] == right.keys[j]) {
            partners[i++] = j++;
            continue;
        }
        const uint32_t removed = distance_to(&a, right.keys[j], i);
        const uint32_t added = distance_to(&b, left.keys[i], j);
        const bool left_is_longer = left.count - i >= right.count - j;
        if (removed != UNPAIRED &&
            (removed < added || (removed == added && left_is_longer) || added == UNPAIRED))
            i++;
        else
            j++;
    }
    return true;
}

/*
 * Myers's algorithm. reach[d][n] is how far along `left` a path gets with d differences, n of
 * them removals. Returns where the path to (d, n) starts its run of equal items.
 */
static int64_t run_start(int64_t *const *reach, int64_t d, int64_t n, int64_t *previous_n)
{
    if (d == 0)
        return 0;
    const bool is_addition = n == 0 || (n < d && reach[d - 1][n - 1] < reach[d - 1][n]);
    *previous_n = is_addition ? n : n - 1;
    return reach[d - 1][*previous_n] + !is_addition;
}

static void pair_along_path(int64_t *const *reach, int64_t d, int64_t n, uint32_t *partners)
{
    for (; d >= 0; d--) {
        const int64_t diagonal = 2 * n - d;
        const int64_t end = reach[d][n];
        for (int64_t i = run_start(reach, d, n, &n); i < end; i++)
            partners[i] = (uint32_t)(i - diagonal);
    }
}

bool align_in_order(Arena *arena, Sequence left, Sequence right, uint32_t *partners, Error *error)
{
    int64_t *reach[MOST_EXACT_DIFFERENCES];
    unpair(partners, left.count);
    for (int64_t d = 0; d < MOST_EXACT_DIFFERENCES; d++) {
        reach[d] = arena_alloc_array(arena, (size_t)(d + 1), sizeof(int64_t));
        if (!reach[d])
            return FAIL_MEMORY(error);
        for (int64_t n = 0; n <= d; n++) {
            int64_t unused = 0;
            int64_t i = run_start(reach, d, n, &unused);
            int64_t j = i - (2 * n - d);
            for (; i < left.count && j < right.count && left.keys[i] == right.keys[j]; j++)
                i++;
            reach[d][n] = i;
            if (i >= left.count && j >= right.count) {
                pair_along_path(reach, d, n, partners);
                return true;
            }
        }
    }
    return align_greedily(arena, left, right, partners, error);
}

/* Sets of a region's 32 by 32 places. */
#ifndef NBEDIT_WORLD_SLOTS_H
#define NBEDIT_WORLD_SLOTS_H

#include "format/region/region.h"

/* Zero is empty. Bit x of row z. */
typedef struct {
    uint32_t rows[REGION_WIDTH];
} SlotSet;

static inline bool slots_have(const SlotSet *set, unsigned slot)
{
    return set->rows[slot / REGION_WIDTH] >> slot % REGION_WIDTH & 1;
}

static inline void slots_add(SlotSet *set, unsigned slot)
{
    set->rows[slot / REGION_WIDTH] |= UINT32_C(1) << slot % REGION_WIDTH;
}

static inline void slots_remove(SlotSet *set, unsigned slot)
{
    set->rows[slot / REGION_WIDTH] &= ~(UINT32_C(1) << slot % REGION_WIDTH);
}

static inline SlotSet slots_in_either(SlotSet a, const SlotSet *b)
{
    for (size_t z = 0; z < REGION_WIDTH; z++)
        a.rows[z] |= b->rows[z];
    return a;
}

static inline SlotSet slots_in_both(SlotSet a, const SlotSet *b)
{
    for (size_t z = 0; z < REGION_WIDTH; z++)
        a.rows[z] &= b->rows[z];
    return a;
}

static inline SlotSet slots_without(SlotSet a, const SlotSet *b)
{
    for (size_t z = 0; z < REGION_WIDTH; z++)
        a.rows[z] &= ~b->rows[z];
    return a;
}

static inline unsigned slots_count(SlotSet set)
{
    unsigned count = 0;
    for (size_t z = 0; z < REGION_WIDTH; z++)
        count += (unsigned)__builtin_popcount(set.rows[z]);
    return count;
}

static inline ChunkPosition slot_position(ChunkPosition corner, unsigned slot)
{
    return (ChunkPosition){corner.x + (int32_t)(slot % REGION_WIDTH),
                           corner.z + (int32_t)(slot / REGION_WIDTH)};
}

#endif

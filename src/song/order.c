#include "song/order.h"

#include "base/memory.h"

enum { RADIX_BITS = 11, RADIX = 1 << RADIX_BITS };

/* One stable pass of a radix sort on the tick. */
static void distribute(const PlacedNote *from, PlacedNote *to, size_t count, unsigned shift)
{
    size_t starts[RADIX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(from[i].tick >> shift) % RADIX + 1]++;
    for (size_t digit = 0; digit < RADIX; digit++)
        starts[digit + 1] += starts[digit];
    for (size_t i = 0; i < count; i++)
        to[starts[(from[i].tick >> shift) % RADIX]++] = from[i];
}

bool song_order_notes(const Document *song, Buffer *notes, Error *error)
{
    const size_t count = (size_t)song_note_count(song);
    const uint64_t ticks = (uint64_t)song_tick_count(song);
    Buffer spare = {0};

    buffer_clear(notes);
    if (!buffer_reserve(notes, size_times(count, sizeof(PlacedNote))) ||
        !buffer_reserve(&spare, size_times(count, sizeof(PlacedNote))))
        return FAIL_MEMORY(error);
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *list = song_notes(song, layer);
        for (uint32_t i = 0; i < list->count; i++) {
            const PlacedNote placed = {tag_item(list, i), field_get(tag_item(list, i), NOTE_TICK),
                                       layer};
            BUFFER_PUSH(notes, placed);
        }
    }
    spare.size = notes->size;
    for (unsigned shift = 0; ticks >> shift > 0; shift += RADIX_BITS) {
        distribute(BUFFER_ITEMS(notes, PlacedNote), BUFFER_ITEMS(&spare, PlacedNote), count, shift);
        const Buffer sorted = spare;
        spare = *notes;
        *notes = sorted;
    }
    buffer_free(&spare);
    return true;
}

#include "session/result.h"

/* Text never has control characters, so these two can enclose a location's bytes, in letters. */
enum { LOCATION_START = 1, LOCATION_END = 2 };

typedef struct {
    uint32_t file_size; /* with its NUL; 0 for none */
    uint32_t depth;
    int32_t tick;
    uint32_t layer;
    uint8_t has_trail;
    uint8_t has_cell;
    uint16_t tone;
    uint16_t has_block;
    uint16_t is_block;
    BlockPosition block;
} Header;

static void put_letters(Buffer *out, const void *data, size_t size)
{
    for (const uint8_t *byte = data; size > 0; byte++, size--) {
        buffer_put(out, 'a' + (*byte >> 4));
        buffer_put(out, 'a' + (*byte & 15));
    }
}

static void take_letters(Bytes *letters, void *data, size_t size)
{
    assert(size <= letters->size / 2);
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)data)[i] =
            (uint8_t)((letters->data[2 * i] - 'a') << 4 | (letters->data[2 * i + 1] - 'a'));
    *letters = bytes_from(*letters, 2 * size);
}

static void put_start(Buffer *out, const Location *location)
{
    const Header header = {location->file ? (uint32_t)strlen(location->file) + 1 : 0,
                           location->trail.depth,
                           location->tick,
                           location->layer,
                           location->has_trail,
                           location->has_cell,
                           (uint16_t)location->tone,
                           location->has_block,
                           location->is_block,
                           location->block};
    uint8_t bytes[sizeof header];

    memcpy(bytes, &header, sizeof header);
    buffer_put(out, LOCATION_START);
    put_letters(out, bytes, sizeof bytes);
    put_letters(out, location->file, header.file_size);
}

void result_put_location(Buffer *out, const Location *location)
{
    put_start(out, location);
    for (uint32_t i = location->trail.depth; i-- > 0;)
        put_letters(out, &location->trail.indices[i], sizeof(uint32_t));
    buffer_put(out, LOCATION_END);
}

void result_put_place(Buffer *out, const Place *place, Location location)
{
    location.has_trail = true;
    location.trail.depth = place->depth;
    put_start(out, &location);
    for (; place->parent; place = place->parent)
        put_letters(out, &place->index, sizeof place->index);
    buffer_put(out, LOCATION_END);
}

static bool take_location(Bytes letters, Arena *arena, Location *location, Error *error)
{
    Header header;
    take_letters(&letters, &header, sizeof header);
    char *file = arena_alloc(arena, header.file_size);
    uint32_t *indices = arena_alloc_array(arena, header.depth, sizeof *indices);
    if (!file || !indices)
        return FAIL_MEMORY(error);

    take_letters(&letters, file, header.file_size);
    for (uint32_t i = header.depth; i-- > 0;)
        take_letters(&letters, &indices[i], sizeof *indices);
    *location = (Location){header.file_size > 0 ? file : location->file,
                           header.has_trail,
                           {indices, header.depth},
                           header.has_cell,
                           header.tick,
                           header.layer,
                           (Tone)header.tone,
                           header.has_block,
                           header.is_block,
                           header.block};
    return true;
}

bool result_take(Bytes *output, Arena *arena, Buffer *text, Result *result, Error *error)
{
    const size_t start = text->size;
    Bytes rest = bytes_split(output, '\n');

    *result = (Result){0};
    for (;;) {
        buffer_put_bytes(text, bytes_split(&rest, LOCATION_START));
        const size_t size = bytes_find(rest, (Bytes){(const uint8_t[]){LOCATION_END}, 1});
        if (size == SIZE_MAX) /* also when memory ran out in the middle of one */
            return buffer_ok(text, error);
        result->where_size = text->size - start;
        if (!take_location(bytes_split(&rest, LOCATION_END), arena, &result->location, error))
            return false;
    }
}

#include "command/block/scaled_picture.h"

#include "session/call.h"

enum { RGBA_SIZE = 4 };

typedef struct {
    const Picture *source;
    size_t scale;
    size_t pixel_size;
    uint8_t *row;
    uint32_t rows_given;
} Scaler;

static bool next_row(void *context, const uint8_t **row, Error *error)
{
    Scaler *scaler = context;
    const Picture *source = scaler->source;
    const uint8_t *small = NULL;

    *row = scaler->row;
    if (scaler->rows_given++ % scaler->scale != 0)
        return true;
    if (!source->next_row(source->context, &small, error))
        return false;
    for (size_t x = 0; x < source->width * scaler->scale; x++)
        memcpy(scaler->row + x * scaler->pixel_size, small + x / scaler->scale * scaler->pixel_size,
               scaler->pixel_size);
    return true;
}

bool write_scaled(Call *call, const Exporter *exporter, Buffer *out, const Picture *picture)
{
    int64_t scale = 1;

    if (!call_has(call, "scale"))
        return exporter->write_picture(out, picture, call->error);
    if (!call_integer(call, call_option(call, "scale"), 1,
                      LONGEST_PICTURE_SIDE / MAX(MAX(picture->width, picture->height), 1U), &scale))
        return false;
    Scaler scaler = {picture, (size_t)scale, picture->palette ? 1 : RGBA_SIZE};
    Picture large = *picture;

    large.width *= (uint32_t)scale;
    large.height *= (uint32_t)scale;
    large.next_row = next_row;
    large.context = &scaler;
    scaler.row = arena_alloc_array(&call->scratch, large.width, scaler.pixel_size);
    return (scaler.row || FAIL_MEMORY(call->error)) &&
           exporter->write_picture(out, &large, call->error);
}

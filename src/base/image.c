#include "base/image.h"

#include <stdlib.h>

typedef struct {
    const char *format; /* NULL when unknown */
    uint64_t width;
    uint64_t height;
} Picture;

typedef uint64_t Loader(const uint8_t *at, size_t width);

/* Zero beyond the end, so that a cut file needs no other check. */
static uint64_t field(Bytes image, uint64_t offset, size_t width, Loader *load)
{
    return offset + width <= image.size ? load(image.data + offset, width) : 0;
}

static Picture probe_jpeg(Bytes image)
{
    for (uint64_t at = 2; field(image, at, 1, load_big) == 0xff;
         at += 2 + field(image, at + 2, 2, load_big)) {
        const uint64_t marker = field(image, at + 1, 1, load_big);
        const bool starts_frame =
            marker >> 4 == 0xc && marker != 0xc4 && marker != 0xc8 && marker != 0xcc;
        if (starts_frame)
            return (Picture){"jpeg", field(image, at + 7, 2, load_big),
                             field(image, at + 5, 2, load_big)};
    }
    return (Picture){"jpeg", 0, 0};
}

static Picture probe_tiff(Bytes image, Loader *load)
{
    enum { ENTRY_SIZE = 12, WIDTH_FIELD = 256, HEIGHT_FIELD = 257, SHORT_VALUE = 3 };
    Picture picture = {"tiff", 0, 0};
    const uint64_t directory = field(image, 4, 4, load);
    for (uint64_t i = 0; i < field(image, directory, 2, load); i++) {
        const uint64_t entry = directory + 2 + i * ENTRY_SIZE;
        const size_t width = field(image, entry + 2, 2, load) == SHORT_VALUE ? 2 : 4;
        if (field(image, entry, 2, load) == WIDTH_FIELD)
            picture.width = field(image, entry + 8, width, load);
        if (field(image, entry, 2, load) == HEIGHT_FIELD)
            picture.height = field(image, entry + 8, width, load);
    }
    return picture;
}

static Picture probe(Bytes image)
{
    if (bytes_start_with(image, "\x89PNG"))
        return (Picture){"png", field(image, 16, 4, load_big), field(image, 20, 4, load_big)};
    if (bytes_start_with(image, "GIF8"))
        return (Picture){"gif", field(image, 6, 2, load_little), field(image, 8, 2, load_little)};
    if (bytes_start_with(image, "BM")) /* a negative height means top row first */
        return (Picture){"bmp", field(image, 18, 4, load_little),
                         (uint64_t)llabs(sign_extend(field(image, 22, 4, load_little), 4))};
    if (bytes_start_with(image, "\xff\xd8"))
        return probe_jpeg(image);
    if (bytes_start_with(image, "II*") || bytes_start_with(image, "MM"))
        return probe_tiff(image, image.data[0] == 'I' ? load_little : load_big);
    return (Picture){NULL, 0, 0};
}

bool image_is_known(Bytes image)
{
    return probe(image).format != NULL;
}

void image_describe(Buffer *out, Bytes image)
{
    const Picture picture = probe(image);
    if (image.size == 0)
        buffer_puts(out, "no image");
    else if (!picture.format)
        buffer_printf(out, "unknown format, %zu bytes", image.size);
    else
        buffer_printf(out, "%s %ux%u, %zu bytes", picture.format, (unsigned)picture.width,
                      (unsigned)picture.height, image.size);
}

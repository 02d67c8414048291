/* inflate zlib|libdeflate REGION...: only inflates each zlib chunk, on one thread. The floor. */
#include "base/bytes.h"

#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

enum { SLOTS = 1024, SECTOR_SIZE = 4096, ZLIB_CHUNK = 2, ROOM = 64 << 20 };

static uint8_t region[ROOM];
static uint8_t plain[ROOM];

static size_t inflate_chunk(struct libdeflate_decompressor *decompressor, const uint8_t *data,
                            size_t size)
{
    uLongf by_zlib = sizeof plain;
    size_t by_libdeflate = 0;
    if (!decompressor)
        return uncompress(plain, &by_zlib, data, size) == Z_OK ? by_zlib : 0;
    return libdeflate_zlib_decompress(decompressor, data, size, plain, sizeof plain,
                                      &by_libdeflate) == LIBDEFLATE_SUCCESS
               ? by_libdeflate
               : 0;
}

int main(int count, char **arguments)
{
    struct libdeflate_decompressor *decompressor =
        count > 1 && strcmp(arguments[1], "libdeflate") == 0 ? libdeflate_alloc_decompressor()
                                                             : NULL;
    size_t total = 0;

    for (int i = 2; i < count; i++) {
        FILE *file = fopen(arguments[i], "rb");
        if (!file)
            return EXIT_FAILURE;
        const size_t size = fread(region, 1, sizeof region, file);
        fclose(file);
        for (size_t slot = 0; slot < SLOTS; slot++) {
            const size_t start = (size_t)load_big(region + 4 * slot, 3) * SECTOR_SIZE;
            if (start > 0 && start + 5 < size && region[start + 4] == ZLIB_CHUNK)
                total +=
                    inflate_chunk(decompressor, region + start + 5,
                                  MIN((size_t)load_big(region + start, 4) - 1, size - start - 5));
        }
    }
    libdeflate_free_decompressor(decompressor);
    printf("%zu\n", total);
    return total > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

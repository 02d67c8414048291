#include "format/bundle.h"

Bytes bundle_keep(Bundle *bundle, const Buffer *contents)
{
    const uint8_t *copy = arena_copy(&bundle->arena, buffer_bytes(contents));

    bundle->files.failed |= contents->failed || !copy;
    return (Bytes){copy, copy ? contents->size : 0};
}

void bundle_add(Bundle *bundle, Bytes contents, const char *path, ...)
{
    Buffer text = {0};
    va_list arguments;

    va_start(arguments, path);
    buffer_vprintf(&text, path, arguments);
    va_end(arguments);
    const BundledFile file = {(const char *)bundle_keep(bundle, &text).data, contents};
    if (file.path)
        BUFFER_PUSH(&bundle->files, file);
    buffer_free(&text);
}

void bundle_free(Bundle *bundle)
{
    arena_free(&bundle->arena);
    buffer_free(&bundle->files);
}

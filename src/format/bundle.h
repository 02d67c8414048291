/* Files that belong together, on their way into a zip file or a folder. */
#ifndef NBEDIT_FORMAT_BUNDLE_H
#define NBEDIT_FORMAT_BUNDLE_H

#include "base/arena.h"
#include "base/buffer.h"

typedef struct {
    const char *path; /* made by nbedit, with no step that leads upwards */
    Bytes contents;
} BundledFile;

/* Zero is empty. */
typedef struct {
    Arena arena;
    Buffer files; /* of BundledFile; it has failed if memory ran out */
} Bundle;

/* A copy that lasts as long as the bundle. */
Bytes bundle_keep(Bundle *bundle, const Buffer *contents);

/* `contents` is borrowed. */
void bundle_add(Bundle *bundle, Bytes contents, const char *path, ...) PRINTF_LIKE(3, 4);

static inline size_t bundle_count(const Bundle *bundle)
{
    return BUFFER_COUNT(&bundle->files, BundledFile);
}

static inline const BundledFile *bundle_at(const Bundle *bundle, size_t index)
{
    return &BUFFER_ITEMS(&bundle->files, BundledFile)[index];
}

void bundle_free(Bundle *bundle);

#endif

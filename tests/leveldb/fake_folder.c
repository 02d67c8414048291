#include "fake_folder.h"

#include "format/leveldb/leveldb_record.h"

#include <stdio.h>

Buffer *fake_folder_file(FakeFolder *folder, const char *name)
{
    for (size_t i = 0; i < folder->count; i++)
        if (strcmp(folder->files[i].name, name) == 0)
            return &folder->files[i].bytes;
    assert(folder->count < COUNT_OF(folder->files));
    snprintf(folder->files[folder->count].name, sizeof folder->files[0].name, "%s", name);
    return &folder->files[folder->count++].bytes;
}

void fake_folder_commit(FakeFolder *folder, Buffer *edit)
{
    Buffer *current = fake_folder_file(folder, "CURRENT");
    buffer_clear(current);
    buffer_puts(current, "MANIFEST-000001\n");
    leveldb_record_put(fake_folder_file(folder, "MANIFEST-000001"), buffer_bytes(edit));
    buffer_free(edit);
}

static bool list(void *context, LevelDbFileVisitor *visit, void *visitor, Error *error)
{
    const FakeFolder *folder = context;
    for (size_t i = 0; i < folder->count; i++)
        if (!visit(visitor, folder->files[i].name, error))
            return false;
    return true;
}

static bool read_file(void *context, const char *name, Buffer *out, Error *error)
{
    buffer_clear(out);
    buffer_put_bytes(out, buffer_bytes(fake_folder_file(context, name)));
    return buffer_ok(out, error);
}

static bool read_range(void *context, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error)
{
    FakeFolder *folder = context;
    const Bytes file = buffer_bytes(fake_folder_file(folder, name));
    const Bytes rest = bytes_from(file, (size_t)MIN(offset, (uint64_t)file.size));
    folder->range_reads++;
    buffer_clear(out);
    buffer_append(out, rest.data, MIN(size, rest.size));
    return buffer_ok(out, error);
}

LevelDbSource fake_folder_source(FakeFolder *folder)
{
    return (LevelDbSource){folder, list, read_file, read_range};
}

void fake_folder_free(FakeFolder *folder)
{
    while (folder->count > 0)
        buffer_free(&folder->files[--folder->count].bytes);
}

#include "store/archive/archive_path.h"

#define EXTENSION ".mcworld"

static bool has_extension(Bytes path)
{
    const size_t size = strlen(EXTENSION);
    return path.size > size && bytes_are_caseless(bytes_from(path, path.size - size), EXTENSION);
}

static Bytes without_slashes(Bytes text)
{
    while (bytes_at(text, 0) == '/')
        text = bytes_from(text, 1);
    while (bytes_end_with(text, "/"))
        text.size--;
    return text;
}

bool archive_path_split(const char *path, ArchivePath *split)
{
    const Bytes whole = bytes_of(path);
    Error ignored;

    for (size_t end = 1; end <= whole.size; end++) {
        if ((end < whole.size && path[end] != '/') || !has_extension(bytes_slice(whole, 0, end)))
            continue;
        const Bytes entry = without_slashes(bytes_from(whole, end));
        if (file_path_format(&split->archive, &ignored, "%.*s", (int)end, path) &&
            io_is_regular(split->archive.text))
            return file_path_format(&split->entry, &ignored, "%.*s", (int)entry.size,
                                    (const char *)entry.data);
    }
    return false;
}

bool archive_is_at(const char *path)
{
    ArchivePath split;
    return archive_path_split(path, &split) && !split.entry.text[0];
}

bool archive_path_resolve(FilePath *resolved, const char *path, Error *error)
{
    ArchivePath split;
    FilePath archive;

    if (!archive_path_split(path, &split) || !split.entry.text[0])
        return file_path_resolve(resolved, path, error);
    return file_path_resolve(&archive, split.archive.text, error) &&
           file_path_format(resolved, error, "%s/%s", archive.text, split.entry.text);
}

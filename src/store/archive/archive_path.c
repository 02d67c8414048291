#include "store/archive/archive_path.h"

#define ZIPPED_SONG "song.nbs"

static Bytes without_slashes(Bytes text)
{
    while (bytes_at(text, 0) == '/')
        text = bytes_from(text, 1);
    while (bytes_end_with(text, "/"))
        text.size--;
    return text;
}

static bool is_zip_file(const char *path)
{
    uint8_t start[2];
    return io_read_start(path, start, sizeof start, &(Error){0}) &&
           bytes_are((Bytes){start, sizeof start}, "PK");
}

bool archive_path_split(const char *path, ArchivePath *split)
{
    const Bytes whole = bytes_of(path);
    Error ignored;

    for (size_t end = 1; end <= whole.size; end++) {
        if (end < whole.size && path[end] != '/')
            continue;
        const Bytes head = bytes_slice(whole, 0, end);
        Bytes entry = without_slashes(bytes_from(whole, end));
        const bool is_song = bytes_fit_pattern(head, bytes_of("*.zip")) &&
                             (entry.size == 0 || bytes_fit_pattern(entry, bytes_of("*.nbs")));
        entry = is_song && entry.size == 0 ? bytes_of(ZIPPED_SONG) : entry;
        if ((is_song || bytes_fit_pattern(head, bytes_of("*.mcworld"))) &&
            file_path_format(&split->archive, &ignored, "%.*s", (int)end, path) &&
            io_is_regular(split->archive.text) && (!is_song || is_zip_file(split->archive.text)))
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

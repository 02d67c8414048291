/*
 * Paths that lead into a .mcworld, such as world.mcworld/db. A .zip stands for the song.nbs in it.
 */
#ifndef NBEDIT_STORE_ARCHIVE_ARCHIVE_PATH_H
#define NBEDIT_STORE_ARCHIVE_ARCHIVE_PATH_H

#include "store/io.h"

typedef struct {
    FilePath archive;
    FilePath entry; /* with no slash at either end; empty for the archive itself */
} ArchivePath;

/* False for a path that has no such file in it. */
bool archive_path_split(const char *path, ArchivePath *split);

/* Whether it names the archive itself, which opens like a folder. */
bool archive_is_at(const char *path);

/* Like file_path_resolve(), but also for what is in an archive. */
bool archive_path_resolve(FilePath *resolved, const char *path, Error *error);

#endif

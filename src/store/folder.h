/* Finds the files beneath a folder that nbedit knows. */
#ifndef NBEDIT_STORE_FOLDER_H
#define NBEDIT_STORE_FOLDER_H

#include "model/document.h"

/*
 * Gives a document that is only a listing: a compound for each folder and, for each file, a string
 * that holds its path with a NUL after it. The root's name is `path`. What was passed over is in
 * its notices. The game's *_old copies, and folders with nothing to open, are left out. A
 * database counts as a file. `path` may be a .mcworld, which `size_limit` is for.
 */
bool folder_list(const char *path, size_t size_limit, Document **listing, Error *error);

/* The path that was listed, for a listing's root; else the entry's own name. */
static inline const char *folder_name(const Tag *entry)
{
    return entry->name ? (const char *)entry->name : "";
}

static inline bool folder_entry_is_file(const Tag *entry)
{
    return entry->type == TAG_STRING;
}

static inline const char *folder_entry_path(const Tag *entry)
{
    return (const char *)entry->data;
}

/* The files at or below it that look like world data, but are not listed. */
static inline uint32_t folder_count_skipped(const Tag *entry)
{
    return folder_entry_is_file(entry) ? 0 : entry->origin;
}

typedef enum { REACH_FILES_ONLY, REACH_DATABASES_TOO } FolderReach;

/* Appends the path of each file at or below `entry` to `paths`, a vector of const char *. */
void folder_gather_as(const Tag *entry, FolderReach reach, Buffer *paths);

static inline void folder_gather(const Tag *entry, Buffer *paths)
{
    folder_gather_as(entry, REACH_FILES_ONLY, paths);
}

/* Of `paths` that lead to one file, through links or not, keeps only the first. */
void folder_drop_repeats(Buffer *paths);

/* The path of the first at or beneath `entry`, or NULL. */
const char *folder_find_database(const Tag *entry);

#endif

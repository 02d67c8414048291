#include "store/folder.h"

#include "format/format.h"
#include "format/odd_file.h"
#include "store/archive/archive_path.h"
#include "store/archive/zipped.h"
#include "store/backends.h"

#include <stdlib.h>
#include <sys/stat.h>

enum { ORIGIN_DATABASE = 1 };

typedef struct Level Level;
struct Level {
    Document *listing;
    const Level *outer;
    struct stat status;
    Buffer entries; /* of Tag */
    uint32_t
        skipped; /* files of land that cannot be read, at any depth; a folder's origin holds it */
};

static bool list_level(Level *level, const char *path, Tag *folder, Error *error);

static bool is_known(const char *name)
{
    Format format = FORMAT_NBT;
    /* Bukkit's uid.dat is sixteen raw bytes. */
    return format_of_name(name, &format) && !bytes_end_with(bytes_of(name), "_old") &&
           strcmp(name, "uid.dat") != 0;
}

static bool is_loop(const Level *level)
{
    for (const Level *outer = level->outer; outer; outer = outer->outer)
        if (outer->status.st_dev == level->status.st_dev &&
            outer->status.st_ino == level->status.st_ino)
            return true;
    return false;
}

static bool add_entry(const char *folder, const char *name, void *context, Error *error)
{
    Level *level = context;
    Level inner = {level->listing, .outer = level};
    Arena *arena = &level->listing->arena;
    FilePath path;
    Tag entry = {0};

    if (!file_path_format(&path, error, bytes_end_with(bytes_of(folder), "/") ? "%s%s" : "%s/%s",
                          folder, name))
        return false;
    if (stat(path.text, &inner.status) != 0)
        return true;
    const bool is_database = S_ISDIR(inner.status.st_mode) && backend_of(path.text)->read_database;
    if (is_database || (S_ISREG(inner.status.st_mode) && is_known(name))) {
        if (!tag_make_bytes(arena, TAG_STRING, bytes_of(path.text), &entry, error))
            return false;
        tag_set_origin(&entry, is_database ? ORIGIN_DATABASE : 0);
    } else if (S_ISDIR(inner.status.st_mode) && !is_loop(&inner) &&
               !list_level(&inner, path.text, &entry, error)) {
        if (error->kind == ERROR_MEMORY)
            return false;
        document_notice(level->listing, "%s: %s", path.text, error->message);
    }
    level->skipped += inner.skipped + (S_ISREG(inner.status.st_mode) && odd_file_holds_land(name));
    if (entry.count == 0)
        return true;
    if (!tag_copy_name(arena, &entry, bytes_of(name), error))
        return false;
    BUFFER_PUSH(&level->entries, entry);
    return buffer_ok(&level->entries, error);
}

static bool list_level(Level *level, const char *path, Tag *folder, Error *error)
{
    const bool ok =
        io_list_folder(path, add_entry, level, error) &&
        tag_make_container(&level->listing->arena, TAG_COMPOUND, BUFFER_ITEMS(&level->entries, Tag),
                           BUFFER_COUNT(&level->entries, Tag), folder, error);
    tag_set_origin(folder, MIN(level->skipped, (uint32_t)LAST_ORIGIN));
    buffer_free(&level->entries);
    return ok;
}

/* An export names its file after the entry, so a name that could lead elsewhere is left out. */
static bool is_plain_entry(Bytes name)
{
    while (name.size > 0) {
        const Bytes step = bytes_split(&name, '/');
        if (step.size == 0 || step.data[0] == '.')
            return false;
    }
    return true;
}

static bool add_archived(Level *level, const char *archive, const char *name, Error *error)
{
    Arena *arena = &level->listing->arena;
    const bool is_database =
        strcmp(name, "db/CURRENT") == 0 || bytes_end_with(bytes_of(name), "/db/CURRENT");
    const Bytes shown = {(const uint8_t *)name,
                         strlen(name) - (is_database ? strlen("/CURRENT") : 0)};
    FilePath path;
    Tag entry;

    if (!(is_database || is_known(file_path_name(name))) || !is_plain_entry(shown))
        return true;
    if (!file_path_format(&path, error, "%s/%.*s", archive, (int)shown.size, name) ||
        !tag_make_bytes(arena, TAG_STRING, bytes_of(path.text), &entry, error) ||
        !tag_copy_name(arena, &entry, shown, error))
        return false;
    tag_set_origin(&entry, is_database ? ORIGIN_DATABASE : 0);
    BUFFER_PUSH(&level->entries, entry);
    return buffer_ok(&level->entries, error);
}

/* Its entries are listed side by side, under their whole names. */
static bool list_archive(Level *level, const char *path, size_t size_limit, Tag *root, Error *error)
{
    ArchivePath split;
    Zip *zip = NULL;
    bool ok = archive_path_split(path, &split) &&
              zipped_open(split.archive.text, size_limit, &zip, error);

    for (size_t i = 0; ok && i < zipped_count(zip); i++)
        ok = add_archived(level, split.archive.text, zipped_name(zip, i), error);
    ok = ok && tag_make_container(&level->listing->arena, TAG_COMPOUND,
                                  BUFFER_ITEMS(&level->entries, Tag),
                                  BUFFER_COUNT(&level->entries, Tag), root, error);
    buffer_free(&level->entries);
    zipped_close(zip);
    return ok;
}

static bool list_top(Level *top, const char *path, size_t size_limit, Error *error)
{
    if (archive_is_at(path))
        return list_archive(top, path, size_limit, &top->listing->root, error);
    return (stat(path, &top->status) == 0 || FAIL_SYSTEM(error, "cannot list the folder")) &&
           list_level(top, path, &top->listing->root, error);
}

bool folder_list(const char *path, size_t size_limit, Document **listing, Error *error)
{
    Level top = {.listing = document_new()};
    if (!top.listing)
        return FAIL_MEMORY(error);
    Tag *root = &top.listing->root;
    top.listing->text = TEXT_UTF8;
    const bool ok =
        list_top(&top, path, size_limit, error) &&
        tag_copy_name(&top.listing->arena, root, bytes_of(path), error) &&
        (root->count > 0 ||
         FAIL(error, "this is a folder with no NBT files, regions or songs in it%s",
              top.skipped > 0 ? ", but with land in a format that nbedit cannot read" : ""));
    if (ok)
        *listing = top.listing;
    else
        document_free(top.listing);
    return ok;
}

const char *folder_find_database(const Tag *entry)
{
    if (folder_entry_is_file(entry))
        return entry->origin == ORIGIN_DATABASE ? folder_entry_path(entry) : NULL;
    const char *path = NULL;
    for (uint32_t i = 0; !path && i < entry->count; i++)
        path = folder_find_database(tag_item(entry, i));
    return path;
}

void folder_gather_as(const Tag *entry, FolderReach reach, Buffer *paths)
{
    if (folder_entry_is_file(entry)) {
        const char *path = folder_entry_path(entry);
        if (reach == REACH_DATABASES_TOO || entry->origin != ORIGIN_DATABASE)
            buffer_append(paths, &path, sizeof path);
        return;
    }
    for (uint32_t i = 0; i < entry->count; i++)
        folder_gather_as(tag_item(entry, i), reach, paths);
}

typedef struct {
    dev_t device;
    ino_t inode;
    size_t index;
} Identity;

static int compare_identities(const void *left, const void *right)
{
    const Identity *a = left;
    const Identity *b = right;
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    if (a->inode != b->inode)
        return a->inode < b->inode ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

void folder_drop_repeats(Buffer *paths)
{
    const char **names = BUFFER_ITEMS(paths, const char *);
    const size_t count = BUFFER_COUNT(paths, const char *);
    Identity *identities = calloc(count + 1, sizeof *identities);
    size_t known = 0;
    size_t kept = 0;

    if (!identities) {
        paths->failed = true;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        struct stat status;
        if (stat(names[i], &status) == 0)
            identities[known++] = (Identity){status.st_dev, status.st_ino, i};
    }
    qsort(identities, known, sizeof *identities, compare_identities);
    for (size_t i = 1; i < known; i++)
        if (identities[i].device == identities[i - 1].device &&
            identities[i].inode == identities[i - 1].inode)
            names[identities[i].index] = NULL;
    for (size_t i = 0; i < count; i++)
        if (names[i])
            names[kept++] = names[i];
    paths->size = kept * sizeof *names;
    free(identities);
}

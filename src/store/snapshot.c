#include "store/snapshot.h"

#include "format/detect.h"
#include "format/nbt.h"
#include "store/state.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SNAPSHOT_VERSION = 1 };

#define ROOT_NAME "nbedit snapshot"

static const char *const folder_names[] = {"backups", "recovery"};

bool snapshot_name(FilePath *path, SnapshotKind kind, const char *real_path, Error *error)
{
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_REALTIME, &now);
    return state_folder_for(path, folder_names[kind], real_path, error) &&
           file_path_format(path, error, "%s/%012lld%09ld-%ld.nbt", path->text,
                            (long long)now.tv_sec, now.tv_nsec, (long)getpid()) &&
           state_make_folders(path->text, error);
}

static void put_name(Buffer *out, TagType type, const char *name)
{
    buffer_put(out, (int)type);
    buffer_put_big(out, 2, strlen(name));
    buffer_puts(out, name);
}

static void put_bytes(Buffer *out, const char *name, Bytes bytes)
{
    put_name(out, TAG_BYTE_ARRAY, name);
    buffer_put_big(out, 4, bytes.size);
    buffer_put_bytes(out, bytes);
}

/* Written by hand, and with the data last, so that the data need not be copied. */
bool snapshot_write(const char *path, const Snapshot *snapshot, Syncing syncing, Error *error)
{
    static const uint8_t end = TAG_END;
    Buffer head = {0};

    put_name(&head, TAG_COMPOUND, ROOT_NAME);
    put_name(&head, TAG_INT, "version");
    buffer_put_big(&head, 4, SNAPSHOT_VERSION);
    put_name(&head, TAG_STRING, "path");
    buffer_put_big(&head, 2, strlen(snapshot->real_path));
    buffer_puts(&head, snapshot->real_path);
    put_name(&head, TAG_LONG, "base");
    buffer_put_big(&head, 8, snapshot->base);
    put_name(&head, TAG_COMPOUND, "siblings");
    for (size_t i = 0; i < BUFFER_COUNT(snapshot->siblings, Sibling); i++) {
        const Sibling *sibling = &BUFFER_ITEMS(snapshot->siblings, Sibling)[i];
        put_bytes(&head, sibling->name, buffer_bytes(&sibling->bytes));
    }
    buffer_put(&head, TAG_END);
    put_name(&head, TAG_BYTE_ARRAY, "data");
    buffer_put_big(&head, 4, snapshot->data.size);
    const Bytes parts[] = {buffer_bytes(&head), snapshot->data, {&end, 1}};
    const bool ok = (snapshot->data.size <= MAX_COUNT || FAIL(error, "the file is too large")) &&
                    buffer_ok(&head, error) &&
                    replace_private(path, parts, COUNT_OF(parts), syncing, error);
    buffer_free(&head);
    return ok;
}

static const Tag *typed_field(const Tag *root, const char *name, TagType type)
{
    const Tag *field = tag_child(root, bytes_of(name));
    return field && field->type == type ? field : NULL;
}

static bool read_sibling(const void *root, const char *name, Buffer *out, Error *error)
{
    const Tag *sibling = typed_field(tag_lookup(root, "siblings"), name, TAG_BYTE_ARRAY);
    if (!sibling)
        return FAIL_AS(error, ERROR_MISSING, "no such file");
    buffer_put_bytes(out, tag_bytes(sibling));
    return buffer_ok(out, error);
}

/* Leaves the snapshot's tags in `workspace`, having checked that they are all there. */
static bool load(const char *path, Workspace *workspace, Tag *root, Error *error)
{
    size_t used = 0;
    if (!io_read_file(path, SIZE_MAX, &workspace->bytes, error) ||
        !nbt_read_compound(&workspace->arena, buffer_bytes(&workspace->bytes), root, &used, error))
        return false;
    const Tag *version = typed_field(root, "version", TAG_INT);
    if (version && version->integer > SNAPSHOT_VERSION)
        return FAIL(error, "it was written by a newer nbedit");
    if (!bytes_are(tag_name(root), ROOT_NAME) || !version ||
        !typed_field(root, "path", TAG_STRING) || !typed_field(root, "data", TAG_BYTE_ARRAY) ||
        !typed_field(root, "base", TAG_LONG) || !typed_field(root, "siblings", TAG_COMPOUND))
        return FAIL(error, "it is not one of nbedit's snapshots");
    return true;
}

static bool open_contents(const Tag *root, Arena *arena, size_t size_limit, Document **document,
                          Error *error)
{
    const Bytes data = tag_bytes(tag_lookup(root, "data"));
    const char *real_path = arena_copy(arena, tag_bytes(tag_lookup(root, "path")));
    Buffer bytes = {0};
    if (!real_path || !buffer_reserve(&bytes, data.size))
        return FAIL_MEMORY(error);
    buffer_put_bytes(&bytes, data);
    const ReadOptions options = {file_path_name(real_path), .size_limit = size_limit,
                                 .read_sibling = read_sibling, .sibling_context = root};
    return detect_and_read(&bytes, &options, document, error);
}

static bool copy_contents(const Tag *root, Encoded *contents, Error *error)
{
    const Tag *siblings = tag_lookup(root, "siblings");
    for (const Tag *sibling = siblings->items; sibling < siblings->items + siblings->count;
         sibling++) {
        if (sibling->type != TAG_BYTE_ARRAY ||
            bytes_find(tag_name(sibling), bytes_of("/")) != SIZE_MAX)
            return FAIL(error, "it is damaged");
        if (!siblings_add(&contents->siblings, tag_name(sibling), tag_bytes(sibling), error))
            return false;
    }
    buffer_put_bytes(&contents->bytes, tag_bytes(tag_lookup(root, "data")));
    return buffer_ok(&contents->bytes, error);
}

bool snapshot_read(const char *path, Encoded *contents, Error *error)
{
    Workspace workspace = {0};
    Tag root;
    const bool ok = load(path, &workspace, &root, error) && copy_contents(&root, contents, error);
    workspace_free(&workspace);
    return ok || FAIL_WITHIN(error, "%s", path);
}

bool snapshot_open(const char *path, size_t size_limit, Document **document, uint64_t *base,
                   Error *error)
{
    Workspace workspace = {0};
    Tag root;
    const bool ok = load(path, &workspace, &root, error) &&
                    open_contents(&root, &workspace.arena, size_limit, document, error);
    if (ok && base)
        *base = tag_lookup(&root, "base")->bits;
    workspace_free(&workspace);
    return ok || FAIL_WITHIN(error, "%s", path);
}

void snapshot_remove(const char *path)
{
    FilePath folder;
    Error ignored;
    unlink(path);
    if (file_path_beside(&folder, path, "", &ignored))
        rmdir(folder.text);
}

static bool describe(const char *folder, const char *name, SnapshotEntry *entry)
{
    struct stat status;
    Error ignored;
    const char *dash = strchr(name, '-');
    if (!dash || !file_path_format(&entry->path, &ignored, "%s/%s", folder, name) ||
        stat(entry->path.text, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    entry->time = status.st_mtime;
    entry->size = (uint64_t)status.st_size;
    entry->process = strtol(dash + 1, NULL, 10);
    return true;
}

static bool list_one(const char *folder, const char *name, void *entries, Error *error)
{
    SnapshotEntry entry;
    if (describe(folder, name, &entry))
        BUFFER_PUSH(entries, entry);
    return buffer_ok(entries, error);
}

bool snapshot_list(Buffer *entries, SnapshotKind kind, const char *real_path, Error *error)
{
    FilePath folder;
    return state_folder_for(&folder, folder_names[kind], real_path, error) &&
           io_list_folder(folder.text, list_one, entries, error);
}

static bool note_name(const char *folder, const char *name, void *is_found, Error *error)
{
    (void)folder, (void)name, (void)error;
    *(bool *)is_found = true;
    return true;
}

bool snapshot_any(SnapshotKind kind)
{
    FilePath folder;
    Error ignored;
    bool is_found = false;
    return state_path(&folder, folder_names[kind], &ignored) &&
           io_list_folder(folder.text, note_name, &is_found, &ignored) && is_found;
}

typedef struct {
    const char *path;
    time_t time;
    uint64_t size;
} Backup;

typedef struct {
    Arena paths;
    Buffer backups; /* of Backup */
    uint64_t size;
} Pruning;

static bool gather_backup(const char *folder, const char *name, void *context, Error *error)
{
    Pruning *pruning = context;
    SnapshotEntry entry;
    if (!describe(folder, name, &entry))
        return true;
    const Backup backup = {arena_copy(&pruning->paths, bytes_of(entry.path.text)), entry.time,
                           entry.size};
    pruning->size += entry.size;
    BUFFER_PUSH(&pruning->backups, backup);
    return backup.path ? buffer_ok(&pruning->backups, error) : FAIL_MEMORY(error);
}

static bool gather_folder(const char *folder, const char *name, void *pruning, Error *error)
{
    FilePath inner;
    return file_path_format(&inner, error, "%s/%s", folder, name) &&
           (!io_is_folder(inner.text) || io_list_folder(inner.text, gather_backup, pruning, error));
}

static int compare_ages(const void *left, const void *right)
{
    const Backup *a = left;
    const Backup *b = right;
    return a->time != b->time ? (a->time < b->time ? -1 : 1)
                              : strcmp(file_path_name(a->path), file_path_name(b->path));
}

void snapshot_prune_backups(time_t since)
{
    const time_t oldest_kept = time(NULL) - (time_t)BACKUP_DAYS * 24 * 60 * 60;
    Pruning pruning = {0};
    FilePath folder;
    Error ignored;

    if (state_path(&folder, folder_names[SNAPSHOT_BACKUP], &ignored) &&
        io_list_folder(folder.text, gather_folder, &pruning, &ignored) &&
        pruning.backups.size > 0) {
        Backup *backups = BUFFER_ITEMS(&pruning.backups, Backup);
        const size_t count = BUFFER_COUNT(&pruning.backups, Backup);
        qsort(backups, count, sizeof *backups, compare_ages);
        for (size_t i = 0; i < count && backups[i].time < since; i++) {
            if (backups[i].time >= oldest_kept && pruning.size <= (uint64_t)BACKUP_MEBIBYTES << 20)
                break;
            snapshot_remove(backups[i].path);
            pruning.size -= backups[i].size;
        }
    }
    arena_free(&pruning.paths);
    buffer_free(&pruning.backups);
}

#include "store/save.h"

#include "format/region.h"
#include "store/lock.h"
#include "store/recovery.h"
#include "store/snapshot.h"
#include "store/verify.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    OpenFile *file;
    const SaveRequest *request;
    FilePath target; /* resolved */
    bool is_own;
    Storage storage;
    Encoded encoded;
    Error *error;
} Save;

static bool is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The one way that is not atomic, so the old bytes are first made safe elsewhere. */
static bool overwrite_in_place(Document *document, const char *path, Bytes bytes, Error *error)
{
    Buffer old = {0};
    FilePath rescue;
    bool is_whole = true;
    bool ok = io_read_file(path, SIZE_MAX, &old, error) &&
              snapshot_name(&rescue, SNAPSHOT_BACKUP, path, error) &&
              snapshot_write(rescue.text, &(Snapshot){path, buffer_bytes(&old), &(Buffer){0}, 0},
                             SYNC_NOW, error);
    if (!ok) {
        error_prefix(error, "the file must be overwritten in place, but no backup could be made");
    } else {
        ok = replace_overwrite(path, bytes, buffer_bytes(&old), &is_whole, error);
        if (is_whole)
            snapshot_remove(rescue.text);
        else
            error_append(error, "; the file is damaged, but 'restore' has its old contents");
    }
    if (ok)
        document_notice(document,
                        "overwritten in place, to keep its hard links, owner and attributes");
    buffer_free(&old);
    return ok;
}

bool save_bytes(Document *document, const char *path, Bytes bytes, Error *error)
{
    FilePath resolved;
    const bool is_special = io_exists(path) && !is_regular(path);
    if (!is_special && !file_path_resolve(&resolved, path, error))
        return false;
    const ReplaceOutcome outcome = replace_file(is_special ? path : resolved.text, bytes, error);
    return outcome == REPLACE_DONE || (outcome == REPLACE_NEEDS_OVERWRITE && !is_special &&
                                       overwrite_in_place(document, resolved.text, bytes, error));
}

bool save_is_own_path(const OpenFile *file, const char *path)
{
    struct stat own;
    struct stat other;
    FilePath resolved;
    Error ignored;
    if (stat(file->real_path.text, &own) == 0 && stat(path, &other) == 0)
        return own.st_dev == other.st_dev && own.st_ino == other.st_ino;
    return file_path_resolve(&resolved, path, &ignored) &&
           strcmp(resolved.text, file->real_path.text) == 0;
}

static bool choose_storage(Save *save, const char *name)
{
    const OpenFile *file = save->file;
    save->storage = file->form;
    if (!format_choose_storage(file->document, name, &save->request->choice, &save->storage,
                               save->error))
        return false;
    save->storage.compacts = save->request->compacts;
    if (save->storage.compacts && save->storage.format != FORMAT_REGION)
        return FAIL(save->error, "--compact is for regions");
    if (file->form.format == FORMAT_MIDI && (save->is_own || save->storage.format == FORMAT_MIDI))
        return FAIL(save->error, "a song from MIDI needs a name of its own: save NAME.nbs");
    return !save->is_own || save->storage.format != FORMAT_MIDI ||
           FAIL(save->error, "MIDI cannot hold all of a song; save it under another name");
}

static bool encode(Save *save)
{
    const OpenFile *file = save->file;
    Document *document = file->document;
    const bool is_as_loaded = history_revision(&document->history) == 0 &&
                              document->original.data && !document->storage.is_salvaged &&
                              format_is_same_storage(&save->storage, &document->storage) &&
                              !region_has_external(document);
    if (is_as_loaded) {
        buffer_reserve(&save->encoded.bytes, document->original.size);
        buffer_put_bytes(&save->encoded.bytes, buffer_bytes(&document->original));
        return buffer_ok(&save->encoded.bytes, save->error);
    }
    if (!format_write(document, &save->storage, &save->encoded, save->error))
        return false;
    if (save->encoded.losses.size > 0 && !save->request->forces)
        return FAIL_AS(save->error, ERROR_NEEDS_FORCE, "saving would lose %s; --force saves anyway",
                       buffer_string(&save->encoded.losses));
    return verify_encoded(document, &save->storage, &save->encoded, save->error);
}

static bool check_is_safe(const Save *save)
{
    const char *target = save->target.text;
    const char *danger = NULL;
    if (save->request->forces)
        return true;
    if (save->is_own && save->file->form.is_salvaged)
        danger = "only part of this file could be read; save it under a new name, or";
    else if (save->is_own && file_changed_on_disk(save->file))
        danger = "the file has changed on disk since it was read; 'diff' compares them, 'reload' "
                 "takes it, and";
    else if (lock_is_world_in_use(target))
        danger = "the game has this world open, and would overwrite the edit; stop it first, or";
    else if (io_exists(target) && access(target, W_OK) != 0)
        danger = "the file is read-only;";
    return !danger || FAIL_AS(save->error, ERROR_NEEDS_FORCE, "%s --force saves anyway", danger);
}

/* Gathers the siblings that the save will overwrite or remove, as they are on disk. */
static bool gather_old_siblings(const Save *save, const Buffer *names, Buffer *old)
{
    for (size_t i = 0; i < BUFFER_COUNT(names, Sibling); i++) {
        Sibling sibling = BUFFER_ITEMS(names, Sibling)[i];
        FilePath path;
        sibling.bytes = (Buffer){0};
        if (!file_path_beside(&path, save->target.text, sibling.name, save->error))
            return false;
        if (siblings_find(old, sibling.name) || !io_exists(path.text))
            continue;
        if (!buffer_reserve(old, sizeof sibling))
            return FAIL_MEMORY(save->error);
        const bool ok = io_read_file(path.text, SIZE_MAX, &sibling.bytes, save->error);
        BUFFER_PUSH(old, sibling);
        if (!ok)
            return false;
    }
    return true;
}

/* A copy's external chunks have the same names as those of any region at that position. */
static bool check_siblings_are_free(const Save *save, const Buffer *old)
{
    for (size_t i = 0; !save->is_own && !save->request->forces &&
                       i < BUFFER_COUNT(&save->encoded.siblings, Sibling);
         i++) {
        const Sibling *sibling = &BUFFER_ITEMS(&save->encoded.siblings, Sibling)[i];
        const Sibling *other = siblings_find(old, sibling->name);
        if (other && !bytes_equal(buffer_bytes(&other->bytes), buffer_bytes(&sibling->bytes)))
            return FAIL_AS(
                save->error, ERROR_NEEDS_FORCE,
                "this would also overwrite %s; save into another folder, or --force saves anyway",
                sibling->name);
    }
    return true;
}

static void keep_backup(Save *save, const Buffer *old_siblings)
{
    OpenFile *file = save->file;
    const char *target = save->target.text;
    if (!save->request->keeps_backup ||
        (save->is_own && file->has_backup && !save->request->forces) || !is_regular(target))
        return;
    Buffer read = {0};
    FilePath path;
    Error error;
    const bool is_known = save->is_own && !save->request->forces; /* it has just been compared */
    const bool ok =
        (is_known || io_read_file(target, SIZE_MAX, &read, &error)) &&
        snapshot_name(&path, SNAPSHOT_BACKUP, target, &error) &&
        snapshot_write(path.text,
                       &(Snapshot){target, is_known ? file_known_bytes(file) : buffer_bytes(&read),
                                   old_siblings, 0},
                       SYNC_LATER, &error);
    if (!ok)
        document_notice(file->document, "no backup was kept: %s", error.message);
    file->has_backup |= ok && save->is_own;
    buffer_free(&read);
}

static bool write_sibling(const Save *save, const Sibling *sibling)
{
    FilePath path;
    const Bytes bytes = buffer_bytes(&sibling->bytes);
    return file_path_beside(&path, save->target.text, sibling->name, save->error) &&
           (io_file_holds(path.text, bytes) ||
            save_bytes(save->file->document, path.text, bytes, save->error) ||
            FAIL_WITHIN(save->error, "%s", sibling->name));
}

/* Removes the files in `siblings` that are not in `kept`. */
static void remove_siblings(const Save *save, const Buffer *siblings, const Buffer *kept)
{
    for (size_t i = 0; i < BUFFER_COUNT(siblings, Sibling); i++) {
        const char *name = BUFFER_ITEMS(siblings, Sibling)[i].name;
        FilePath path;
        Error ignored;
        if (!siblings_find(kept, name) &&
            file_path_beside(&path, save->target.text, name, &ignored))
            unlink(path.text);
    }
}

/*
 * External chunks go first and are removed last, so that wherever this stops, each chunk that the
 * region on disk refers to is there.
 */
static bool write_files(Save *save, const Buffer *old_siblings)
{
    const Buffer *siblings = &save->encoded.siblings;
    const Bytes bytes = buffer_bytes(&save->encoded.bytes);
    bool ok = true;
    for (size_t i = 0; ok && i < BUFFER_COUNT(siblings, Sibling); i++)
        ok = write_sibling(save, &BUFFER_ITEMS(siblings, Sibling)[i]);
    if (ok && save_bytes(save->file->document, save->target.text, bytes, save->error)) {
        remove_siblings(save, old_siblings, siblings);
        return true;
    }
    if (siblings->size > 0 && !io_file_holds(save->target.text, bytes)) {
        Save undoing = *save;
        Error ignored;
        undoing.error = &ignored;
        remove_siblings(save, siblings, old_siblings);
        for (size_t i = 0; i < BUFFER_COUNT(old_siblings, Sibling); i++)
            write_sibling(&undoing, &BUFFER_ITEMS(old_siblings, Sibling)[i]);
    }
    return false;
}

/* Remembers what the file's own path now holds. */
static void record_contents(Save *save)
{
    OpenFile *file = save->file;
    buffer_free(&file->saved);
    siblings_free(&file->siblings);
    file->saved = save->encoded.bytes;
    file->siblings = save->encoded.siblings;
    save->encoded.bytes = save->encoded.siblings = (Buffer){0};
    file->is_on_disk = true;
    file->form = save->storage;
    file->form.compacts = file->form.is_salvaged = false;
    file->document->storage.text.has_comments = false;
    file->options = (ReadOptions){.size_limit = file->options.size_limit};
    if (file->announcement >= 0) {
        close(file->announcement);
        file->announcement = lock_announce(file->real_path.text);
    }
}

static bool finish(Save *save, SaveOutcome *outcome)
{
    OpenFile *file = save->file;
    const bool is_homeless =
        !file_has_path(file) || file->form.format == FORMAT_MIDI || file->form.is_salvaged;
    const bool adopts = !save->is_own && is_homeless && save->storage.format != FORMAT_MIDI &&
                        is_regular(save->target.text);
    if (!save->is_own && !adopts) {
        file->copied_revision = history_revision(&file->document->history);
        *outcome = SAVE_WROTE_COPY;
        return true;
    }
    if (adopts) {
        if (!file_path_format(&file->path, save->error, "%s", save->request->path))
            return false;
        file->real_path = save->target;
    }
    record_contents(save);
    history_mark_saved(&file->document->history);
    recovery_discard(file);
    *outcome = SAVE_WROTE_FILE;
    return true;
}

static bool find_target(Save *save)
{
    const OpenFile *file = save->file;
    const char *path = save->request->path;
    save->is_own = !path || save_is_own_path(file, path);
    if (save->is_own) {
        save->target = file->real_path;
        return file_has_path(file) ||
               FAIL(save->error,
                    "this document has no file: save FILE, or save - for standard output");
    }
    if (io_is_folder(path))
        return FAIL(save->error, "that is a folder; give the file a name");
    return io_exists(path) && !is_regular(path)
               ? file_path_format(&save->target, save->error, "%s", path)
               : file_path_resolve(&save->target, path, save->error);
}

static bool is_needed(const Save *save)
{
    const OpenFile *file = save->file;
    return !save->is_own || document_is_modified(file->document) ||
           !format_is_same_storage(&save->storage, &file->form) || file->form.is_salvaged ||
           (save->request->forces && file_changed_on_disk(file));
}

bool save_file(OpenFile *file, const SaveRequest *request, SaveOutcome *outcome, Error *error)
{
    Save save = {file, request, .error = error};
    Buffer old_siblings = {0};
    *outcome = SAVE_NOT_NEEDED;
    if (!find_target(&save) ||
        !choose_storage(&save, save.is_own ? NULL : file_path_name(request->path)))
        return false;
    if (!is_needed(&save))
        return true;
    bool ok = encode(&save) && check_is_safe(&save) &&
              gather_old_siblings(&save, &save.encoded.siblings, &old_siblings) &&
              (!save.is_own || gather_old_siblings(&save, &file->siblings, &old_siblings)) &&
              check_siblings_are_free(&save, &old_siblings);
    if (ok) {
        keep_backup(&save, &old_siblings);
        ok = write_files(&save, &old_siblings);
        /* The rename may have happened all the same; then those bytes are ours, not a stranger's.
         */
        if (!ok && save.is_own &&
            io_file_holds(save.target.text, buffer_bytes(&save.encoded.bytes))) {
            record_contents(&save);
            file->document->history.saved_revision = NO_REVISION;
        }
    }
    ok = ok && finish(&save, outcome);
    siblings_free(&old_siblings);
    encoded_free(&save.encoded);
    return ok;
}

bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error)
{
    Save save = {file, request, .error = error};
    const bool ok = choose_storage(&save, NULL) && encode(&save) &&
                    (save.encoded.siblings.size == 0 ||
                     FAIL(error, "this region has external chunks, so it needs a folder"));
    *encoded = save.encoded;
    if (ok)
        file->copied_revision = history_revision(&file->document->history);
    return ok;
}

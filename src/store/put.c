#include "store/put.h"

#include "store/io.h"
#include "store/replace.h"
#include "store/snapshot.h"

#include <unistd.h>

static const Sibling *sibling_at(const Buffer *siblings, size_t index)
{
    return siblings && index < BUFFER_COUNT(siblings, Sibling)
               ? &BUFFER_ITEMS(siblings, Sibling)[index]
               : NULL;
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

static bool write_file(const Put *put, const char *path, Bytes bytes, Error *error)
{
    const ReplaceOutcome outcome = replace_file(path, bytes, error);
    if (outcome == REPLACE_NEEDS_OVERWRITE)
        return overwrite_in_place(put->document, path, bytes, error);
    return outcome == REPLACE_DONE;
}

/* Adds to `old` those of `names` that are on disk, as they are there. */
static bool read_old_siblings(const Put *put, const Buffer *names, Buffer *old, Error *error)
{
    for (size_t i = 0; sibling_at(names, i); i++) {
        Sibling sibling = *sibling_at(names, i);
        FilePath path;
        sibling.bytes = (Buffer){0};
        if (!file_path_beside(&path, put->target, sibling.name, error))
            return false;
        if (siblings_find(old, sibling.name) || !io_exists(path.text))
            continue;
        if (!buffer_reserve(old, sizeof sibling))
            return FAIL_MEMORY(error);
        const bool ok = io_read_file(path.text, SIZE_MAX, &sibling.bytes, error);
        BUFFER_PUSH(old, sibling);
        if (!ok)
            return false;
    }
    return true;
}

static bool check_siblings_are_free(const Put *put, const Buffer *old, Error *error)
{
    for (size_t i = 0; !put->owns_siblings && !put->forces && sibling_at(put->siblings, i); i++) {
        const Sibling *sibling = sibling_at(put->siblings, i);
        const Sibling *other = siblings_find(old, sibling->name);
        if (other && !bytes_equal(buffer_bytes(&other->bytes), buffer_bytes(&sibling->bytes)))
            return FAIL_AS(error, ERROR_NEEDS_FORCE,
                           "this would also overwrite %s, which is another region's; save into "
                           "another folder, or --force saves anyway",
                           sibling->name);
    }
    return true;
}

/* A failure is only a notice: the save itself is safe without it. */
static bool keep_backup(const Put *put, const Buffer *old_siblings)
{
    Buffer read = {0};
    FilePath path;
    Error error;
    const bool ok =
        (put->known.data || io_read_file(put->target, SIZE_MAX, &read, &error)) &&
        snapshot_name(&path, SNAPSHOT_BACKUP, put->target, &error) &&
        snapshot_write(path.text,
                       &(Snapshot){put->target, put->known.data ? put->known : buffer_bytes(&read),
                                   old_siblings, 0},
                       SYNC_LATER, &error);
    if (!ok)
        document_notice(put->document, "no backup was kept: %s", error.message);
    buffer_free(&read);
    return ok;
}

static bool write_sibling(const Put *put, const Sibling *sibling, Error *error)
{
    const Bytes bytes = buffer_bytes(&sibling->bytes);
    FilePath path;
    FilePath resolved;
    if (!file_path_beside(&path, put->target, sibling->name, error))
        return false;
    return io_file_holds(path.text, bytes) ||
           (file_path_resolve(&resolved, path.text, error) &&
            write_file(put, resolved.text, bytes, error)) ||
           FAIL_WITHIN(error, "%s", sibling->name);
}

/* Removes the files in `siblings` that are not in `kept`. */
static void remove_siblings(const Put *put, const Buffer *siblings, const Buffer *kept)
{
    for (size_t i = 0; sibling_at(siblings, i); i++) {
        const char *name = sibling_at(siblings, i)->name;
        FilePath path;
        Error ignored;
        if (!siblings_find(kept, name) && file_path_beside(&path, put->target, name, &ignored))
            unlink(path.text);
    }
}

/* Siblings go first and are removed last, so that the file on disk never lacks one. */
static bool write_in_order(const Put *put, const Buffer *old_siblings, Error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && sibling_at(put->siblings, i); i++)
        ok = write_sibling(put, sibling_at(put->siblings, i), error);
    if (ok && write_file(put, put->target, put->bytes, error)) {
        if (put->owns_siblings)
            remove_siblings(put, old_siblings, put->siblings);
        return true;
    }
    if (put->siblings->size > 0 && !io_file_holds(put->target, put->bytes)) {
        Error ignored;
        remove_siblings(put, put->siblings, old_siblings);
        for (size_t i = 0; sibling_at(old_siblings, i); i++)
            write_sibling(put, sibling_at(old_siblings, i), &ignored);
    }
    return false;
}

bool put_file(const Put *put, bool *has_backup, Error *error)
{
    Buffer old_siblings = {0};
    bool ok = read_old_siblings(put, put->siblings, &old_siblings, error) &&
              read_old_siblings(put, put->former_siblings, &old_siblings, error) &&
              check_siblings_are_free(put, &old_siblings, error);
    if (ok && put->keeps_backup && io_is_regular(put->target))
        *has_backup |= keep_backup(put, &old_siblings);
    /* Keeping the backup has taken a while. */
    if (ok && put->known.data && !io_file_holds(put->target, put->known))
        ok = FAIL(error, "another program changed the file while it was being saved");
    ok = ok && write_in_order(put, &old_siblings, error);
    siblings_free(&old_siblings);
    return ok;
}

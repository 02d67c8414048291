#include "store/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#if HAVE_LINUX_XATTR
#include <sys/xattr.h>
#endif

typedef struct {
    int descriptor;
    FilePath folder;
    FilePath path;
    bool has_name;
} Temporary;

static bool choose_name(Temporary *temporary, Error *error)
{
    static atomic_uint serial;
    return file_path_format(&temporary->path, error, "%s/.nbedit-%ld-%u.tmp",
                            temporary->folder.text, (long)getpid(), serial++);
}

static bool create_temporary(Temporary *temporary, const char *path, mode_t mode, Error *error)
{
    temporary->descriptor = -1;
    temporary->has_name = false;
    if (!file_path_beside(&temporary->folder, path, ".", error))
        return false;
#ifdef O_TMPFILE
    /* Without a name until it is complete, it cannot be left behind by a kill. */
    if (io_exists("/proc/self/fd"))
        temporary->descriptor = open(temporary->folder.text, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
#endif
    while (temporary->descriptor < 0) {
        if (!choose_name(temporary, error))
            return false;
        temporary->descriptor =
            open(temporary->path.text, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
        temporary->has_name = temporary->descriptor >= 0;
        if (!temporary->has_name && errno != EEXIST)
            return FAIL_SYSTEM(error, "cannot create a file in the folder");
    }
    return true;
}

static void discard_temporary(const Temporary *temporary)
{
    if (temporary->descriptor >= 0)
        close(temporary->descriptor);
    if (temporary->has_name)
        unlink(temporary->path.text);
}

static bool install_temporary(Temporary *temporary, const char *path, Error *error)
{
    char self[48];
    snprintf(self, sizeof self, "/proc/self/fd/%d", temporary->descriptor);
    while (!temporary->has_name) {
        if (!choose_name(temporary, error))
            return false;
        temporary->has_name =
            linkat(AT_FDCWD, self, AT_FDCWD, temporary->path.text, AT_SYMLINK_FOLLOW) == 0;
        if (!temporary->has_name && errno != EEXIST)
            return FAIL_SYSTEM(error, "cannot create a file in the folder");
    }
    const int closed = close(temporary->descriptor);
    temporary->descriptor = -1;
    if (closed != 0)
        return FAIL_SYSTEM(error, "cannot write");
    if (rename(temporary->path.text, path) != 0)
        return FAIL_SYSTEM(error, "cannot rename");
    temporary->has_name = false;
    return true;
}

static bool sync_folder(const char *folder, Error *error)
{
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == EACCES || FAIL_SYSTEM(error, "cannot sync the folder");
    const bool ok =
        fsync(descriptor) == 0 || errno == EINVAL || FAIL_SYSTEM(error, "cannot sync the folder");
    close(descriptor);
    return ok;
}

/* An ACL is an extended attribute too. */
static bool copy_attributes(const char *path, int descriptor)
{
#if HAVE_LINUX_XATTR
    enum { LARGEST = 64 << 10 }; /* the kernel's limit, for a value and for the list of names */
    char names[LARGEST];
    char value[LARGEST];
    const ssize_t size = listxattr(path, names, sizeof names);
    if (size < 0)
        return errno == ENOTSUP;
    (void)fremovexattr(descriptor, "system.posix_acl_access"); /* one inherited from the folder */
    for (const char *name = names; name < names + size; name += strlen(name) + 1) {
        const ssize_t value_size = getxattr(path, name, value, sizeof value);
        if (value_size < 0 || fsetxattr(descriptor, name, value, (size_t)value_size, 0) != 0)
            return false;
    }
#else
    (void)path, (void)descriptor;
#endif
    return true;
}

/* The owner comes first, as changing it clears mode bits. */
static bool copy_metadata(const char *path, const struct stat *old, int descriptor)
{
    struct stat made;
    const mode_t mode = old->st_mode & 07777;
    return fstat(descriptor, &made) == 0 &&
           ((made.st_uid == old->st_uid && made.st_gid == old->st_gid) ||
            fchown(descriptor, old->st_uid, old->st_gid) == 0) &&
           copy_attributes(path, descriptor) &&
           (fchmod(descriptor, mode) == 0 || (made.st_mode & 07777) == mode);
}

static bool sync_and_check(int descriptor, Bytes bytes, Error *error)
{
    if (fsync(descriptor) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    return io_descriptor_holds(descriptor, bytes) ||
           FAIL(error, "what was written does not read back the same");
}

static bool is_untouched(const char *path, const struct stat *old, Error *error)
{
    struct stat now;
    return (stat(path, &now) == 0 && now.st_ino == old->st_ino && now.st_size == old->st_size &&
            now.st_mtim.tv_sec == old->st_mtim.tv_sec &&
            now.st_mtim.tv_nsec == old->st_mtim.tv_nsec) ||
           FAIL(error, "another program changed the file while it was being saved");
}

static bool write_device(const char *path, Bytes bytes, Error *error)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot write");
    const bool ok = io_write_all(descriptor, bytes) || FAIL_SYSTEM(error, "cannot write");
    close(descriptor);
    return ok;
}

ReplaceOutcome replace_file(const char *path, Bytes bytes, Error *error)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return write_device(path, bytes, error) ? REPLACE_DONE : REPLACE_FAILED;
    if (exists && old.st_nlink > 1)
        return REPLACE_NEEDS_OVERWRITE;

    Temporary temporary;
    ReplaceOutcome outcome = REPLACE_FAILED;
    if (create_temporary(&temporary, path, exists ? 0600 : 0666, error) &&
        (io_write_all(temporary.descriptor, bytes) || FAIL_SYSTEM(error, "cannot write"))) {
        if (exists && !copy_metadata(path, &old, temporary.descriptor)) {
            const bool is_forbidden =
                errno == EPERM || errno == EACCES || errno == ENOTSUP || errno == EINVAL;
            error_set_system(error, "cannot keep the file's owner and attributes");
            outcome = is_forbidden ? REPLACE_NEEDS_OVERWRITE : REPLACE_FAILED;
        } else if (sync_and_check(temporary.descriptor, bytes, error) &&
                   (!exists || is_untouched(path, &old, error)) &&
                   install_temporary(&temporary, path, error) &&
                   sync_folder(temporary.folder.text, error)) {
            outcome = REPLACE_DONE;
        }
    }
    discard_temporary(&temporary);
    return outcome;
}

static bool overwrite(int descriptor, Bytes bytes, Error *error)
{
    if (lseek(descriptor, 0, SEEK_SET) != 0 || !io_write_all(descriptor, bytes) ||
        ftruncate(descriptor, (off_t)bytes.size) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    return sync_and_check(descriptor, bytes, error);
}

bool replace_overwrite(const char *path, Bytes bytes, Bytes old, bool *is_whole, Error *error)
{
    Error ignored;
    const int descriptor = open(path, O_RDWR | O_CLOEXEC);
    *is_whole = true;
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot write");
    const bool ok = overwrite(descriptor, bytes, error);
    *is_whole = ok || overwrite(descriptor, old, &ignored) || io_descriptor_holds(descriptor, old);
    close(descriptor); /* the sync has reported any error */
    return ok;
}

bool replace_private(const char *path, const Bytes *parts, size_t count, Syncing syncing,
                     Error *error)
{
    Temporary temporary;
    bool ok = create_temporary(&temporary, path, 0600, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = io_write_all(temporary.descriptor, parts[i]) || FAIL_SYSTEM(error, "cannot write");
    ok = ok &&
         (syncing == SYNC_LATER || fsync(temporary.descriptor) == 0 ||
          FAIL_SYSTEM(error, "cannot write")) &&
         install_temporary(&temporary, path, error) &&
         (syncing == SYNC_LATER || sync_folder(temporary.folder.text, error));
    discard_temporary(&temporary);
    return ok;
}

#include "store/replace.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#if HAVE_LINUX_FS_H
#include <linux/fs.h>
#include <sys/ioctl.h>
#endif
#if HAVE_LINUX_XATTR
#include <sys/xattr.h>
#endif

#define TEMPORARY_START ".nbedit-%ld-"

static bool choose_name(Replacement *replacement, Error *error)
{
    static atomic_uint serial;
    char name[64];
    snprintf(name, sizeof name, TEMPORARY_START "%u.tmp", (long)getpid(), serial++);
    return file_path_beside(&replacement->temporary, replacement->path, name, error);
}

void replace_remove_leftovers(const char *path, long process)
{
    char start[64];
    FilePath other;
    Error ignored;
    DIR *folder = file_path_beside(&other, path, ".", &ignored) ? opendir(other.text) : NULL;
    if (!folder)
        return;
    snprintf(start, sizeof start, TEMPORARY_START, process);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (bytes_start_with(bytes_of(entry->d_name), start) &&
            file_path_beside(&other, path, entry->d_name, &ignored))
            unlink(other.text);
    closedir(folder);
}

/* Leaves the cause in errno too. */
static bool create_temporary(Replacement *replacement, mode_t mode, Error *error)
{
#ifdef O_TMPFILE
    /* Without a name until it is complete, it cannot be left behind by a kill. */
    if (io_exists("/proc/self/fd") &&
        file_path_beside(&replacement->temporary, replacement->path, ".", error))
        replacement->descriptor =
            open(replacement->temporary.text, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
#endif
    while (replacement->descriptor < 0) {
        if (!choose_name(replacement, error))
            return false;
        replacement->descriptor =
            open(replacement->temporary.text, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
        replacement->has_name = replacement->descriptor >= 0;
        if (!replacement->has_name && errno != EEXIST)
            return FAIL_SYSTEM(error, "cannot create a file in the folder");
    }
    return true;
}

void replace_end(Replacement *replacement)
{
    if (replacement->descriptor >= 0)
        close(replacement->descriptor);
    if (replacement->has_name)
        unlink(replacement->temporary.text);
    replacement->descriptor = -1;
    replacement->has_name = false;
}

/* Leaves the cause in errno too. */
static bool install_temporary(Replacement *replacement, Error *error)
{
    char self[48];
    snprintf(self, sizeof self, "/proc/self/fd/%d", replacement->descriptor);
    while (!replacement->has_name) {
        if (!choose_name(replacement, error))
            return false;
        replacement->has_name =
            linkat(AT_FDCWD, self, AT_FDCWD, replacement->temporary.text, AT_SYMLINK_FOLLOW) == 0;
        if (!replacement->has_name && errno != EEXIST)
            return FAIL_SYSTEM(error, "cannot create a file in the folder");
    }
    const int closed = close(replacement->descriptor);
    replacement->descriptor = -1;
    if (closed != 0)
        return FAIL_SYSTEM(error, "cannot write");
    if (rename(replacement->temporary.text, replacement->path) != 0)
        return FAIL_SYSTEM(error, "cannot rename");
    replacement->has_name = false;
    return true;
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
static bool copy_metadata(const Replacement *replacement)
{
    const struct stat *old = &replacement->old;
    const int descriptor = replacement->descriptor;
    const mode_t mode = old->st_mode & 07777;
    struct stat made;

    if (fstat(descriptor, &made) != 0)
        return false;
    if ((made.st_uid != old->st_uid || made.st_gid != old->st_gid) &&
        fchown(descriptor, old->st_uid, old->st_gid) != 0)
        return false;
    return copy_attributes(replacement->path, descriptor) &&
           (fchmod(descriptor, mode) == 0 || (made.st_mode & 07777) == mode);
}

/* After a failure whose cause is in errno. A full disk must never lead to writing in place. */
static ReplaceOutcome outcome_of_failure(const Replacement *replacement)
{
    const bool is_forbidden = errno == EPERM || errno == EACCES || errno == EROFS ||
                              errno == ENOTSUP || errno == EINVAL || errno == EBUSY ||
                              errno == EXDEV;
    return replacement->exists && is_forbidden ? REPLACE_NEEDS_OVERWRITE : REPLACE_FAILED;
}

ReplaceOutcome replace_prepare(Replacement *replacement, const char *path, const Contents *contents,
                               Owner new_owner, Error *error)
{
    FilePath folder;
    *replacement = (Replacement){path, .descriptor = -1};
    replacement->exists = stat(path, &replacement->old) == 0;
    if (replacement->exists && replacement->old.st_nlink > 1)
        return REPLACE_NEEDS_OVERWRITE;

    if (!create_temporary(replacement, replacement->exists ? 0600 : 0666, error))
        return outcome_of_failure(replacement);
    if (!file_path_beside(&folder, path, ".", error) ||
        !io_check_room(folder.text, contents_size(contents), error) ||
        !contents_write(contents, replacement->descriptor, &replacement->written, error))
        return REPLACE_FAILED;
    if (!replacement->exists) {
        owner_give(replacement->descriptor, new_owner);
    } else if (!copy_metadata(replacement)) {
        error_set_system(error, "cannot keep the file's owner and attributes");
        return outcome_of_failure(replacement);
    }
    return contents_confirm(contents, replacement->descriptor, replacement->written, error)
               ? REPLACE_DONE
               : REPLACE_FAILED;
}

static bool is_untouched(const Replacement *replacement)
{
    const struct stat *old = &replacement->old;
    struct stat now;
    if (stat(replacement->path, &now) != 0)
        return !replacement->exists;
#if HAVE_STRUCT_STAT_ST_MTIM
    if (now.st_mtim.tv_nsec != old->st_mtim.tv_nsec)
        return false;
#endif
    return replacement->exists && now.st_ino == old->st_ino && now.st_size == old->st_size &&
           now.st_mtime == old->st_mtime;
}

ReplaceOutcome replace_commit(Replacement *replacement, Error *error)
{
    if (!is_untouched(replacement)) {
        error_set(error, ERROR_INVALID,
                  "another program changed the file while it was being saved");
        return REPLACE_FAILED;
    }
    if (!install_temporary(replacement, error))
        return outcome_of_failure(replacement);
    return io_sync_folder_of(replacement->path, error) ? REPLACE_DONE : REPLACE_FAILED;
}

bool replace_install_new(Replacement *replacement, Error *error)
{
    char self[48];
    snprintf(self, sizeof self, "/proc/self/fd/%d", replacement->descriptor);
    if (linkat(AT_FDCWD, replacement->has_name ? replacement->temporary.text : self, AT_FDCWD,
               replacement->path, AT_SYMLINK_FOLLOW) == 0)
        return true;
    /* FAT and its like have no links. */
    if ((errno == EPERM || errno == ENOTSUP || errno == ENOSYS) && !io_exists(replacement->path))
        return install_temporary(replacement, error);
    return FAIL_SYSTEM(error, "cannot create a file in the folder");
}

static bool overwrite(int descriptor, const Contents *contents, Error *error)
{
    Fingerprint written;
    if (lseek(descriptor, 0, SEEK_SET) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    if (!contents_write(contents, descriptor, &written, error))
        return false;
    if (ftruncate(descriptor, (off_t)written.size) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    return contents_confirm(contents, descriptor, written, error);
}

bool replace_overwrite(const char *path, const Contents *contents, Error *error)
{
    const int descriptor = open(path, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot write");
    const bool ok = overwrite(descriptor, contents, error);
    close(descriptor); /* the sync has reported any error */
    return ok;
}

bool replace_write_through(const char *path, const Contents *contents, Error *error)
{
    Fingerprint written;
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot write");
    const bool ok = contents_write(contents, descriptor, &written, error);
    close(descriptor);
    return ok;
}

static bool install_private(Replacement *replacement, Syncing syncing, Error *error)
{
    if (syncing == SYNC_NOW && fsync(replacement->descriptor) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    return install_temporary(replacement, error) &&
           (syncing == SYNC_LATER || io_sync_folder_of(replacement->path, error));
}

bool replace_private(const char *path, const Contents *contents, Syncing syncing, Error *error)
{
    Replacement replacement = {path, .descriptor = -1};
    const bool ok = create_temporary(&replacement, 0600, error) &&
                    contents_write(contents, replacement.descriptor, &replacement.written, error) &&
                    install_private(&replacement, syncing, error);
    replace_end(&replacement);
    return ok;
}

bool replace_private_by_clone(const char *path, const char *source)
{
#ifdef FICLONE
    Replacement replacement = {path, .descriptor = -1};
    Error ignored;
    const int original = open(source, O_RDONLY | O_CLOEXEC);
    if (original < 0)
        return false;
    const bool ok = create_temporary(&replacement, 0600, &ignored) &&
                    ioctl(replacement.descriptor, FICLONE, original) == 0 &&
                    install_private(&replacement, SYNC_NOW, &ignored);
    replace_end(&replacement);
    close(original);
    return ok;
#else
    (void)path, (void)source;
    return false;
#endif
}

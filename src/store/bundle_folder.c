#include "store/bundle_folder.h"

#include "store/io.h"
#include "store/owner.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* What root makes in a server's world must be the server's. */
static void give_away(int descriptor, int folder)
{
    struct stat status;
    if (geteuid() == 0 && fstat(folder, &status) == 0 &&
        fchown(descriptor, status.st_uid, status.st_gid) != 0)
        errno = 0; /* it is still readable */
}

/* Closes `folder`. */
static int enter(int folder, Bytes step)
{
    FilePath name;
    const bool is_new = file_path_format(&name, &(Error){0}, "%.*s", BYTES_ARGS(step)) &&
                        mkdirat(folder, name.text, 0777) == 0;
    const int inner =
        is_new || errno == EEXIST
            ? openat(folder, name.text, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)
            : -1;
    const int cause = errno;

    if (is_new && inner >= 0)
        give_away(inner, folder);
    close(folder);
    errno = cause;
    return inner;
}

static bool write_file(int top, const BundledFile *file, Error *error)
{
    const char *name = file_path_name(file->path);
    int folder = dup(top);

    for (Bytes rest = {(const uint8_t *)file->path, (size_t)(name - file->path)};
         folder >= 0 && rest.size > 0;)
        folder = enter(folder, bytes_split(&rest, '/'));
    const int descriptor =
        folder < 0
            ? -1
            : openat(folder, name, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    bool ok = (descriptor >= 0 && io_write_all(descriptor, file->contents)) ||
              FAIL_SYSTEM(error, file->path);

    if (descriptor >= 0) {
        give_away(descriptor, folder);
        ok = (close(descriptor) == 0 || FAIL_SYSTEM(error, file->path)) && ok;
    }
    if (folder >= 0)
        close(folder);
    return ok;
}

bool bundle_folder_write(const Bundle *bundle, const char *path, Error *error)
{
    FilePath inside;
    FilePath planned;

    if (!file_path_format(&inside, error, "%s/file", path) ||
        !file_path_resolve_planned(&planned, inside.text, error) ||
        !owner_make_folders(planned.text, error))
        return false;
    const int top = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = top >= 0 || FAIL_SYSTEM(error, "cannot make the folder");
    for (size_t i = 0; ok && i < bundle_count(bundle); i++)
        ok = write_file(top, bundle_at(bundle, i), error);
    if (top >= 0)
        close(top);
    return ok;
}

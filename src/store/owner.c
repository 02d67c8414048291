#include "store/owner.h"

#include "store/io.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

Owner owner_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return (Owner){0};
    return (Owner){true, status.st_uid, status.st_gid, status.st_mode & 0777};
}

/* A file with the same extension if there is one, and else any. */
static Owner owner_of_neighbour(const char *real_path)
{
    const char *extension = strrchr(file_path_name(real_path), '.');
    FilePath path;
    Error ignored;
    Owner owner = {0};
    DIR *folder = file_path_beside(&path, real_path, ".", &ignored) ? opendir(path.text) : NULL;
    if (!folder)
        return owner;

    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const bool is_alike = extension && bytes_end_with(bytes_of(entry->d_name), extension);
        if (entry->d_name[0] == '.' || (owner.is_known && !is_alike) ||
            !file_path_beside(&path, real_path, entry->d_name, &ignored) ||
            !io_is_regular(path.text))
            continue;
        owner = owner_of(path.text);
        if (is_alike)
            break;
    }
    closedir(folder);
    return owner;
}

Owner owner_for_new_file(const char *real_path)
{
    FilePath level;
    if (!io_find_above(real_path, "level.dat", &level))
        return (Owner){0};
    const Owner neighbour = owner_of_neighbour(real_path);
    return neighbour.is_known ? neighbour : owner_of(level.text);
}

bool owner_make_folders(const char *path, Error *error)
{
    FilePath folder;
    FilePath outer;

    if (!file_path_folder(&folder, path, error))
        return false;
    if (io_exists(folder.text))
        return true;
    if (!owner_make_folders(folder.text, error) || !file_path_folder(&outer, folder.text, error))
        return false;
    if (mkdir(folder.text, 0777) != 0)
        return errno == EEXIST || FAIL_SYSTEM(error, "cannot make the folder");
    const int descriptor = open(folder.text, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        owner_give(descriptor, owner_of(outer.text));
        close(descriptor);
    }
    return io_sync_folder_of(folder.text, error);
}

void owner_give(int descriptor, Owner owner)
{
    if (!owner.is_known)
        return;
    if (fchown(descriptor, owner.user, owner.group) != 0) {
        const int ignored = fchown(descriptor, (uid_t)-1, owner.group);
        (void)ignored;
    }
    (void)fchmod(descriptor, owner.mode);
}

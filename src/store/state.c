#include "store/state.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool user_path(FilePath *path, const char *variable, const char *under_home,
                      const char *name, Error *error)
{
    const char *base = getenv(variable);
    const char *home = getenv("HOME");
    if (base && base[0] == '/')
        return file_path_format(path, error, "%s/nbedit/%s", base, name);
    if (!home || home[0] != '/')
        return FAIL(error, "neither %s nor HOME is set", variable);
    return file_path_format(path, error, "%s/%s/nbedit/%s", home, under_home, name);
}

bool state_path(FilePath *path, const char *name, Error *error)
{
    return user_path(path, "XDG_STATE_HOME", ".local/state", name, error);
}

bool state_config_path(FilePath *path, Error *error)
{
    return user_path(path, "XDG_CONFIG_HOME", ".config", "config", error);
}

bool state_folder_for(FilePath *folder, const char *kind, const char *real_path, Error *error)
{
    return state_path(folder, kind, error) &&
           file_path_format(folder, error, "%s/%016" PRIx64, folder->text,
                            bytes_hash(bytes_of(real_path), BYTES_HASH_SEED));
}

bool state_make_folders(const char *path, Error *error)
{
    FilePath folder;
    if (!file_path_format(&folder, error, "%.*s", (int)(file_path_name(path) - path - 1), path))
        return false;
    if (folder.text[0] == '\0' || mkdir(folder.text, 0700) == 0 || errno == EEXIST)
        return true;
    if (errno != ENOENT)
        return FAIL_SYSTEM(error, folder.text);
    return state_make_folders(folder.text, error) &&
           (mkdir(folder.text, 0700) == 0 || errno == EEXIST || FAIL_SYSTEM(error, folder.text));
}

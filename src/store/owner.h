/* Who a new file should belong to, so that the server can read what root has made for it. */
#ifndef NBEDIT_STORE_OWNER_H
#define NBEDIT_STORE_OWNER_H

#include "base/error.h"

#include <sys/types.h>

/* Zero leaves it to the user and the umask. */
typedef struct {
    bool is_known;
    uid_t user;
    gid_t group;
    mode_t mode;
} Owner;

Owner owner_of(const char *path);

/* That of the files around it, if `real_path` lies in a world. */
Owner owner_for_new_file(const char *real_path);

/* Makes the folders that lead to `path`, each with the owner and mode of the one that holds it. */
bool owner_make_folders(const char *path, Error *error);

/* As much of it as we are allowed to. */
void owner_give(int descriptor, Owner owner);

#endif

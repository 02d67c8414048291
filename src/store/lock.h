/* Who else is using a file: the game, or another nbedit. */
#ifndef NBEDIT_STORE_LOCK_H
#define NBEDIT_STORE_LOCK_H

#include <stdbool.h>

/* From the least reason to worry to the most. */
typedef enum {
    WORLD_FREE,
    WORLD_ON_NETWORK, /* no lock is seen, but one that another machine holds may not be */
    WORLD_LOCK_UNREADABLE,
    WORLD_IN_USE,
} WorldUse;

/*
 * What the session.lock, or the database, of any world that encloses the file says. `path` is the
 * name that it was reached by, since a world's folder may be a link to somewhere else.
 */
WorldUse lock_world_use(const char *path, const char *real_path);

/*
 * Tells other nbedits, whoever runs them, that the file is open. Close the result unless it is -1.
 */
int lock_announce(const char *real_path);

/* `own` is our announcement, or -1. */
bool lock_is_open_elsewhere(const char *real_path, int own);

/* Whether some program is seen to have the file open for writing. Ask before lock_for_saving(). */
bool lock_is_open_for_writing(const char *real_path);

/*
 * Waits until no other nbedit is saving the file, and keeps the others waiting. Close the result
 * unless it is -1, which it is for a new file and where there are no locks.
 */
int lock_for_saving(const char *real_path);

#endif

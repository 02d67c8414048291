/* Who else is using a file: the game, or another nbedit. */
#ifndef NBEDIT_STORE_LOCK_H
#define NBEDIT_STORE_LOCK_H

#include <stdbool.h>

/* Whether a running game holds the session.lock of a world that encloses the file. */
bool lock_is_world_in_use(const char *real_path);

/*
 * Tells other nbedits, whoever runs them, that the file is open. Close the result unless it is -1.
 */
int lock_announce(const char *real_path);

/* `own` is our announcement, or -1. */
bool lock_is_open_elsewhere(const char *real_path, int own);

/*
 * Waits until no other nbedit is saving the file, and keeps the others waiting. Close the result
 * unless it is -1, which it is for a new file and where there are no locks.
 */
int lock_for_saving(const char *real_path);

#endif

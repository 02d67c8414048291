/* The world that a session is in. */
#ifndef NBEDIT_SESSION_WORLD_OF_H
#define NBEDIT_SESSION_WORLD_OF_H

#include "session/session.h"
#include "world/world.h"

/* The one that holds the current file or folder. It sees the session's unsaved edits. */
bool session_find_world(const Session *session, World *world, Error *error);

/* The same for any path. */
bool session_find_world_at(const Session *session, const char *path, World *world, Error *error);

#endif

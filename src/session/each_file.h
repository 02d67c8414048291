/* Runs commands on many files at once, each in a session of its own, with output in file order. */
#ifndef NBEDIT_SESSION_EACH_FILE_H
#define NBEDIT_SESSION_EACH_FILE_H

#include "session/script.h"

/*
 * For a batch run: the scripts run on each of `paths`, a vector of const char *, and each line of
 * output starts with its file. One file's failure does not stop the others. None is edited twice.
 */
void many_run_batch(Session *session, Buffer *paths, const Script *scripts, size_t count);

/* For a person: one command on each file of the current folder. Files that it changes stay open. */
bool many_run_on_folder(Session *session, Bytes statement, Error *error);

/* The same on each file that has unsaved changes. */
bool many_run_on_modified(Session *session, Bytes statement, Error *error);

/* Runs the scripts on the session's own file, and says if changes were dropped. */
void many_run_on_one(Session *session, const Script *scripts, size_t count);

#endif

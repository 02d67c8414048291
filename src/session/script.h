/* Runs commands. */
#ifndef NBEDIT_SESSION_SCRIPT_H
#define NBEDIT_SESSION_SCRIPT_H

#include "session/command.h"

typedef struct {
    Bytes text;       /* UTF-8 */
    const char *name; /* of the file it came from, for errors; NULL when it was typed */
    size_t start;     /* what comes before this has been run already */
} Script;

/* Stops at the first command that fails, or at `quit`. The error is the caller's to say. */
bool script_run(Session *session, Script script, Error *error);

/* The same, and says the error. */
bool script_run_and_report(Session *session, Script script);

/* Runs the commands that it starts with as far as they need no open file, and moves past them. */
bool script_run_start(Session *session, Script *script, Error *error);

/* Finds unknown commands and options and wrong numbers of arguments, running nothing. */
bool script_check(Session *session, Script script, Error *error);

/* Whether any of its commands passes the test. */
bool script_has(Session *session, Script script, bool (*passes)(const Call *call));

/* Runs one command, in which ";" and "#" are ordinary characters. */
bool script_run_command(Session *session, Bytes command, Target target, Error *error);

/* Runs the call's command on each file of the current folder. */
bool script_run_on_folder(Call *call);

/* Runs one command on each file that has unsaved changes. */
bool script_run_on_modified(Session *session, Bytes command, Error *error);

/* Reads a script file, or standard input for "-", however it was saved. The error names it. */
bool script_load(const char *path, Buffer *text, Error *error);

#endif

/* Runs commands. */
#ifndef NBEDIT_SESSION_SCRIPT_H
#define NBEDIT_SESSION_SCRIPT_H

#include "session/session.h"

typedef struct {
    Bytes text;       /* UTF-8 */
    const char *name; /* of the file it came from, for errors; NULL when it was typed */
    size_t start;     /* what comes before this has been run already */
} Script;

/* Stops at the first command that fails, or at `quit`. The error is the caller's to say. */
bool run_script(Session *session, Script script, Error *error);

/* Runs the commands that it starts with as far as they need no open file, and moves past them. */
bool run_script_start(Session *session, Script *script, Error *error);

/* Finds unknown commands and options and wrong numbers of arguments, running nothing. */
bool run_check_script(Session *session, Script script, Error *error);

/* Whether it has a command that edits, or that may run one. */
bool run_script_may_edit(Session *session, Script script);

/* Runs one command, in which ";" and "#" are ordinary characters. */
bool run_command(Session *session, Bytes command, Error *error);

/* Runs a script, and says the error. */
bool run_and_report(Session *session, Script script);

/* Reads a script file, or standard input for "-", however it was saved. The error names it. */
bool run_load_script(const char *path, Buffer *text, Error *error);

#endif

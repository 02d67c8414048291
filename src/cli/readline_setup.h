/* Sets readline up, the same for the shell and the full screen's prompt. */
#ifndef NBEDIT_CLI_READLINE_SETUP_H
#define NBEDIT_CLI_READLINE_SETUP_H

#include "session/session.h"

/* Reads ~/.inputrc and the history. Readline has one state, so this is for one session only. */
void readline_start(Session *session);

/* Tab completes the line as if it followed `start`: "" for a command, NULL for no completion. */
void readline_complete_after(const char *start);

/* The part of a completion that is worth listing. */
const char *readline_candidate_label(const char *candidate);

/* Adds a command to the history, and to its file at once. */
void readline_remember(const char *line);

#endif

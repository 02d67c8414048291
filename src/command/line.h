/* Sets readline up, the same for the shell and the full screen's prompt. */
#ifndef NBEDIT_COMMAND_LINE_H
#define NBEDIT_COMMAND_LINE_H

#include "command/session.h"

/* Reads ~/.inputrc and the history. Readline has one state, so this is for one session only. */
void line_start(Session *session);

/* Tab completes the line as if it followed `start`: "" for a command, NULL for no completion. */
void line_complete_after(const char *start);

/* The part of a completion that is worth listing. */
const char *line_candidate_label(const char *candidate);

/* Adds a command to the history, and to its file at once. */
void line_remember(const char *line);

#endif

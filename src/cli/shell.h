/* The readline prompt, without curses. */
#ifndef NBEDIT_CLI_SHELL_H
#define NBEDIT_CLI_SHELL_H

#include "session/session.h"

/* Give this to the session before it opens its files. */
extern const Frontend shell_frontend;

/* Returns when the user quits or the terminal is lost. */
void shell_run(Session *session);

#endif

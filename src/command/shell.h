/* The readline prompt, without curses. */
#ifndef NBEDIT_COMMAND_SHELL_H
#define NBEDIT_COMMAND_SHELL_H

#include "command/session.h"

/* Give this to the session before it opens its files. */
extern const Frontend shell_frontend;

/* Returns when the user quits or the terminal is lost. */
void shell_run(Session *session);

#endif

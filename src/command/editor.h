/* The edit command: a value as SNBT in the user's own editor. */
#ifndef NBEDIT_COMMAND_EDITOR_H
#define NBEDIT_COMMAND_EDITOR_H

#include "command/command.h"

bool editor_run(Call *call);

#endif

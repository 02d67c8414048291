/* The top command: the heaviest chunks, for finding lag. */
#ifndef NBEDIT_COMMAND_WORLD_TOP_H
#define NBEDIT_COMMAND_WORLD_TOP_H

#include "session/command.h"

bool top_run(Call *call);

#endif

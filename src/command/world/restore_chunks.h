/* The restore-chunks command, in a Java world. */
#ifndef NBEDIT_COMMAND_WORLD_RESTORE_CHUNKS_H
#define NBEDIT_COMMAND_WORLD_RESTORE_CHUNKS_H

#include "command/world/selecting.h"

bool restore_chunks_run(Call *call, const World *world, const Selection *selection);

#endif

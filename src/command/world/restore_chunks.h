/* The restore-chunks command. */
#ifndef NBEDIT_COMMAND_WORLD_RESTORE_CHUNKS_H
#define NBEDIT_COMMAND_WORLD_RESTORE_CHUNKS_H

#include "session/command.h"

bool restore_chunks_run(Call *call);

#endif

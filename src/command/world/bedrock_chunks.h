/* chunks, delete-chunks and restore-chunks in a Bedrock world, where a chunk is one tag. */
#ifndef NBEDIT_COMMAND_WORLD_BEDROCK_CHUNKS_H
#define NBEDIT_COMMAND_WORLD_BEDROCK_CHUNKS_H

#include "command/world/selecting.h"

bool bedrock_chunks_list(Call *call, const World *world, const Selection *selection);
bool bedrock_chunks_delete(Call *call, const World *world, const Selection *selection);
bool bedrock_chunks_restore(Call *call, const World *world, const Selection *selection);

#endif

/* Saves an edit across a world, whose files make sense only together. */
#ifndef NBEDIT_COMMAND_FILE_SAVE_WORLD_H
#define NBEDIT_COMMAND_FILE_SAVE_WORLD_H

#include "session/command.h"

/*
 * Saves each modified file, several at once. Nothing is written if any is sure to be refused, and
 * nothing more once one has failed. Those that are left are still modified.
 */
bool save_world(Call *call, const SaveRequest *request);

#endif

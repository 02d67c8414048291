/* The summary command: what people open level.dat or a player's file for. */
#ifndef NBEDIT_COMMAND_FILE_SUMMARY_H
#define NBEDIT_COMMAND_FILE_SUMMARY_H

#include "session/command.h"

bool summary_run(Call *call);

/* Whether it is a level.dat or a player's file. */
bool summary_is_meant_for(const Document *document);

#endif

/* The check command: what is damaged, or what the game or Note Block Studio would refuse. */
#ifndef NBEDIT_COMMAND_FILE_CHECK_H
#define NBEDIT_COMMAND_FILE_CHECK_H

#include "session/command.h"

bool check_run(Call *call);

#endif

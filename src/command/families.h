/* Every command that needs no screen, in the order in which `help` lists them. */
#ifndef NBEDIT_COMMAND_FAMILIES_H
#define NBEDIT_COMMAND_FAMILIES_H

#include "session/command.h"

/* Ends with NULL. */
extern const Command *const command_families[];

#endif

/* The edit command: a value as SNBT in the user's own editor. */
#ifndef NBEDIT_COMMAND_TAG_EXTERNAL_EDITOR_H
#define NBEDIT_COMMAND_TAG_EXTERNAL_EDITOR_H

#include "session/command.h"

bool external_editor_run(Call *call);

#endif

/* Gives exported NBT the compression and byte order that are wanted where it goes. */
#ifndef NBEDIT_COMMAND_FILE_EXPORT_FORM_H
#define NBEDIT_COMMAND_FILE_EXPORT_FORM_H

#include "session/command.h"

/* Turns plain big-endian roots into that form. `path` is NULL for the output. */
bool export_form_convert(Call *call, const char *path, Buffer *bytes);

#endif

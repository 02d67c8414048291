/* Says what a file is, when it is nothing that can be read. */
#ifndef NBEDIT_FORMAT_ODD_FILE_H
#define NBEDIT_FORMAT_ODD_FILE_H

#include "base/bytes.h"

/* By its first bytes or its name, which may be NULL. NULL if it is not known. */
const char *odd_file_name_kind(Bytes input, const char *name);

/* What was done to a binary file that was taken for text; NULL if there is no sign of that. */
const char *odd_file_name_harm(Bytes input);

/* Whether the name is that of world data in a format that is not read. */
bool odd_file_holds_land(const char *name);

#endif

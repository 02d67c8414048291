/* The game reads each of its files in one form only, which goes by the file's name and folder. */
#ifndef NBEDIT_FORMAT_GAME_FORM_H
#define NBEDIT_FORMAT_GAME_FORM_H

#include "format/format.h"

/* The form that the game wants for a document with that root at that path; false if unknown. */
bool game_form_at(const char *real_path, const Tag *root, Storage *form);

/*
 * Whether the game would refuse `form` there. Then it appends why, and the command that mends it.
 */
bool game_form_is_refused(const char *real_path, const Tag *root, const Storage *form, Buffer *why);

#endif

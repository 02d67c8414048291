/*
 * Writes a bundle as a folder. Its thousands of files get no backups, so this is for what can be
 * made again.
 */
#ifndef NBEDIT_STORE_BUNDLE_FOLDER_H
#define NBEDIT_STORE_BUNDLE_FOLDER_H

#include "format/bundle.h"

/*
 * Makes the folder if need be. It writes over files of the same names, removes none, and follows no
 * link.
 */
bool bundle_folder_write(const Bundle *bundle, const char *path, Error *error);

#endif

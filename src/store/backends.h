/* Opens a path with whichever back end it belongs to. */
#ifndef NBEDIT_STORE_BACKENDS_H
#define NBEDIT_STORE_BACKENDS_H

#include "store/file.h"

const StoreBackend *backend_of(const char *path);

/*
 * Whether it opens as a listing, as a .mcworld does too, unlike a file, or a folder that is one
 * document.
 */
bool path_is_folder_of_files(const char *path);

/* "-" is standard input. The caller closes `*file`. */
bool file_open(const char *path, const ReadOptions *options, OpenFile **file, Error *error);
bool file_open_as(const char *path, const ReadOptions *options, Opening opening, OpenFile **file,
                  Error *error);

/* An empty document of that format, which will be saved at `path`. That must not exist. */
bool file_create(const char *path, Format format, const ReadOptions *options, OpenFile **file,
                 Error *error);

#endif

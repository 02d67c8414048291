/* libzip brings a cryptography library that would slow every start, so it is loaded on demand. */
#ifndef NBEDIT_STORE_ARCHIVE_LIBZIP_H
#define NBEDIT_STORE_ARCHIVE_LIBZIP_H

#include "base/error.h"
#include "base/library.h"

#if HAVE_LIBZIP

#include <zip.h>

/* clang-format off */
#define LIBZIP_FUNCTIONS(EACH) \
    EACH(zip_, close) EACH(zip_, discard) EACH(zip_, error_code_zip) \
    EACH(zip_, error_fini) EACH(zip_, error_init) EACH(zip_, error_set) \
    EACH(zip_, error_strerror) EACH(zip_, fclose) EACH(zip_, file_add) \
    EACH(zip_, file_get_error) EACH(zip_, fopen_index) EACH(zip_, fread) \
    EACH(zip_, get_error) EACH(zip_, get_name) EACH(zip_, get_num_entries) \
    EACH(zip_, name_locate) EACH(zip_, open_from_source) EACH(zip_, source_buffer) \
    EACH(zip_, source_buffer_create) EACH(zip_, source_close) EACH(zip_, source_error) \
    EACH(zip_, source_free) EACH(zip_, source_keep) EACH(zip_, source_open) \
    EACH(zip_, source_read) EACH(zip_, source_stat) EACH(zip_, stat_index)
/* clang-format on */

typedef LIBRARY_TABLE(LIBZIP_FUNCTIONS) LibZip;

/* Usable once libzip_load() has succeeded. */
extern LibZip libzip;

/* Safe to call from several threads. */
bool libzip_load(Error *error);

#endif

#endif

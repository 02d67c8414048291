/* libzip brings a cryptography library that would slow every start, so it is loaded on demand. */
#ifndef NBEDIT_STORE_ARCHIVE_LIBZIP_H
#define NBEDIT_STORE_ARCHIVE_LIBZIP_H

#include "base/error.h"

#if HAVE_LIBZIP

#include <zip.h>

/* clang-format off */
#define LIBZIP_FUNCTIONS(EACH) \
    EACH(close) EACH(discard) EACH(error_code_zip) EACH(error_fini) \
    EACH(error_init) EACH(error_set) EACH(error_strerror) EACH(fclose) \
    EACH(file_add) EACH(file_get_error) EACH(fopen_index) EACH(fread) \
    EACH(get_error) EACH(get_name) EACH(get_num_entries) EACH(name_locate) \
    EACH(open_from_source) EACH(source_buffer) EACH(source_buffer_create) EACH(source_close) \
    EACH(source_error) EACH(source_free) EACH(source_keep) EACH(source_open) \
    EACH(source_read) EACH(source_stat) EACH(stat_index)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define LIBZIP_POINTER(name) __typeof__(zip_##name) *name;

/* Each has its name without "zip_". */
typedef struct {
    LIBZIP_FUNCTIONS(LIBZIP_POINTER)
} LibZip;

/* Usable once libzip_load() has succeeded. */
extern LibZip libzip;

/* Safe to call from several threads. */
bool libzip_load(Error *error);

#endif

#endif

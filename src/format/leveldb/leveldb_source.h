/* How a database gets at its files, which may be in a folder or in an archive. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_SOURCE_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_SOURCE_H

#include "base/buffer.h"

/* `name` need only last for the call. */
typedef bool LevelDbFileVisitor(void *visitor, const char *name, Error *error);

/*
 * Names are those within db/, and only listed ones are asked for. Both reads replace the contents
 * of `out`. Errors need not name the file.
 */
typedef struct {
    void *context; /* must outlive the database */

    /* Calls `visit` for each file, in any order, and fails if that does. */
    bool (*list)(void *context, LevelDbFileVisitor *visit, void *visitor, Error *error);

    /* Used only while opening, for CURRENT, the manifest and the live logs. */
    bool (*read_file)(void *context, const char *name, Buffer *out, Error *error);

    /* Used for tables, from several threads at once. Gives fewer bytes only at the file's end. */
    bool (*read_range)(void *context, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error);
} LevelDbSource;

#endif

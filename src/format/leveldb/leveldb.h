/*
 * A Bedrock world's LevelDB database, for reading. leveldb_cursor.h gives its pairs, and
 * leveldb_log.h encodes a save. Any number of threads may use an open database at once.
 */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_H

#include "format/leveldb/leveldb_source.h"

typedef struct LevelDb LevelDb;

/*
 * Reads CURRENT, the manifest and the live logs, and no table. `size_limit` bounds each block once
 * inflated. Copies `source`. The caller closes the result, after freeing its cursors.
 */
bool leveldb_open(const LevelDbSource *source, size_t size_limit, LevelDb **opened, Error *error);

/* Takes NULL too. */
void leveldb_close(LevelDb *db);

/* What a new log must be numbered, and its batch start from, as of when the files were read. */
uint64_t leveldb_next_file_number(const LevelDb *db);
uint64_t leveldb_next_sequence(const LevelDb *db);

/*
 * The first damage in a log, or NULL; a torn end is none. The rest can be read, but the lost
 * batches may have changed any key, so say so, and do not save.
 */
const Error *leveldb_log_damage(const LevelDb *db);

/*
 * Replaces the contents of `cuts`, a vector of Bytes, with fewer than `parts` ascending keys that
 * part the database into ranges of similar stored size. Each starts a range; the first range starts
 * at the empty key. They last as long as `db`. Reads every index, and leaves damage to the cursors.
 */
bool leveldb_split(LevelDb *db, size_t parts, Buffer *cuts, Error *error);

#endif

/*
 * The live pairs of a database, in ascending order of key. A cursor is for one thread at a time,
 * and keeps the last few blocks that it inflated, so nearby seeks are cheap.
 */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_CURSOR_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_CURSOR_H

#include "format/leveldb/leveldb.h"

typedef struct LevelDbCursor LevelDbCursor;

typedef enum {
    LEVELDB_PAIR,
    LEVELDB_END,
    LEVELDB_DAMAGE, /* the error names a block or table that cannot be read; one may go on */
    LEVELDB_FAILED, /* out of memory, or stopped; nothing was passed over */
} LevelDbStep;

typedef struct {
    /* For a pair. Valid until the next call on the cursor, which may be given either as a key. */
    Bytes key;
    Bytes value;
    bool may_be_stale; /* damage may hide a newer value of this key, or its deletion */

    /* For damage: the keys that it may hide, both ends included. Valid as long as the database. */
    Bytes first_hidden;
    Bytes last_hidden;
} LevelDbItem;

/* The cursor starts before the first pair. The caller frees it. */
bool leveldb_cursor_new(LevelDb *db, LevelDbCursor **made, Error *error);

/* Takes NULL too. */
void leveldb_cursor_free(LevelDbCursor *cursor);

/*
 * Makes the next pair the first whose key is not below `key`. It ends before `end`, unless that is
 * empty, and reads no block that lies past it. Copies both, and reads nothing yet.
 */
void leveldb_seek_range(LevelDbCursor *cursor, Bytes key, Bytes end);

/* Damage comes before any pair that it casts doubt on, and again after each seek that meets it. */
LevelDbStep leveldb_next(LevelDbCursor *cursor, LevelDbItem *item, Error *error);

/*
 * Looks up one key, and loses the cursor's place. LEVELDB_END means that it surely does not exist,
 * and LEVELDB_DAMAGE that there is no telling. A pair that may be stale comes with the damage too,
 * in `item` and `error`.
 */
LevelDbStep leveldb_get(LevelDbCursor *cursor, Bytes key, LevelDbItem *item, Error *error);

#endif

/* The framing of logs and manifests: records, cut into fragments that have checksums. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_RECORD_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_RECORD_H

#include "base/buffer.h"

enum { LEVELDB_PAGE_SIZE = 32768, LEVELDB_FRAGMENT_HEADER_SIZE = 7 };

/* Set `name` and `file`, and leave the rest zero. The caller frees `record`. */
typedef struct {
    const char *name;
    Bytes file;
    size_t next;
    Buffer record; /* the one last read */
    size_t record_offset;
} LevelDbRecords;

typedef enum {
    LEVELDB_RECORD_READ,
    LEVELDB_RECORD_END,    /* also inside a record, as a crash leaves it */
    LEVELDB_RECORD_FAILED, /* after damage, the next call goes on past it */
} LevelDbRecordStep;

LevelDbRecordStep leveldb_record_next(LevelDbRecords *records, Error *error);

/* Appends a record to `file`, which must hold the file from its first byte. */
void leveldb_record_put(Buffer *file, Bytes record);

#endif

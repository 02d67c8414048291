/* A db folder held in memory. */
#ifndef NBEDIT_TESTS_LEVELDB_FAKE_FOLDER_H
#define NBEDIT_TESTS_LEVELDB_FAKE_FOLDER_H

#include "format/leveldb/leveldb_source.h"

#include <stdatomic.h>

/* Zero is empty. */
typedef struct {
    struct {
        char name[32];
        Buffer bytes;
    } files[32];
    size_t count;
    atomic_size_t range_reads;
} FakeFolder;

/* The file's contents, to read or change. Makes it if need be. */
Buffer *fake_folder_file(FakeFolder *folder, const char *name);

/* Appends a record to MANIFEST-000001, which CURRENT then names, and frees `edit`. */
void fake_folder_commit(FakeFolder *folder, Buffer *edit);

LevelDbSource fake_folder_source(FakeFolder *folder);
void fake_folder_free(FakeFolder *folder);

#endif

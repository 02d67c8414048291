/* What the back ends for a .mcworld's entries share. A save replaces the whole archive. */
#ifndef NBEDIT_STORE_ARCHIVE_ARCHIVE_FILE_H
#define NBEDIT_STORE_ARCHIVE_ARCHIVE_FILE_H

#include "store/archive/archive_path.h"
#include "store/archive/zipped.h"
#include "store/file.h"

/* An open file's archive, as it is now. */
typedef struct {
    ArchivePath path; /* resolved */
    Zip *zip;
} Archive;

/* Needs the file's real path. Close the zip, which is NULL after a failure. */
bool archive_open(const OpenFile *file, Archive *archive, Error *error);

/* Waits for other nbedits, and adds what stands in the way. Close the result unless it is -1. */
int archive_take_turn(OpenFile *file, const SaveRequest *request, Refusals *refusals);

/* With a backup and a record, as for any file. `*has_changed` says whether the entry is there. */
bool archive_write_entry(OpenFile *file, Journal *journal, const Archive *archive, const char *name,
                         Bytes contents, bool *has_changed, Error *error);

#endif

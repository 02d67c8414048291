/* A document together with where it came from and will be saved to. */
#ifndef NBEDIT_STORE_FILE_H
#define NBEDIT_STORE_FILE_H

#include "format/format.h"
#include "store/backup/journal.h"
#include "store/backup/past_run.h"
#include "store/io.h"
#include "store/refusal.h"

typedef struct Reading Reading;
typedef struct StoreBackend StoreBackend;

/* For a file that is one of many in a single edit. Zero is the usual way. */
typedef struct {
    bool is_parked;      /* see store/park.h */
    bool may_be_missing; /* with its folder: it is then empty, and a save makes both */
} Opening;

/* Owns its document. */
typedef struct {
    const StoreBackend *backend;
    Document *document;
    FilePath path;      /* as the user gave it */
    FilePath real_path; /* empty when it came from standard input or a pipe */
    ReadOptions options;
    Opening opening;
    Storage form; /* how a plain save writes it */

    /* What is on disk, as far as we know. */
    bool is_on_disk;
    Buffer saved;    /* the bytes last saved; until then they are the document's original */
    Buffer siblings; /* of Sibling */

    uint32_t saved_in_run;    /* the serial of the last journal that it was saved through */
    Refusals refusals;        /* of the last attempt to save */
    int announcement;         /* see lock_announce() */
    uint32_t copied_revision; /* the last one saved under another name */

    FilePath recovery;       /* our recovery file, or empty */
    FilePath recovered_from; /* one that `recover` took, to be removed once its work is safe */
    bool recovery_has_failed;
    bool has_kept_work; /* that `recover` has yet to take or drop */
    uint32_t recovery_revision;
    uint32_t recovered_revision;
} OpenFile;

typedef struct {
    const char *path; /* NULL for the file's own */
    StorageChoice choice;
    Force force;
    bool compacts;
    Journal *journal;
} SaveRequest;

typedef enum {
    SAVE_NOT_NEEDED,
    SAVE_WROTE_FILE,
    SAVE_WROTE_COPY, /* the document still belongs to its own file */
} SaveOutcome;

/* In a dry run, what would have happened. */
typedef struct {
    SaveOutcome outcome;
    uint64_t size;
} SaveResult;

/* All that one run wrote to one path, for `revert`. The first is the path's own first. */
typedef struct {
    const FileChange *changes;
    size_t count;
    const char *path; /* as it was reached */
    Journal *journal; /* of the run that takes them back */
    bool forces;
    Buffer *notices; /* takes lines */
} RunWrites;

typedef struct {
    bool needs_writing;
    bool has_changed_since;
    bool lacks_backup;
} RunFinding;

/* One way of keeping documents on disk. store/backends.c has the table of them. */
struct StoreBackend {
    /* Whether the path is one of its own. NULL for the last, which takes the rest. */
    bool (*claims)(const char *path);
    /* Given the path and the options, sets the document, the real path and `is_on_disk`. */
    bool (*open)(OpenFile *file, Error *error);
    /* Reads it again, as it is now. The caller frees the document. */
    bool (*read_again)(const OpenFile *file, Document **document, Error *error);
    /* Whether another program has changed or removed it. */
    bool (*has_changed_on_disk)(const OpenFile *file);
    /*
     * Checks, takes its turn, backs up and writes. What --force would allow is an
     * ERROR_NEEDS_FORCE, with the reasons in `refusals`. After a failure it is still modified.
     */
    bool (*commit)(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error);
    /* What a recovery file needs to hold. Free `work` whatever happens. */
    bool (*encode_work)(OpenFile *file, Encoded *work, Error *error);
    /*
     * The document that a recovery file or a backup stands for. May take over the bytes of `kept`.
     */
    bool (*read_kept)(const OpenFile *file, Encoded *kept, Document **document, Error *error);

    /*
     * For a database, and else NULL: reads its files as they are now. The caller closes `*reading`.
     * As it holds a whole world, a command that is run over a folder does not go into it unasked.
     */
    bool (*read_database)(const OpenFile *file, Reading **reading, Error *error);
    /* For `revert`, where a backup is not the old file. Both NULL where it is. */
    bool (*examine_run)(const RunWrites *writes, RunFinding *finding, Error *error);
    bool (*take_back_run)(const RunWrites *writes, Error *error);
};

/* One with no document yet; NULL on failure. */
OpenFile *file_new(const StoreBackend *backend, const char *path, Error *error);

/* Leaves any recovery file where it is. */
void file_close(OpenFile *file);

static inline bool file_has_path(const OpenFile *file)
{
    return file->real_path.text[0] != '\0';
}

/* Whether a plain save has no file that it could write. */
static inline bool file_needs_new_path(const OpenFile *file)
{
    return !file_has_path(file) || format_table[file->form.format].saved_as ||
           file->form.is_salvaged;
}

/*
 * Whether closing it would lose edits that were saved nowhere, not even as a copy or in a dry run.
 */
static inline bool file_has_unwritten_edits(const OpenFile *file)
{
    return document_is_modified(file->document) &&
           file->copied_revision != history_revision(&file->document->history);
}

static inline Bytes file_known_bytes(const OpenFile *file)
{
    return buffer_bytes(file->saved.data ? &file->saved : &file->document->original);
}

static inline bool file_changed_on_disk(const OpenFile *file)
{
    return file->backend->has_changed_on_disk(file);
}

/* Lets a parked file's bytes leave memory again, after it has been read or saved. */
void file_rest(OpenFile *file);

/* The one among `files`, a vector of OpenFile *, that `path` leads to; or NULL. */
OpenFile *file_find_among(const Buffer *files, const char *path);

/* Whether `path` names the file that the document came from. */
bool file_is_at(const OpenFile *file, const char *path);

#endif

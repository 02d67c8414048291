/* A document together with the file it came from and will be saved to. */
#ifndef NBEDIT_STORE_FILE_H
#define NBEDIT_STORE_FILE_H

#include "format/format.h"
#include "store/io.h"
#include "store/refusal.h"

/* Owns its document. */
typedef struct {
    Document *document;
    FilePath path;      /* as the user gave it */
    FilePath real_path; /* empty when it came from standard input or a pipe */
    ReadOptions options;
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

/* "-" is standard input. The caller closes `*file`. */
bool file_open(const char *path, const ReadOptions *options, OpenFile **file, Error *error);

/* An empty song or compound that will be saved at `path`, which must not exist. */
bool file_create(const char *path, Format format, const StorageChoice *choice, OpenFile **file,
                 Error *error);

/* Leaves any recovery file where it is. */
void file_close(OpenFile *file);

/* Reads the file again, as it is now.  */
bool file_read_again(const OpenFile *file, Document **document, Error *error);

static inline bool file_has_path(const OpenFile *file)
{
    return file->real_path.text[0] != '\0';
}

/* Whether closing it would lose edits that were saved nowhere, not even as a copy or in a dry run.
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

/* Whether a save was killed while it was overwriting that file. Then it appends what to do. */
bool file_was_cut_off(const char *real_path, Buffer *advice);

/* Whether another program has changed or removed the file or its siblings. */
bool file_changed_on_disk(const OpenFile *file);

#endif

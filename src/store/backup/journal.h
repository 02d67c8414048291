/*
 * The record of a run: all that one batch invocation, or one save at a prompt, writes. It only
 * grows, and each write is in it before it happens, so a run that is killed can still be reverted.
 * Several threads may write through one journal.
 */
#ifndef NBEDIT_STORE_BACKUP_JOURNAL_H
#define NBEDIT_STORE_BACKUP_JOURNAL_H

#include "store/backup/kept.h"
#include "store/fingerprint.h"
#include "store/owner.h"

#include <pthread.h>
#include <stdatomic.h>

enum { JOURNAL_VERSION = 1 };
#define JOURNAL_ROOT_NAME "nbedit run"

/* Start from JOURNAL_INITIALIZER. It has no file until something is written. */
typedef struct {
    pthread_mutex_t mutex;
    bool keeps_backups;
    bool is_dry; /* then nothing is written, and it stays empty */
    char command[400];

    uint32_t serial; /* tells this process's runs apart */
    Stamp stamp;
    int descriptor; /* -1 until then */
    int announcement;
    size_t writes; /* that have not been called off */
    bool has_ever_written;

    /* For "saved N of M". */
    size_t saved;
    atomic_size_t unsaved;
    FilePath first_saved; /* as the user named it */
} Journal;

/* clang-format off */
#define JOURNAL_INITIALIZER {.mutex = PTHREAD_MUTEX_INITIALIZER, .serial = 1, .descriptor = -1}
/* clang-format on */

/* What the run will be listed as. It is too late once something has been written. */
void journal_set_command(Journal *journal, Bytes command);

/* Ends the run, and is ready for another. One that changed nothing leaves no record. */
void journal_end(Journal *journal);

/*
 * Before anything is made for that file. `path` is the absolute name that it was reached by. An
 * ERROR_MISSING says that there is no state folder, and none can be made.
 */
bool journal_note_file(Journal *journal, const char *path, const char *real_path, Error *error);

typedef struct {
    const char *name;
    Fingerprint before;
    Fingerprint after;
} JournalSibling;

typedef struct {
    const char *real_path;
    const char *backup; /* the name that it has, if one is kept */
    Fingerprint before;
    Fingerprint after;
    Owner owner;
    const JournalSibling *siblings;
    size_t sibling_count;
} JournalWrite;

/* Before the file changes. The last note before that must be followed by journal_sync(). */
bool journal_note_write(Journal *journal, const JournalWrite *write, Error *error);
bool journal_sync(Journal *journal, Error *error);

/* Calls off the file's last write, which is known to have changed nothing. */
void journal_note_failure(Journal *journal, const char *real_path);

void journal_count_saved(Journal *journal, const char *path);

bool journal_path(FilePath *path, const Stamp *run, Error *error);
bool journal_is_being_written(const Stamp *run);

#endif

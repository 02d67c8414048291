/* Reads what journals have recorded. */
#ifndef NBEDIT_STORE_BACKUP_PAST_RUN_H
#define NBEDIT_STORE_BACKUP_PAST_RUN_H

#include "base/arena.h"
#include "store/backup/kept.h"
#include "store/fingerprint.h"
#include "store/owner.h"

/* What one write did to one file. A region's external chunks each have their own. */
typedef struct {
    const char *main;    /* the real path of the file that was saved */
    const char *sibling; /* the name of this one beside it; "" for that file itself */
    const char *backup;  /* the name of the main file's */
    Fingerprint before;
    Fingerprint after;
    Owner owner;
    size_t order;
} FileChange;

typedef struct {
    const char *real_path;
    const char *named; /* as it was reached, through any links */
} RunFile;

/* Owns all that it points to. */
typedef struct {
    Stamp stamp;
    const char *command;
    Buffer files;   /* of RunFile: all that it set out to write, by real path, each once */
    Buffer changes; /* of FileChange: by main file, then by sibling, then in order of time */
    Arena arena;
} PastRun;

/* Appends the Stamp of every recorded run, oldest first. */
bool past_run_list(Buffer *stamps, Error *error);

/* A record that ends in the middle of an entry is read up to there. Free `run` whatever happens. */
bool past_run_read(const Stamp *stamp, PastRun *run, Error *error);
void past_run_free(PastRun *run);

/* Whether the file lies at or beneath that absolute path, by either of its names. */
bool run_file_is_within(const RunFile *file, const char *path);

/* Not counting siblings. */
size_t past_run_count_files(const PastRun *run);

/* The name that one of its files was reached by. */
const char *past_run_named_path(const PastRun *run, const char *real_path);

#endif

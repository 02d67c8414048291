/* The names of the files in the state folder: each starts with when it was made, and by whom. */
#ifndef NBEDIT_STORE_BACKUP_KEPT_H
#define NBEDIT_STORE_BACKUP_KEPT_H

#include "store/io.h"

#include <time.h>

#define KEPT_BACKUPS "backups"
#define KEPT_RECOVERY "recovery"
#define KEPT_RUNS "runs"
#define KEPT_MARKS "overwriting"

/* "SECONDSNANOSECONDS-PROCESS". Stamps sort by time. */
typedef struct {
    char text[48];
} Stamp;

enum { STAMP_TIME_SIZE = 21 };

Stamp stamp_now(void);

/* Of a name that starts with a stamp. */
time_t stamp_time(const char *name);
long stamp_process(const char *name);

typedef struct {
    FilePath path;
    time_t time;
    uint64_t size;
} KeptFile;

/* False if that is no file of ours. Its time is when it was last written. */
bool kept_describe(const char *folder, const char *name, KeptFile *file);

/* Appends a KeptFile for each of that kind that is about the file at `real_path`, oldest first. */
bool kept_list(Buffer *files, const char *kind, const char *real_path, Error *error);

/* Whether there is one of that kind for any file. */
bool kept_any(const char *kind);

/* Also removes its folder when that becomes empty. */
void kept_remove(const char *path);

#endif

/* Works on many files at once, each in a session of its own, with output in file order. */
#ifndef NBEDIT_SESSION_EACH_FILE_H
#define NBEDIT_SESSION_EACH_FILE_H

#include "session/session.h"

typedef struct {
    const Buffer *paths; /* of const char * */
    SessionMode mode;    /* of the parts */
    /* Runs on any thread, with the file open as the part's current one. It says its own errors. */
    void (*act)(Session *part, size_t index, void *context);
    void *context;
} EachFile;

/*
 * One file's failure does not stop the others. What happened is added to `total`. Returns how many
 * files were changed, and are now open in `session` that were not before.
 */
size_t each_file_run(Session *session, const EachFile *each, Outcome *total);

/* Ends a run over folders; see folder_count_skipped(). */
void each_file_say_skipped(Session *session, size_t count);

#endif

/* Shows how far long work over many files has got, once it has taken a noticeable time. */
#ifndef NBEDIT_SESSION_PROGRESS_H
#define NBEDIT_SESSION_PROGRESS_H

#include "session/session.h"

typedef struct {
    Session *session;
    size_t count;
    double next_time;
    bool shows_bar;
} Progress;

Progress progress_start(Session *session, size_t count);

/* Also passes on what has been printed. End with `done` at the count, which takes the bar away. */
void progress_show(Progress *progress, size_t done);

/* progress_show() as the callback of a Parallel, whose `progress_context` is the Progress. */
void progress_report(void *progress, size_t done);

#endif

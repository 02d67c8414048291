/* Runs tasks on several threads, with their output in task order and in bounded memory. */
#ifndef NBEDIT_BASE_PARALLEL_H
#define NBEDIT_BASE_PARALLEL_H

#include "base/buffer.h"

enum { MAX_JOBS = 256 };

typedef struct {
    size_t index;
    unsigned worker; /* below `jobs`: for state that each thread keeps from task to task */
    Buffer *out;
    Buffer *messages;
} Task;

typedef struct {
    size_t count;
    unsigned jobs;
    void *context;

    /* Returning false keeps further tasks from starting. */
    bool (*work)(void *context, const Task *task);

    /* May be NULL. Called as output is passed on, never by two threads at once. */
    void (*progress)(void *progress_context, size_t done);
    void *progress_context;

    Buffer *out;
    Buffer *messages;
} Parallel;

/* Makes do with fewer threads when it must. False if output was lost. */
bool parallel_run(const Parallel *plan);

#endif

/* Runs tasks on several threads, with their output in task order and in bounded memory. */
#ifndef NBEDIT_BASE_PARALLEL_H
#define NBEDIT_BASE_PARALLEL_H

#include "base/buffer.h"

#include <pthread.h>

enum { MAX_JOBS = 256 };

typedef struct ParallelRun ParallelRun;

typedef struct {
    size_t index;
    unsigned worker; /* below `jobs`: for state that each thread keeps from task to task */
    Buffer *out;
    Buffer *messages;
    Error *error; /* the task's own */
    ParallelRun *run;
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
    Error *error; /* NULL if a task's false is no failure; else it gets the first such task's */
} Parallel;

/*
 * Starts threads only while fewer than `jobs` are at work in the whole process, so a task may make
 * a run of its own. False if a task failed or output was lost.
 */
bool parallel_run(const Parallel *plan);

/*
 * For a task that is about to take much memory. Only half as many of those go on at once as there
 * are jobs, oldest first, and the cores of those that wait are free to help them.
 */
void parallel_wait_for_room(const Task *task);

/* For one that goes on beside the screen. It blocks signals, so that they wake the main thread. */
bool parallel_start_background(pthread_t *thread, void *(*run)(void *context), void *context);

#endif

/*
 * Lets background threads at the session's documents only while the screen waits for a key, so
 * that nothing else has to know of them.
 */
#ifndef NBEDIT_TUI_MAP_GATE_H
#define NBEDIT_TUI_MAP_GATE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t has_changed;
    bool is_open;
    bool is_final;
    unsigned inside;
    atomic_uint era; /* what was learnt inside holds only for as long as this stays */
} Gate;

/* clang-format off */
#define GATE_INITIALIZER {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER}
/* clang-format on */

/* For the screen. Closing waits until all have left. */
void gate_open(Gate *gate);
void gate_close(Gate *gate);
void gate_close_for_good(Gate *gate);

/* For the others. Waits until it opens; false, and not inside, if that era is over. */
bool gate_enter(Gate *gate, unsigned era);
void gate_leave(Gate *gate);

/* The waiting of gate_enter() alone, for one who holds the lock. */
bool gate_await(Gate *gate, unsigned era);

#endif

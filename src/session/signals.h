/* Signals only set flags, so that a save is never cut in two. This is the one global state. */
#ifndef NBEDIT_SESSION_SIGNALS_H
#define NBEDIT_SESSION_SIGNALS_H

#include "base/error.h"

#include <stdatomic.h>
#include <stdbool.h>

void signals_install(void);

/* Set by Ctrl-C, a hang-up, a termination or a closed pipe: long work should give up. */
const atomic_bool *signals_stop(void);

/* False, with an ERROR_STOPPED, once that is set. */
bool signals_allow_work(Error *error);

/* Acts as if that signal had come. */
void signals_note(int number);

/* Forgets a Ctrl-C, and says whether there was one. */
bool signals_take_interrupt(void);

/* Whether the program has to end. */
bool signals_must_exit(void);

/* Dies of the signal that stopped the run, if one did, so that the caller can tell. */
void signals_pass_on(void);

/* Waits for standard input, a signal, or that many seconds (negative for ever). True for input. */
bool signals_wait_for_input(double seconds);

#endif

/* Time that only moves forward. */
#ifndef NBEDIT_BASE_CLOCK_H
#define NBEDIT_BASE_CLOCK_H

#include <time.h>

static inline double clock_seconds(void)
{
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* For less than a second. A signal may end it early. */
static inline void clock_sleep(double seconds)
{
    nanosleep(&(struct timespec){0, (long)(seconds * 1e9)}, NULL);
}

#endif

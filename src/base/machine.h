/* What the machine, or the container that we run in, lets this process use. */
#ifndef NBEDIT_BASE_MACHINE_H
#define NBEDIT_BASE_MACHINE_H

#include <pthread.h>
#include <stdint.h>

/* The smallest of the cores that are online, our affinity, and the container's quota. */
unsigned machine_cores(void);

/*
 * A new thread may wait behind its maker for milliseconds while another core is idle. This moves it
 * once, if that is allowed, and leaves it free to run anywhere.
 */
void machine_move_to_other_core(pthread_t thread);

/* In bytes: the machine's memory, or the container's limit if that is less. */
uint64_t machine_memory(void);

/*
 * The limits of Linux's control groups, version 1 or 2, with /proc and /sys looked for under
 * `root`. Each is UINT64_MAX where there is none. A part of a core counts as one.
 */
uint64_t machine_core_quota(const char *root);
uint64_t machine_memory_quota(const char *root);

#endif

/* Libraries that would slow every start, and so are loaded when they are first used. */
#ifndef NBEDIT_BASE_LIBRARY_H
#define NBEDIT_BASE_LIBRARY_H

#include <stdbool.h>

/* The first of those, which end with NULL, that is installed; else NULL. It stays loaded. */
void *library_load(const char *const *names);

/* `function` points at a pointer to a function. `library` may be NULL. */
bool library_find(void *library, const char *name, void *function);

#endif

/* What `check` reports through, and the checks that hold for tags of any kind of document. */
#ifndef NBEDIT_KIND_CHECKER_H
#define NBEDIT_KIND_CHECKER_H

#include "session/call.h"

/* Each thread needs its own. */
typedef struct {
    const Call *call;
    const Document *document;
    Buffer *out;
    bool is_java;
    bool has_found;
} Checker;

/* One finding. `place` may be NULL for the file as a whole. */
void checker_report(Checker *checker, const Place *place, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Checks what the game reads as one tree: a file's root, or a part of a container. */
bool checker_check_root(Checker *checker, const Place *root, Error *error);

#endif

/* What `check` reports through, and the checks that hold for tags of any kind of document. */
#ifndef NBEDIT_KIND_CHECKER_H
#define NBEDIT_KIND_CHECKER_H

#include "session/call.h"
#include "world/world.h"

/* Each thread needs its own. */
typedef struct Checker Checker;
struct Checker {
    const Call *call;
    const Document *document;
    Buffer *out;
    bool is_java;
    bool has_found;

    /* Both NULL unless the file is in a Java world. The function is called with every tag. */
    const World *world;
    void (*check_in_world)(Checker *checker, const Place *place);
};

/* One finding. `place` may be NULL for the file as a whole. */
void checker_report(Checker *checker, const Place *place, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Checks what the game reads as one tree: a file's root, or a part of a container. */
bool checker_check_root(Checker *checker, const Place *root, Error *error);

#endif

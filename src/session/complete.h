/* What Tab offers, for the shell and the full screen's prompt alike. */
#ifndef NBEDIT_SESSION_COMPLETE_H
#define NBEDIT_SESSION_COMPLETE_H

#include "session/session.h"

/* Zero is ready for use. */
typedef struct {
    size_t start;      /* of the part of the line that a candidate replaces */
    Buffer candidates; /* each ends with a NUL; one that ends a word has its space */
    size_t count;
    Bytes typed;
} Completion;

/* Completes the end of `line`. Free the candidates afterwards. */
void complete_line(Session *session, Bytes line, Completion *completion);

#endif

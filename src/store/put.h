/* Puts a file and its siblings on disk: the backup, and the order of writes. */
#ifndef NBEDIT_STORE_PUT_H
#define NBEDIT_STORE_PUT_H

#include "format/format.h"

typedef struct {
    const char *target; /* resolved, unless it is a device or a pipe */
    Bytes bytes;
    const Buffer *siblings; /* of Sibling: to write beside it */
    const Buffer
        *former_siblings; /* of Sibling: those not written again are removed; may be NULL */
    Bytes known; /* what the target is known to hold; its data is NULL if that has to be read */
    bool owns_siblings; /* else one that holds something else is not overwritten without force */
    bool forces;
    bool keeps_backup;
    Document *document; /* takes the notices */
} Put;

/*
 * Wherever this stops, the target is the old file or the new one, and each sibling that it refers
 * to is there. `*has_backup` is set once the old contents have been kept.
 */
bool put_file(const Put *put, bool *has_backup, Error *error);

#endif

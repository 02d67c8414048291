/* Reading commands go through a container's parts on all cores, and keep none of them in memory. */
#ifndef NBEDIT_SESSION_SCAN_H
#define NBEDIT_SESSION_SCAN_H

#include "base/parallel.h"
#include "session/command.h"

typedef struct {
    const Place *place;  /* of the part, whose tag is its contents; or still sealed, if damaged */
    const char *noun;    /* "chunk" */
    const char *damage;  /* NULL for a part that could be read */
    const char *warning; /* about one that could, or NULL */
    uint64_t size;       /* of its NBT, if it had to be inflated */
    const Task *task;    /* whose index is the part's */
} ScannedPart;

/* Runs on any thread. It must change nothing but what belongs to its part or its worker. */
typedef bool PartVisitor(const ScannedPart *part, void *context, Error *error);

/* Counts a group's parts, and unseals it unless it can be scanned as it is. */
bool scan_prepare(Call *call, const Place *holder, uint32_t *count);

/* Visits each part in `holder`, the root or a prepared group. Output keeps their order. */
bool scan_parts_of(Call *call, const Place *holder, PartVisitor *visit, void *context);

/* For a document without groups. */
static inline bool scan_parts(Call *call, PartVisitor *visit, void *context)
{
    return scan_parts_of(call, &call->document->top, visit, context);
}

/* Leaves a notice about a damaged part, and is true. */
bool scan_pass_over(const ScannedPart *part);

/*
 * Zeroed room in the scratch arena for `size` bytes about each part; NULL, with the error, if none.
 */
void *scan_room_for_parts_of(Call *call, const Place *holder, size_t size);

static inline void *scan_room_for_each_part(Call *call, size_t size)
{
    return scan_room_for_parts_of(call, &call->document->top, size);
}

#endif

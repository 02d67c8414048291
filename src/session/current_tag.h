/* The current tag, where paths start. The session keeps it as a path, which must follow edits. */
#ifndef NBEDIT_SESSION_CURRENT_TAG_H
#define NBEDIT_SESSION_CURRENT_TAG_H

#include "session/command.h"

/* The place lives in the scratch arena. It is an error if the tag is gone. */
bool current_tag_find(Call *call, const Place **place);
bool current_tag_set(Call *call, const Place *place);

/* One step of its path, if that is into a list. Tags are known by the address of their contents. */
typedef struct {
    uint32_t count;
    const void *own;
    const void *before;
    const void *after;
} Surroundings;

/* What tells the current tag from one that an edit puts in its place. */
typedef struct {
    const Document *document; /* NULL when the root is current */
    uint32_t revision;
    uint64_t moment;
    const void *contents;      /* NULL for an empty tag */
    const Surroundings *steps; /* by depth, from 1 */
} Bookmark;

/* Before and after a command. */
Bookmark current_tag_mark(Call *call);
void current_tag_follow(Call *call, const Bookmark *mark);

#endif

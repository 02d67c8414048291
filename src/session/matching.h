/* Finds the tags that a command's path means. */
#ifndef NBEDIT_SESSION_MATCHING_H
#define NBEDIT_SESSION_MATCHING_H

#include "session/call.h"

/* Adds the matches to `matches`, whose arena it sets. */
bool call_gather(Call *call, const Path *path, Matches *matches);

/* The same, and notes for the exit status whether there were any. */
bool call_match(Call *call, const Path *path, Matches *matches);

/* The one tag that `word` must mean. */
bool call_match_one(Call *call, Bytes word, const Place **place);

/* Matches `word`, calls `act` with each run of siblings, deepest first, and frees the matches. */
typedef bool SiblingAction(Call *call, const Place *siblings, size_t count, const void *context);
bool call_edit_matches(Call *call, Bytes word, SiblingAction *act, const void *context);

/* Removes them. */
SiblingAction call_remove_siblings;

/* One match, with where to write about it. Runs on any thread, like a PartVisitor. */
typedef struct {
    bool (*visit)(const Place *place, Buffer *out, unsigned worker, void *context, Error *error);
    void *context;
    bool wants_parts; /* in the place of a container's root, or of a group */
} MatchVisitor;

/* Visits each match of `word`, with all of its contents readable, and gives their number. */
bool call_visit_matches(Call *call, Bytes word, const MatchVisitor *visitor, uint64_t *count);

/* "rm @" or "step 1" would mean nothing in the history, so this names the tag under the cursor. */
void call_label_with_cursor(Call *call);

#endif

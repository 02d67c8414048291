/* Finds the tags that a path selects. */
#ifndef NBEDIT_MODEL_MATCH_H
#define NBEDIT_MODEL_MATCH_H

#include "model/document.h"
#include "model/path.h"

#include <stdatomic.h>

/* `place` lasts only for the call. Returning false, with an error, ends the walk. */
typedef bool PlaceVisitor(const Place *place, void *context, Error *error);

typedef struct {
    Document *document;
    PlaceVisitor *visit;
    void *context;
    const atomic_bool *stop; /* may be NULL */
    bool is_within_pattern;  /* the path is the rest of one that was not plain */
} Walk;

/*
 * Visits each match, unsealing chunks on the way but not a match itself. A plain path that leads
 * nowhere is an ERROR_MISSING that names the nearest key; any other path just matches nothing,
 * and passes over damaged chunks with a notice.
 */
bool match_walk(const Walk *walk, const Place *start, const Path *path, Error *error);

/* Matches that outlast the walk. Set `arena`, and free with matches_free(). */
typedef struct {
    Arena *arena;  /* holds their ancestors */
    Buffer places; /* of Place */
    Buffer chain;  /* of const Place *: the ancestors last kept, by depth */
} Matches;

/* A PlaceVisitor whose context is a Matches. */
bool matches_add(const Place *place, void *matches, Error *error);

static inline size_t matches_count(const Matches *matches)
{
    return BUFFER_COUNT(&matches->places, Place);
}

static inline const Place *matches_at(const Matches *matches, size_t index)
{
    return &BUFFER_ITEMS(&matches->places, Place)[index];
}

/* A copy of one that lives in the arena, and so outlasts matches_free(). */
bool matches_keep(const Matches *matches, size_t index, const Place **kept, Error *error);

/*
 * Puts the deepest first, with siblings together and in order, and drops repeats. Editing one run
 * of siblings at a time then never moves a match that is still to come.
 */
void matches_order_for_editing(Matches *matches);

/* How many matches from `first` on have the same parent. */
size_t matches_count_siblings(const Matches *matches, size_t first);

void matches_free(Matches *matches);

#endif

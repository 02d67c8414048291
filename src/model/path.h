/* The game's NBT paths, with a root, a parent and wildcards added. */
#ifndef NBEDIT_MODEL_PATH_H
#define NBEDIT_MODEL_PATH_H

#include "model/tag.h"

typedef enum {
    STEP_KEY,       /* name */
    STEP_INDEX,     /* [2], [-1] */
    STEP_ALL,       /* [] */
    STEP_FILTER,    /* {...}: stays put, if the tag matches. [VALUE] is STEP_ALL and then this */
    STEP_ANY_CHILD, /* * */
    STEP_ANY_DEPTH, /* **: this tag and all below it */
    STEP_PARENT,    /* .. */
} StepKind;

typedef struct {
    StepKind kind;
    union {
        Bytes key; /* in the document's encoding */
        int64_t index;
        Tag filter;
    };
} Step;

typedef enum {
    ORIGIN_CURRENT,
    ORIGIN_ROOT,   /* / */
    ORIGIN_CURSOR, /* @: the full screen's marked tags, or the one under its cursor */
} PathOrigin;

typedef struct {
    PathOrigin origin;
    const Step *steps;
    size_t count;
} Path;

/* The path lives in `arena`. An error's offset is within `text`. */
bool path_parse(Arena *arena, Bytes text, Dialect dialect, Path *path, Error *error);

/* How many steps come before the first wildcard or filter. */
size_t path_count_plain_steps(const Path *path);

/* A plain path names one tag, and it is an error if that is missing. */
static inline bool path_is_plain(const Path *path)
{
    return path_count_plain_steps(path) == path->count;
}

/* The game's matching of a filter, in which loose numbers and ranges match any numeric type. */
bool path_filter_matches(const Tag *filter, const Tag *tag, Dialect dialect);

#endif

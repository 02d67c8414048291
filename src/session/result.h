/*
 * What a command prints is a row of results: each a line of text, and perhaps the place that it is
 * about. For the full screen, the places travel in the output beside their lines, so they keep
 * their order through threads and folders. A batch run gets the text alone.
 */
#ifndef NBEDIT_SESSION_RESULT_H
#define NBEDIT_SESSION_RESULT_H

#include "game/position.h"
#include "model/place.h"

typedef enum {
    TONE_PLAIN,
    TONE_ADDED,
    TONE_REMOVED,
    TONE_CHANGED,
    TONE_PROSE, /* on the first line: all of it is text to read, not a list */
} Tone;

/* Zero is nowhere. */
typedef struct {
    const char *file; /* NULL for the one that the command ran on */
    bool has_trail;
    Trail trail;
    bool has_cell; /* in a song, where it may be empty */
    int32_t tick;
    uint32_t layer;
    Tone tone;
    bool has_block; /* for the map */
    bool is_block;  /* the result is that block, so the map is where to go */
    BlockPosition block;
} Location;

/*
 * Ties a location to the line that is being written. The text so far says where, and what follows
 * says what. A later one on the same line adds to an earlier.
 */
void result_put_location(Buffer *out, const Location *location);

/* The same for `place`, whose trail is the location's. */
void result_put_place(Buffer *out, const Place *place, Location location);

typedef struct {
    Location location;
    size_t where_size; /* of the part of its text that says where */
} Result;

/* Takes the next line of `output`, and appends its text. What it points to lives in `arena`. */
bool result_take(Bytes *output, Arena *arena, Buffer *text, Result *result, Error *error);

#endif

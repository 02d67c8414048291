/* Where add, cp, mv and import put a value: a path whose last steps need not exist yet. */
#ifndef NBEDIT_SESSION_DESTINATION_H
#define NBEDIT_SESSION_DESTINATION_H

#include "session/command.h"

typedef struct {
    const Place *place; /* the deepest tag on the way that exists */
    const Step *steps;  /* from there: keys to create, and last a key, [] or [N] */
    size_t count;
} Destination;

/* Calls `act` for each destination that `word` stands for, deepest first. */
typedef bool DestinationAction(Call *call, Destination destination, const void *context);
bool destination_each(Call *call, Bytes word, DestinationAction *act, const void *context);

/* For a path that must stand for just one. */
bool destination_one(Call *call, Bytes word, Destination *destination);

/* The tag that already has the last key, or NULL. */
Tag *destination_occupant(Destination destination);

/* The index that the last step means in a list of `count` items, which may be `count` itself. */
bool destination_index(Call *call, Destination destination, uint32_t count, uint32_t *index);

/*
 * Creates what is missing and puts the values there, in order; several go only into a list. An
 * existing key is an error.
 */
bool destination_put(Call *call, Destination destination, Tag *values, size_t count);

#endif

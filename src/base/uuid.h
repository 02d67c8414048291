/* UUIDs as people see them: 5627dd98-e6be-3c21-b8a8-e92344183641. */
#ifndef NBEDIT_BASE_UUID_H
#define NBEDIT_BASE_UUID_H

#include "base/bytes.h"

enum { UUID_SIZE = 16, UUID_TEXT_SIZE = 36 };

typedef struct {
    uint8_t bytes[UUID_SIZE];
} Uuid;

typedef struct {
    char text[UUID_TEXT_SIZE + 1];
} UuidText;

UuidText uuid_text(const Uuid *uuid);

/* In either case, with or without the dashes. */
bool uuid_parse(Bytes text, Uuid *uuid);

/* Whether `text`, which is not empty, is the start of it in the same way. */
bool uuid_starts_with(const Uuid *uuid, Bytes text);

/* Whether it is the start of any. */
bool uuid_could_start_with(Bytes text);

static inline bool uuid_equal(const Uuid *a, const Uuid *b)
{
    return memcmp(a->bytes, b->bytes, UUID_SIZE) == 0;
}

#endif

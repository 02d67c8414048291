/* Why a save is refused: every reason at once, so that --force holds no surprise. */
#ifndef NBEDIT_STORE_REFUSAL_H
#define NBEDIT_STORE_REFUSAL_H

#include "base/buffer.h"

/* In the order in which they are said. */
typedef enum {
    REFUSAL_LOSS,
    REFUSAL_SALVAGED,
    REFUSAL_NO_LONGER_A_REGION,
    REFUSAL_CHANGED_ON_DISK,
    REFUSAL_GAME_RUNNING,
    REFUSAL_READ_ONLY,
    REFUSAL_WRONG_NAME,
    REFUSAL_HARD_LINKS,
    REFUSAL_UNREAD_SIBLING,
    REFUSAL_FOREIGN_SIBLING,
    REFUSAL_KIND_COUNT,
} RefusalKind;

typedef struct {
    char message[384];  /* empty when there is no reason of this kind */
    const char *advice; /* may be NULL */
} Refusal;

/* Zero is no reason to refuse. */
typedef struct {
    Refusal of[REFUSAL_KIND_COUNT];
} Refusals;

typedef enum {
    FORCE_NOTHING,
    FORCE_WHAT_WAS_SHOWN, /* to a person, by the last refusal */
    FORCE_EVERYTHING,
} Force;

void refusals_add(Refusals *refusals, RefusalKind kind, const char *advice, const char *format, ...)
    PRINTF_LIKE(4, 5);

static inline bool refusals_have(const Refusals *refusals, RefusalKind kind)
{
    return refusals->of[kind].message[0] != '\0';
}

bool refusals_any(const Refusals *refusals);

/* Whether each of `refusals` is among `shown`, word for word. */
bool refusals_were_shown(const Refusals *refusals, const Refusals *shown);

/* Appends the messages as one sentence, without the advice. */
void refusals_put(Buffer *out, const Refusals *refusals);

/* Makes an ERROR_NEEDS_FORCE of them, and is false. */
bool refusals_fail(const Refusals *refusals, Error *error);

/*
 * Whether the save may go on. `shown` holds the reasons of the last refusal, and gets those of this
 * one. Force that nobody has been asked about says in `remarks` what it overrides.
 */
bool refusals_overcome(const Refusals *refusals, Force force, Refusals *shown, Buffer *remarks,
                       Error *error);

/* Adds what stands in the way of any write: a running game, and a read-only file. */
void refusals_check_target(Refusals *refusals, const char *path, const char *real_path,
                           Buffer *notices);

/* `noun` is what has changed on disk: "file". */
void refusals_add_changed(Refusals *refusals, const char *noun);

#endif

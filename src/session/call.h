/* What commands share: reading their arguments, and finding the tags that a path means. */
#ifndef NBEDIT_SESSION_CALL_H
#define NBEDIT_SESSION_CALL_H

#include "session/command.h"
#include "session/result.h"

/* The option's value as typed; its data is NULL when it was not given. */
Bytes call_option(const Call *call, const char *name);

static inline bool call_has(const Call *call, const char *option)
{
    return call_option(call, option).data != NULL;
}

bool call_has_options(const Call *call);

static inline Dialect call_dialect(const Call *call)
{
    return document_dialect(call->document);
}

/*
 * Each of these takes a word as typed, and blames it on failure. Results live in the scratch arena.
 */

/* Takes the quotes off, if it has them. The text has a NUL after it. */
bool call_text(Call *call, Bytes word, Bytes *text);

/* The same, but a backslash only escapes a quote, as it means something else in a regex. */
bool call_pattern(Call *call, Bytes word, Bytes *text);

/* Expands a leading ~/, and {} to the current file's path without its extension. */
bool call_file_name(Call *call, Bytes word, const char **path);

bool call_integer(Call *call, Bytes word, int64_t low, int64_t high, int64_t *value);
bool call_real(Call *call, Bytes word, double low, double high, double *value);

/* `words` ends with NULL. */
bool call_choice(Call *call, Bytes word, const char *const *words, int *index);

bool call_type(Call *call, Bytes word, TagType *type);

/* An empty word is the current tag. */
bool call_path(Call *call, Bytes word, Path *path);

/* A value in the document's arena, for the place of `like`, which may be NULL. */
bool call_value(Call *call, Bytes text, const Tag *like, Tag *value);

/* Notes for the exit status, and tells a person, whether a search or path found anything. */
void call_note_matches(Call *call, uint64_t count);

/* Appends the path so that it can be typed back: with a leading / when the root is not current. */
void call_put_path(const Call *call, Buffer *out, const Place *place, TextEncoding encoding);

/* For the full screen, ties the line that is being written to that tag. */
void call_locate(const Call *call, Buffer *out, const Place *place);

/* Puts the tag's path in front of the error, and is false. */
bool call_blame_place(Call *call, const Place *place);

#define FAIL_AT(call, place, ...)                                                                  \
    (error_set((call)->error, ERROR_INVALID, __VA_ARGS__), call_blame_place(call, place), false)

/* Makes it the current tag, and moves the full screen's cursor there. */
bool call_enter(Call *call, const Place *place);

/* Says something about the current file. */
void call_say(Call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Opens `call->edit`, unless the file is read-only. End with edit_rollback(), also after a commit.
 */
bool call_begin_edit(Call *call);

/* Ends the transaction and starts another, for a command that has to know whether it held. */
bool call_commit(Call *call);

/* Makes an ERROR_NEEDS_FORCE of it, unless --force was given or a person says yes. */
bool call_confirm(Call *call, const char *problem, const char *question);

#endif

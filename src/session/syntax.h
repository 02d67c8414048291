/* Cuts text into commands and words. Quotes and brackets hold their contents together. */
#ifndef NBEDIT_SESSION_SYNTAX_H
#define NBEDIT_SESSION_SYNTAX_H

#include "session/command.h"

/*
 * Takes the next command, without its comment; it may be empty. When a quote or bracket is never
 * closed it takes all that is left, and fails with the opener's offset in `*statement`.
 */
bool syntax_take_statement(Bytes *rest, Bytes *statement, Error *error);

/* Empty when there is none. */
Bytes syntax_take_word(Bytes *rest);

/* A negative number is never an option. */
bool syntax_is_option(Bytes word);

/* By a word such as --depth or --depth=2; NULL if the command has no such option. */
const Option *syntax_find_option(const Command *command, Bytes word);

/* Fills in the command, options and arguments of `call` from its text. */
bool syntax_parse_call(Call *call);

/* Appends `text` as one word that reads back as it. */
void syntax_put_word(Buffer *out, Bytes text);

#endif

/*
 * The parts of SNBT's reader: tokens in snbt_token.c, single values in snbt_leaf.c, containers in
 * snbt_read.c.
 */
#ifndef NBEDIT_MODEL_SNBT_PARSER_H
#define NBEDIT_MODEL_SNBT_PARSER_H

#include "base/marks.h"
#include "model/snbt.h"

typedef struct {
    SnbtReader *reader;
    Buffer pending; /* of Tag: the children of the containers still open */
    Buffer string;  /* the text last read, in the document's encoding */
    Buffer word;    /* a bare word that had marks in it, without them */
    uint32_t depth;
    uint32_t calls;  /* that are still open; what is in them has no number */
    uint32_t number; /* of the span that is being read */
    Error *error;
} SnbtParser;

static inline int snbt_peek(const SnbtParser *parser)
{
    return bytes_at(parser->reader->text, parser->reader->at);
}

static inline Bytes snbt_remaining(const SnbtParser *parser)
{
    return bytes_from(parser->reader->text, parser->reader->at);
}

static inline bool snbt_is_lenient(const SnbtReader *reader)
{
    return reader->source == SNBT_FILE || reader->source == SNBT_FILE_DRAFT;
}

/* Spaces, comments and blank marks. */
void snbt_skip_blanks(SnbtParser *parser);

/* Skips blanks, and then `c` if that is next. */
bool snbt_accept(SnbtParser *parser, int c);

/* Always false. */
bool snbt_expected(SnbtParser *parser, const char *what);

/* Reads a quoted string or a bare word into `parser->string`. `*word` is empty if it was quoted. */
bool snbt_read_text(SnbtParser *parser, const char *what, Bytes *word);

/* What the game prints before a value that was asked for. */
void snbt_skip_lead_in(SnbtParser *parser);

bool snbt_read_value(SnbtParser *parser, const Tag *like, Tag *value);

/* Any value that starts with no bracket. */
bool snbt_read_leaf(SnbtParser *parser, const Tag *like, Tag *value);

#endif

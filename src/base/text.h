/* Stored strings are bytes. This turns them into characters for showing, and back for storing. */
#ifndef NBEDIT_BASE_TEXT_H
#define NBEDIT_BASE_TEXT_H

#include "base/buffer.h"

typedef enum {
    TEXT_UTF8,
    TEXT_JAVA,   /* modified UTF-8: NUL in two bytes, emoji as two surrogates */
    TEXT_LATIN1, /* or UTF-8, for a string that Latin-1 cannot hold */
} TextEncoding;

/* A Unicode code point, or RAW_BYTE plus a byte that is part of no character. */
typedef uint32_t Character;
enum { RAW_BYTE = 0x200000, LAST_CODE_POINT = 0x10ffff };

static inline bool is_surrogate(Character c)
{
    return c >= 0xd800 && c <= 0xdfff;
}

typedef struct {
    Bytes rest;
    bool is_latin1;
} TextReader;

/* Reading is lenient: either form of UTF-8 is understood, as tools mix them up. */
TextReader text_reader(Bytes text, TextEncoding encoding);

/* Takes one character; `rest` must not be empty. */
Character text_next(TextReader *reader);

/* Appends one character as UTF-8, or in Java's form. */
void text_put(Buffer *out, Character c, TextEncoding encoding);

/* Appends `text` in another encoding. A string that is not text is copied as it is. */
void text_convert(Buffer *out, Bytes text, TextEncoding from, TextEncoding to);

/* True for ASCII without NUL, which is the same in every encoding. */
bool text_is_ascii(Bytes text);

/* True when `text` holds only characters, each in the very form that `encoding` writes. */
bool text_is_canonical(Bytes text, TextEncoding encoding);

bool text_equal(Bytes a, TextEncoding a_encoding, Bytes b, TextEncoding b_encoding);

/* False for controls, raw bytes and whatever else could mislead a terminal or its reader. */
bool character_is_safe(Character c);

/* Appends \n, \x1b, \u2028 and the like, or \B80 for a raw byte. */
void text_put_escape(Buffer *out, Character c);

/* Appends `text` as one line of UTF-8 that is safe for a terminal. */
void text_put_safe(Buffer *out, Bytes text, TextEncoding encoding);

/* Appends `text` in quotes, as SNBT has them. */
typedef enum {
    QUOTE_GAME, /* with ' when the first quote inside is " */
    QUOTE_DOUBLE,
    QUOTE_EXACT, /* as the game, but a string in an unusual form is spelled byte by byte */
} Quoting;
void text_put_quoted(Buffer *out, Bytes text, TextEncoding encoding, Quoting quoting);

/* The same with those quotes. */
typedef enum {
    ESCAPING_UNSAFE,
    ESCAPING_LEAST, /* only \b \t \n \f \r, and what a text file cannot hold; not for a terminal */
} Escaping;
void text_put_between(Buffer *out, Bytes text, TextEncoding encoding, char quote,
                      Escaping escaping);

/* The start of `text`, cut between characters at `limit` bytes or just before. */
Bytes text_head(Bytes text, size_t limit);

#endif

/* SNBT's number literals: what a token spells, and whether that fits a type. */
#ifndef NBEDIT_MODEL_LITERAL_H
#define NBEDIT_MODEL_LITERAL_H

#include "model/tag.h"

typedef enum { SIGN_UNSTATED, SIGN_SIGNED, SIGN_UNSIGNED } Signedness;

typedef struct {
    Bytes token;
    Bytes number;   /* without the suffix */
    TagType suffix; /* TAG_END when there is none */
    Signedness signedness;
    uint64_t magnitude; /* of an integer */
    unsigned base;
    bool is_real;
    bool is_negative;
    bool overflows;
    bool has_leading_zero; /* 007, which the game refuses */
} Literal;

/* False when `token` is no number at all. */
bool literal_scan(Bytes token, Literal *literal);

/* The type that the game would give it. */
TagType literal_type(const Literal *literal);

/*
 * Makes a number of `type`, whatever the suffix. Nothing wraps or is cut: the error has the range.
 */
bool literal_to_tag(const Literal *literal, TagType type, Dialect dialect, Tag *tag, Error *error);

#endif

/* What the unit tests share: seeded randomness, and documents to work on. */
#ifndef NBEDIT_TESTS_UNIT_SUPPORT_H
#define NBEDIT_TESTS_UNIT_SUPPORT_H

#include "format/format.h"

#include <check.h>

/* For a call that reports to an Error named `error`. */
#define ASSERT_OK(call) ck_assert_msg(call, "%s", error.message)

typedef struct {
    uint64_t state;
} Random;

uint64_t random_bits(Random *random);
uint32_t random_below(Random *random, uint32_t limit);

typedef enum { TYPES_OF_GAME, TYPES_EXTENDED } TypeSet;

/* A value of any type or, if `type` is not TAG_END, of that one. Strings may hold any bytes. */
Tag random_tag(Random *random, Arena *arena, TagType type, TypeSet types, unsigned depth);

/* A compound in Java's encoding. */
Document *random_document(Random *random, TypeSet types);

/* The caller frees the result. */
Buffer encode(Document *document, const Storage *storage);

/* A small valid input for a fuzz target. */
Buffer seed_for(size_t target);

/* In Java's encoding. The caller frees it. */
Document *document_of_snbt(const char *snbt);

/* What a plain path leads to. It lives in the document. */
const Place *place_at(Document *document, const char *text);

/* An empty folder to work in, with nbedit's state inside it. Leaving removes it. */
void enter_scratch_folder(void);
void leave_scratch_folder(void);

/* Makes the folders on the way too. */
void make_file(const char *name, const char *text);

Suite *blocks_suite(void);
Suite *commands_suite(void);
Suite *game_suite(void);
Suite *splice_suite(void);
Suite *store_suite(void);
Suite *timing_suite(void);
Suite *limits_suite(void);
Suite *text_suite(void);
Suite *model_suite(void);
Suite *format_suite(void);
Suite *lazy_suite(void);
Suite *leveldb_suite(void);
Suite *parallel_suite(void);

#endif

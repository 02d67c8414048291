/* Looks for text in names and values. */
#ifndef NBEDIT_MODEL_SEARCH_H
#define NBEDIT_MODEL_SEARCH_H

#include "model/match.h"

#include <regex.h>

typedef enum { SEARCH_BOTH, SEARCH_NAMES, SEARCH_VALUES } SearchScope;
typedef enum { SYNTAX_PLAIN, SYNTAX_REGEX } SearchSyntax;
typedef enum {
    CASE_SMART,
    CASE_EXACT
} SearchCase; /* smart: it matters if the text has a capital */

typedef struct {
    Bytes text; /* UTF-8 */
    SearchScope scope;
    SearchSyntax syntax;
    SearchCase letter_case;
    TagType type; /* TAG_END for any */
} Query;

/* Holds working space, so each thread needs its own. */
typedef struct {
    Query query;
    Dialect dialect;
    Buffer needle;
    Buffer subject;
    regex_t regex;
    bool ignores_case;
    bool is_ascii;
    bool may_be_number;
    bool may_be_uuid;
} Search;

/* On success, end with search_free(). */
bool search_init(Search *search, const Query *query, Dialect dialect, Error *error);
void search_free(Search *search);

/*
 * Numbers are searched as they are written, without a suffix. Arrays are found only by name, but
 * for one of four ints, which is also found by the start of the UUID that it spells.
 */
bool search_matches(Search *search, const Tag *tag);

/* The same for any text, whatever the query's scope and type. */
bool search_matches_text(Search *search, Bytes text, TextEncoding encoding);

/* Whether it is plain, without entering `tag`, that nothing inside it matches. */
bool search_rules_out(Search *search, const Tag *tag);

/* Visits each hit at or below `place`, in document order. Sealed tags are not entered. */
bool search_tree(Search *search, const Place *place, PlaceVisitor *visit, void *context,
                 Error *error);

/* Fails if `replacement` refers to a group that the regular expression does not have. */
bool search_check_replacement(const Search *search, Bytes replacement, Error *error);

/*
 * Appends the string `tag` with each occurrence replaced, in the document's encoding, and returns
 * how many there were. With a regex, \0 to \9 in `replacement` stand for the groups.
 */
size_t search_replace(Search *search, const Tag *tag, Bytes replacement, Buffer *out);

#endif

/*
 * The only way to change a document: reversible primitives, grouped in a transaction.
 *
 * Values must already live in the document's arena, in its text encoding. After any failure the
 * caller ends with edit_rollback(), which cannot fail.
 */
#ifndef NBEDIT_MODEL_EDIT_H
#define NBEDIT_MODEL_EDIT_H

#include "model/document.h"

enum { LONGEST_LABEL = 200 };

struct Edit {
    Document *document;
    Transaction transaction;
    size_t container_changes; /* no change after that many holds a compound or a list */
    bool has_focus;
    bool allows_extended; /* to add tags that the game refuses */
};

Edit edit_begin(Document *document);

/* Applies the document's rules, and rolls back if they object. An empty edit leaves no history. */
bool edit_commit(Edit *edit, Bytes label, Error *error);
void edit_rollback(Edit *edit);

/*
 * Ends an edit that only follows from earlier ones by adding it to the last transaction, which must
 * exist, so that one undo takes back both. No rules judge it. After the first, it cannot fail.
 */
bool edit_reserve_amendment(const Edit *edit, Error *error);
void edit_amend(Edit *edit);

static inline bool edit_is_empty(const Edit *edit)
{
    return edit->transaction.changes.size == 0;
}

/* Whether this edit changed `tag` or anything in it. */
static inline bool edit_touched(const Edit *edit, const Tag *tag)
{
    return tag->stamp == edit->transaction.serial;
}

/* Marks all of `value` as written by this edit. Rules judge such values, but not copied ones. */
void edit_claim(const Edit *edit, Tag *value);

/* Gives the tag a new value; its name stays. */
bool edit_replace(Edit *edit, const Place *place, Tag value, Error *error);

/* The same outcome as edit_replace(), changing and claiming only the parts that differ. */
bool edit_assign(Edit *edit, const Place *place, Tag value, Error *error);

/* Into a compound, which takes the value's name, or a list or an array. */
bool edit_insert(Edit *edit, const Place *parent, uint32_t index, Tag value, Error *error);

/* `indices` ascend. The cost is one pass, however many there are. */
bool edit_remove(Edit *edit, const Place *parent, const uint32_t *indices, size_t count,
                 Error *error);

/* Replaces the compound's entry of that name, or adds it. `key` is borrowed for good. */
bool edit_put_key(Edit *edit, const Place *compound, const char *key, Tag value, Error *error);

/* It need not be there. */
bool edit_remove_key(Edit *edit, const Place *compound, const char *key, Error *error);

bool edit_rename(Edit *edit, const Place *place, Bytes name, Error *error);

/* Moves a child so that it ends up at index `to`. */
bool edit_move(Edit *edit, const Place *parent, uint32_t from, uint32_t to, Error *error);

/* Gives a container the contents of `rebuilt`, which may hold its old children in any order. */
bool edit_refill(Edit *edit, const Place *place, Tag rebuilt, Error *error);

/* Changes what is not data, such as a tag's origin or a document's facts. Checks nothing. */
bool edit_overwrite(Edit *edit, Tag *slot, Tag value, Error *error);

#endif

/*
 * The undo stack: what changed, never a copy of the document.
 *
 * Changes point straight at the tags they changed. That is safe because they are reversed
 * strictly in order, each reversal restores the very memory it found, and a document frees
 * nothing until it is closed. Every change is its own inverse, so undo and redo are one routine.
 */
#ifndef NBEDIT_MODEL_HISTORY_H
#define NBEDIT_MODEL_HISTORY_H

#include "model/place.h"

typedef enum {
    CHANGE_SWAP,         /* `slot` trades places with `held` */
    CHANGE_SWAP_ELEMENT, /* an element of the array `slot` does */
    CHANGE_INSERT,       /* `held` goes into `slot`, which has room; this becomes a removal */
    CHANGE_REMOVE,
} ChangeKind;

typedef struct {
    ChangeKind kind;
    uint32_t index;
    Tag *slot;
    Tag held;
} Change;

typedef struct {
    Buffer changes; /* of Change */
    const char *label;
    Trail focus;     /* where it happened, for the cursor */
    uint32_t serial; /* also the name of the revision it leads to */
    uint32_t others; /* how many more documents it must be undone and redone together with */
    uint64_t moment; /* orders transactions across documents */
} Transaction;

typedef struct {
    Buffer transactions; /* of Transaction */
    size_t done;         /* those after this can be redone */
    uint32_t last_serial;
    uint32_t saved_revision;
    uint32_t saved_serial; /* a later stamp marks an unsaved change */
} History;

/* A revision that no document is ever at: for one that has no file yet. */
#define NO_REVISION UINT32_MAX

/* Applies `change` and turns it into its inverse. */
void change_flip(Change *change);

static inline size_t history_count(const History *history)
{
    return BUFFER_COUNT(&history->transactions, Transaction);
}

static inline Transaction *history_at(const History *history, size_t index)
{
    return &BUFFER_ITEMS(&history->transactions, Transaction)[index];
}

/* 0 is the document as loaded. */
uint32_t history_revision(const History *history);

/* Whether the current revision is that one, or was built on it. */
bool history_holds(const History *history, uint32_t revision);

void history_mark_saved(History *history);

/* Takes over `transaction`, and forgets what could be redone. On failure nothing changes. */
bool history_push(History *history, const Transaction *transaction, Error *error);

void history_forget_redo(History *history);

/* Each returns the transaction it went over, or NULL at the end. Neither can fail. */
const Transaction *history_undo(History *history);
const Transaction *history_redo(History *history);

void history_free(History *history);

#endif

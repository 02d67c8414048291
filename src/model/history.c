#include "model/history.h"

static void swap_tag(Tag *slot, Tag *held)
{
    const Tag previous = *slot;
    *slot = *held;
    slot->is_unfolded = previous.is_unfolded;
    slot->is_marked = previous.is_marked;
    slot->is_hidden = previous.is_hidden;
    *held = previous;
}

static void put_item(Tag *container, uint32_t index, const Tag *item)
{
    const size_t stride = tag_stride(container);
    if (tag_has_items(container))
        *tag_item(container, index) = *item;
    else
        store_big(container->data + index * stride, stride, item->bits);
}

void change_flip(Change *change)
{
    Tag *slot = change->slot;
    if (change->kind == CHANGE_SWAP) {
        swap_tag(slot, &change->held);
        return;
    }
    const size_t stride = tag_stride(slot);
    uint8_t *at = slot->data + change->index * stride;
    if (change->kind == CHANGE_INSERT) {
        memmove(at + stride, at, (slot->count++ - change->index) * stride);
        put_item(slot, change->index, &change->held);
        change->kind = CHANGE_REMOVE;
        return;
    }
    const Tag previous = tag_element(slot, change->index);
    if (change->kind == CHANGE_REMOVE) {
        memmove(at, at + stride, (--slot->count - change->index) * stride);
        change->kind = CHANGE_INSERT;
    } else {
        put_item(slot, change->index, &change->held);
    }
    change->held = previous;
}

uint32_t history_revision(const History *history)
{
    return history->done > 0 ? history_at(history, history->done - 1)->serial : 0;
}

bool history_holds(const History *history, uint32_t revision)
{
    for (size_t i = 0; i < history->done; i++)
        if (history_at(history, i)->serial == revision)
            return true;
    return revision == 0;
}

void history_mark_saved(History *history)
{
    history->saved_revision = history_revision(history);
    history->saved_serial = history->last_serial;
}

static void forget_after(History *history, size_t kept)
{
    for (size_t i = kept; i < history_count(history); i++)
        buffer_free(&history_at(history, i)->changes);
    history->transactions.size = kept * sizeof(Transaction);
}

void history_forget_redo(History *history)
{
    forget_after(history, history->done);
}

bool history_push(History *history, const Transaction *transaction, Error *error)
{
    history->transactions.failed = false;
    if (!buffer_reserve(&history->transactions, sizeof *transaction))
        return FAIL_MEMORY(error);
    forget_after(history, history->done++);
    BUFFER_PUSH(&history->transactions, *transaction);
    return true;
}

/* A step away from the saved revision stamps what it changes; the step back restores the stamps. */
static void flip_and_stamp(Change *change, uint32_t stamp)
{
    change_flip(change);
    if (stamp == 0)
        return;
    if (change->kind == CHANGE_SWAP)
        tag_set_stamp(change->slot, stamp);
    else if (change->kind == CHANGE_REMOVE && tag_has_items(change->slot))
        tag_set_stamp(tag_item(change->slot, change->index), stamp);
}

const Transaction *history_undo(History *history)
{
    if (history->done == 0)
        return NULL;
    const Transaction *transaction = history_at(history, --history->done);
    const bool leaves_saved =
        transaction->serial <= history->saved_revision && history->saved_revision != NO_REVISION;
    const uint32_t stamp = leaves_saved ? ++history->last_serial : 0;
    for (size_t i = BUFFER_COUNT(&transaction->changes, Change); i-- > 0;)
        flip_and_stamp(&BUFFER_ITEMS(&transaction->changes, Change)[i], stamp);
    return transaction;
}

const Transaction *history_redo(History *history)
{
    if (history->done == history_count(history))
        return NULL;
    const Transaction *transaction = history_at(history, history->done++);
    const bool leaves_saved = transaction->serial > history->saved_revision &&
                              transaction->serial <= history->saved_serial;
    const uint32_t stamp = leaves_saved ? ++history->last_serial : 0;
    for (size_t i = 0; i < BUFFER_COUNT(&transaction->changes, Change); i++)
        flip_and_stamp(&BUFFER_ITEMS(&transaction->changes, Change)[i], stamp);
    return transaction;
}

void history_free(History *history)
{
    forget_after(history, 0);
    buffer_free(&history->transactions);
}

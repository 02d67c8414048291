/*
 * No record of edits is trusted here. Each part that has been read is written out again, and the
 * keys that come of it are compared with those that it had.
 */
#include "format/bedrock/pending.h"

#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/part_read.h"
#include "format/bedrock/part_write.h"

#include <stdlib.h>

typedef struct {
    const Document *document;
    Database *database;
    Group group;
    Buffer present; /* of Bytes: the keys of the parts that were read, sorted once all are there */
    Buffer is_sealed; /* a byte for each place in the base's listing of the group */
    uint32_t listed;  /* how much of that listing has been seen */
    Arena arena;
    Buffer key;
    KeyChanges *keys;
} Finder;

static int compare_bytes(const void *left, const void *right)
{
    return bytes_compare(*(const Bytes *)left, *(const Bytes *)right);
}

/* An actor's old value counts for the one place that showed it, which may be a chunk. */
static bool add_old_keys(const Finder *finder, Seal seal, Error *error)
{
    const Catalog *catalog = NULL;
    if (group_of_key(seal.key) == GROUP_ORPHANS) {
        if (!catalog_get(finder->database, &catalog, error))
            return false;
        if (catalog_group_of_actor(catalog, actor_id_of_key(seal.key)) != seal.group)
            return true;
    }
    return part_read_keys(finder->database, seal, finder->keys, error);
}

/* There may be millions of these, so they cost no more than a byte each. */
static bool add_sealed_part(Finder *finder, const Tag *part, Error *error)
{
    const Seal own = seal_of(part);
    Buffer *is_sealed = &finder->is_sealed;

    if (part->stamp != 0 && !part_key(finder->database, finder->group, part, &finder->key, error))
        return false;
    if (!seal_is_from(part, finder->database) || own.group != finder->group ||
        (part->stamp != 0 && !bytes_equal(own.key, buffer_bytes(&finder->key))))
        return FAIL(error, "it was moved without being read");
    if (own.index >= is_sealed->size)
        buffer_repeat(is_sealed, 0, 2 * (size_t)own.index + 1 - is_sealed->size);
    return buffer_ok(is_sealed, error) &&
           (is_sealed->data[own.index]++ == 0 || FAIL(error, "there are two of it"));
}

static bool add_part(Finder *finder, const Tag *part, Error *error)
{
    if (part->type == TAG_SEALED)
        return add_sealed_part(finder, part, error);
    if (!part_key(finder->database, finder->group, part, &finder->key, error))
        return false;
    Seal seal = {finder->group, true, buffer_bytes(&finder->key)};

    if (!keep_bytes(&finder->arena, &seal.key, error) ||
        !part_write_keys(finder->database, seal, part, finder->keys, error) ||
        !add_old_keys(finder, seal, error))
        return false;
    BUFFER_PUSH(&finder->present, seal.key);
    return buffer_ok(&finder->present, error);
}

static bool blame_key(Group group, Bytes key, Error *error)
{
    Buffer name = {0};
    part_name_of_key(group, key, &name);
    error_prefix(error, "%s%s%.*s", group_table[group].name, name.size > 0 ? "." : "",
                 BYTES_ARGS(buffer_bytes(&name)));
    buffer_free(&name);
    return false;
}

static bool add_if_removed(Bytes key, void *context, Error *error)
{
    Finder *finder = context;
    const bool is_sealed = bytes_at(buffer_bytes(&finder->is_sealed), finder->listed++) > 0;
    const bool is_read = finder->present.size > 0 &&
                         bsearch(&key, finder->present.data, BUFFER_COUNT(&finder->present, Bytes),
                                 sizeof key, compare_bytes);

    if (is_sealed && is_read)
        return FAIL(error, "there are two of it") || blame_key(finder->group, key, error);
    if (is_sealed || is_read)
        return true;
    return part_read_keys(finder->database, (Seal){finder->group, true, key}, finder->keys,
                          error) ||
           blame_key(finder->group, key, error);
}

static bool sort_present(const Finder *finder, Error *error)
{
    Bytes *keys = BUFFER_ITEMS(&finder->present, Bytes);
    const size_t count = BUFFER_COUNT(&finder->present, Bytes);

    if (count > 0)
        qsort(keys, count, sizeof *keys, compare_bytes);
    for (size_t i = 1; i < count; i++)
        if (bytes_equal(keys[i - 1], keys[i]))
            return FAIL(error, "there are two of it") || blame_key(finder->group, keys[i], error);
    return true;
}

static bool add_group(Finder *finder, Error *error)
{
    const Place place = database_group(finder->document, finder->group);
    bool is_whole = true;

    if (group_is_untouched(place.tag, finder->group) || place.tag->type == TAG_SEALED)
        return true;
    buffer_clear(&finder->present);
    buffer_clear(&finder->is_sealed);
    finder->listed = 0;
    for (uint32_t i = 0; i < place.tag->count; i++) {
        const Place part = place_item(&place, i);
        if (!add_part(finder, part.tag, error))
            return place_blame(&part, finder->document->text, error);
    }
    return sort_present(finder, error) &&
           catalog_list(finder->database, finder->group, add_if_removed, finder, &is_whole, error);
}

static bool refuse_key(Bytes key, const char *problem, Error *error)
{
    Buffer name = {0};
    part_name_of_key(GROUP_OTHER, key, &name);
    error_set(error, ERROR_INVALID, "the key %.*s %s", BYTES_ARGS(buffer_bytes(&name)), problem);
    buffer_free(&name);
    return false;
}

/* Makes one change of a key's old value and its new one, which were added apart. */
static bool join_halves(KeyChanges *keys, Error *error)
{
    size_t kept = 0;

    key_changes_sort(keys);
    for (size_t i = 0; i < key_changes_count(keys); i++) {
        const KeyChange half = *key_changes_at(keys, i);
        KeyChange *last = kept > 0 ? key_changes_at(keys, kept - 1) : NULL;
        if (!last || !bytes_equal(last->key, half.key))
            *key_changes_at(keys, kept++) = half;
        else if (half.before.exists)
            last->before = half.before;
        else if (last->after.exists)
            return refuse_key(half.key, "would be written twice", error);
        else
            last->after = half.after;
    }
    keys->list.size = kept * sizeof(KeyChange);
    return true;
}

/* The last guard against writing over something that the tree shows elsewhere. */
static bool check_new_keys(Database *database, KeyChanges *keys, Error *error)
{
    for (size_t i = 0; i < key_changes_count(keys); i++) {
        const KeyChange *change = key_changes_at(keys, i);
        KeyValue old = {0};
        if (!change->before.exists &&
            !database_get(database, change->key, &keys->arena, &old, error))
            return false;
        if (old.exists)
            return refuse_key(change->key, "belongs to something else", error);
    }
    return true;
}

/* Borrows from both lists. A key that only the saves changed has been taken back by `undo`. */
static bool find_unsaved(const KeyChanges *saved, Pending *pending, Error *error)
{
    Buffer *list = &pending->unsaved.list;

    for (size_t i = 0; i < key_changes_count(&pending->from_base); i++) {
        KeyChange change = *key_changes_at(&pending->from_base, i);
        const KeyChange *earlier = key_changes_find(saved, change.key);
        if (earlier)
            change.before = earlier->after;
        BUFFER_PUSH(list, change);
    }
    for (size_t i = 0; i < key_changes_count(saved); i++) {
        const KeyChange *earlier = key_changes_at(saved, i);
        const KeyChange back = {earlier->key, earlier->after, earlier->before};
        if (!key_changes_find(&pending->from_base, earlier->key))
            BUFFER_PUSH(list, back);
    }
    key_changes_drop_idle(&pending->unsaved);
    key_changes_sort(&pending->unsaved);
    return buffer_ok(list, error);
}

bool pending_find(const Document *document, Pending *pending, Error *error)
{
    Database *database = database_of(document);
    Finder finder = {document, database, .keys = &pending->from_base};
    bool ok = true;

    for (; ok && finder.group < GROUP_COUNT; finder.group++)
        ok = add_group(&finder, error);
    buffer_free(&finder.present);
    buffer_free(&finder.is_sealed);
    buffer_free(&finder.key);
    arena_free(&finder.arena);
    if (!ok || !join_halves(&pending->from_base, error))
        return false;
    key_changes_drop_idle(&pending->from_base);
    return check_new_keys(database, &pending->from_base, error) &&
           find_unsaved(&database->saved, pending, error);
}

void pending_mark_saved(const Document *document, Pending *pending)
{
    Database *database = database_of(document);
    key_changes_free(&pending->unsaved);
    key_changes_free(&database->saved);
    database->saved = pending->from_base;
    pending->from_base = (KeyChanges){0};
}

void pending_free(Pending *pending)
{
    key_changes_free(&pending->from_base);
    key_changes_free(&pending->unsaved);
}

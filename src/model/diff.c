#include "model/diff.h"

#include "model/align.h"
#include "model/lazy.h"

/* A group stays in its workspace while its parts are read. */
enum { SEALED_DEPTHS = 3 };

typedef struct {
    const Diff *diff;
    Workspace spaces[SEALED_DEPTHS][2]; /* for the old and the new, at each depth */
    Error *error;
} Differ;

static bool compare(Differ *differ, const Place *before, const Place *after);

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 29;
}

static uint64_t hash_text(Bytes text, TextEncoding encoding)
{
    uint64_t hash = BYTES_HASH_SEED;
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;)
        hash = mix(hash, text_next(&reader));
    return hash;
}

typedef struct {
    TextEncoding encoding;
    uint64_t hash;
} Hashing;

static bool hash_built(const Tag *tag, void *context)
{
    Hashing *hashing = context;
    hashing->hash = diff_hash_value(tag, hashing->encoding);
    return true;
}

uint64_t diff_hash_value(const Tag *tag, TextEncoding encoding)
{
    uint64_t hash = mix(BYTES_HASH_SEED, tag->type);
    Hashing hashing = {encoding};
    Unbuilt unbuilt;

    if (tag_is_unbuilt(tag, &unbuilt) && lazy_visit(tag, hash_built, &hashing))
        return hashing.hash;
    if (type_is_number(tag->type))
        return mix(hash, tag->bits);
    if (tag->type == TAG_STRING)
        return hash_text(tag_bytes(tag), encoding);
    if (!tag_has_items(tag))
        return bytes_hash(tag_bytes(tag), hash);
    for (uint32_t i = 0; i < tag->count; i++) {
        const uint64_t item = diff_hash_value(tag_item(tag, i), encoding);
        if (tag->type == TAG_COMPOUND)
            hash += mix(hash_text(tag_name(tag_item(tag, i)), encoding), item);
        else
            hash = mix(hash, item);
    }
    return hash;
}

static bool collect_keys(Arena *arena, const Tag *container, TextEncoding encoding,
                         const char *identity, Sequence *sequence, Error *error)
{
    uint64_t *keys = arena_alloc_array(arena, container->count, sizeof *keys);
    if (!keys)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < container->count; i++) {
        const Tag item = tag_element(container, i);
        const Tag *identifier = identity ? tag_lookup(&item, identity) : NULL;
        if (container->type == TAG_COMPOUND)
            keys[i] = hash_text(tag_name(&item), encoding);
        else
            keys[i] = diff_hash_value(identifier ? identifier : &item, encoding);
    }
    *sequence = (Sequence){keys, container->count};
    return true;
}

static bool report(Differ *differ, const Place *before, const Place *after)
{
    return differ->diff->report(before, after, differ->diff->context, differ->error);
}

/* Either index may be UNPAIRED. */
static bool compare_children(Differ *differ, const Place *before, uint32_t i, const Place *after,
                             uint32_t j)
{
    const Place old = place_child(before, i == UNPAIRED ? 0 : i);
    const Place new = place_child(after, j == UNPAIRED ? 0 : j);
    if (i == UNPAIRED || j == UNPAIRED)
        return report(differ, i == UNPAIRED ? NULL : &old, j == UNPAIRED ? NULL : &new);
    return compare(differ, &old, &new);
}

static bool compare_entries(Differ *differ, Arena *arena, const Place *before, const Place *after,
                            const uint32_t *partners)
{
    bool *is_paired = arena_alloc_array(arena, after->tag->count, sizeof *is_paired);
    if (!is_paired)
        return FAIL_MEMORY(differ->error);
    memset(is_paired, 0, after->tag->count * sizeof *is_paired);
    for (uint32_t i = 0; i < before->tag->count; i++) {
        uint32_t j = partners[i];
        if (j != UNPAIRED &&
            !text_equal(tag_name(tag_item(before->tag, i)), differ->diff->old->text,
                        tag_name(tag_item(after->tag, j)), differ->diff->new->text))
            j = UNPAIRED;
        if (j != UNPAIRED)
            is_paired[j] = true;
        if (!compare_children(differ, before, i, after, j))
            return false;
    }
    for (uint32_t j = 0; j < after->tag->count; j++)
        if (!is_paired[j] && !compare_children(differ, before, UNPAIRED, after, j))
            return false;
    return true;
}

/* Between two pairs, unidentified items that face each other count as changed. */
static bool compare_items(Differ *differ, const Place *before, const Place *after,
                          const uint32_t *partners, const char *identity)
{
    const uint32_t old_count = before->tag->count;
    bool ok = true;

    for (uint32_t i = 0, j = 0; ok && (i < old_count || j < after->tag->count);) {
        uint32_t old_end = i;
        while (old_end < old_count && partners[old_end] == UNPAIRED)
            old_end++;
        const uint32_t new_end = old_end < old_count ? partners[old_end] : after->tag->count;
        while (ok && !identity && i < old_end && j < new_end)
            ok = compare_children(differ, before, i++, after, j++);
        while (ok && i < old_end)
            ok = compare_children(differ, before, i++, after, UNPAIRED);
        while (ok && j < new_end)
            ok = compare_children(differ, before, UNPAIRED, after, j++);
        if (ok && i < old_count)
            ok = compare_children(differ, before, i++, after, j++);
    }
    return ok;
}

static bool compare_containers(Differ *differ, const Place *before, const Place *after)
{
    const Diff *diff = differ->diff;
    const bool is_compound = before->tag->type == TAG_COMPOUND;
    const char *identity =
        diff->identifying_key && !is_compound ? diff->identifying_key(before) : NULL;
    Arena arena = {0};
    Sequence left;
    Sequence right;
    uint32_t *partners = arena_alloc_array(&arena, before->tag->count, sizeof *partners);
    bool ok = (partners || FAIL_MEMORY(differ->error)) &&
              collect_keys(&arena, before->tag, diff->old->text, identity, &left, differ->error) &&
              collect_keys(&arena, after->tag, diff->new->text, identity, &right, differ->error);

    if (ok && is_compound) {
        ok = align_any_order(&arena, left, right, partners, differ->error) &&
             compare_entries(differ, &arena, before, after, partners);
    } else if (ok && type_is_number(tag_element_type(before->tag)) && left.count == right.count) {
        /* Coordinates and packed data: position is their meaning. */
        for (uint32_t i = 0; ok && i < left.count; i++)
            ok = compare_children(differ, before, i, after, i);
    } else if (ok) {
        ok = align_in_order(&arena, left, right, partners, differ->error) &&
             compare_items(differ, before, after, partners, identity);
    }
    arena_free(&arena);
    return ok;
}

static bool compare_sealed(Differ *differ, const Place *before, const Place *after)
{
    Workspace *spaces = differ->spaces[MIN(before->depth, SEALED_DEPTHS - 1U)];
    Tag old;
    Tag new;
    if (!document_peek(differ->diff->old, before->tag, &spaces[0], &old, differ->error) ||
        !document_peek(differ->diff->new, after->tag, &spaces[1], &new, differ->error))
        return differ->error->kind == ERROR_INVALID && report(differ, before, after);
    return compare(differ, &(Place){before->parent, &old, before->index, before->depth},
                   &(Place){after->parent, &new, after->index, after->depth});
}

static bool compare(Differ *differ, const Place *before, const Place *after)
{
    const TextEncoding old_text = differ->diff->old->text;
    const TextEncoding new_text = differ->diff->new->text;
    const Tag old = place_value(before);
    const Tag new = place_value(after);
    const bool has_text = old.type == TAG_STRING || tag_has_items(&old);

    if ((old_text == new_text || !has_text) && tag_identical(&old, &new))
        return true;
    if (old.type == TAG_SEALED || new.type == TAG_SEALED)
        return compare_sealed(differ, before, after);
    if (before->tag && after->tag && old.type == new.type &&tag_kind(&old) >= KIND_ARRAY)
        return compare_containers(differ, before, after);
    if (old.type == new.type &&
        old.type == TAG_STRING &&text_equal(tag_bytes(&old), old_text, tag_bytes(&new), new_text))
        return true;
    return report(differ, before, after);
}

bool diff_documents(const Diff *diff, Error *error)
{
    Differ differ = {diff, .error = error};
    const bool ok = compare(&differ, &diff->old->top, &diff->new->top);
    for (size_t i = 0; i < SEALED_DEPTHS; i++) {
        workspace_free(&differ.spaces[i][0]);
        workspace_free(&differ.spaces[i][1]);
    }
    return ok;
}

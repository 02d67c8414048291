#include "format/text/snbt_pairing.h"

#include "model/diff.h"

static bool is_known(const Pairer *pairer, const Tag *tag)
{
    return snbt_source_span(pairer->source, tag->origin) &&
           pairer->fates[tag->origin] != SPAN_GIVEN;
}

static void note_alive(Pairer *pairer, const Tag *tag)
{
    if (is_known(pairer, tag))
        pairer->fates[tag->origin] = SPAN_ALIVE;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++)
        note_alive(pairer, tag_item(tag, i));
}

bool pairer_start(Pairer *pairer, SnbtSourceText *source, const Tag *root, Error *error)
{
    const size_t size = (size_t)snbt_source_count(source) + 1;

    *pairer = (Pairer){source, arena_alloc(&source->arena, size)};
    if (!pairer->fates)
        return FAIL_MEMORY(error);
    memset(pairer->fates, SPAN_GONE, size);
    pairer->fates[1] = SPAN_GIVEN;
    note_alive(pairer, root);
    return true;
}

bool pairer_has_moved_away(const Pairer *pairer, const SnbtSpan *span)
{
    return pairer->fates[span->value.origin] != SPAN_GONE;
}

bool pairer_knows_inside(const Pairer *pairer, const Tag *container)
{
    for (uint32_t i = 0; tag_has_items(container) && i < container->count; i++)
        if (is_known(pairer, tag_item(container, i)) ||
            pairer_knows_inside(pairer, tag_item(container, i)))
            return true;
    return false;
}

static bool list_old(const Pairer *pairer, const SnbtSpan *span, Pairing *pairing, Error *error)
{
    Arena *arena = &pairer->source->arena;

    pairing->old_count = span ? span->value.count : 0;
    pairing->old = arena_alloc_array(arena, pairing->old_count, sizeof(SnbtSpan *));
    pairing->is_kept = arena_alloc(arena, pairing->old_count);
    if (!pairing->old || !pairing->is_kept)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; span && i < pairing->old_count; i++) {
        pairing->old[i] = snbt_source_span(
            pairer->source, (i > 0 ? pairing->old[i - 1]->last : span->value.origin) + 1);
        pairing->is_kept[i] = false;
    }
    return true;
}

static void give_slot(Pairer *pairer, Pairing *pairing, Child *child, uint32_t slot)
{
    child->slot = slot;
    child->own = pairing->old[slot];
    pairing->is_kept[slot] = true;
    pairer->fates[child->own->value.origin] = SPAN_GIVEN;
}

static void pair_by_origin(Pairer *pairer, Pairing *pairing, Child *child, uint32_t origin)
{
    uint32_t low = 0;

    child->own = snbt_source_span(pairer->source, origin);
    pairer->fates[origin] = SPAN_GIVEN;
    for (uint32_t high = pairing->old_count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (pairing->old[middle] < child->own)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < pairing->old_count && pairing->old[low] == child->own)
        give_slot(pairer, pairing, child, low);
}

static uint64_t key_of(const Tag *container, const Tag *child)
{
    return container->type == TAG_COMPOUND ? bytes_hash(tag_name(child), BYTES_HASH_SEED)
                                           : diff_hash_value(child, TEXT_UTF8);
}

/* Those that are left over on both sides, by key or else by content. */
static bool pair_alike(Pairer *pairer, const Tag *container, Pairing *pairing, Error *error)
{
    Arena *arena = &pairer->source->arena;
    const size_t most = (size_t)pairing->count + pairing->old_count;
    uint64_t *keys = arena_alloc_array(arena, most, sizeof *keys);
    uint32_t *indices = arena_alloc_array(arena, most, sizeof *indices);
    uint32_t *partners = arena_alloc_array(arena, pairing->count, sizeof *partners);
    uint32_t count = 0;

    if (!keys || !indices || !partners)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < pairing->count; i++) {
        indices[count] = i;
        if (!pairing->children[i].own)
            keys[count++] = key_of(container, &pairing->children[i].value);
    }
    const Sequence left = {keys, count};
    for (uint32_t i = 0; i < pairing->old_count; i++) {
        indices[count] = i;
        if (!pairer_has_moved_away(pairer, pairing->old[i]))
            keys[count++] = key_of(container, &pairing->old[i]->value);
    }
    const Sequence right = {keys + left.count, count - left.count};
    const bool keeps_order =
        container->type != TAG_COMPOUND && pairing->count != pairing->old_count;
    if (!(keeps_order ? align_in_order : align_any_order)(arena, left, right, partners, error))
        return false;

    /* An array of the same length has been sorted, or else changed in place. */
    bool is_in_place = false;
    for (uint32_t i = 0; !tag_has_items(container) && !keeps_order && i < left.count; i++)
        is_in_place |= partners[i] == UNPAIRED;
    for (uint32_t i = 0; i < left.count; i++)
        if (is_in_place || partners[i] != UNPAIRED)
            give_slot(pairer, pairing, &pairing->children[indices[i]],
                      is_in_place ? i : indices[left.count + partners[i]]);
    return true;
}

/* An array's elements have no origins, so one in the place of another is that one, changed. */
static void pair_in_place(Pairer *pairer, Pairing *pairing)
{
    for (uint32_t i = 0, slot = 0; i < pairing->count; i++) {
        Child *child = &pairing->children[i];
        if (!child->own && slot < pairing->old_count && !pairing->is_kept[slot])
            give_slot(pairer, pairing, child, slot);
        slot = child->own ? child->slot + 1 : slot;
    }
}

/* A text may spell the wrappers of a mixed list out. */
static bool hides_wrappers(const Tag *container, const SnbtSpan *span, const Pairing *pairing)
{
    bool are_spelled_out = span && tag_is_mixed_list(&span->value);
    for (uint32_t i = 0; are_spelled_out && i < pairing->old_count; i++)
        are_spelled_out = pairing->old[i]->value.type == TAG_COMPOUND;
    return !are_spelled_out && tag_is_mixed_list(container);
}

bool pairer_pair(Pairer *pairer, const Tag *container, const SnbtSpan *span, Pairing *pairing,
                 Error *error)
{
    bool has_unpaired = false;

    *pairing = (Pairing){arena_alloc_array(&pairer->source->arena, container->count, sizeof(Child)),
                         container->count};
    if (!pairing->children || !list_old(pairer, span, pairing, error))
        return FAIL_MEMORY(error);
    const bool unwraps = hides_wrappers(container, span, pairing);
    for (uint32_t i = 0; i < container->count; i++) {
        const Tag item = tag_element(container, i);
        const Tag *inner = unwraps ? tag_unwrap(&item) : NULL;
        const Tag *numbered = inner && inner->origin ? inner : &item;
        pairing->children[i] = (Child){inner ? *inner : item, .slot = UNPAIRED};
        if (is_known(pairer, numbered))
            pair_by_origin(pairer, pairing, &pairing->children[i], numbered->origin);
        has_unpaired |= !pairing->children[i].own;
    }
    if (has_unpaired && !pair_alike(pairer, container, pairing, error))
        return false;
    if (!tag_has_items(container))
        pair_in_place(pairer, pairing);
    for (uint32_t i = 0, next = 0; i < pairing->count; i++) {
        const uint32_t slot = pairing->children[i].slot;
        pairing->is_reordered |= slot < next;
        next = slot == UNPAIRED ? next : slot + 1;
    }
    return true;
}

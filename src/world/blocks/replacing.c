#include "world/blocks/replacing.h"

#include "world/blocks/palette_tidy.h"

/* What becomes of the blocks of one entry. It is worked out when the first of them is met. */
typedef struct {
    bool matches;
    bool is_known;
    bool has_no_new_name;
    uint8_t fate;
    BlockIndex index;
} Outcome;

/* In the place of a variant's fate, so that a block counts once. */
enum { FATE_MATCHED = 8 };

typedef struct {
    Volume *volume;
    const Replacement *replacement;
    ReplacementTally *tally;
    Error *error;
} Replacer;

/* `*is_possible` is false if that would be the name of no block of the game's. */
static bool fill_stars(const Replacer *replacer, const BlockState *old, BlockState *new,
                       bool *is_possible)
{
    const Volume *volume = replacer->volume;
    Buffer name = {0};

    block_fill_stars(&name, new->name, replacer->replacement->old->name, old->name);
    new->name =
        (Bytes){name.failed ? NULL : arena_copy(volume->arena, buffer_bytes(&name)), name.size};
    buffer_free(&name);
    if (!new->name.data)
        return FAIL_MEMORY(replacer->error);
    *is_possible = !bytes_start_with(new->name, GAME_NAMESPACE) ||
                   block_is_of_game(volume->format->edition, volume->version, new->name);
    return true;
}

/* `old` is NULL for an empty place. The palette has room for one more. */
static bool work_out(const Replacer *replacer, Box *box, const BlockState *old, Outcome *outcome)
{
    const Edition edition = replacer->volume->format->edition;
    BlockState new = *replacer->replacement->new;
    BlockState *state = &box->palette[box->palette_count];
    bool is_possible = true;

    outcome->is_known = true;
    if (old && replacer->replacement->old && block_has_stars(&new) &&
        !fill_stars(replacer, old, &new, &is_possible))
        return false;
    outcome->has_no_new_name = !is_possible;
    if (!is_possible)
        return true;
    const bool is_related = old && block_names_are_of_one_family(edition, old->name, new.name);
    if (!block_complete(replacer->volume->arena, edition, replacer->volume->version, &new,
                        is_related && replacer->replacement->old ? old : NULL, state,
                        replacer->error))
        return false;
    if (old && block_states_equal(edition, old, state))
        return true;
    if (box->palette_count == NO_BLOCK - 1)
        return FAIL(replacer->error, "the palette would be too long");
    outcome->index = (BlockIndex)box->palette_count++;
    outcome->fate =
        FATE_CHANGES | (is_related ? 0 : FATE_LOSES_WATER) |
        (old && block_names_share_entity(old->name, state->name) ? 0 : FATE_LOSES_ENTITY);
    replacer->tally->has_removed_light |=
        old && edition == EDITION_JAVA && block_shines(old) && !block_shines(state);
    return true;
}

static bool change_blocks(const Replacer *replacer, Box *box, Outcome *outcomes, uint8_t *fates,
                          bool *has_changed)
{
    const Selection *selection = replacer->replacement->selection;
    const bool takes_all = box_coverage(box, selection) == COVERS_ALL;
    const uint32_t count = box->palette_count;

    for (size_t i = 0; i < box_count(box); i++) {
        const uint32_t entry = MIN(box->indices[i], count);
        Outcome *outcome = &outcomes[entry];
        if (!outcome->matches ||
            (!takes_all && !selection_has_block(selection, box_position(box, i))))
            continue;
        if (!outcome->is_known &&
            !work_out(replacer, box, entry < count ? &box->palette[entry] : NULL, outcome))
            return false;
        replacer->tally->matched += fates[i] == 0;
        replacer->tally->left += fates[i] == 0 && outcome->has_no_new_name;
        replacer->tally->changed += outcome->fate & ~fates[i] & FATE_CHANGES;
        fates[i] |= outcome->fate | FATE_MATCHED;
        if (outcome->fate) {
            box->indices[i] = outcome->index;
            *has_changed = true;
        }
    }
    return true;
}

/* `*fates` is made when it is first needed. */
static bool replace_in_box(const Replacer *replacer, Box *box, uint8_t **fates)
{
    Volume *volume = replacer->volume;
    const BlockState *old = replacer->replacement->old;
    const uint32_t count = box->palette_count;
    Outcome *outcomes = arena_alloc_array(volume->arena, (size_t)count + 1, sizeof *outcomes);
    bool has_any = !old;
    bool has_changed = false;

    if (!outcomes)
        return FAIL_MEMORY(replacer->error);
    for (uint32_t i = 0; i <= count; i++) {
        outcomes[i] = (Outcome){
            !old || (i < count && block_fits(volume->format->edition, &box->palette[i], old))};
        has_any |= outcomes[i].matches;
    }
    if (!has_any || !volume_read_blocks(volume, box, replacer->error))
        return !has_any;
    BlockState *roomy = arena_alloc_array(volume->arena, 2 * (size_t)count + 2, sizeof *roomy);
    if (!*fates && (*fates = arena_alloc(volume->arena, box_count(box))))
        memset(*fates, 0, box_count(box));
    if (!roomy || !*fates)
        return FAIL_MEMORY(replacer->error);
    box->palette = memcpy(roomy, box->palette, count * sizeof *roomy);
    if (!change_blocks(replacer, box, outcomes, *fates, &has_changed))
        return false;
    if (!has_changed)
        return true;
    box->fates = *fates;
    if (box->is_variant)
        volume->boxes->fates = *fates;
    return palette_tidy(volume, box, count, replacer->error);
}

bool volume_replace(Volume *volume, const Replacement *replacement, ReplacementTally *tally,
                    Error *error)
{
    const Replacer replacer = {volume, replacement, tally, error};
    uint8_t *fates = NULL;

    for (Box *box = volume->boxes; box < volume->boxes + volume->count; box++) {
        if (!volume_read_palette(volume, box, error))
            return false;
        for (uint32_t i = 0; i < box->palette_count; i++)
            tally->has_met_new_name |= bytes_equal(box->palette[i].name, replacement->new->name);
    }
    for (Box *box = volume->boxes; box < volume->boxes + volume->count; box++) {
        fates = box->is_variant ? fates : NULL;
        if (box_coverage(box, replacement->selection) != COVERS_NONE &&
            !replace_in_box(&replacer, box, &fates))
            return false;
    }
    return true;
}

static bool is_read_back(Volume *again, Box *read, const Box *meant, Error *error)
{
    BlockIndex *partners = arena_alloc_array(again->arena, meant->palette_count, sizeof *partners);

    if (!partners || !volume_read_blocks(again, read, error))
        return !partners && FAIL_MEMORY(error);
    memset(partners, UINT8_MAX, meant->palette_count * sizeof *partners);
    for (size_t i = 0; i < box_count(meant); i++) {
        const BlockIndex wanted = meant->indices[i];
        const BlockIndex found = read->indices[i];
        if (wanted == NO_BLOCK ? found == NO_BLOCK : found != NO_BLOCK && partners[wanted] == found)
            continue;
        if (wanted == NO_BLOCK || found == NO_BLOCK ||
            !block_states_equal(again->format->edition, &meant->palette[wanted],
                                &read->palette[found]))
            return FAIL(error, "a block would not be stored as it was meant");
        partners[wanted] = found;
    }
    return true;
}

bool volume_write(Volume *volume, Edit *edit, const Place *root, ReplacementTally *tally,
                  Error *error)
{
    Volume again = {.root = root->tag,
                    .arena = volume->arena,
                    .dimension = volume->dimension,
                    .is_strict = true};

    if (volume->too_old)
        return FAIL(error, "%s", volume->too_old);
    if (!volume->format->write(volume, edit, root, &tally->entities_removed, error) ||
        !volume_open(&again, error))
        return false;
    if (again.count != volume->count)
        return FAIL(error, "the blocks would not be stored as they were meant");
    for (uint32_t i = 0; i < volume->count; i++)
        if (volume->boxes[i].fates &&
            !is_read_back(&again, &again.boxes[i], &volume->boxes[i], error))
            return false;
    return true;
}

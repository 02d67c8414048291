#include "game/block_colour.h"

#include "game/map.h"
#include "game/text_table.h"

#include <stdio.h>

enum { PLACES_TRIED = 4 };

static BlockColour apply_rules(Edition edition, Bytes name)
{
    for (Bytes rest = colours_text; rest.size > 0;) {
        Bytes mark = bytes_split(&rest, '\n');
        const Bytes colour = bytes_split(&mark, '\t');
        if (bytes_fit_any_pattern(name, bytes_split(&mark, '\t')) &&
            (edition == EDITION_BEDROCK || !bytes_are(mark, "bedrock")))
            return (BlockColour){map_colour_named(colour), bytes_are(mark, "clear")};
    }
    return (BlockColour){MAP_NO_COLOUR, false};
}

static BlockColour recall(ColourMemory *memory, Edition edition, Bytes name)
{
    const uint64_t hash = bytes_hash(name, BYTES_HASH_SEED + edition);
    size_t at = (size_t)(hash % REMEMBERED_COLOURS);

    for (int i = 0; i < PLACES_TRIED && memory->hashes[at] != hash && memory->hashes[at] != 0; i++)
        at = (at + 1) % REMEMBERED_COLOURS;
    if (memory->hashes[at] != hash) {
        memory->hashes[at] = hash;
        memory->colours[at] = apply_rules(edition, block_bare_name(name));
    }
    return memory->colours[at];
}

BlockColour block_colour(ColourMemory *memory, Edition edition, const BlockState *state)
{
    /* Older releases of Bedrock have wool[color=red] for red_wool. */
    const Tag *dye = edition == EDITION_BEDROCK ? block_property(state, bytes_of("color")) : NULL;
    char name[128];

    if (!dye || dye->type != TAG_STRING)
        return recall(memory, edition, block_short_name(state->name));
    snprintf(name, sizeof name, "%.*s_%.*s", BYTES_ARGS(tag_bytes(dye)),
             BYTES_ARGS(block_bare_name(state->name)));
    return recall(memory, edition, bytes_of(name));
}

#include "world/blocks/poi.h"

#include <stdio.h>

static bool drop_records(Edit *edit, const Place *section, const Box *box, Error *error)
{
    if (!tag_lookup_as(section->tag, "Records", TAG_LIST))
        return true;
    const Place records = place_of_key(section, "Records");
    for (uint32_t i = records.tag->count; i-- > 0;) {
        BlockPosition at;
        size_t index = 0;
        if (position_of_triple(tag_lookup(tag_item(records.tag, i), "pos"), &at) &&
            box_index_of(box, at, &index) && box->fates[index] & FATE_CHANGES &&
            !edit_remove(edit, &records, &i, 1, error))
            return false;
    }
    return true;
}

bool poi_invalidate(Edit *edit, const Place *chunk, const Volume *land, Error *error)
{
    const Place body =
        tag_lookup_as(chunk->tag, "Data", TAG_COMPOUND) ? place_of_key(chunk, "Data") : *chunk;

    if (!tag_lookup_as(body.tag, "Sections", TAG_COMPOUND))
        return true;
    const Place sections = place_of_key(&body, "Sections");
    for (const Box *box = land->boxes; box < land->boxes + land->count; box++) {
        char name[16];
        snprintf(name, sizeof name, "%d", box->corner.y >> 4);
        if (!box->fates || !tag_lookup_as(sections.tag, name, TAG_COMPOUND))
            continue;
        const Place section = place_of_key(&sections, name);
        if (!drop_records(edit, &section, box, error) ||
            !edit_put_key(edit, &section, "Valid", (Tag){.type = TAG_BYTE}, error))
            return false;
    }
    return true;
}

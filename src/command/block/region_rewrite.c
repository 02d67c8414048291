#include "command/block/region_rewrite.h"

#include "format/nbt/nbt.h"

/* A save takes a sealed chunk as it is, so this stands in for its reading back. */
static bool check_packed(Rewriter *rewriter, Document *draft, const Chunk *chunk, Error *error)
{
    Buffer *plain = &rewriter->packer.plain;
    Tag again;

    return chunk_inflate(chunk, draft->size_limit, plain, &(Wrapping){0}, error) &&
           nbt_read_compound(&draft->arena, buffer_bytes(plain), &again, &(size_t){0}, error) &&
           (tag_identical(&again, &draft->root) ||
            FAIL(error, "it would not read back as it was written"));
}

bool rewrite_chunk(RegionRewrite *rewrite, Rewriter *rewriter, const Document *region,
                   unsigned slot, const Tag *own, const Tag *contents, DraftEditor *editor,
                   void *context, Error *error)
{
    Document draft = {*contents,
                      {.tag = &draft.root},
                      .text = region->text,
                      .rules = &tree_rules,
                      .size_limit = region->size_limit,
                      .is_extended = region->is_extended};
    Edit edit = edit_begin(&draft);
    Chunk *chunk = &rewrite->chunks[slot];
    Buffer *payload = &rewrite->payloads[slot];
    bool ok = own->type == TAG_SEALED ||
              tag_copy(&draft.arena, contents, region->text, region->text, &draft.root, error);

    rewriter->packer.is_bulk = true;
    draft.root.origin = own->origin;
    ok = ok && editor(&edit, &draft.top, context, error);
    if (ok && !edit_is_empty(&edit)) {
        ok = chunk_pack(&rewriter->packer, region, &draft.root, chunk, payload, error);
        if (payload->size == 0) /* this takes back an unsaved edit */
            buffer_put_bytes(payload, chunk->payload);
        chunk->payload = buffer_bytes(payload);
        ok = ok && buffer_ok(payload, error) && check_packed(rewriter, &draft, chunk, error);
    }
    buffer_free(&edit.transaction.changes);
    arena_free(&draft.arena);
    return ok || FAIL_WITHIN(error, "chunk %.*s", BYTES_ARGS(tag_name(own)));
}

bool rewrite_is_empty(const RegionRewrite *rewrite)
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        if (rewrite->payloads[slot].size > 0)
            return false;
    return true;
}

/* A chunk that someone has open stays open, and shows what has changed in it. */
static bool assign_unsealed(Edit *edit, const Place *place, const Tag *sealed, Error *error)
{
    Document *document = edit->document;
    Tag chunk = *sealed;
    return document_unseal(document, &chunk, error) && edit_assign(edit, place, chunk, error);
}

/* One new array of chunks is the least that undo can keep. */
bool rewrite_apply(RegionRewrite *rewrite, GroupEdit *group, Edit *edit, Error *error)
{
    Document *document = edit->document;
    const Tag *root = &document->root;
    Chunk chunks[REGION_SLOTS];
    uint32_t indices[REGION_SLOTS];
    Tag tags[REGION_SLOTS];
    size_t count = 0;
    Tag rebuilt;

    for (uint32_t i = 0; i < root->count; i++) {
        unsigned slot = 0;
        if (region_slot_of_name(region_of(document), tag_name(tag_item(root, i)), &slot) &&
            rewrite->payloads[slot].size > 0) {
            chunks[count] = rewrite->chunks[slot];
            indices[count++] = i;
        }
    }
    if (!group_edit_adopt(group, document, chunks, count, tags, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const Place place = place_item(&document->top, indices[i]);
        tag_set_name(&tags[i], tag_name(place.tag));
        if (place.tag->type != TAG_SEALED && !assign_unsealed(edit, &place, &tags[i], error))
            return false;
    }
    if (!tag_make_container(&document->arena, TAG_COMPOUND, tag_items(root), root->count, &rebuilt,
                            error))
        return false;
    for (size_t i = 0; i < count; i++) {
        edit_claim(edit, &tags[i]);
        if (tag_item(&rebuilt, indices[i])->type == TAG_SEALED)
            *tag_item(&rebuilt, indices[i]) = tags[i];
    }
    return edit_refill(edit, &document->top, rebuilt, error);
}

void rewrite_clear(RegionRewrite *rewrite)
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        buffer_free(&rewrite->payloads[slot]);
}

void rewriter_free(Rewriter *rewriter)
{
    chunk_packer_free(&rewriter->packer);
    workspace_free(&rewriter->reading);
}

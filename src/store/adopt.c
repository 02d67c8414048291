#include "store/adopt.h"

#include "format/region/region.h"
#include "song/song.h"

/* Chunks go by slot: a region under another name may not know where it lies. */
static bool name_as_in(const Document *document, Document *source, Error *error)
{
    for (uint32_t i = 0; i < source->root.count; i++) {
        Tag *chunk = &source->root.items[i];
        const ChunkName name =
            chunk_name(region_slot_position(region_of(document), chunk->origin - 1U));
        if (!tag_copy_name(&source->arena, chunk, bytes_of(name.text), error))
            return false;
    }
    return true;
}

static bool adopt_chunk(Edit *edit, Document *source, Tag *chunk, bool *is_whole, Error *error)
{
    Document *document = edit->document;
    Tag *own = tag_child(&document->root, tag_name(chunk));
    Tag copy;

    if (own && tag_identical(own, chunk))
        return true;
    if (!document_unseal(source, chunk, error)) {
        document_notice(document, "left out damaged chunk %.*s: %s", BYTES_ARGS(tag_name(chunk)),
                        error->message);
        *is_whole = false;
        return error->kind == ERROR_INVALID;
    }
    if (!tag_copy(&document->arena, chunk, source->text, document->text, &copy, error))
        return false;
    if (!own)
        return edit_insert(edit, &document->top, document->root.count, copy, error);
    const Place place = place_of_child(&document->top, own);
    return (document_unseal(document, own, error) || error->kind == ERROR_INVALID) &&
           edit_assign(edit, &place, copy, error);
}

static bool adopt_region(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    const Document *document = edit->document;
    uint32_t gone[REGION_SLOTS];
    size_t count = 0;

    if (!name_as_in(document, source, error))
        return false;
    for (uint32_t i = 0; i < document->root.count; i++)
        if (!tag_child(&source->root, tag_name(&document->root.items[i])))
            gone[count++] = i;
    if (!edit_remove(edit, &document->top, gone, count, error))
        return false;
    for (uint32_t i = 0; i < source->root.count; i++)
        if (!adopt_chunk(edit, source, &source->root.items[i], is_whole, error))
            return false;
    return true;
}

bool adopt_contents(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    Document *document = edit->document;
    Tag root;

    if (document_is_region(document) != document_is_region(source) ||
        document_is_song(document) != document_is_song(source))
        return FAIL(error, "that is another kind of file");
    if (source->storage.has_many_roots && !document->storage.has_many_roots &&
        document->storage.format == FORMAT_NBT)
        return FAIL(error, "that has several roots, and this file now has one");
    if (document_is_region(document))
        return adopt_region(edit, source, is_whole, error);
    edit->allows_extended = true;
    if (!tag_copy(&document->arena, &source->root, source->text, document->text, &root, error))
        return false;
    if (document_is_song(document)) /* replaced whole, so that its oddities are not judged */
        return (song_first_custom(document) == song_first_custom(source) ||
                edit_overwrite(edit, &document->first_custom_instrument,
                               source->first_custom_instrument, error)) &&
               edit_replace(edit, &document->top, root, error);
    if (document->storage.has_many_roots && !source->storage.has_many_roots &&
        source->storage.format == FORMAT_NBT) {
        const Tag only = root;
        if (!tag_make_container(&document->arena, TAG_LIST, &only, 1, &root, error))
            return false;
    }
    return edit_assign(edit, &document->top, root, error) &&
           edit_rename(edit, &document->top, tag_name(&root), error);
}

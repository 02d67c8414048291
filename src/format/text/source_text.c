#include "format/text/source_text.h"

bool source_text_keep(Document *document, Buffer *text, size_t places, Error *error)
{
    if (places <= LAST_ORIGIN && text->size <= MAX_COUNT)
        document->source_text =
            (Tag){.type = TAG_BYTE_ARRAY, .data = text->data, .count = (uint32_t)text->size};
    return document_keep(document, text, error);
}

Bytes source_text_of(const Document *document, Format format)
{
    return document->storage && document->storage->format == format
               ? tag_bytes(&document->source_text)
               : (Bytes){0};
}

/* `model` is NULL for a tag that the text does not have. */
static bool copy_origins(Edit *edit, Tag *tag, const Tag *model, Error *error)
{
    Tag numbered = *tag;

    tag_set_origin(&numbered, model ? model->origin : 0);
    if (numbered.origin != tag->origin && !edit_overwrite(edit, tag, numbered, error))
        return false;
    const bool is_in_step = model && model->type == tag->type && model->count == tag->count;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++)
        if (!copy_origins(edit, tag_item(tag, i), is_in_step ? tag_item(model, i) : NULL, error))
            return false;
    return true;
}

bool source_text_replace(Edit *edit, Bytes text, const Tag *root, Error *error)
{
    Document *document = edit->document;
    Tag kept;

    if (edit_is_empty(edit) && bytes_equal(text, tag_bytes(&document->source_text)) &&
        history_revision(&document->history) == 0)
        return true;
    return tag_make_bytes(&document->arena, TAG_BYTE_ARRAY, text, &kept, error) &&
           edit_overwrite(edit, &document->source_text, kept, error) &&
           copy_origins(edit, &document->root, root, error);
}

bool source_text_is_right(Document *document, const Tag *root)
{
    Document copy = {*root, {.tag = &copy.root}, .text = TEXT_UTF8, .rules = &tree_rules};
    return verify_same_tags(&(Verification){document, NULL, &copy}, &(Error){0});
}

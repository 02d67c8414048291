#include "format/text/snbt_excerpt.h"

#include "format/text/snbt_file.h"
#include "format/text/source_text.h"

static const Tag *find_counterpart(const Tag *root, const Place *place)
{
    const Tag *parent = place->parent ? find_counterpart(root, place->parent) : NULL;
    if (!place->parent)
        return root;
    return parent && tag_has_items(parent) && place->index < parent->count
               ? tag_item(parent, place->index)
               : NULL;
}

bool excerpt_take(Excerpt *excerpt, Document *document, const Place *place, Buffer *draft,
                  Error *error)
{
    SnbtSourceText source;
    const bool ok = snbt_file_splice(document, &excerpt->file, &source, error);
    const Bytes text = buffer_bytes(&excerpt->file);
    const Tag *tag = text.size > 0 && place->tag ? find_counterpart(&source.root, place) : NULL;
    const SnbtSpan *span = tag ? snbt_source_span(&source, tag->origin) : NULL;

    if (span && span->body && span->value.type == tag->type && span->value.count == tag->count &&
        tag_items(&span->value) == tag_items(tag)) {
        const bool is_whole = !place->parent && span->key_end == span->start;
        excerpt->is_ftb = source.is_ftb;
        excerpt->start = is_whole ? 0 : span->value_start;
        excerpt->end = is_whole ? text.size : span->end;
        buffer_put_bytes(draft,
                         text_last_margin(bytes_slice(text, 0, excerpt->start), &(Bytes){0}));
        buffer_put_bytes(draft, bytes_slice(text, excerpt->start, excerpt->end));
        buffer_repeat(draft, '\n', !is_whole);
    }
    snbt_source_free(&source);
    return ok;
}

static bool ends_in_comment(Bytes draft)
{
    Arena arena = {0};
    SnbtReader reader = {&arena, {TEXT_UTF8, false}, SNBT_FILE, .text = draft};

    snbt_read(&reader, NULL, &(Tag){0}, &(Error){0});
    arena_free(&arena);
    return reader.at < draft.size;
}

bool excerpt_put_back(const Excerpt *excerpt, Edit *edit, Bytes draft, Error *error)
{
    const Bytes file = buffer_bytes(&excerpt->file);
    const bool is_whole = excerpt->start == 0 && excerpt->end == file.size;
    Buffer text = {0};
    SnbtSourceText source = {0};

    buffer_put_bytes(&text, bytes_slice(file, 0, excerpt->start));
    buffer_put_bytes(&text, is_whole ? draft : bytes_trim(draft));
    buffer_repeat(&text, '\n', !is_whole && ends_in_comment(bytes_trim(draft)));
    buffer_put_bytes(&text, bytes_from(file, excerpt->end));
    const bool ok = buffer_ok(&text, error) &&
                    snbt_source_read(&source, buffer_bytes(&text), error) &&
                    source_text_replace(edit, source.text, &source.root, error);
    snbt_source_free(&source);
    buffer_free(&text);
    return ok;
}

#include "game/component.h"

#include "model/snbt.h"

enum { ENOUGH_TEXT = 300 };

/* Leaves out the old formatting codes: a section sign and a letter. */
static void put_plain(Buffer *out, Bytes text, TextEncoding encoding)
{
    for (TextReader reader = text_reader(text_head(text, ENOUGH_TEXT), encoding);
         reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c == 0xa7 && reader.rest.size > 0)
            text_next(&reader);
        else if (character_is_safe(c) || c == '\n')
            text_put(out, c == '\n' ? ' ' : c, TEXT_UTF8);
        else
            text_put_escape(out, c);
    }
}

static void put_words(Buffer *out, const Tag *tag, TextEncoding encoding, size_t end)
{
    static const char *const parts[] = {"", "text", "translate", "keybind", "raw", "extra"};
    if (!tag || out->size >= end)
        return;
    if (tag->type == TAG_STRING)
        put_plain(out, tag_bytes(tag), encoding);
    for (uint32_t i = 0; tag->type == TAG_LIST && i < tag->count && out->size < end; i++)
        put_words(out, tag_item(tag, i), encoding, end);
    for (size_t i = 0; tag->type == TAG_COMPOUND && i < COUNT_OF(parts); i++)
        put_words(out, tag_child(tag, bytes_of(parts[i])), encoding, end);
}

void component_put_text(Buffer *out, const Tag *component, Dialect dialect)
{
    const size_t end = out->size + ENOUGH_TEXT;
    if (component->type != TAG_STRING) {
        put_words(out, component, dialect.text, end);
        return;
    }
    /* JSON is close enough to SNBT for its reader. */
    const Bytes text = tag_bytes(component);
    Arena arena = {0};
    SnbtReader reader = {&arena, {TEXT_UTF8, false}, SNBT_FILE, .text = text};
    Tag parsed;
    Error ignored;
    if (is_one_of(bytes_at(text, 0), "{[\"") && snbt_read_all(&reader, NULL, &parsed, &ignored))
        put_words(out, &parsed, TEXT_UTF8, end);
    else if (bytes_find(text, bytes_of("\xc2\xa7")) != SIZE_MAX)
        put_plain(out, text, dialect.text);
    arena_free(&arena);
}

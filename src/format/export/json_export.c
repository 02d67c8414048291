/*
 * Plain JSON, for jq. Types are dropped, so it cannot be read back. Longs keep every digit. NaN and
 * the infinities become strings, and bytes that are not text U+FFFD.
 */
#include "format/export/exporter.h"

#include "model/scalar.h"

#include <math.h>

enum { INDENT = 2, REPLACEMENT_CHARACTER = 0xfffd };

static void put_string(Buffer *out, Bytes text, TextEncoding encoding)
{
    buffer_put(out, '"');
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c == '"' || c == '\\')
            buffer_put(out, '\\');
        if (c >= RAW_BYTE || is_surrogate(c))
            text_put(out, REPLACEMENT_CHARACTER, TEXT_UTF8);
        else if (character_is_safe(c))
            text_put(out, c, TEXT_UTF8);
        else if (c == '\n' || c == '\t')
            text_put_escape(out, c);
        else
            buffer_printf(out, "\\u%04x", c);
    }
    buffer_put(out, '"');
}

static void put_scalar(Buffer *out, const Tag *tag, Dialect dialect)
{
    const bool is_quoted = !scalar_is_plain_number(tag);
    buffer_repeat(out, '"', is_quoted);
    if (tag_kind(tag) == KIND_REAL && isnan(tag_real(tag)))
        buffer_puts(out, "NaN");
    else
        scalar_put(out, tag, dialect);
    buffer_repeat(out, '"', is_quoted);
}

static void put_value(Buffer *out, const Tag *tag, Dialect dialect, size_t level)
{
    if (tag->type == TAG_STRING) {
        put_string(out, tag_bytes(tag), dialect.text);
        return;
    }
    if (tag_kind(tag) < KIND_ARRAY) {
        put_scalar(out, tag, dialect);
        return;
    }
    const bool is_object = tag->type == TAG_COMPOUND;
    const bool spreads = tag->count > 0 && !type_is_number(tag_element_type(tag));
    const bool unwraps = tag_is_mixed_list(tag);
    buffer_put(out, is_object ? '{' : '[');
    for (uint32_t i = 0; i < tag->count && !out->failed; i++) {
        const Tag item = tag_element(tag, i);
        const Tag *inner = unwraps ? tag_unwrap(&item) : NULL;
        buffer_repeat(out, ',', i > 0);
        buffer_repeat(out, '\n', spreads);
        buffer_repeat(out, ' ', spreads ? (level + 1) * INDENT : i > 0);
        if (is_object) {
            put_string(out, tag_name(&item), dialect.text);
            buffer_puts(out, ": ");
        }
        put_value(out, inner ? inner : &item, dialect, level + 1);
    }
    buffer_repeat(out, '\n', spreads);
    buffer_repeat(out, ' ', spreads ? level * INDENT : 0);
    buffer_put(out, is_object ? '}' : ']');
}

static bool write_tag(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    (void)error;
    put_value(out, tag, document_dialect(request->document), 0);
    buffer_put(out, '\n');
    return true;
}

const Exporter json_exporter = {"json", "plain JSON, without the types", "json",
                                .write_tag = write_tag};

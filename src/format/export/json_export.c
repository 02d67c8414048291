/*
 * Plain JSON, for jq. Types are dropped, so only an import reads it back. Longs keep every digit.
 * NaN and the infinities become strings, and bytes that are not text U+FFFD.
 */
#include "format/export/exporter.h"

#include "format/json/json.h"
#include "model/scalar.h"

#include <math.h>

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
        json_put_string(out, tag_bytes(tag), dialect.text);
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
        if (spreads)
            json_start_line(out, level + 1);
        buffer_repeat(out, ' ', !spreads && i > 0);
        if (is_object) {
            json_put_string(out, tag_name(&item), dialect.text);
            buffer_puts(out, ": ");
        }
        put_value(out, inner ? inner : &item, dialect, level + 1);
    }
    if (spreads)
        json_start_line(out, level);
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
                                .write_tag = write_tag, .reserves_extension = true};

static bool write_typed(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    (void)error;
    typed_json_put(out, tag, request->document->text);
    return true;
}

const Exporter typed_json_exporter = {
    "typed-json", "JSON with the types, which can be opened again", .write_tag = write_typed};

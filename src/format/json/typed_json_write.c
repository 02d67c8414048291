#include "format/json/json.h"

#include "base/number.h"
#include "model/scalar.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    Buffer *out;
    TextEncoding encoding;
} Writer;

const char *typed_json_type_name(TagType type)
{
    return type == TAG_BYTE_ARRAY   ? "byteArray"
           : type == TAG_INT_ARRAY  ? "intArray"
           : type == TAG_LONG_ARRAY ? "longArray"
                                    : type_table[type].name;
}

static void put_text(const Writer *writer, Bytes text)
{
    if (json_can_hold(text, writer->encoding)) {
        json_put_string(writer->out, text, writer->encoding);
        return;
    }
    buffer_puts(writer->out, "{\"bytes\": \"");
    buffer_put_hex(writer->out, text);
    buffer_puts(writer->out, "\"}");
}

/* Nothing is a number that a program with only doubles would change. */
static void put_scalar(Buffer *out, const Tag *tag)
{
    const bool is_quoted = !scalar_is_plain_number(tag) || tag->type == TAG_ULONG;

    buffer_repeat(out, '"', is_quoted);
    if (tag->type == TAG_LONG)
        buffer_printf(out, "[%" PRId64 ", %" PRId64 "]", sign_extend(tag->bits >> 32, 4),
                      sign_extend(tag->bits, 4));
    else if (tag_kind(tag) == KIND_REAL && !is_quoted)
        number_put_real(out, tag_real(tag), PRECISION_DOUBLE, REAL_PYTHON);
    else
        scalar_put(out, tag, (Dialect){0});
    buffer_repeat(out, '"', is_quoted);
}

static void put_type(Buffer *out, TagType type)
{
    if (typed_json_type_name(type))
        buffer_printf(out, "{\"type\": \"%s\", ", typed_json_type_name(type));
    else
        buffer_printf(out, "{\"type\": %d, ", type);
}

static void put_value(const Writer *writer, const Tag *tag, size_t level);

typedef enum { NAME_LEFT_OUT, NAME_INSIDE } Naming;

static void put_tag(const Writer *writer, const Tag *tag, Naming naming, size_t level)
{
    put_type(writer->out, tag->type);
    if (naming == NAME_INSIDE) {
        buffer_puts(writer->out, "\"name\": ");
        put_text(writer, tag_name(tag));
        buffer_puts(writer->out, ", ");
    }
    buffer_puts(writer->out, "\"value\": ");
    put_value(writer, tag, level);
    buffer_put(writer->out, '}');
}

/* An object holds a key only once, and only text. */
static bool fits_object(const Writer *writer, const Tag *compound)
{
    bool *is_shadowed = calloc((size_t)compound->count + 1, sizeof *is_shadowed);
    bool fits = is_shadowed && tag_find_shadowed(compound, is_shadowed, &(Error){0});

    for (uint32_t i = 0; fits && i < compound->count; i++)
        fits = !is_shadowed[i] && json_can_hold(tag_name(tag_item(compound, i)), writer->encoding);
    free(is_shadowed);
    return fits;
}

static void put_container(const Writer *writer, const Tag *tag, size_t level)
{
    Buffer *out = writer->out;
    const bool is_object = tag->type == TAG_COMPOUND && fits_object(writer, tag);
    const bool spreads = tag->count > 0 && !type_is_number(tag_element_type(tag));

    buffer_put(out, is_object ? '{' : '[');
    for (uint32_t i = 0; i < tag->count && !out->failed; i++) {
        const Tag item = tag_element(tag, i);
        buffer_repeat(out, ',', i > 0);
        if (spreads)
            json_start_line(out, level + 1);
        buffer_repeat(out, ' ', !spreads && i > 0);
        if (is_object) {
            put_text(writer, tag_name(&item));
            buffer_puts(out, ": ");
        }
        if (tag->type == TAG_COMPOUND)
            put_tag(writer, &item, is_object ? NAME_LEFT_OUT : NAME_INSIDE, level + 1);
        else
            put_value(writer, &item, level + 1);
    }
    if (spreads)
        json_start_line(out, level);
    buffer_put(out, is_object ? '}' : ']');
}

static void put_value(const Writer *writer, const Tag *tag, size_t level)
{
    if (tag->type == TAG_STRING) {
        put_text(writer, tag_bytes(tag));
    } else if (tag_kind(tag) < KIND_ARRAY) {
        put_scalar(writer->out, tag);
    } else if (tag->type == TAG_LIST) {
        put_type(writer->out, tag->item_type);
        buffer_puts(writer->out, "\"value\": ");
        put_container(writer, tag, level);
        buffer_put(writer->out, '}');
    } else {
        put_container(writer, tag, level);
    }
}

void typed_json_put(Buffer *out, const Tag *tag, TextEncoding encoding)
{
    put_tag(&(Writer){out, encoding}, tag, NAME_INSIDE, 0);
    buffer_put(out, '\n');
}

bool typed_json_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    Buffer text = {0};

    typed_json_put(&text, &document->root, document->text);
    text_file_encode(&out->bytes, buffer_bytes(&text), storage->text.form);
    const bool ok = buffer_ok(&text, error);
    buffer_free(&text);
    return ok;
}

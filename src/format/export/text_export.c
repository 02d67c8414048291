/* The listing that NBT's documentation uses: TAG_Compound('name'): 2 entries. */
#include "format/export/exporter.h"

#include "model/scalar.h"
#include "model/value.h"

enum { INDENT = 2 };

static void put_quoted(Buffer *out, Bytes text, Dialect dialect)
{
    buffer_put(out, '\'');
    text_put_safe(out, text, dialect.text);
    buffer_put(out, '\'');
}

static void put_tag(Buffer *out, const Tag *tag, const Tag *parent, Dialect dialect, size_t level)
{
    buffer_repeat(out, ' ', level * INDENT);
    buffer_printf(out, "%s(", type_table[tag->type].long_name);
    if (!parent || parent->type == TAG_COMPOUND || tag->name_size > 0)
        put_quoted(out, tag_name(tag), dialect);
    else
        buffer_puts(out, "None");
    buffer_puts(out, "): ");

    if (tag->type == TAG_STRING)
        put_quoted(out, tag_bytes(tag), dialect);
    else if (tag->type == TAG_IMAGE)
        value_put_brief(out, tag, dialect);
    else if (tag_kind(tag) == KIND_ARRAY)
        buffer_printf(out, "[%u %s%s]", tag->count, type_name(tag_element_type(tag)),
                      plural(tag->count));
    else if (tag_has_items(tag))
        buffer_printf(out, "%u %s", tag->count, tag->count == 1 ? "entry" : "entries");
    else
        scalar_put(out, tag, dialect);
    buffer_put(out, '\n');
    if (!tag_has_items(tag))
        return;

    buffer_repeat(out, ' ', level * INDENT);
    buffer_puts(out, "{\n");
    for (uint32_t i = 0; i < tag->count && !out->failed; i++)
        put_tag(out, tag_item(tag, i), tag, dialect, level + 1);
    buffer_repeat(out, ' ', level * INDENT);
    buffer_puts(out, "}\n");
}

static bool write_tag(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    (void)error;
    put_tag(out, tag, NULL, document_dialect(request->document), 0);
    return true;
}

const Exporter text_exporter = {"text", "the listing of NBT's documentation",
                                .write_tag = write_tag};

#include "model/snbt.h"

#include "model/lazy.h"
#include "model/scalar.h"

typedef struct {
    Buffer *out;
    const SnbtStyle *style;
    size_t level;
} Writer;

static void write_value(Writer *writer, const Tag *tag);

static bool is_full(const Writer *writer)
{
    return writer->out->failed ||
           (writer->style->limit > 0 && writer->out->size >= writer->style->limit);
}

static void write_string(Buffer *out, Bytes text, char quote, const SnbtStyle *style)
{
    if (style->fidelity == SNBT_BARE) {
        text_put_safe(out, text, style->dialect.text);
        return;
    }
    const bool is_ftb = style->layout >= SNBT_FTB;
    if (is_ftb || quote)
        text_put_between(out, text, style->dialect.text, quote ? quote : '"',
                         is_ftb ? ESCAPING_LEAST : ESCAPING_UNSAFE);
    else
        text_put_quoted(out, text, style->dialect.text,
                        style->fidelity == SNBT_EXACT ? QUOTE_EXACT : QUOTE_GAME);
}

void snbt_write_key(Buffer *out, Bytes key, const SnbtStyle *style)
{
    size_t bare = 0;
    while (snbt_is_bare(bytes_at(key, bare)))
        bare++;
    if (bare > 0 && bare == key.size && !style->key_quote)
        buffer_put_bytes(out, key);
    else
        write_string(out, key, style->key_quote, style);
}

static void start_line(Writer *writer)
{
    const uint8_t indent = writer->style->indent;
    if (writer->style->line_start.size > 0)
        buffer_put_bytes(writer->out, writer->style->line_start);
    else
        buffer_put(writer->out, '\n');
    buffer_repeat(writer->out, indent ? ' ' : '\t', writer->level * MAX(indent, 1U));
}

/* `array` is the type of the array that holds it, or TAG_END. */
static void write_scalar(Writer *writer, const Tag *tag, TagType array)
{
    Buffer *out = writer->out;
    const SnbtStyle *style = writer->style;

    if (style->fidelity == SNBT_BARE) {
        scalar_put(out, tag, style->dialect);
        return;
    }
    if (tag->is_boolean && tag->bits <= 1 && style->fidelity != SNBT_FOR_GAME) {
        buffer_puts(out, tag->bits ? "true" : "false");
        return;
    }
    const bool is_quoted =
        tag_kind(tag) == KIND_REAL ? scalar_is_unusual_nan(tag) : !scalar_is_plain_number(tag);
    const bool is_call = array == TAG_END && (is_quoted || type_is_extended(tag->type));
    if (is_call)
        buffer_printf(out, "%s(", type_name(tag->type));
    if (is_quoted)
        buffer_put(out, '"');
    scalar_put(out, tag, style->dialect);

    const char suffix = type_table[tag->type].suffix;
    if (is_quoted) {
        buffer_put(out, '"');
    } else if (suffix && !type_is_extended(array)) {
        if (tag->integer < 0 && type_is_unsigned(tag->type, style->dialect))
            buffer_put(out, array ? 'U' : 'u');
        buffer_put(out, array == TAG_BYTE_ARRAY && style->layout < SNBT_FTB ? 'B' : suffix);
    }
    if (is_call)
        buffer_put(out, ')');
}

typedef enum {
    SPREAD_NONE,  /* [1, 2] */
    SPREAD_LINES, /* one child to a line, indented */
    SPREAD_HUG,   /* [{ and }] share lines */
} Spread;

static Spread choose_spread(const Tag *tag, SnbtLayout layout)
{
    if (layout == SNBT_COMPACT || tag->count == 0)
        return SPREAD_NONE;
    if (tag->type == TAG_COMPOUND)
        return SPREAD_LINES;
    if (layout == SNBT_PRETTY)
        return type_is_number(tag_element_type(tag)) ? SPREAD_NONE : SPREAD_LINES;
    if (layout == SNBT_OLD_FTB)
        return tag->item_type == TAG_COMPOUND ? SPREAD_HUG : SPREAD_LINES;
    return tag->count == 1 ? SPREAD_NONE : SPREAD_LINES;
}

static void write_child(Writer *writer, const Tag *parent, uint32_t index, bool unwraps)
{
    if (parent->type == TAG_COMPOUND) {
        snbt_write_key(writer->out, tag_name(tag_item(parent, index)), writer->style);
        buffer_put(writer->out, ':');
        if (writer->style->layout != SNBT_COMPACT)
            buffer_put(writer->out, ' ');
    } else if (parent->type != TAG_LIST) {
        const Tag element = tag_element(parent, index);
        write_scalar(writer, &element, parent->type);
        return;
    }
    const Tag *inner = unwraps ? tag_unwrap(tag_item(parent, index)) : NULL;
    write_value(writer, inner ? inner : tag_item(parent, index));
}

static void write_container(Writer *writer, const Tag *tag)
{
    Buffer *out = writer->out;
    const SnbtLayout layout = writer->style->layout;
    const Spread spread = writer->style->is_one_line ? SPREAD_NONE : choose_spread(tag, layout);
    const bool is_padded = writer->style->pads_braces && spread == SPREAD_NONE &&
                           tag->type == TAG_COMPOUND && tag->count > 0;
    const bool has_prefix = type_table[tag->type].suffix && writer->style->fidelity != SNBT_BARE;
    const bool unwraps = tag_is_mixed_list(tag);

    buffer_put(out, tag->type == TAG_COMPOUND ? '{' : '[');
    if (has_prefix) {
        buffer_put(out, type_table[tag->type].suffix);
        buffer_put(out, ';');
    }
    writer->level += spread == SPREAD_LINES;
    for (uint32_t i = 0; i < tag->count && !is_full(writer); i++) {
        if (i > 0 && (layout != SNBT_FTB || spread == SPREAD_NONE))
            buffer_put(out, ',');
        if (spread == SPREAD_LINES || (spread == SPREAD_HUG && i > 0))
            start_line(writer);
        else if (layout != SNBT_COMPACT && (i > 0 || has_prefix || is_padded))
            buffer_put(out, ' ');
        write_child(writer, tag, i, unwraps);
    }
    writer->level -= spread == SPREAD_LINES;
    if (spread == SPREAD_LINES)
        start_line(writer);
    else if (is_padded || (layout == SNBT_FTB && tag->count == 0))
        buffer_put(out, ' ');
    buffer_put(out, tag->type == TAG_COMPOUND ? '}' : ']');
}

static bool write_compound(const Tag *compound, void *writer)
{
    write_container(writer, compound);
    return true;
}

static void write_value(Writer *writer, const Tag *tag)
{
    Buffer *out = writer->out;
    const SnbtStyle *style = writer->style;

    if (tag->type == TAG_COMPOUND) {
        lazy_visit(tag, write_compound, writer);
    } else if (tag->type == TAG_STRING) {
        write_string(out, style->limit ? text_head(tag_bytes(tag), style->limit) : tag_bytes(tag),
                     style->quote, style);
    } else if (tag->type == TAG_SEALED) {
        buffer_puts(out, "{...}");
    } else if (tag_kind(tag) < KIND_ARRAY) {
        write_scalar(writer, tag, TAG_END);
    } else if (tag->type == TAG_LIST && tag->count == 0 && tag->item_type != TAG_END &&
               (style->fidelity == SNBT_EXACT || type_is_extended(tag->item_type))) {
        if (type_table[tag->item_type].name)
            buffer_printf(out, "list(%s)", type_name(tag->item_type));
        else
            buffer_printf(out, "list(%d)", tag->item_type);
    } else if (type_is_extended(tag->type) && style->fidelity != SNBT_BARE) {
        buffer_printf(out, "%s(", type_name(tag->type));
        write_container(writer, tag);
        buffer_put(out, ')');
    } else {
        write_container(writer, tag);
    }
}

void snbt_write(Buffer *out, const Tag *tag, const SnbtStyle *style)
{
    Writer writer = {out, style, 0};
    write_value(&writer, tag);
}

void snbt_write_compact(Buffer *out, const Tag *tag, Dialect dialect)
{
    snbt_write(out, tag, &(SnbtStyle){.dialect = dialect});
}

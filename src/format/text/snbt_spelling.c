#include "format/text/snbt_spelling.h"

#include "base/number.h"
#include "model/literal.h"
#include "model/scalar.h"

static bool is_bare_word(Bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (!snbt_is_bare(text.data[i]))
            return false;
    return text.size > 0;
}

static char quote_of(Bytes spelled)
{
    return (char)(is_one_of(bytes_at(spelled, 0), "\"'") ? spelled.data[0] : 0);
}

static const SnbtSpan *key_model(const Surroundings *around)
{
    const SnbtSpan *own = around->own;
    const SnbtSpan *holder = own ? snbt_source_span(around->source, own->parent) : NULL;
    return own && own->key_end > own->start && (!holder || holder->value.type == around->container)
               ? own
               : around->neighbour;
}

/* Only quotes that were not needed show a habit. */
static char key_quote_of(const Surroundings *around, const SnbtSpan *model)
{
    return (char)(model && is_bare_word(tag_name(&model->value))
                      ? quote_of(span_key(around->source, model))
                      : 0);
}

void spelling_put_key(Buffer *out, const Surroundings *around, Bytes name, uint32_t index)
{
    const SnbtSpan *model =
        around->container == TAG_COMPOUND ? key_model(around) : around->neighbour;
    const Bytes colon = model ? span_after_key(around->source, model) : (Bytes){0};
    SnbtStyle style = *around->style;

    if (around->container != TAG_COMPOUND && colon.size == 0)
        return;
    style.key_quote = key_quote_of(around, model);
    if (around->container != TAG_COMPOUND)
        number_put_unsigned(out, index);
    else if (model && model == around->own && bytes_equal(name, tag_name(&model->value)))
        buffer_put_bytes(out, span_key(around->source, model));
    else
        snbt_write_key(out, name, &style);
    if (colon.size > 0 && (model == around->own || !has_line_end(colon)))
        buffer_put_bytes(out, colon);
    else
        buffer_puts(out, style.layout == SNBT_COMPACT ? ":" : ": ");
}

static bool stays_string_without_quotes(Bytes text)
{
    return is_bare_word(text) && (is_letter(text.data[0]) || text.data[0] == '_') &&
           !bytes_fit_any_pattern(text, bytes_of("true false NaN* Infinity*"));
}

static void put_string(Buffer *out, const Surroundings *around, const SnbtSpan *model,
                       const Tag *value)
{
    const Bytes spelled = model ? span_value(around->source, model) : (Bytes){0};
    SnbtStyle style = *around->style;

    if (model && is_bare_word(spelled) && stays_string_without_quotes(tag_bytes(value))) {
        buffer_put_bytes(out, tag_bytes(value));
        return;
    }
    if (model &&
        (model == around->own || bytes_find(tag_bytes(&model->value), bytes_of("\"")) == SIZE_MAX))
        style.quote = quote_of(spelled);
    snbt_write(out, value, &style);
}

static void put_number(Buffer *out, const Surroundings *around, const SnbtSpan *model, Tag value)
{
    const size_t start = out->size;
    const bool is_element = type_info(around->container)->kind == KIND_ARRAY;
    Literal old;
    Literal new;

    value.is_boolean |= model && model->value.is_boolean && around->container != TAG_COMPOUND;
    snbt_write(out, &value, around->style);
    if (!model || out->failed || !literal_scan(span_value(around->source, model), &old) ||
        !literal_scan(bytes_from(buffer_bytes(out), start), &new) || new.suffix == TAG_END ||
        new.signedness != SIGN_UNSTATED)
        return;
    if (old.suffix == value.type)
        out->data[out->size - 1] = old.token.data[old.token.size - 1];
    else if (old.suffix == TAG_END && (is_element || value.type == TAG_DOUBLE))
        out->size--;
}

static void put_container(Buffer *out, const Surroundings *around, const SnbtSpan *model,
                          const Tag *value)
{
    const SnbtSpan *shown = model && model->body && model->value.count > 0 ? model : NULL;
    const SnbtSpan *pattern = shown ? shown : around->parent;
    SnbtStyle style = *around->style;
    Buffer line_start = {0};
    Bytes line_end;

    style.is_one_line =
        shown ? !has_line_end(span_value(around->source, shown)) : around->is_in_line;
    if (pattern && pattern->value.type == TAG_COMPOUND && pattern->value.count > 0) {
        const SnbtSpan *first = pattern + 1;
        style.key_quote = key_quote_of(around, first);
        style.pads_braces = bytes_at(around->source->text, pattern->body) == ' ';
        if (style.is_one_line && style.layout == SNBT_PRETTY &&
            span_after_key(around->source, first).size == 1)
            style.layout = SNBT_COMPACT;
    }
    const Bytes margin = text_last_margin(buffer_bytes(out), &line_end);
    buffer_put_bytes(&line_start, line_end);
    buffer_put_bytes(&line_start, margin);
    style.line_start = buffer_bytes(&line_start);
    snbt_write(out, value, &style);
    buffer_free(&line_start);
}

void spelling_put_value(Buffer *out, const Surroundings *around, const Tag *value)
{
    const SnbtSpan *model = around->own && around->own->value.type == value->type ? around->own
                            : around->neighbour && around->neighbour->value.type == value->type
                                ? around->neighbour
                                : NULL;

    if (value->type == TAG_STRING)
        put_string(out, around, model, value);
    else if (type_is_number(value->type))
        put_number(out, around, model, *value);
    else
        put_container(out, around, model, value);
}

#include "format/text/snbt_splice.h"

#include "format/text/snbt_gaps.h"
#include "format/text/snbt_spelling.h"

typedef struct {
    Buffer *out;
    SnbtSourceText source;
    Pairer pairer;
    const SnbtStyle *style;
    Error *error;
} Splicer;

static bool put_value(Splicer *splicer, const Tag *value, const Surroundings *around, Shift shift);

/* For what has come from another container. */
static bool find_shift(Splicer *splicer, const SnbtSpan *own, Shift *shift)
{
    const Bytes margin = text_last_margin(buffer_bytes(splicer->out), &(Bytes){0});

    *shift =
        (Shift){text_last_margin(bytes_slice(splicer->source.text, 0, own->start), &(Bytes){0}),
                {arena_copy(&splicer->source.arena, margin), margin.size}};
    return shift->to.data || FAIL_MEMORY(splicer->error);
}

static bool put_child(Splicer *splicer, const GapWriter *gaps, Surroundings *around, uint32_t index)
{
    const Child *child = &gaps->pairing.children[index];
    Shift shift = gaps->shift;

    around->own = child->own;
    around->neighbour = gaps->pairing.old_count > 0 ? gaps->pairing.old[gaps->recent] : NULL;
    if (child->own && child->slot == UNPAIRED && !find_shift(splicer, child->own, &shift))
        return false;
    if (child->own && child->slot == index && around->container != TAG_COMPOUND)
        buffer_put_bytes(splicer->out, bytes_slice(splicer->source.text, child->own->start,
                                                   child->own->value_start));
    else
        spelling_put_key(splicer->out, around, tag_name(&child->value), index);
    return put_value(splicer, &child->value, around, shift);
}

/* `span` is NULL for a new compound or list. */
static bool put_container(Splicer *splicer, const Tag *container, const SnbtSpan *span, Shift shift)
{
    const SnbtSourceText *source = &splicer->source;
    Buffer *out = splicer->out;
    GapWriter gaps = {&splicer->pairer, splicer->style, span, .shift = shift, .start = out->size};
    Surroundings around = {source, splicer->style, .parent = span, .container = container->type,
                           .is_in_line = span && !has_line_end(span_value(source, span))};

    if (!pairer_pair(&splicer->pairer, container, span, &gaps.pairing, splicer->error))
        return false;
    if (span)
        buffer_put_bytes(out, bytes_slice(source->text, span->value_start, span->body));
    else
        buffer_put(out, container->type == TAG_COMPOUND ? '{' : '[');
    for (uint32_t i = 0; i < container->count; i++) {
        gaps_put(out, &gaps, i);
        if (!put_child(splicer, &gaps, &around, i))
            return false;
    }
    gaps_put(out, &gaps, container->count);
    buffer_put(out, container->type == TAG_COMPOUND ? '}' : ']');
    return true;
}

/* One that was empty shows no style, and has nothing to keep but comments. */
static bool has_layout_for(const Splicer *splicer, const SnbtSpan *span, const Tag *value)
{
    if (!span || !span->body || span->value.type != value->type)
        return false;
    if (value->count == 0)
        return !type_is_extended(value->item_type);
    return span->value.count > 0 || has_line_end(span_value(&splicer->source, span));
}

static bool put_value(Splicer *splicer, const Tag *value, const Surroundings *around, Shift shift)
{
    const SnbtSpan *own = around->own;

    if (has_layout_for(splicer, own, value))
        return put_container(splicer, value, own, shift);
    if (own && tag_identical(&own->value, value))
        buffer_put_bytes(splicer->out, span_value(&splicer->source, own));
    else if (!type_is_extended(value->type) && pairer_knows_inside(&splicer->pairer, value))
        return put_container(splicer, value, NULL, (Shift){0});
    else
        spelling_put_value(splicer->out, around, value);
    return true;
}

static bool put_root(Splicer *splicer, const Tag *root)
{
    const SnbtSourceText *source = &splicer->source;
    const SnbtSpan *span = snbt_source_span(source, 1);
    const Surroundings around = {source, splicer->style, span, .container = TAG_COMPOUND};

    buffer_put_bytes(splicer->out, bytes_slice(source->text, 0, span->start));
    if (root->name_size > 0 || (span->key_end > span->start && span->value.name_size == 0))
        spelling_put_key(splicer->out, &around, tag_name(root), 0);
    if (!put_value(splicer, root, &around, (Shift){0}))
        return false;
    buffer_put_bytes(splicer->out, bytes_from(source->text, span->end));
    return buffer_ok(splicer->out, splicer->error);
}

bool snbt_splice(Buffer *out, const Tag *root, Bytes text, const SnbtStyle *style, Error *error)
{
    Splicer splicer = {out, .style = style, .error = error};
    const bool ok = snbt_source_read(&splicer.source, text, error) &&
                    pairer_start(&splicer.pairer, &splicer.source, root, error) &&
                    put_root(&splicer, root);
    snbt_source_free(&splicer.source);
    return ok;
}

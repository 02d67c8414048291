#include "format/text/snbt_gaps.h"

typedef enum { COMMAS_KEPT, COMMAS_DROPPED } Commas;

static const SnbtSourceText *source_of(const GapWriter *writer)
{
    return writer->pairer->source;
}

/* The one before that old child; past the last, the one before the bracket. */
static Gap old_gap(const GapWriter *writer, uint32_t slot)
{
    const Pairing *pairing = &writer->pairing;

    if (slot < pairing->old_count)
        return gap_before(source_of(writer), pairing->old[slot]);
    if (slot > 0)
        return gap_after(source_of(writer), pairing->old[slot - 1]);
    return gap_of(writer->span ? bytes_slice(source_of(writer)->text, writer->span->body,
                                             writer->span->end - 1)
                               : (Bytes){0});
}

static void put_in_line(Buffer *out, Bytes text, Commas commas)
{
    size_t at = 0;
    for (; commas == COMMAS_DROPPED && at < text.size && !snbt_starts_comment(bytes_from(text, at));
         at++)
        buffer_repeat(out, text.data[at], text.data[at] != ',');
    buffer_put_bytes(out, bytes_from(text, at));
}

static void put_line_start(Buffer *out, Bytes line, Shift shift, Commas commas)
{
    if (line.size >= shift.from.size &&
        bytes_equal(bytes_slice(line, 0, shift.from.size), shift.from)) {
        buffer_put_bytes(out, shift.to);
        line = bytes_from(line, shift.from.size);
    }
    put_in_line(out, line, commas);
}

static void put_lines(Buffer *out, Bytes lines, Shift shift, Commas commas)
{
    while (lines.size > 0) {
        const Bytes line = bytes_split(&lines, '\n');
        put_line_start(out, line, bytes_trim(line).size > 0 ? shift : (Shift){0}, commas);
        buffer_put(out, '\n');
    }
}

static void put_unchanged(Buffer *out, const GapWriter *writer, const Gap *gap)
{
    if (gap->line_end.size == 0) {
        buffer_put_bytes(out, gap->whole);
        return;
    }
    buffer_put_bytes(out, gap->tail);
    buffer_put_bytes(out, gap->line_end);
    put_lines(out, gap->blank_lines, writer->shift, COMMAS_KEPT);
    put_lines(out, gap->comment_lines, writer->shift, COMMAS_KEPT);
    put_line_start(out, gap->indent, writer->shift, COMMAS_KEPT);
}

/* The first of the old children that have gone from just before that slot. */
static uint32_t start_of_gone(const Pairing *pairing, uint32_t slot)
{
    while (slot > 0 && !pairing->is_kept[slot - 1])
        slot--;
    return slot;
}

/* One gap that is being put together. */
typedef struct {
    const Child *before; /* NULL for a bracket */
    const Child *after;
    uint32_t slot; /* of what comes after, which may be the old count, or UNPAIRED */
    Gap behind;    /* what followed `before` */
    Gap ahead;     /* what preceded `after` */
    Gap form;      /* says whether a line ends here, and how far the next is indented */
    bool has_form;
} Joint;

static bool choose_form(const GapWriter *writer, const Joint *joint, uint32_t index, Gap *form)
{
    const Pairing *pairing = &writer->pairing;
    const uint32_t count = pairing->old_count;
    uint32_t slot = joint->slot;

    if (count == 0) {
        *form = old_gap(writer, 0);
        return !joint->after && form->line_end.size > 0;
    }
    if (!joint->after || index == 0) {
        *form = old_gap(writer, joint->after ? 0 : count);
        return true;
    }
    if (pairing->is_reordered || slot == UNPAIRED || slot == 0)
        slot = MIN(pairing->is_reordered ? index : writer->recent + 1, count - 1);
    *form = old_gap(writer, slot);
    /* What shared a line with one that has gone takes its place there. */
    for (uint32_t i = slot;
         slot == joint->slot && form->line_end.size == 0 && i > 1 && !pairing->is_kept[i - 1]; i--)
        if (old_gap(writer, i - 1).line_end.size > 0)
            *form = old_gap(writer, i - 1);
    if (slot == 0 && form->line_end.size == 0)
        form->indent = bytes_of(writer->style->layout == SNBT_COMPACT ? "" : " ");
    return true;
}

static bool ends_lines_with_commas(const GapWriter *writer)
{
    enum { MOST_LOOKED_AT = 64 };
    const uint32_t count = writer->pairing.old_count;

    for (uint32_t i = 1; i < MIN(count, (uint32_t)MOST_LOOKED_AT); i++)
        if (old_gap(writer, i).line_end.size > 0)
            return old_gap(writer, i).has_comma;
    return writer->style->layout != SNBT_FTB || old_gap(writer, count).has_comma;
}

static bool needs_comma(const GapWriter *writer, const Joint *joint, bool ends_line)
{
    const uint32_t count = writer->pairing.old_count;

    if (!joint->before || !joint->after)
        return joint->before && count > 0 && old_gap(writer, count).has_comma;
    if (!ends_line)
        return true;
    const bool was_inside = joint->before->slot != UNPAIRED && joint->before->slot + 1 < count;
    return was_inside ? joint->behind.has_comma : ends_lines_with_commas(writer);
}

static bool has_comment_lines(const GapWriter *writer, const Joint *joint)
{
    const Pairing *pairing = &writer->pairing;

    for (uint32_t i = joint->slot == UNPAIRED ? UNPAIRED : start_of_gone(pairing, joint->slot);
         i < joint->slot; i++)
        if (old_gap(writer, i).comment_lines.size > 0 &&
            !pairer_has_moved_away(writer->pairer, pairing->old[i]))
            return true;
    return joint->ahead.comment_lines.size > 0;
}

/* The margin of the container's own line, and one step more for a child. */
static void make_indent(Buffer *indent, const Buffer *out, const GapWriter *writer,
                        const Joint *joint)
{
    const uint8_t step = writer->style->indent;

    if (joint->has_form && joint->form.line_end.size > 0) {
        put_line_start(indent, joint->form.indent, writer->shift, COMMAS_DROPPED);
        return;
    }
    buffer_put_bytes(
        indent, text_last_margin(bytes_slice(buffer_bytes(out), 0, MIN(writer->start, out->size)),
                                 &(Bytes){0}));
    if (joint->after)
        buffer_repeat(indent, step ? ' ' : '\t', MAX(step, 1U));
}

/* Comments above what was removed stay. Blank lines keep their places through a sort. */
static void put_lines_between(Buffer *out, const GapWriter *writer, const Joint *joint)
{
    const Pairing *pairing = &writer->pairing;
    const bool is_from_here = joint->slot != UNPAIRED;
    Buffer indent = {0};

    make_indent(&indent, out, writer, joint);
    if (pairing->is_reordered)
        put_lines(out, joint->form.blank_lines, writer->shift, COMMAS_DROPPED);
    for (uint32_t i = is_from_here ? start_of_gone(pairing, joint->slot) : UNPAIRED;
         i < joint->slot; i++) {
        const Gap gap = old_gap(writer, i);
        if (!pairing->is_reordered)
            put_lines(out, gap.blank_lines, writer->shift, COMMAS_DROPPED);
        if (!pairer_has_moved_away(writer->pairer, pairing->old[i]))
            put_lines(out, gap.comment_lines, writer->shift, COMMAS_DROPPED);
    }
    if (is_from_here && !pairing->is_reordered)
        put_lines(out, joint->ahead.blank_lines, writer->shift, COMMAS_DROPPED);
    put_lines(out, joint->ahead.comment_lines,
              is_from_here ? writer->shift : (Shift){joint->ahead.indent, buffer_bytes(&indent)},
              COMMAS_DROPPED);
    buffer_put_bytes(out, buffer_bytes(&indent));
    out->failed |= indent.failed;
    buffer_free(&indent);
}

static void put_joint(Buffer *out, const GapWriter *writer, const Joint *joint)
{
    const bool is_compact = writer->style->layout == SNBT_COMPACT;
    const bool ends_line = (joint->has_form ? joint->form.line_end.size > 0 : !is_compact) ||
                           joint->behind.comment.size > 0 || has_comment_lines(writer, joint);
    const bool has_comma = needs_comma(writer, joint, ends_line);
    const bool is_from_here = !joint->before || joint->before->slot != UNPAIRED;
    Bytes line_end = joint->behind.line_end;

    buffer_repeat(out, ',', has_comma && !(is_from_here && joint->behind.tail_has_comma));
    put_in_line(out, is_from_here ? joint->behind.tail : joint->behind.comment,
                has_comma ? COMMAS_KEPT : COMMAS_DROPPED);
    if (!ends_line) {
        buffer_put_bytes(out, joint->has_form ? joint->form.indent : (Bytes){0});
        return;
    }
    if (line_end.size == 0)
        text_last_margin(buffer_bytes(out), &line_end);
    buffer_put_bytes(out, line_end);
    put_lines_between(out, writer, joint);
}

void gaps_put(Buffer *out, GapWriter *writer, uint32_t index)
{
    const Pairing *pairing = &writer->pairing;
    Joint joint = {index > 0 ? &pairing->children[index - 1] : NULL,
                   index < pairing->count ? &pairing->children[index] : NULL};
    const Child *before = joint.before;

    joint.slot = joint.after ? joint.after->slot : pairing->old_count;
    if (before && before->slot != UNPAIRED)
        writer->recent = before->slot;
    if (joint.slot != UNPAIRED)
        joint.ahead = old_gap(writer, joint.slot);
    else if (joint.after && joint.after->own)
        joint.ahead = gap_before(source_of(writer), joint.after->own);
    if (before ? before->slot != UNPAIRED && before->slot + 1 == joint.slot : joint.slot == 0) {
        put_unchanged(out, writer, &joint.ahead);
        return;
    }
    if (!before)
        joint.behind = old_gap(writer, 0);
    else if (before->own)
        joint.behind = gap_after(source_of(writer), before->own);
    joint.has_form = choose_form(writer, &joint, index, &joint.form);
    put_joint(out, writer, &joint);
}

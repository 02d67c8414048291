#include "format/text/snbt_source.h"

bool snbt_source_read(SnbtSourceText *source, Bytes text, Error *error)
{
    *source = (SnbtSourceText){text};
    SnbtReader reader = {&source->arena, {TEXT_UTF8, false},   SNBT_FILE,
                         .text = text,   .numbers_tags = true, .spans = &source->spans};
    const bool ok = snbt_read_root(&reader, &source->root, error);
    source->is_ftb = reader.saw_ftb;
    return ok;
}

void snbt_source_free(SnbtSourceText *source)
{
    arena_free(&source->arena);
    buffer_free(&source->spans);
}

/* Or the size of the line. */
static size_t find_comment(Bytes line)
{
    size_t at = 0;
    while (at < line.size && !snbt_starts_comment(bytes_from(line, at)))
        at++;
    return at;
}

static bool line_has_comma(Bytes line)
{
    return bytes_find(bytes_slice(line, 0, find_comment(line)), bytes_of(",")) != SIZE_MAX;
}

static Gap gap_in_line(Bytes whole)
{
    size_t end = whole.size;
    while (end > 0 && whole.data[end - 1] != ',')
        end--;
    return (Gap){whole, bytes_slice(whole, 0, end), .indent = bytes_from(whole, end),
                 .tail_has_comma = end > 0, .has_comma = end > 0};
}

Gap gap_of(Bytes whole)
{
    const size_t newline = bytes_find(whole, bytes_of("\n"));
    if (newline == SIZE_MAX)
        return gap_in_line(whole);

    const size_t tail_end = newline - (newline > 0 && whole.data[newline - 1] == '\r');
    Gap gap = {whole, bytes_slice(whole, 0, tail_end),
               .line_end = bytes_slice(whole, tail_end, newline + 1)};
    size_t comment = find_comment(gap.tail);
    while (comment < gap.tail.size && comment > 0 && is_space(gap.tail.data[comment - 1]))
        comment--;
    gap.comment = bytes_from(gap.tail, comment);
    gap.has_comma = gap.tail_has_comma = line_has_comma(gap.tail);

    size_t blanks_end = newline + 1;
    size_t lines_end = blanks_end;
    for (Bytes rest = bytes_from(whole, lines_end); rest.size > 0;) {
        const bool is_whole = has_line_end(rest);
        const Bytes line = bytes_split(&rest, '\n');
        gap.has_comma |= line_has_comma(line);
        if (is_whole && blanks_end == lines_end && find_comment(line) == line.size)
            blanks_end += line.size + 1;
        lines_end += is_whole ? line.size + 1 : 0;
    }
    gap.blank_lines = bytes_slice(whole, newline + 1, blanks_end);
    gap.comment_lines = bytes_slice(whole, blanks_end, lines_end);
    gap.indent = bytes_from(whole, lines_end);
    return gap;
}

Gap gap_before(const SnbtSourceText *source, const SnbtSpan *span)
{
    return gap_of(bytes_slice(source->text, span->gap_start, span->start));
}

Gap gap_after(const SnbtSourceText *source, const SnbtSpan *span)
{
    const SnbtSpan *parent = snbt_source_span(source, span->parent);
    const SnbtSpan *next =
        span->last < parent->last ? snbt_source_span(source, span->last + 1) : NULL;
    return gap_of(bytes_slice(source->text, span->end, next ? next->start : parent->end - 1));
}

Bytes text_last_margin(Bytes text, Bytes *line_end)
{
    enum { LONGEST_LINE = 4096 }; /* or a file of one line would be searched for each edit */
    size_t start = text.size;

    while (start > 0 && text.data[start - 1] != '\n' && text.size - start < LONGEST_LINE)
        start--;
    *line_end =
        bytes_of(start > 1 && bytes_end_with(bytes_slice(text, 0, start), "\r\n") ? "\r\n" : "\n");
    size_t end = start;
    while (text.size - start < LONGEST_LINE && is_one_of(bytes_at(text, end), " \t"))
        end++;
    return bytes_slice(text, start, end);
}

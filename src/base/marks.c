#include "base/marks.h"

enum { SECTION_SIGN = 0xa7, FULL_WIDTH_OFFSET = 0xff01 - '!' };

static const struct {
    Character first;
    Character last;
    MarkKind kind;
    char meant;
    const char *name;
} marks[] = {
    {0x85, 0x85, MARK_SPACE, ' ', "a line separator"},
    {0xa0, 0xa0, MARK_SPACE, ' ', "a no-break space"},
    {0xab, 0xab, MARK_LOOKALIKE, '"', "an angle quote"},
    {0xad, 0xad, MARK_UNSEEN, 0, "a soft hyphen"},
    {0xb4, 0xb4, MARK_LOOKALIKE, '\'', "an accent"},
    {0xbb, 0xbb, MARK_LOOKALIKE, '"', "an angle quote"},
    {0x1680, 0x1680, MARK_SPACE, ' ', "a special space"},
    {0x2000, 0x200a, MARK_SPACE, ' ', "a special space"},
    {0x200b, 0x200f, MARK_UNSEEN, 0, "an invisible character"},
    {0x2010, 0x2015, MARK_DASH, '-', "a dash"},
    {0x2018, 0x201b, MARK_QUOTE, '\'', "a curly quote"},
    {0x201c, 0x201f, MARK_QUOTE, '"', "a curly quote"},
    {0x2026, 0x2026, MARK_LOOKALIKE, '.', "an ellipsis"},
    {0x2028, 0x2029, MARK_SPACE, ' ', "a line separator"},
    {0x202a, 0x202e, MARK_UNSEEN, 0, "an invisible character"},
    {0x202f, 0x202f, MARK_SPACE, ' ', "a no-break space"},
    {0x2032, 0x2032, MARK_LOOKALIKE, '\'', "a prime"},
    {0x2033, 0x2033, MARK_LOOKALIKE, '"', "a prime"},
    {0x205f, 0x205f, MARK_SPACE, ' ', "a special space"},
    {0x2060, 0x2069, MARK_UNSEEN, 0, "an invisible character"},
    {0x2212, 0x2212, MARK_DASH, '-', "a minus sign"},
    {0x3000, 0x3000, MARK_SPACE, ' ', "a wide space"},
    {0x3001, 0x3001, MARK_LOOKALIKE, ',', "a wide comma"},
    {0x3002, 0x3002, MARK_LOOKALIKE, '.', "a wide full stop"},
    {0xfeff, 0xfeff, MARK_UNSEEN, 0, "a byte order mark"},
    {0xff01, 0xff5e, MARK_LOOKALIKE, 0, "a full-width character"},
};

Mark mark_at(Bytes text)
{
    if (bytes_at(text, 0) < 0x80)
        return (Mark){MARK_NONE};
    TextReader reader = {text, false};
    const Character c = text_next(&reader);
    const size_t size = text.size - reader.rest.size;

    if (c == SECTION_SIGN &&
        is_one_of(to_lower(bytes_at(reader.rest, 0)), "0123456789abcdefklmnorx"))
        return (Mark){MARK_COLOUR_CODE, size + 1, c, .name = "a colour code"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (c < marks[i].first || c > marks[i].last)
            continue;
        Mark mark = {marks[i].kind, size, c, marks[i].meant, marks[i].name};
        if (mark.kind == MARK_LOOKALIKE && !mark.meant)
            mark.meant = (char)(c - FULL_WIDTH_OFFSET);
        return mark;
    }
    return (Mark){MARK_NONE};
}

bool mark_refuse(Mark mark, Error *error)
{
    error_set(error, ERROR_INVALID, "U+%04X is %s; ", mark.character, mark.name);
    if (mark.meant == ' ')
        error_append(error, "type a plain space");
    else if (mark.meant)
        error_append(error, "type %c instead", mark.meant);
    else
        error_append(error, "take it out");
    error_append(error, ", or put the text in straight quotes");
    return false;
}

void marks_put_as_meant(Buffer *out, Bytes text)
{
    while (text.size > 0) {
        const Mark mark = mark_at(text);
        if (mark.kind == MARK_NONE || mark.meant)
            buffer_put(out, mark.meant ? mark.meant : text.data[0]);
        text = bytes_from(text, MAX(mark.size, 1U));
    }
}

Mark marks_find(Bytes text)
{
    Mark first = {MARK_NONE};
    for (size_t at = 0; at < text.size; at++) {
        const Mark mark = mark_at(bytes_from(text, at));
        if (mark.kind == MARK_SPACE || mark.kind == MARK_UNSEEN)
            return mark;
        if (first.kind == MARK_NONE && mark.kind != MARK_COLOUR_CODE)
            first = mark;
    }
    return first;
}

bool marks_check_word(Bytes word, Error *error)
{
    const Mark first = mark_at(word);
    const Bytes rest = bytes_from(word, first.size);
    const bool is_sign =
        first.kind == MARK_DASH && (is_letter(bytes_at(rest, 0)) || is_digit(bytes_at(rest, 0)) ||
                                    bytes_at(rest, 0) == '-' || mark_at(rest).kind == MARK_DASH);

    if (first.kind == MARK_SPACE || first.kind == MARK_UNSEEN ||
        (first.kind == MARK_QUOTE && rest.size > 0) || is_sign)
        return mark_refuse(first, error);
    const Mark last = mark_at(bytes_from(word, text_head(word, word.size - (word.size > 0)).size));
    return (last.kind != MARK_SPACE && last.kind != MARK_UNSEEN) || mark_refuse(last, error);
}

#include "base/text_file.h"

#include "base/text.h"

enum { BYTE_ORDER_MARK = 0xfeff, SAMPLED_CHARACTERS = 256 };

static size_t unit_size(TextUnits units)
{
    return units == UNITS_UTF8 ? 1 : units <= UNITS_UTF16_BIG ? 2 : 4;
}

static bool is_big_endian(TextUnits units)
{
    return units == UNITS_UTF16_BIG || units == UNITS_UTF32_BIG;
}

static Character peek_unit(Bytes rest, TextUnits units)
{
    const size_t size = unit_size(units);
    if (rest.size < size)
        return RAW_BYTE;
    return (Character)(is_big_endian(units) ? load_big(rest.data, size)
                                            : load_little(rest.data, size));
}

/* Without a mark, wide text gives itself away by starting with ASCII. */
static TextUnits detect_units(Bytes input)
{
    for (TextUnits units = UNITS_UTF32_BIG; units > UNITS_UTF8; units--) {
        const Character first = peek_unit(input, units);
        if (first == BYTE_ORDER_MARK || (first >= '\t' && first < 0x7f))
            return units;
    }
    return UNITS_UTF8;
}

/* RAW_BYTE or above for anything malformed. */
static Character take_character(Bytes *rest, TextUnits units)
{
    if (units == UNITS_UTF8) {
        TextReader reader = {*rest, false};
        const Character c = text_next(&reader);
        *rest = reader.rest;
        return is_surrogate(c) ? RAW_BYTE : c;
    }
    Character c = peek_unit(*rest, units);
    *rest = bytes_from(*rest, MIN(unit_size(units), rest->size));
    const Character low = peek_unit(*rest, units);
    if (unit_size(units) == 2 && c >= 0xd800 && c < 0xdc00 && low >= 0xdc00 && low <= 0xdfff) {
        c = 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00);
        *rest = bytes_from(*rest, 2);
    }
    return is_surrogate(c) || c > LAST_CODE_POINT ? RAW_BYTE : c;
}

bool text_file_detect(Bytes input)
{
    const TextUnits units = detect_units(input);
    Bytes rest = input;
    size_t count = 0;
    size_t ascii = 0;
    Character quote = 0; /* of the string that is open, where a control character may well be */
    bool is_escaped = false;

    for (; count < SAMPLED_CHARACTERS && rest.size > 0; count++) {
        const Character c = take_character(&rest, units);
        if (c < ' ' && !is_space((int)c) && (c == 0 || !quote))
            return false;
        if (quote ? c == quote && !is_escaped : c == '"' || c == '\'')
            quote = quote ? 0 : c;
        is_escaped = c == '\\' && !is_escaped;
        ascii += c < 0x80;
    }
    /* Almost any bytes pass for UTF-16. */
    return count > 0 && (units == UNITS_UTF8 || peek_unit(input, units) == BYTE_ORDER_MARK ||
                         ascii * 4 > count * 3);
}

typedef enum { ENDS_TURNED_TO_LF, ENDS_KEPT } LineEnds;

static bool decode(Buffer *out, Bytes input, LineEnds ends, TextForm *form, Error *error)
{
    const size_t start = out->size;
    bool has_line = false;

    *form = (TextForm){.units = detect_units(input)};
    buffer_reserve(out, input.size);
    for (Bytes rest = input; rest.size > 0;) {
        const bool is_first = rest.size == input.size;
        Character c = take_character(&rest, form->units);
        if (c >= RAW_BYTE || c == 0) {
            error_set(error, ERROR_INVALID,
                      "this is not UTF-8 or UTF-16 text; save the file as UTF-8");
            error_locate(error, bytes_from(buffer_bytes(out), start), out->size - start);
            return false;
        }
        if (c == BYTE_ORDER_MARK && is_first) {
            form->has_mark = true;
            continue;
        }
        if (c == '\r' && ends == ENDS_TURNED_TO_LF) {
            const bool is_pair = peek_unit(rest, form->units) == '\n';
            if (!has_line)
                form->newline = is_pair ? NEWLINE_CRLF : NEWLINE_CR;
            if (is_pair)
                rest = bytes_from(rest, unit_size(form->units));
            if (is_pair || form->newline == NEWLINE_CR)
                c = '\n';
        }
        has_line |= c == '\n';
        text_put(out, c, TEXT_UTF8);
    }
    return buffer_ok(out, error);
}

bool text_file_decode(Buffer *out, Bytes input, TextForm *form, Error *error)
{
    return decode(out, input, ENDS_TURNED_TO_LF, form, error);
}

static bool mixes_line_ends(Bytes text)
{
    size_t lines = 0;
    size_t pairs = 0;

    for (size_t i = 0; i < text.size; i++) {
        lines += text.data[i] == '\n';
        pairs += text.data[i] == '\n' && i > 0 && text.data[i - 1] == '\r';
    }
    return pairs > 0 && pairs < lines;
}

bool text_file_decode_exactly(Buffer *out, Bytes input, TextForm *form, Error *error)
{
    if (!memchr(input.size > 0 ? input.data : (const uint8_t *)"", '\r', input.size))
        return text_file_decode(out, input, form, error);
    if (decode(out, input, ENDS_KEPT, form, error) && mixes_line_ends(buffer_bytes(out)))
        return true;
    buffer_clear(out);
    return text_file_decode(out, input, form, error);
}

static void put_character(Buffer *out, Character c, TextUnits units)
{
    if (units == UNITS_UTF8) {
        text_put(out, c, TEXT_UTF8);
    } else if (unit_size(units) == 2 && c >= 0x10000) {
        put_character(out, 0xd800 + ((c - 0x10000) >> 10), units);
        put_character(out, 0xdc00 + (c & 0x3ff), units);
    } else if (is_big_endian(units)) {
        buffer_put_big(out, unit_size(units), c);
    } else {
        buffer_put_little(out, unit_size(units), c);
    }
}

void text_file_encode(Buffer *out, Bytes text, TextForm form)
{
    if (form.has_mark)
        put_character(out, BYTE_ORDER_MARK, form.units);
    for (TextReader reader = {text, false}; reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c == '\n' && form.newline != NEWLINE_LF)
            put_character(out, '\r', form.units);
        if (c != '\n' || form.newline != NEWLINE_CR)
            put_character(out, c, form.units);
    }
}

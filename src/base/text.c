#include "base/text.h"

/* Decodes one sequence, surrogates and Java's NUL included. Returns its size, or 0. */
static size_t decode_sequence(Bytes text, Character *c)
{
    static const Character smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const int lead = bytes_at(text, 0);
    const size_t size = lead >= 0xf8   ? 0
                        : lead >= 0xf0 ? 4
                        : lead >= 0xe0 ? 3
                        : lead >= 0xc0 ? 2
                                       : 0;

    if (size == 0 || size > text.size)
        return 0;
    *c = (Character)lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text.data[i] & 0xc0) != 0x80)
            return 0;
        *c = *c << 6 | (text.data[i] & 0x3fU);
    }
    const bool is_java_nul = size == 2 && *c == 0;
    return (*c >= smallest[size] && *c <= LAST_CODE_POINT) || is_java_nul ? size : 0;
}

Character text_next(TextReader *reader)
{
    /* Where Latin-1 has control codes, Windows has these, and they are what was meant. */
    static const uint16_t windows_marks[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    Character c = reader->rest.data[0];
    size_t size = 1;

    if (c >= 0x80 && reader->is_latin1) {
        c = c - 0x80 < COUNT_OF(windows_marks) ? windows_marks[c - 0x80] : c;
    } else if (c >= 0x80) {
        Character low = 0;
        size = decode_sequence(reader->rest, &c);
        if (size == 0) {
            c = RAW_BYTE + reader->rest.data[0];
            size = 1;
        } else if (c >= 0xd800 && c < 0xdc00 &&
                   decode_sequence(bytes_from(reader->rest, 3), &low) == 3 && low >= 0xdc00 &&
                   low <= 0xdfff) {
            c = 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00);
            size = 6;
        }
    }
    reader->rest = bytes_from(reader->rest, size);
    return c;
}

static size_t encoded_size(Character c, TextEncoding encoding)
{
    if (encoding == TEXT_JAVA && (c == 0 || c >= 0x10000))
        return c == 0 ? 2 : 6;
    return c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
}

/* A song's UTF-8 that Latin-1 could hold would be stored as Latin-1 if it were typed again. */
static bool is_needless_utf8(Bytes text)
{
    uint8_t highest = 0;
    for (size_t i = 0; i < text.size; i++)
        highest = MAX(highest, text.data[i]);
    return highest >= 0x80 && highest <= 0xc3 && text_is_canonical(text, TEXT_UTF8);
}

/* They would be stored as UTF-8 if they were typed again. */
static bool has_windows_marks(Bytes text)
{
    for (TextReader reader = text_reader(text, TEXT_LATIN1);
         reader.is_latin1 && reader.rest.size > 0;)
        if (text_next(&reader) > 0xff)
            return true;
    return false;
}

bool text_is_canonical(Bytes text, TextEncoding encoding)
{
    if (encoding == TEXT_LATIN1)
        return !is_needless_utf8(text) && !has_windows_marks(text);
    if (text_is_ascii(text))
        return true;
    for (TextReader reader = {text, false}; reader.rest.size > 0;) {
        const size_t before = reader.rest.size;
        const Character c = text_next(&reader);
        if (c >= RAW_BYTE || before - reader.rest.size != encoded_size(c, encoding))
            return false;
        if (is_surrogate(c) && encoding == TEXT_UTF8)
            return false;
    }
    return true;
}

TextReader text_reader(Bytes text, TextEncoding encoding)
{
    return (TextReader){text, encoding == TEXT_LATIN1 && !text_is_canonical(text, TEXT_UTF8)};
}

static void put_sequence(Buffer *out, Character c, size_t size)
{
    buffer_put(out, (int)(size == 1 ? c : (0xf00U >> size) | c >> (6 * (size - 1))));
    for (size_t i = size - 1; i-- > 0;)
        buffer_put(out, (int)(0x80 | (c >> (6 * i) & 0x3f)));
}

void text_put(Buffer *out, Character c, TextEncoding encoding)
{
    if (c >= RAW_BYTE) {
        buffer_put(out, (int)(c - RAW_BYTE));
    } else if (encoding == TEXT_JAVA && c >= 0x10000) {
        put_sequence(out, 0xd800 + ((c - 0x10000) >> 10), 3);
        put_sequence(out, 0xdc00 + (c & 0x3ff), 3);
    } else {
        put_sequence(out, c, encoded_size(c, encoding));
    }
}

bool text_is_ascii(Bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] == 0 || text.data[i] >= 0x80)
            return false;
    return true;
}

/* Appends Latin-1 unless it would be read back as UTF-8, and so as other characters. */
static bool put_latin1(Buffer *out, TextReader reader)
{
    const size_t start = out->size;
    while (reader.rest.size > 0)
        buffer_put(out, (int)text_next(&reader));
    const Bytes written = bytes_from(buffer_bytes(out), start);
    for (size_t i = 0; i < written.size; i++) {
        if (written.data[i] < 0x80)
            continue;
        if (!text_is_canonical(written, TEXT_UTF8))
            return true;
        out->size = start;
        return false;
    }
    return true;
}

void text_convert(Buffer *out, Bytes text, TextEncoding from, TextEncoding to)
{
    if (from == to || text_is_ascii(text)) {
        buffer_put_bytes(out, text);
        return;
    }
    const TextReader start = text_reader(text, from);
    Character highest = 0;
    for (TextReader reader = start; reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        highest = MAX(highest, c);
    }
    if (highest >= RAW_BYTE) {
        buffer_put_bytes(out, text);
    } else if (to != TEXT_LATIN1 || highest > 0xff || !put_latin1(out, start)) {
        for (TextReader reader = start; reader.rest.size > 0;)
            text_put(out, text_next(&reader), to);
    }
}

bool text_equal(Bytes a, TextEncoding a_encoding, Bytes b, TextEncoding b_encoding)
{
    if (a_encoding == b_encoding)
        return bytes_equal(a, b);
    TextReader left = text_reader(a, a_encoding);
    TextReader right = text_reader(b, b_encoding);
    while (left.rest.size > 0 && right.rest.size > 0)
        if (text_next(&left) != text_next(&right))
            return false;
    return left.rest.size == right.rest.size;
}

bool character_is_safe(Character c)
{
    const bool is_control = c < 0x20 || (c >= 0x7f && c < 0xa0);
    const bool reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    return !is_control && !reorders && !is_surrogate(c) && c != 0xfeff && c < RAW_BYTE;
}

void text_put_escape(Buffer *out, Character c)
{
    if (c >= '\b' && c <= '\r' && c != '\v')
        buffer_printf(out, "\\%c", "btnvfr"[c - '\b']);
    else if (c >= RAW_BYTE)
        buffer_printf(out, "\\B%02x", c - RAW_BYTE);
    else if (c <= 0xff)
        buffer_printf(out, "\\x%02x", c);
    else if (c <= 0xffff)
        buffer_printf(out, "\\u%04x", c);
    else
        buffer_printf(out, "\\U%08x", c);
}

static bool is_plain(uint8_t byte)
{
    return byte >= ' ' && byte < 0x7f && byte != '\\' && byte != '"' && byte != '\'';
}

static bool can_stand_raw(Character c)
{
    return c > 0 && c < RAW_BYTE && !is_surrogate(c) && !is_one_of((int)c, "\b\t\n\f\r");
}

/* A `quote` of 0 leaves quotes and backslashes alone. */
static void put_escaped(Buffer *out, TextReader reader, int quote, Escaping escaping)
{
    while (reader.rest.size > 0) {
        size_t plain = 0;
        while (plain < reader.rest.size && is_plain(reader.rest.data[plain]))
            plain++;
        buffer_append(out, reader.rest.data, plain);
        reader.rest = bytes_from(reader.rest, plain);
        if (reader.rest.size == 0)
            break;
        const Character c = text_next(&reader);
        if (quote && (c == (Character)quote || c == '\\'))
            buffer_put(out, '\\');
        if (escaping == ESCAPING_LEAST ? can_stand_raw(c) : character_is_safe(c))
            text_put(out, c, TEXT_UTF8);
        else
            text_put_escape(out, c);
    }
}

void text_put_safe(Buffer *out, Bytes text, TextEncoding encoding)
{
    put_escaped(out, text_reader(text, encoding), 0, ESCAPING_UNSAFE);
}

static int choose_quote(Bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] == '"' || text.data[i] == '\'')
            return text.data[i] == '"' ? '\'' : '"';
    return '"';
}

void text_put_quoted(Buffer *out, Bytes text, TextEncoding encoding, Quoting quoting)
{
    const int quote = quoting == QUOTE_DOUBLE ? '"' : choose_quote(text);
    buffer_put(out, quote);
    if (quoting == QUOTE_EXACT && !text_is_canonical(text, encoding)) {
        for (size_t i = 0; i < text.size; i++) {
            if (is_plain(text.data[i]))
                buffer_put(out, text.data[i]);
            else
                text_put_escape(out, RAW_BYTE + text.data[i]);
        }
    } else {
        put_escaped(out, text_reader(text, encoding), quote, ESCAPING_UNSAFE);
    }
    buffer_put(out, quote);
}

void text_put_between(Buffer *out, Bytes text, TextEncoding encoding, char quote, Escaping escaping)
{
    buffer_put(out, quote);
    put_escaped(out, text_reader(text, encoding), quote, escaping);
    buffer_put(out, quote);
}

Bytes text_head(Bytes text, size_t limit)
{
    if (text.size <= limit)
        return text;
    size_t size = limit;
    while (size > 0 && limit - size < 3 && (text.data[size] & 0xc0) == 0x80)
        size--;
    return bytes_slice(text, 0, size);
}

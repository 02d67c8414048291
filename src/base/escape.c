#include "base/escape.h"

#if HAVE_LIBUNISTRING
#include "base/library.h"

#include <uniname.h>

#define UNICODE_FUNCTIONS(EACH) EACH(unicode_, name_character)

static LIBRARY_TABLE(UNICODE_FUNCTIONS) unicode;
DEFINE_LIBRARY_LOADER(load_unistring, unicode, UNICODE_FUNCTIONS, "libunistring.so.5",
                      "libunistring.so.2", "libunistring.so", "libunistring.dylib")
#endif

static bool read_hex(Bytes *rest, size_t digits, Character *c, Error *error)
{
    *c = 0;
    for (size_t i = 0; i < digits; i++) {
        const int digit = hex_value(bytes_at(*rest, i));
        if (digit < 0)
            return FAIL(error, "this escape needs %zu hex digits (write \\\\ for a backslash)",
                        digits);
        *c = *c << 4 | (Character)digit;
    }
    *rest = bytes_from(*rest, digits);
    return *c <= LAST_CODE_POINT || FAIL(error, "U+%X is not a Unicode character", *c);
}

static bool read_named(Bytes *rest, Character *c, Error *error)
{
    char name[128] = "";
    const size_t end = bytes_find(*rest, bytes_of("}"));

    if (bytes_at(*rest, 0) != '{' || end >= sizeof name)
        return FAIL(error, "\\N needs a character's name in braces");
    memcpy(name, rest->data + 1, end - 1);
    *rest = bytes_from(*rest, end + 1);
    if (strlen(name) == strlen("BYTE hh") && bytes_start_with(bytes_of(name), "BYTE ")) {
        Bytes digits = bytes_of(name + strlen("BYTE "));
        const bool ok = read_hex(&digits, 2, c, error);
        *c += RAW_BYTE;
        return ok;
    }
#if HAVE_LIBUNISTRING
    if (load_unistring()) {
        *c = unicode.name_character(name);
        return *c != UNINAME_INVALID || FAIL(error, "no Unicode character is named '%s'", name);
    }
#endif
    *c = 0;
    return FAIL(error, "\\N{%s} needs libunistring; write \\uHHHH instead", name);
}

static Character read_python_escape(Bytes *rest)
{
    Character c = 0;
    size_t size = 0;
    while (size < 3 && is_one_of(bytes_at(*rest, size), "01234567"))
        c = c << 3 | (Character)(rest->data[size++] - '0');
    if (size == 0 && is_one_of(bytes_at(*rest, 0), "av"))
        c = rest->data[size++] == 'a' ? '\a' : '\v';
    *rest = bytes_from(*rest, size);
    return size > 0 ? c : '\\';
}

/* `rest` starts just after the backslash. */
static bool read_escape(Bytes *rest, EscapeRules rules, Character *c, Error *error)
{
    static const char letters[] = "\\'\"bfnrts";
    static const char meanings[] = "\\'\"\b\f\n\r\t ";
    const int letter = bytes_at(*rest, 0);

    if (letter < 0)
        return FAIL(error, "a backslash ends the text (write \\\\ for a backslash)");
    if (rules == ESCAPES_PYTHON && !is_one_of(letter, "\\'\"bfnrtxuUN")) {
        *c = read_python_escape(rest);
        return true;
    }
    *rest = bytes_from(*rest, 1);
    if (is_one_of(letter, letters)) {
        *c = (Character)meanings[strchr(letters, letter) - letters];
        return true;
    }
    if (letter == '/' && rules == ESCAPES_JSON) {
        *c = '/';
        return true;
    }
    if (letter == 'N')
        return read_named(rest, c, error);
    if (!is_one_of(letter, "xuUB"))
        return FAIL(error, "unknown escape \\%c (write \\\\ for a backslash)", letter);
    if (!read_hex(rest, letter == 'U' ? 8 : letter == 'u' ? 4 : 2, c, error))
        return false;
    *c += letter == 'B' ? RAW_BYTE : 0;
    return true;
}

/* Encodes and empties the characters gathered since the last raw byte. */
static void put_run(Buffer *out, Buffer *run, TextEncoding encoding)
{
    if (encoding == TEXT_LATIN1) {
        text_convert(out, buffer_bytes(run), TEXT_UTF8, encoding);
    } else {
        /* Reading it again joins surrogates that were written as two escapes. */
        for (TextReader reader = {buffer_bytes(run), false}; reader.rest.size > 0;)
            text_put(out, text_next(&reader), encoding);
    }
    run->size = 0;
}

bool escape_resolve(Buffer *out, Bytes text, EscapeRules rules, TextEncoding encoding, Error *error)
{
    if (bytes_find(text, bytes_of("\\")) == SIZE_MAX) {
        text_convert(out, text, TEXT_UTF8, encoding);
        return buffer_ok(out, error);
    }
    Buffer run = {0};
    bool ok = true;
    for (Bytes rest = text; ok && rest.size > 0;) {
        const size_t offset = text.size - rest.size;
        Character c = rest.data[0];
        rest = bytes_from(rest, 1);
        if (c != '\\') {
            buffer_put(&run, (int)c);
        } else if (!read_escape(&rest, rules, &c, error)) {
            error->offset = offset;
            ok = false;
        } else if (c >= RAW_BYTE) {
            put_run(out, &run, encoding);
            text_put(out, c, encoding);
        } else {
            text_put(&run, c, TEXT_UTF8);
        }
    }
    put_run(out, &run, encoding);
    ok = ok && buffer_ok(&run, error) && buffer_ok(out, error);
    buffer_free(&run);
    return ok;
}

size_t escape_find_closing_quote(Bytes text, size_t start)
{
    for (size_t at = start + 1; at < text.size; at++) {
        if (text.data[at] == text.data[start])
            return at;
        if (text.data[at] == '\\')
            at++;
    }
    return SIZE_MAX;
}

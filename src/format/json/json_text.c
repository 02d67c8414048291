#include "format/json/json.h"

#include "base/escape.h"

enum { INDENT = 2, REPLACEMENT_CHARACTER = 0xfffd };

void json_put_string(Buffer *out, Bytes text, TextEncoding encoding)
{
    buffer_put(out, '"');
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c == '"' || c == '\\')
            buffer_put(out, '\\');
        if (c >= RAW_BYTE || is_surrogate(c))
            text_put(out, REPLACEMENT_CHARACTER, TEXT_UTF8);
        else if (character_is_safe(c))
            text_put(out, c, TEXT_UTF8);
        else if (c == '\n' || c == '\t')
            text_put_escape(out, c);
        else
            buffer_printf(out, "\\u%04x", c);
    }
    buffer_put(out, '"');
}

bool json_can_hold(Bytes text, TextEncoding encoding)
{
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c >= RAW_BYTE || is_surrogate(c))
            return false;
    }
    return true;
}

void json_start_line(Buffer *out, size_t level)
{
    buffer_put(out, '\n');
    buffer_repeat(out, ' ', level * INDENT);
}

/* Its mark is quoted keys and no other words. */
bool json_detect(Bytes text)
{
    bool has_key = false;
    for (size_t at = 0; at < text.size; at++) {
        const Bytes rest = bytes_from(text, at);
        if (rest.data[0] == '"') {
            at = escape_find_closing_quote(text, at);
            if (at == SIZE_MAX)
                return false;
        } else if (bytes_start_with(rest, "true") || bytes_start_with(rest, "null") ||
                   bytes_start_with(rest, "false")) {
            at += rest.data[0] == 'f' ? 4 : 3;
        } else if (rest.data[0] == ':') {
            has_key = bytes_end_with(bytes_trim(bytes_slice(text, 0, at)), "\"");
            if (!has_key)
                return false;
        } else if (!is_space(rest.data[0]) && !is_one_of(rest.data[0], "{}[],0123456789.+-eE")) {
            return false;
        }
    }
    return has_key;
}

bool json_parse(Arena *arena, Bytes text, Tag *json, Error *error)
{
    SnbtReader reader = {arena, {TEXT_UTF8, .has_long_strings = true}, SNBT_JSON, .text = text};
    return snbt_read_all(&reader, NULL, json, error);
}

#include "format/text/norbert.h"

#include "base/number.h"
#include "model/lazy.h"
#include "model/scalar.h"

#include <stdlib.h>

typedef struct {
    Buffer *out;
    Buffer path;
    Dialect dialect;
    NorbertStyle style;
    Buffer *origins; /* may be NULL */
    Error *error;
} Printer;

/* Python has no \b or \f, and leaves a \B as it is. */
static void put_escape(Buffer *out, Character c)
{
    if (c >= RAW_BYTE)
        buffer_printf(out, "\\N{BYTE %02X}", c - RAW_BYTE);
    else if (c == '\b' || c == '\f')
        buffer_printf(out, "\\x%02x", c);
    else
        text_put_escape(out, c);
}

static bool is_plain_name(Bytes name)
{
    for (size_t i = 0; i < name.size; i++)
        if (!is_letter(name.data[i]) && !is_digit(name.data[i]) && name.data[i] != '_' &&
            name.data[i] != ':')
            return false;
    return true;
}

/*
 * In a name only numeric escapes count, so that the program's unescaped backslashes stay as they
 * are.
 */
static void put_name(Printer *printer, Bytes name, const char *reserved)
{
    if (is_plain_name(name)) {
        buffer_put_bytes(&printer->path, name);
        return;
    }
    for (TextReader reader = text_reader(name, printer->dialect.text); reader.rest.size > 0;) {
        const bool is_first = reader.rest.size == name.size;
        const Character c = text_next(&reader);
        const bool is_padding = c == ' ' && (is_first || reader.rest.size == 0);
        const bool is_reserved =
            printer->style != NORBERT_PROGRAM &&
            (is_padding || is_one_of((int)c, "#=\\") || is_one_of((int)c, reserved));
        if (character_is_safe(c) && !is_reserved)
            text_put(&printer->path, c, TEXT_UTF8);
        else if (c < 0x80)
            buffer_printf(&printer->path, "\\x%02x", c);
        else
            text_put_escape(&printer->path, c);
    }
}

static void put_string(Printer *printer, Bytes text)
{
    for (TextReader reader = text_reader(text, printer->dialect.text); reader.rest.size > 0;) {
        const int byte = reader.rest.data[0];
        if (byte > ' ' && byte < 0x7f && byte != '\\') {
            buffer_put(printer->out, byte);
            reader.rest = bytes_from(reader.rest, 1);
            continue;
        }
        const bool is_first = reader.rest.size == text.size;
        const Character c = text_next(&reader);
        const bool is_padding =
            c == ' ' && (is_first || reader.rest.size == 0) && printer->style != NORBERT_PROGRAM;
        if (c == '\\')
            buffer_puts(printer->out, "\\\\");
        else if (is_padding || !character_is_safe(c) ||
                 (c > 0x7f && printer->style != NORBERT_SPECIFIED))
            put_escape(printer->out, c);
        else
            text_put(printer->out, c, TEXT_UTF8);
    }
}

static void put_scalar(Printer *printer, const Tag *tag, bool is_element)
{
    const bool is_unsigned = is_element && printer->style != NORBERT_SPECIFIED;
    if (tag_kind(tag) == KIND_REAL &&
        (printer->style == NORBERT_PROGRAM || !scalar_is_unusual_nan(tag)))
        number_put_real(printer->out, tag_real(tag), PRECISION_DOUBLE, REAL_PYTHON);
    else if (is_element && tag->type == TAG_IMAGE && tag->count == 0)
        buffer_put(printer->out, '-');
    else
        scalar_put(printer->out, tag, (Dialect){.is_extended = is_unsigned});
}

static void put_leaf(Printer *printer, const Tag *tag)
{
    Buffer *out = printer->out;
    const uint32_t origin = tag->origin;

    if (printer->origins)
        BUFFER_PUSH(printer->origins, origin);
    buffer_put_bytes(out, buffer_bytes(&printer->path));
    buffer_puts(out, " = (");
    buffer_puts(out, type_table[tag->type].long_name);
    buffer_puts(out, ") ");
    if (tag->type == TAG_STRING) {
        put_string(printer, tag_bytes(tag));
    } else if (tag->type == TAG_COMPOUND) {
        buffer_puts(out, "{0 Entries}");
    } else if (tag->type == TAG_LIST && type_table[tag->item_type].long_name) {
        buffer_puts(out, type_table[tag->item_type].long_name);
    } else if (tag->type == TAG_LIST) {
        number_put_unsigned(out, tag->item_type);
    } else if (tag_is_sequence(tag)) {
        for (uint32_t i = 0; i < tag->count; i++) {
            const Tag element = tag_element(tag, i);
            buffer_repeat(out, ',', i > 0);
            put_scalar(printer, &element, true);
        }
    } else {
        put_scalar(printer, tag, false);
    }
    buffer_put(out, '\n');
}

static bool print_tag(Printer *printer, const Tag *tag);

static bool print_entries(const Tag *compound, void *context)
{
    Printer *printer = context;
    const char *separator = printer->style == NORBERT_SPECIFIED ? "," : "/";
    const size_t base = printer->path.size;
    bool few[32];
    bool *is_shadowed =
        compound->count <= COUNT_OF(few) ? few : calloc(compound->count, sizeof *is_shadowed);
    bool ok = is_shadowed ? tag_find_shadowed(compound, is_shadowed, printer->error)
                          : FAIL_MEMORY(printer->error);

    for (uint32_t i = 0; ok && i < compound->count; i++) {
        printer->path.size = base;
        buffer_put(&printer->path, separator[0]);
        put_name(printer, tag_name(tag_item(compound, i)), separator);
        if (is_shadowed[i] && printer->style != NORBERT_PROGRAM)
            buffer_printf(&printer->path, "\\&%u", i + 1);
        ok = print_tag(printer, tag_item(compound, i));
    }
    if (is_shadowed != few)
        free(is_shadowed);
    return ok;
}

static bool print_tag(Printer *printer, const Tag *tag)
{
    if (tag->type == TAG_COMPOUND && tag->count > 0)
        return lazy_visit(tag, print_entries, printer);
    if (tag->type != TAG_LIST || tag->count == 0) {
        put_leaf(printer, tag);
        return true;
    }
    const size_t base = printer->path.size;
    for (uint32_t i = 0; i < tag->count && !printer->out->failed; i++) {
        printer->path.size = base;
        buffer_put(&printer->path, '#');
        number_put_unsigned(&printer->path, i);
        if (!print_tag(printer, tag_item(tag, i)))
            return false;
    }
    return true;
}

bool norbert_print_noting(Buffer *out, const Tag *tag, Dialect dialect, NorbertStyle style,
                          Buffer *origins, Error *error)
{
    Printer printer = {out, {0}, dialect, style, origins, error};
    put_name(&printer, tag_name(tag), ",/");
    const bool ok = print_tag(&printer, tag) && buffer_ok(&printer.path, error);
    buffer_free(&printer.path);
    return ok;
}

bool norbert_print(Buffer *out, const Tag *tag, Dialect dialect, NorbertStyle style, Error *error)
{
    return norbert_print_noting(out, tag, dialect, style, NULL, error);
}

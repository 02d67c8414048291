#include "session/call.h"

#include "base/escape.h"
#include "base/nearest.h"
#include "base/number.h"
#include "model/value.h"
#include "session/current_tag.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

Bytes call_option(const Call *call, const char *name)
{
    const Option *options = call->command->options;
    for (size_t i = 0; options && options[i].name; i++)
        if (strcmp(options[i].name, name) == 0)
            return call->options[i];
    return (Bytes){0};
}

bool call_has_options(const Call *call)
{
    for (size_t i = 0; i < MAX_OPTIONS; i++)
        if (call->options[i].data)
            return true;
    return false;
}

/* Blames the word, or the place in it that the error gives. */
static bool blame(Call *call, Bytes word)
{
    if (word.size > 0)
        call->blamed = word.data + MIN(call->error->offset, word.size);
    return false;
}

/* Moves `built` to the scratch arena. */
static bool keep_text(Call *call, Buffer *built, Bytes *text)
{
    *text = (Bytes){built->failed ? NULL : arena_copy(&call->scratch, buffer_bytes(built)),
                    built->size};
    buffer_free(built);
    return text->data || FAIL_MEMORY(call->error);
}

bool call_text(Call *call, Bytes word, Bytes *text)
{
    Buffer built = {0};
    if (!escape_is_quoted(word)) {
        buffer_put_bytes(&built, word);
    } else if (!escape_resolve(&built, bytes_slice(word, 1, word.size - 1), ESCAPES_SNBT, TEXT_UTF8,
                               call->error)) {
        buffer_free(&built);
        return blame(call, word);
    }
    return keep_text(call, &built, text);
}

bool call_pattern(Call *call, Bytes word, Bytes *text)
{
    Buffer built = {0};
    const bool has_quotes = escape_is_quoted(word);
    for (size_t i = has_quotes; i < word.size - has_quotes; i++) {
        if (has_quotes && word.data[i] == '\\' && word.data[++i] != word.data[0])
            buffer_put(&built, '\\');
        buffer_put(&built, word.data[i]);
    }
    return keep_text(call, &built, text);
}

bool call_file_name(Call *call, Bytes word, const char **path)
{
    const char *home = getenv("HOME");
    const char *own = call->session->file ? call->session->file->path.text : "";
    Buffer built = {0};
    Bytes rest;

    if (!call_text(call, word, &rest))
        return false;
    if (rest.size == 0 || strlen((const char *)rest.data) != rest.size)
        return FAIL(call->error, "that is not a file name") || blame(call, word);
    if (home && bytes_start_with(rest, "~/")) {
        buffer_puts(&built, home);
        rest = bytes_from(rest, 1);
    }
    for (size_t at = bytes_find(rest, bytes_of("{}")); at != SIZE_MAX;
         at = bytes_find(rest, bytes_of("{}"))) {
        buffer_append(&built, rest.data, at);
        buffer_put_bytes(&built, file_path_without_extension(own));
        rest = bytes_from(rest, at + 2);
    }
    buffer_put_bytes(&built, rest);
    const bool ok = keep_text(call, &built, &rest);
    *path = (const char *)rest.data;
    return ok;
}

bool call_integer(Call *call, Bytes word, int64_t low, int64_t high, int64_t *value)
{
    return (number_parse_integer(word, value) && *value >= low && *value <= high) ||
           FAIL(call->error, "expected a whole number from %" PRId64 " to %" PRId64 ", not '%.*s'",
                low, high, BYTES_ARGS(word)) ||
           blame(call, word);
}

bool call_real(Call *call, Bytes word, double low, double high, double *value)
{
    return (number_parse_real(word, PRECISION_DOUBLE, value) && *value >= low && *value <= high) ||
           FAIL(call->error, "expected a number from %.10g to %.10g, not '%.*s'", low, high,
                BYTES_ARGS(word)) ||
           blame(call, word);
}

bool call_choice(Call *call, Bytes word, const char *const *words, int *index)
{
    return nearest_choose(word, words, index, call->error) || blame(call, word);
}

bool call_type(Call *call, Bytes word, TagType *type)
{
    return (type_find(word, type, call->error) &&
            (*type != TAG_END || FAIL(call->error, "no tag can be of type end"))) ||
           blame(call, word);
}

bool call_path(Call *call, Bytes word, Path *path)
{
    if (word.size > 0)
        call->blamed = word.data;
    return path_parse(&call->scratch, word, call_dialect(call), path, call->error) ||
           blame(call, word);
}

bool call_value(Call *call, Bytes text, const Tag *like, Tag *value)
{
    return value_parse(&call->document->arena, text, like, call_dialect(call), value,
                       call->error) ||
           blame(call, text);
}

void call_note_matches(Call *call, uint64_t count)
{
    call->session->outcome.has_matched |= count > 0;
    call->session->outcome.has_missed |= count == 0;
    if (count == 0)
        session_chat(call->session, "nothing matched");
}

void call_put_path(const Call *call, Buffer *out, const Place *place, TextEncoding encoding)
{
    if (place->parent && call->session->current_tag.size > 0)
        buffer_put(out, '/');
    place_put_path(out, place, encoding);
}

void call_locate(const Call *call, Buffer *out, const Place *place)
{
    if (call->session->output.has_locations)
        result_put_place(out, place, (Location){0});
}

bool call_blame_place(Call *call, const Place *place)
{
    return place_blame(place, call->document->text, call->error);
}

bool call_enter(Call *call, const Place *place)
{
    const Frontend *frontend = call->session->frontend;
    Trail trail;
    if (!current_tag_set(call, place) || !place_trail(&call->scratch, place, &trail, call->error))
        return false;
    if (frontend && frontend->show_place)
        frontend->show_place(frontend->context, trail);
    return true;
}

void call_say(Call *call, const char *format, ...)
{
    char text[sizeof call->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    session_say(call->session, session_subject(call->session), "%s", text);
}

bool call_begin_edit(Call *call)
{
    call->edit = edit_begin(call->document);
    call->edit.allows_extended = call_has(call, "force");
    return !call->session->settings.is_read_only ||
           FAIL(call->error, "the file was opened read-only");
}

bool call_commit(Call *call)
{
    const Frontend *frontend = call->session->frontend;
    const bool has_changes = !edit_is_empty(&call->edit);
    const bool allows_extended = call->edit.allows_extended;
    call->edit.transaction.moment = call->session->moment;
    const bool ok =
        edit_commit(&call->edit, call->label.size ? call->label : call->text, call->error);
    if (ok && has_changes && frontend && frontend->show_edit)
        frontend->show_edit(frontend->context, call->edit.transaction.focus);
    call->edit = edit_begin(call->document);
    call->edit.allows_extended = allows_extended;
    return ok;
}

bool call_confirm(Call *call, const char *problem, const char *question)
{
    const Frontend *frontend = call->session->frontend;
    char text[sizeof call->error->message];
    if (call_has(call, "force"))
        return true;
    snprintf(text, sizeof text, "%s. %s", problem, question);
    if (frontend)
        return frontend->confirm(frontend->context, text) ||
               FAIL_AS(call->error, ERROR_STOPPED, "cancelled");
    return FAIL_AS(call->error, ERROR_NEEDS_FORCE, "%s; --force goes ahead anyway", problem);
}

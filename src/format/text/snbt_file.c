#include "format/text/snbt_file.h"

#include "base/escape.h"
#include "model/literal.h"
#include "model/snbt.h"

/* JSON would read as SNBT, and be ruined by a save. Its mark is quoted keys and no other words. */
static bool is_json(Bytes text)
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

static bool check_is_meant_as_snbt(Bytes text, const ReadOptions *options, Error *error)
{
    const Bytes name = bytes_of(options->name ? options->name : "");
    if (options->choice.has_format || bytes_end_with(name, ".snbt"))
        return true;
    if (bytes_end_with(name, ".json") || is_json(text))
        return FAIL(error, "this is a JSON file, not NBT; --format snbt reads it as SNBT anyway");
    Literal number;
    if (bytes_find(text, bytes_of("{")) == SIZE_MAX && bytes_at(bytes_trim(text), 0) != '[' &&
        !escape_is_quoted(bytes_trim(text)) && !literal_scan(bytes_trim(text), &number))
        return FAIL(error, "this is text, but neither SNBT nor norbert");
    return true;
}

static void detect_layout(Bytes text, const SnbtReader *reader, TextStorage *storage)
{
    const Bytes body = bytes_trim(text);
    const size_t tabbed = bytes_find(body, bytes_of("\n\t"));
    const size_t spaced = bytes_find(body, bytes_of("\n "));

    if (spaced < tabbed)
        while (storage->indent < UINT8_MAX && bytes_at(body, spaced + 1 + storage->indent) == ' ')
            storage->indent++;
    else if (tabbed == SIZE_MAX && !reader->saw_ftb)
        storage->indent = SNBT_USUAL_INDENT;

    const bool has_commas = bytes_find(body, bytes_of(",\n")) != SIZE_MAX;
    if (reader->saw_ftb || (storage->indent == 0 && !has_commas))
        storage->layout = SNBT_FTB;
    else if (storage->indent == 0 && bytes_find(body, bytes_of("[{\n")) != SIZE_MAX)
        storage->layout = SNBT_OLD_FTB;
    else
        storage->layout = body.size > 2 && bytes_find(body, bytes_of("\n")) == SIZE_MAX
                              ? SNBT_COMPACT
                              : SNBT_PRETTY;
}

static bool read_text(Document *document, Bytes text, Error *error)
{
    SnbtReader reader = {&document->arena, {TEXT_UTF8, false}, SNBT_FILE, .text = text};
    if (!snbt_read_root(&reader, &document->root, error))
        return false;
    const TagSurvey survey = tag_survey(&document->root);
    if (survey.depth > MAX_DEPTH)
        return FAIL_AS(error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    if (reader.first_old_number > 0) {
        error_locate(error, text, reader.first_old_number - 1);
        document_notice(document,
                        "line %zu: a word that is no valid number was read as a string, as the "
                        "game did before 1.21.5",
                        error->line);
    }
    document->text = TEXT_UTF8;
    document->is_extended = tag_int(survey.has_extended);
    document->storage->text.has_comments = reader.saw_comment;
    detect_layout(text, &reader, &document->storage->text);
    return true;
}

bool snbt_file_read(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                    Error *error)
{
    (void)fit;
    Buffer text = {0};
    const bool ok = text_file_decode(&text, input, &document->storage->text.form, error) &&
                    check_is_meant_as_snbt(buffer_bytes(&text), options, error) &&
                    read_text(document, buffer_bytes(&text), error);
    buffer_free(&text);
    return ok;
}

bool snbt_file_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    const SnbtStyle style = {document_dialect(document), storage->text.layout, storage->text.indent,
                             .fidelity = SNBT_FOR_FILE};
    const Bytes name = tag_name(&document->root);
    Buffer text = {0};

    if (name.size > 0 && document->storage->format == FORMAT_SNBT) {
        snbt_write_key(&text, name, &style);
        buffer_puts(&text, ": ");
    } else if (name.size > 0) {
        document_notice(document, "left out the root's name, which SNBT has no place for");
    }
    snbt_write(&text, &document->root, &style);
    buffer_put(&text, '\n');
    text_file_encode(&out->bytes, buffer_bytes(&text), storage->text.form);
    const bool ok = buffer_ok(&text, error);
    buffer_free(&text);
    return ok;
}

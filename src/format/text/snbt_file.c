#include "format/text/snbt_file.h"

#include "base/escape.h"
#include "base/marks.h"
#include "format/json/json.h"
#include "format/text/snbt_source.h"
#include "format/text/snbt_splice.h"
#include "format/text/source_text.h"
#include "model/literal.h"

static bool is_said_to_be_snbt(const ReadOptions *options)
{
    return options->choice.has_format ||
           bytes_end_with(bytes_of(options->name ? options->name : ""), ".snbt");
}

/* It would read as SNBT, and be ruined by a save. */
static bool is_plain_json(Bytes text, const ReadOptions *options)
{
    return !is_said_to_be_snbt(options) &&
           (bytes_end_with(bytes_of(options->name ? options->name : ""), ".json") ||
            json_detect(text));
}

static bool read_plain_json(Document *document, Bytes text, const ReadOptions *options,
                            Error *error)
{
    document->storage->text.is_plain_json = true;
    return options->takes_plain_json
               ? json_parse(&document->arena, text, &document->root, error)
               : FAIL(error, "this is a JSON file, not NBT; 'import' puts it over a tag, and "
                             "--format snbt reads it as SNBT anyway");
}

static bool check_is_meant_as_snbt(Bytes text, const ReadOptions *options, Error *error)
{
    if (is_said_to_be_snbt(options))
        return true;
    Literal number;
    if (bytes_find(text, bytes_of("{")) == SIZE_MAX && snbt_lead_in_size(text) == 0 &&
        !bytes_start_with(text, "/give ") && bytes_at(bytes_trim(text), 0) != '[' &&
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

static void say_what_was_met(Document *document, const SnbtReader *reader)
{
    Error place;

    if (reader->first_old_number > 0) {
        error_locate(&place, reader->text, reader->first_old_number - 1);
        document_notice(document,
                        "line %zu: a word that is no valid number was read as a string, as the "
                        "game did before 1.21.5",
                        place.line);
    }
    if (reader->first_mark > 0) {
        const Mark mark = mark_at(bytes_from(reader->text, reader->first_mark - 1));
        error_locate(&place, reader->text, reader->first_mark - 1);
        document_notice(document, "line %zu: passed over U+%04X, %s, which the game would refuse",
                        place.line, mark.character, mark.name);
    }
}

static bool read_text(Document *document, Buffer *text, Error *error)
{
    SnbtReader reader = {&document->arena,
                         {TEXT_UTF8, false},
                         SNBT_FILE,
                         .text = buffer_bytes(text),
                         .numbers_tags = true};
    if (!snbt_read_root(&reader, &document->root, error))
        return false;
    const TagSurvey survey = tag_survey(&document->root);
    if (survey.depth > MAX_DEPTH)
        return FAIL_AS(error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    say_what_was_met(document, &reader);
    document->text = TEXT_UTF8;
    document->is_extended = tag_int(survey.has_extended);
    document->storage->text.has_comments = reader.saw_comment;
    detect_layout(reader.text, &reader, &document->storage->text);
    return source_text_keep(document, text, reader.span_count, error);
}

bool snbt_file_read(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                    Error *error)
{
    (void)fit;
    Buffer text = {0};
    const bool ok = text_file_decode_exactly(&text, input, &document->storage->text.form, error) &&
                    (is_plain_json(buffer_bytes(&text), options)
                         ? read_plain_json(document, buffer_bytes(&text), options, error)
                         : check_is_meant_as_snbt(buffer_bytes(&text), options, error) &&
                               read_text(document, &text, error));
    buffer_free(&text);
    return ok;
}

static SnbtStyle style_of(const Document *document, const Storage *storage)
{
    return (SnbtStyle){document_dialect(document), storage->text.layout, storage->text.indent,
                       .fidelity = SNBT_FOR_FILE};
}

/*
 * An edit can change how the rest is read, as when it removes the only sign that a file is FTB's.
 */
bool snbt_file_splice(Document *document, Buffer *text, SnbtSourceText *read_back, Error *error)
{
    const Bytes source = source_text_of(document, FORMAT_SNBT);
    const SnbtStyle style = style_of(document, document->storage);

    *read_back = (SnbtSourceText){0};
    error->kind = ERROR_INVALID;
    if (source.size > 0 && snbt_splice(text, &document->root, source, &style, error) &&
        snbt_source_read(read_back, buffer_bytes(text), error) &&
        source_text_is_right(document, &read_back->root))
        return true;
    buffer_clear(text);
    return error->kind != ERROR_MEMORY;
}

static void write_afresh(Document *document, const Storage *storage, Buffer *text)
{
    const SnbtStyle style = style_of(document, storage);
    const Bytes name = tag_name(&document->root);

    if (name.size > 0 && document->storage->format == FORMAT_SNBT) {
        snbt_write_key(text, name, &style);
        buffer_puts(text, ": ");
    } else if (name.size > 0) {
        document_notice(document, "left out the root's name, which SNBT has no place for");
    }
    snbt_write(text, &document->root, &style);
    buffer_put(text, '\n');
}

bool snbt_file_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    Buffer text = {0};
    SnbtSourceText read_back;

    bool ok = snbt_file_splice(document, &text, &read_back, error);
    snbt_source_free(&read_back);
    if (ok && text.size == 0) {
        if (storage->text.has_comments)
            encoded_add_loss(out, LOSS_COMMENTS, "the file's comments");
        write_afresh(document, storage, &text);
    }
    text_file_encode(&out->bytes, buffer_bytes(&text), storage->text.form);
    ok = ok && buffer_ok(&text, error);
    buffer_free(&text);
    return ok;
}

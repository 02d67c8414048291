#include "targets.h"

#include "blocks.h"
#include "lazy.h"
#include "leveldb.h"
#include "text_edits.h"

#include "command/families.h"
#include "format/detect.h"
#include "format/nbs/nbs.h"
#include "format/region/region.h"
#include "format/verify.h"
#include "session/script.h"
#include "session/syntax.h"
#include "song/rules.h"
#include "song/song.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    PATH_TARGET = FORMAT_TYPED_JSON + 1,
    SIZE_LIMIT = 4 << 20,
    MOST_COMMANDS = 6,
    MOST_LAYERS = 2000
};

const char *const fuzz_target_names[] = {
    "nbt",     "nbs",  "region",   "snbt", "norbert", "midi",      "typed-json", "path",
    "command", "json", "manifest", "log",  "table",   "sub_chunk", "blocks",     NULL};

static const char tree[] =
    "{a:{b:[1,2,3],c:'x',\"d e\":[{id:'tnt',n:1b},{id:'air'}]},f:[B;1,2],g:[1,'m'],h:0.5f,'':[]}";
static const char song[] = "{layers:[{notes:[{tick:0},{tick:4,key:50,instrument:16}]},{lock:1,"
                           "notes:[{tick:1}]}],instruments:[{name:'Tempo Changer'},{}]}";

static void require(bool holds, const char *what, const Error *error)
{
    if (holds)
        return;
    fprintf(stderr, "%s: %s\n", what, error->message);
    abort();
}

static void check_writes_back(Document *document, Storage storage)
{
    Encoded encoded = {0};
    Error error;
    if (format_write(document, &storage, &encoded, &error))
        require(verify_encoded(document, &storage, &encoded, &error), "wrote something else",
                &error);
    else
        require(document_is_song(document) || document_is_region(document) ||
                    strstr(error.message, "limit"),
                "cannot write", &error);
    encoded_free(&encoded);
}

static bool run_format(Format format, Bytes input)
{
    const ReadOptions options = {
        "r.0.0.mca", {.has_format = true, .format = format}, .size_limit = SIZE_LIMIT};
    Document *document = NULL;
    Error error;

    if (format == FORMAT_NBT) {
        fuzz_compare_parsers(input, ENCODING_BIG);
        fuzz_compare_parsers(input, ENCODING_LITTLE);
    }
    /* Detection tries every format, which is slow, so only some inputs go through it. */
    if (input.size % 4 == 0 &&
        detect_and_borrow(input, &(ReadOptions){.size_limit = SIZE_LIMIT, .salvages = true},
                          &document, &error))
        document_free(document);
    if (!detect_and_borrow(input, &options, &document, &error))
        return false;
    for (uint32_t i = 0; format == FORMAT_REGION && i < MIN(document->root.count, 8U); i++)
        tag_item(&document->root, i)->stamp =
            document_unseal(document, tag_item(&document->root, i), &error);
    Storage storage = *document->storage;
    storage.format = format == FORMAT_MIDI ? FORMAT_NBS : format;
    if (!document_is_song(document) || song_layers(document)->count <= MOST_LAYERS)
        check_writes_back(document, storage);
    if (format == FORMAT_SNBT || format == FORMAT_NORBERT) {
        fuzz_edit_text(document, input);
        check_writes_back(document, storage);
    }
    document_free(document);
    return true;
}

static Document *read_sample(Bytes text)
{
    Document *document = NULL;
    Error error;
    require(detect_and_borrow(text, &(ReadOptions){0}, &document, &error), "bad sample", &error);
    return document;
}

static bool is_same_place(const Place *place, void *wanted, Error *error)
{
    return place_is_within(place, wanted) || FAIL(error, "it leads elsewhere");
}

/* Every match's printed path must lead back to it. */
static bool check_path_of_match(const Place *place, void *context, Error *error)
{
    Document *document = context;
    Buffer text = {0};
    Place wanted = *place;
    Path path;
    place_put_path(&text, place, document->text);
    require(path_parse(&document->arena, buffer_bytes(&text), document_dialect(document), &path,
                       error) &&
                match_walk(&(Walk){document, is_same_place, &wanted, NULL, false}, &document->top,
                           &path, error),
            buffer_string(&text), error);
    buffer_free(&text);
    return ++document->history.last_serial < 1000 || FAIL(error, "enough");
}

/* Going up and down again multiplies the matches, which is slow but right. */
static bool is_too_wide(Bytes input)
{
    size_t wildcards = 0;
    for (size_t i = 0; i < input.size; i++)
        wildcards += input.data[i] == '*' || input.data[i] == '[';
    return wildcards > 6 && bytes_find(input, bytes_of("..")) != SIZE_MAX;
}

static bool run_path(Bytes input)
{
    Document *document = read_sample(bytes_of(tree));
    Path path;
    Error error;
    const bool ok =
        path_parse(&document->arena, input, document_dialect(document), &path, &error) &&
        !is_too_wide(input) &&
        match_walk(&(Walk){document, check_path_of_match, document, NULL, false}, &document->top,
                   &path, &error);
    document_free(document);
    return ok;
}

/* Only commands that touch no file, start no program and run no regular expression engine. */
static bool is_harmless(Bytes statement)
{
    static const char *const barred[] = {
        "revert", "save", "w",    "reload", "open", "close", "restore", "recover", "export",
        "import", "edit", "diff", "source", "play", "goto",  "block",   "summary"};
    Bytes rest = statement;
    const Bytes name = syntax_take_word(&rest);
    for (size_t i = 0; i < COUNT_OF(barred); i++)
        if (bytes_are(name, barred[i]))
            return false;
    return bytes_find(statement, bytes_of("--regex")) == SIZE_MAX && !is_too_wide(statement);
}

/*
 * Whatever the commands did, the document must still save, and undo must give the first one back.
 */
static bool run_commands_on(Document *document, Bytes input)
{
    OpenFile file = {.document = document, .form = *document->storage};
    Buffer out = {0};
    Journal journal = JOURNAL_INITIALIZER;
    Session session = {{.jobs = 1},         .families = command_families,
                       .journal = &journal, .file = &file,
                       .out = &out,         .messages = &out};
    Tag before;
    Error error;
    bool ok = tag_copy(&document->arena, &document->root, document->text, document->text, &before,
                       &error);

    for (size_t i = 0; i < MOST_COMMANDS && input.size > 0; i++) {
        Bytes statement;
        ok &= syntax_take_statement(&input, &statement, &error) && is_harmless(statement) &&
              script_run_command(&session, statement, (Target){0}, &error);
    }
    check_writes_back(document, document_is_song(document) ? *document->storage
                                                           : (Storage){.format = FORMAT_NBT});
    while (history_undo(&document->history))
        continue;
    require(tag_identical(&before, &document->root), "undo",
            &(Error){.message = "did not give the document back"});
    session_free(&session);
    buffer_free(&out);
    document_free(document);
    return ok;
}

static bool run_commands(Bytes input)
{
    Document *source = read_sample(bytes_of(song));
    Document *tune = NULL;
    Error error;
    require(nbs_as_song(source, USUAL_SONG_VERSION, &tune, &error), "bad sample", &error);
    document_free(source);
    history_free(&tune->history);
    tune->history = (History){.last_serial = 1};
    const bool on_song = run_commands_on(tune, input);
    return run_commands_on(read_sample(bytes_of(tree)), input) || on_song;
}

static bool run_json(Bytes input)
{
    Document *document = read_sample(bytes_of(tree));
    const bool ok = fuzz_plain_json(&document->root, input);
    document_free(document);
    return ok;
}

bool fuzz_run(size_t target, Bytes input)
{
    if (strcmp(fuzz_target_names[target], "json") == 0)
        return run_json(input);
    if (strcmp(fuzz_target_names[target], "sub_chunk") == 0)
        return fuzz_sub_chunk(input);
    if (strcmp(fuzz_target_names[target], "blocks") == 0)
        return fuzz_blocks(input);
    if (fuzz_is_leveldb(fuzz_target_names[target]))
        return fuzz_leveldb(fuzz_target_names[target], input);
    if (target < PATH_TARGET)
        return run_format((Format)target, input);
    return target == PATH_TARGET ? run_path(input) : run_commands(input);
}

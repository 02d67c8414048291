#include "session/complete.h"

#include "base/escape.h"
#include "format/export/exporters.h"
#include "game/block_state.h"
#include "game/hint.h"
#include "game/vanilla_blocks.h"
#include "session/matching.h"
#include "session/syntax.h"
#include "session/world_of.h"
#include "song/rules.h"
#include "world/roster.h"

#include <stdlib.h>

enum { MOST_CANDIDATES = 5000 };

/*
 * Offers what has been appended to the candidates since `start`, if it goes on from the typed text.
 */
static void offer_built(Completion *completion, size_t start, const char *ending)
{
    Buffer *candidates = &completion->candidates;
    const Bytes built = bytes_from(buffer_bytes(candidates), start);
    const Bytes typed = completion->typed;
    /* A key that needs quotes is also found by its first letters. */
    const size_t quote = bytes_at(built, 0) == '"' && bytes_at(typed, 0) != '"';
    if (completion->count == MOST_CANDIDATES || built.size < quote + typed.size ||
        !bytes_equal(bytes_slice(built, quote, quote + typed.size), typed)) {
        candidates->size = start;
        return;
    }
    buffer_append(candidates, ending, strlen(ending) + 1);
    completion->count++;
}

static void offer(Completion *completion, const char *prefix, const char *word)
{
    const size_t start = completion->candidates.size;
    buffer_printf(&completion->candidates, "%s%s", prefix, word);
    offer_built(completion, start, " ");
}

static void offer_all(Completion *completion, const char *const *words)
{
    for (size_t i = 0; words && words[i]; i++)
        offer(completion, "", words[i]);
}

static void offer_commands(Completion *completion, const Session *session)
{
    for (size_t i = 0; command_family(session, i); i++)
        for (const Command *command = command_family(session, i); command->name; command++)
            offer(completion, "", command->name);
}

static void offer_instruments(Completion *completion, const Document *song)
{
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        offer(completion, "", builtins[i].sound);
    for (uint32_t i = 0; i < song_count_customs(song); i++) {
        const size_t start = completion->candidates.size;
        text_put_quoted(&completion->candidates,
                        field_text(tag_item(song_customs(song), i), CUSTOM_NAME), TEXT_LATIN1,
                        QUOTE_DOUBLE);
        offer_built(completion, start, " ");
    }
}

static bool offer_file(const char *folder, const char *name, void *context, Error *error)
{
    Completion *completion = context;
    Buffer *candidates = &completion->candidates;
    const size_t start = candidates->size;
    const Bytes typed = bytes_from(completion->typed, bytes_at(completion->typed, 0) == '"');
    size_t typed_folder = typed.size;
    FilePath path;
    FilePath shown;

    while (typed_folder > 0 && typed.data[typed_folder - 1] != '/')
        typed_folder--;
    if (!file_path_format(&path, error, "%s/%s", folder, name) ||
        !file_path_format(&shown, error, "%.*s%s", (int)typed_folder, (const char *)typed.data,
                          name))
        return true;
    if (typed.size < completion->typed.size)
        text_put_quoted(candidates, bytes_of(shown.text), TEXT_UTF8, QUOTE_DOUBLE);
    else
        syntax_put_word(candidates, bytes_of(shown.text));
    const bool is_folder = io_is_folder(path.text);
    if (is_folder &&
        bytes_end_with(buffer_bytes(candidates), "\"")) /* it stays open for the rest */
        candidates->size--;
    offer_built(completion, start, is_folder ? "/" : " ");
    return true;
}

static void offer_files(Completion *completion)
{
    const char *home = getenv("HOME");
    Bytes typed = bytes_from(completion->typed, bytes_at(completion->typed, 0) == '"');
    const bool is_home = home && bytes_start_with(typed, "~/");
    FilePath folder;
    Error ignored;
    typed = bytes_from(typed, is_home);
    if (file_path_format(&folder, &ignored, "%s%.*s", is_home ? home : "", (int)typed.size,
                         (const char *)typed.data) &&
        file_path_beside(&folder, folder.text, ".", &ignored))
        io_list_folder(folder.text, offer_file, completion, &ignored);
}

/*
 * Where the path's last step starts: after its last dot or leading slash, or at its last bracket.
 */
static size_t last_step(Bytes path)
{
    size_t start = bytes_at(path, 0) == '/';
    for (size_t at = 0; at < path.size; at++) {
        if (is_one_of(path.data[at], "\"'"))
            at = MIN(escape_find_closing_quote(path, at), path.size);
        else if (path.data[at] == '.' ||
                 (path.data[at] == '/' && bytes_end_with(bytes_slice(path, 0, at), "..")))
            start = at + 1;
        else if (path.data[at] == '[')
            start = at;
    }
    return start;
}

static void offer_children(Completion *completion, const Tag *parent, TextEncoding encoding)
{
    for (uint32_t i = 0;
         tag_kind(parent) >= KIND_ARRAY && i < parent->count && completion->count < MOST_CANDIDATES;
         i++) {
        const Tag child = tag_element(parent, i);
        const size_t start = completion->candidates.size;
        if (parent->type == TAG_COMPOUND)
            place_put_key(&completion->candidates, tag_name(&child), encoding);
        else
            buffer_printf(&completion->candidates, "[%u]", i);
        offer_built(completion, start,
                    tag_is_sequence(&child) || child.type == TAG_COMPOUND ||
                            child.type == TAG_SEALED
                        ? (tag_is_sequence(&child) ? "" : ".")
                        : " ");
    }
}

/* Gives the first tag that `word` means, or NULL. */
static const Place *peek_path(Call *call, Bytes word, Matches *matches)
{
    Path path;
    if (!call->document || !call_path(call, word, &path))
        return NULL;
    /* Tab must not read a whole region. */
    if (document_gathers_roots(call->document) && path.count > 1 &&
        path.steps[0].kind >= STEP_ANY_CHILD)
        return NULL;
    if (call->document->rules->has_groups && path.count > 2 && path.steps[1].kind >= STEP_ALL)
        return NULL;
    const Place *place = call_gather(call, &path, matches) && matches_count(matches) > 0
                             ? matches_at(matches, 0)
                             : NULL;
    return place && document_unseal(call->document, place->tag, call->error) ? place : NULL;
}

static void offer_paths(Completion *completion, Call *call)
{
    const size_t step = last_step(completion->typed);
    Matches matches = {0};
    const Place *parent = peek_path(call, bytes_slice(completion->typed, 0, step), &matches);
    completion->start += step;
    completion->typed = bytes_from(completion->typed, step);
    if (parent && parent->tag)
        offer_children(completion, parent->tag, call->document->text);
    matches_free(&matches);
}

static void offer_values(Completion *completion, Call *call, Bytes path)
{
    Matches matches = {0};
    TableRow *choices = NULL;
    const Place *place = peek_path(call, path, &matches);
    const size_t count = place ? hint_choices(place, &choices) : 0;
    for (size_t i = 0; i < count; i++)
        offer(completion, "", choices[i][CHOICE_VALUE]);
    matches_free(&matches);
}

static void offer_players(Completion *completion, const Session *session)
{
    Roster roster = {0};
    Buffer notices = {0};
    World world;
    Error ignored;

    if (session_find_world(session, &world, &ignored))
        roster_list(&roster, &world, &notices, &ignored);
    for (size_t i = 0; i < roster_count(&roster); i++) {
        const RosterEntry *entry = roster_at(&roster, i);
        const UuidText uuid = uuid_text(&entry->uuid);
        const size_t start = completion->candidates.size;
        syntax_put_word(&completion->candidates, bytes_of(entry->name.text[0] ? entry->name.text
                                                          : entry->is_local   ? "local"
                                                                              : uuid.text));
        offer_built(completion, start, " ");
    }
    roster_free(&roster);
    buffer_free(&notices);
}

/* The game's own are offered without their namespace, unless that is being typed. */
static void offer_item(Completion *completion, Bytes id)
{
    const size_t start = completion->candidates.size;
    const bool is_games =
        bytes_find(id, bytes_of(":")) == SIZE_MAX || bytes_start_with(id, GAME_NAMESPACE);

    if (is_games && bytes_start_with(completion->typed, GAME_NAMESPACE))
        buffer_puts(&completion->candidates, GAME_NAMESPACE);
    text_put_safe(&completion->candidates, block_short_name(id), TEXT_UTF8);
    offer_built(completion, start, " ");
}

/* Readline drops the repeats. */
static void offer_items_in(Completion *completion, const Tag *tag)
{
    const Tag *id = tag_lookup(tag, "id");

    if (id && id->type == TAG_STRING &&
        (tag_lookup(tag, "Count") || tag_lookup(tag, "count") || tag_lookup(tag, "Slot")))
        offer_item(completion, tag_bytes(id));
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++)
        if (tag_has_items(tag_item(tag, i)))
            offer_items_in(completion, tag_item(tag, i));
}

static void offer_items(Completion *completion, const Document *document)
{
    for (TableRow *row = items_table; (*row)[AMOUNT_NAME]; row++)
        if (!strchr((*row)[AMOUNT_NAME], '*'))
            offer_item(completion, bytes_of((*row)[AMOUNT_NAME]));
    if (document)
        offer_items_in(completion, &document->root);
}

static void offer_blocks(Completion *completion, const Session *session)
{
    World world;
    const bool is_bedrock =
        session_find_world(session, &world, &(Error){0})
            ? world.kind == WORLD_BEDROCK
            : session->file && edition_of(session->file->document) == EDITION_BEDROCK;
    for (Bytes rest = block_list(is_bedrock ? EDITION_BEDROCK : EDITION_JAVA); rest.size > 0;)
        offer_item(completion, block_list_take(&rest));
}

static void offer_named(Completion *completion, Call *call, Bytes name, Bytes previous)
{
    if (bytes_are(name, "PATH") || bytes_are(name, "FROM") || bytes_are(name, "TO"))
        offer_paths(completion, call);
    else if (bytes_are(name, "VALUE"))
        offer_values(completion, call, previous);
    else if (bytes_are(name, "FILE") || bytes_are(name, "WORLD"))
        offer_files(completion);
    else if (bytes_are(name, "WHO"))
        offer_players(completion, call->session);
    else if (bytes_are(name, "ITEM"))
        offer_items(completion, call->document);
    else if (bytes_are(name, "STATE") || bytes_are(name, "OLD-STATE") ||
             bytes_are(name, "NEW-STATE"))
        offer_blocks(completion, call->session);
    else if (bytes_are(name, "X|spawn"))
        offer(completion, "", "spawn");
    else if (bytes_are(name, "FORMAT"))
        offer_all(completion, exporter_names().of);
    else if (bytes_are(name, "TOPIC") || bytes_are(name, "COMMAND"))
        offer_commands(completion, call->session);
    else if (bytes_are(name, "INSTRUMENT"))
        offer_instruments(completion, call->document);
    for (size_t id = TAG_BYTE; bytes_are(name, "TYPE") && id < TAG_TYPE_LIMIT; id++)
        if (type_table[id].name)
            offer(completion, "", type_table[id].name);
}

/* `words` are those between the command's name and the one being typed. */
static void offer_argument(Completion *completion, Call *call, Bytes words)
{
    const Option *pending = NULL;
    Bytes previous = {0};
    size_t index = 0;

    for (Bytes word = syntax_take_word(&words); word.size > 0; word = syntax_take_word(&words)) {
        const Option *option = !pending && index == 0 && syntax_is_option(word)
                                   ? syntax_find_option(call->command, word)
                                   : NULL;
        index += !pending && !option;
        pending =
            option && option->value && bytes_find(word, bytes_of("=")) == SIZE_MAX ? option : NULL;
        previous = word;
    }
    if (pending && pending->choices)
        offer_all(completion, pending->choices);
    else if (pending)
        offer_named(completion, call, bytes_of(pending->value), previous);
    else if (index > 0 ||
             !(bytes_are(completion->typed, "-") || syntax_is_option(completion->typed)))
        offer_named(completion, call, command_argument_name(call->command, index), previous);
    else
        for (const Option *option = call->command->options; option && option->name; option++)
            offer(completion, "--", option->name);
}

void complete_line(Session *session, Bytes line, Completion *completion)
{
    Error ignored;
    Call call = {.session = session,
                 .document = session->file ? session->file->document : NULL,
                 .out = session->out,
                 .error = &ignored};
    Bytes statement = line;
    for (Bytes rest = line, taken; syntax_take_statement(&rest, &taken, &ignored) &&
                                   (rest.size > 0 || bytes_end_with(statement, ";"));)
        statement = rest;

    /* The word being typed is the last one, which is empty after a space. */
    Bytes rest = statement;
    do
        completion->typed = syntax_take_word(&rest);
    while (rest.size > 0);
    completion->start = line.size - completion->typed.size;
    Bytes words = bytes_slice(statement, 0, statement.size - completion->typed.size);
    const Bytes name = syntax_take_word(&words);
    if (name.size == 0)
        offer_commands(completion, session);
    else if (command_find(session, name, &call.command, &ignored))
        offer_argument(completion, &call, words);
    if (completion->candidates.failed)
        completion->count = 0;
    arena_free(&call.scratch);
}

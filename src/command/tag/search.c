/* find and replace. */
#include "model/search.h"

#include "game/position.h"
#include "model/snbt.h"
#include "session/matching.h"
#include "session/scan.h"
#include "session/signals.h"

#include <inttypes.h>

enum { PREVIEW_SIZE = 160 };

/* What each thread keeps. */
typedef struct {
    Search search;
    const Call *call;
    Buffer *out; /* NULL just to count */
    Buffer preview;
    uint64_t hits;
    char padding[64]; /* keeps threads off each other's cache lines */
} Finder;

typedef struct {
    Finder *finders;
    unsigned count;
    bool only_counts;
} Finders;

static void free_finders(const Finders *finders)
{
    for (unsigned i = 0; i < finders->count; i++) {
        search_free(&finders->finders[i].search);
        buffer_free(&finders->finders[i].preview);
    }
}

static bool read_text(Call *call, Bytes word, Bytes *text)
{
    return call_has(call, "regex") ? call_pattern(call, word, text) : call_text(call, word, text);
}

/* Free them whatever the outcome. */
static bool start_finders(Call *call, Query query, Finders *finders)
{
    const unsigned wanted =
        document_is_container(call->document) ? call->session->settings.jobs : 1;
    query.syntax = call_has(call, "regex") ? SYNTAX_REGEX : SYNTAX_PLAIN;
    if (!read_text(call, call->arguments[0], &query.text))
        return false;
    finders->finders = arena_alloc_array(&call->scratch, wanted, sizeof(Finder));
    if (!finders->finders)
        return FAIL_MEMORY(call->error);
    for (; finders->count < wanted; finders->count++) {
        finders->finders[finders->count] = (Finder){.call = call};
        if (!search_init(&finders->finders[finders->count].search, &query, call_dialect(call),
                         call->error))
            return false;
    }
    return true;
}

static void put_hit(Finder *finder, const Place *place)
{
    const Call *call = finder->call;
    const Tag value = place_value(place);
    BlockPosition position = {0};
    const bool has_position =
        document_is_container(call->document) && position_around(place, &position);

    call_put_path(call, finder->out, place, call->document->text);
    if (call->session->output.has_locations)
        result_put_place(finder->out, place,
                         (Location){.has_block = has_position, .block = position});
    buffer_puts(finder->out, " = ");
    if (call->session->output.is_terminal) {
        finder->preview.size = 0;
        snbt_write(&finder->preview, &value,
                   &(SnbtStyle){call_dialect(call), .limit = (size_t)2 * PREVIEW_SIZE});
        buffer_put_bytes(finder->out, text_head(buffer_bytes(&finder->preview), PREVIEW_SIZE));
        buffer_puts(finder->out, finder->preview.size > PREVIEW_SIZE ? "..." : "");
    } else {
        snbt_write_compact(finder->out, &value, call_dialect(call));
    }
    if (has_position)
        buffer_printf(finder->out, "  # at %d %d %d", position.x, position.y, position.z);
    buffer_put(finder->out, '\n');
}

static bool take_hit(const Place *place, void *context, Error *error)
{
    Finder *finder = context;
    finder->hits++;
    if (finder->out)
        put_hit(finder, place);
    return signals_allow_work(error);
}

static bool search_match(const Place *place, Buffer *out, unsigned worker, void *context,
                         Error *error)
{
    const Finders *finders = context;
    Finder *finder = &finders->finders[worker];
    finder->out = finders->only_counts ? NULL : out;
    return search_tree(&finder->search, place, take_hit, finder, error);
}

static bool run_find(Call *call)
{
    Query query = {.scope = call_has(call, "name") == call_has(call, "value") ? SEARCH_BOTH
                            : call_has(call, "name")                          ? SEARCH_NAMES
                                                                              : SEARCH_VALUES};
    Finders finders = {.only_counts = call_has(call, "count")};
    uint64_t count = 0;
    const bool ok =
        (!call_has(call, "type") || call_type(call, call_option(call, "type"), &query.type)) &&
        start_finders(call, query, &finders) &&
        call_visit_matches(call, call->arguments[1], &(MatchVisitor){search_match, &finders, true},
                           &count);

    count = 0;
    for (unsigned i = 0; i < finders.count; i++)
        count += finders.finders[i].hits;
    free_finders(&finders);
    if (ok && finders.only_counts)
        buffer_printf(call->out, "%" PRIu64 "\n", count);
    if (ok)
        call_note_matches(call, count);
    return ok;
}

typedef struct {
    Call *call;
    Finders finders;
    Bytes replacement;
    Buffer text;
    bool *has_hits; /* for each part of a container */
    uint64_t occurrences;
    uint64_t strings;
} Replacer;

static bool replace_in(const Place *place, void *context, Error *error)
{
    Replacer *replacer = context;
    Call *call = replacer->call;
    Tag value;

    if (edit_touched(&call->edit, place->tag)) /* under more than one match */
        return true;
    replacer->text.size = 0;
    replacer->occurrences += search_replace(&replacer->finders.finders->search, place->tag,
                                            replacer->replacement, &replacer->text);
    replacer->strings++;
    return (buffer_ok(&replacer->text, error) &&
            tag_make_bytes(&call->document->arena, TAG_STRING, buffer_bytes(&replacer->text),
                           &value, error) &&
            edit_replace(&call->edit, place, value, error)) ||
           call_blame_place(call, place);
}

static bool probe_chunk(const ScannedPart *chunk, void *context, Error *error)
{
    Replacer *replacer = context;
    Finder *finder = &replacer->finders.finders[chunk->task->worker];
    finder->hits = 0;
    if (chunk->damage)
        return scan_pass_over(chunk);
    const bool ok = search_tree(&finder->search, chunk->place, take_hit, finder, error);
    replacer->has_hits[chunk->task->index] = finder->hits > 0;
    return ok;
}

static bool replace_below(Replacer *replacer, const Place *place)
{
    Call *call = replacer->call;
    if (!document_unseal(call->document, place->tag, call->error))
        return call_blame_place(call, place);
    if (!document_is_above_parts(call->document, place))
        return search_tree(&replacer->finders.finders->search, place, replace_in, replacer,
                           call->error);

    const bool holds_parts = document_holds_parts(call->document, place);
    bool ok = true;
    if (holds_parts) {
        replacer->has_hits = scan_room_for_parts_of(call, place, sizeof(bool));
        ok = replacer->has_hits && scan_parts_of(call, place, probe_chunk, replacer);
    }
    for (uint32_t i = 0; ok && i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        ok = (holds_parts && !replacer->has_hits[i]) || replace_below(replacer, &child);
    }
    return ok;
}

static bool read_replacement(Replacer *replacer)
{
    Call *call = replacer->call;
    const Search *search = &replacer->finders.finders->search;
    if (search->query.text.size == 0)
        return FAIL(call->error, "there is nothing to look for");
    return read_text(call, call->arguments[1], &replacer->replacement) &&
           search_check_replacement(search, replacer->replacement, call->error);
}

static bool run_replace(Call *call)
{
    Replacer replacer = {.call = call};
    Matches matches = {0};
    Path path;
    bool ok =
        start_finders(
            call, (Query){.scope = SEARCH_VALUES, .letter_case = CASE_EXACT, .type = TAG_STRING},
            &replacer.finders) &&
        read_replacement(&replacer) && call_path(call, call->arguments[2], &path) &&
        call_gather(call, &path, &matches);

    for (size_t i = 0; ok && i < matches_count(&matches); i++)
        ok = replace_below(&replacer, matches_at(&matches, i));
    if (ok)
        call_note_matches(call, replacer.strings);
    if (replacer.strings > 0)
        buffer_printf(&call->report, "replaced %" PRIu64 " in %" PRIu64 " string%s",
                      replacer.occurrences, replacer.strings, plural(replacer.strings));
    free_finders(&replacer.finders);
    buffer_free(&replacer.text);
    matches_free(&matches);
    return ok;
}

static const Option find_options[] = {
    {"name", .help = "only in names"},
    {"value", .help = "only in values"},
    {"type", "TYPE", .help = "only tags of this type"},
    {"regex", .help = "TEXT is an extended regular expression"},
    {"count", .help = "print only how many hits there are"},
    {0},
};

static const Option replace_options[] = {
    {"regex", .help = "OLD is a regular expression; NEW may use \\1 to \\9"}, {0}};

const Command search_commands[] = {
    {"find", "TEXT [PATH]", "print PATH = VALUE for each name or value with TEXT", READS_FILE,
     run_find, find_options,
     "Case matters only when TEXT has a capital. In a world, a hit ends with the "
     "block\ncoordinates of the entity or block entity that it lies in.",
     .searches_databases = true},
    {"replace", "OLD NEW [PATH]", "replace text in string values; case matters", EDITS_FILE,
     run_replace, replace_options},
    {0},
};

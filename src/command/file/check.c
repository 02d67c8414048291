#include "command/file/check.h"

#include "base/calendar.h"
#include "format/game_form.h"
#include "format/region/region.h"
#include "session/call.h"
#include "session/scan.h"
#include "song/order.h"
#include "song/timing.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_GAME_SOUNDS = 247 };

typedef struct {
    const Call *call;
    const Document *document;
    Buffer *out;
    bool is_java;
    bool has_found;
} Checker;

/* `place` may be NULL for the file as a whole. */
static void finding(Checker *checker, const Place *place, const char *format, ...)
    PRINTF_LIKE(3, 4);

static void finding(Checker *checker, const Place *place, const char *format, ...)
{
    va_list arguments;
    if (place) {
        call_put_path(checker->call, checker->out, place, checker->document->text);
        buffer_puts(checker->out, ": ");
    }
    va_start(arguments, format);
    buffer_vprintf(checker->out, format, arguments);
    va_end(arguments);
    buffer_put(checker->out, '\n');
    checker->has_found = true;
}

/* Java's reader takes one to three bytes a character, and little else matters to it. */
static bool java_reads(Bytes text)
{
    for (size_t at = 0; at < text.size;) {
        const uint8_t lead = text.data[at++];
        if (lead >= 0xf0 || (lead & 0xc0) == 0x80)
            return false;
        for (int more = lead >= 0xe0 ? 2 : lead >= 0xc0; more > 0; more--)
            if (at == text.size || (text.data[at++] & 0xc0) != 0x80)
                return false;
    }
    return true;
}

static bool check_keys(Checker *checker, const Place *place, Error *error)
{
    bool *is_shadowed = calloc(place->tag->count, sizeof *is_shadowed);
    const bool ok =
        is_shadowed ? tag_find_shadowed(place->tag, is_shadowed, error) : FAIL_MEMORY(error);
    for (uint32_t i = 0; ok && i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        if (is_shadowed[i])
            finding(checker, &child, "this key comes again, and the game reads only the last");
    }
    free(is_shadowed);
    return ok;
}

static bool check_tag(Checker *checker, const Place *place, Error *error)
{
    const Tag *tag = place->tag;
    if (checker->is_java &&
        (!java_reads(tag_name(tag)) || (tag->type == TAG_STRING && !java_reads(tag_bytes(tag)))))
        finding(checker, place, "not modified UTF-8, so Java Edition refuses the file");
    if (tag->type == TAG_LONG_ARRAY && document_dialect(checker->document).is_extended)
        finding(checker, place,
                "a long_array, which the extended tags' library refuses; it has slong_array");
    if (tag->type == TAG_DATETIME && tag->bits > LAST_DATE_TICKS)
        finding(checker, place, "outside the years 1 to 9999");
    if (tag->type == TAG_COMPOUND && tag->count > 1 && !check_keys(checker, place, error))
        return false;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++) {
        const Place child = place_item(place, i);
        if (!check_tag(checker, &child, error))
            return false;
    }
    return true;
}

static bool check_root(Checker *checker, const Place *root, Error *error)
{
    const TagSurvey survey = tag_survey(root->tag);
    if (survey.depth > GAME_MAX_DEPTH)
        finding(checker, root, "nested %u deep, and the game refuses more than %d", survey.depth,
                GAME_MAX_DEPTH);
    if (survey.has_extended)
        finding(checker, root, "has extended tags, which the game refuses");
    return check_tag(checker, root, error);
}

static bool check_chunk(const ScannedChunk *chunk, void *context, Error *error)
{
    Checker *checker = &((Checker *)context)[chunk->task->worker];
    const Region *region = region_of(checker->document);
    const Place *place = chunk->place;
    const int overlap =
        place->tag->origin > 0 ? region_find_overlap(region, place->tag->origin - 1U) : -1;
    ChunkPosition named;
    ChunkPosition stated;

    checker->out = chunk->task->out;
    if (overlap >= 0)
        finding(checker, place, "its sectors overlap those of chunk %d,%d",
                region_slot_position(region, (unsigned)overlap).x,
                region_slot_position(region, (unsigned)overlap).z);
    if (chunk->damage || chunk->warning) {
        call_put_path(checker->call, checker->out, place, TEXT_UTF8);
        buffer_puts(checker->out, chunk->damage ? ": damaged: " : ": ");
        text_put_safe(checker->out, bytes_of(chunk->damage ? chunk->damage : chunk->warning),
                      TEXT_UTF8);
        finding(checker, NULL, "%s", "");
    }
    if (chunk->damage)
        return true;
    if (chunk_position_parse(tag_name(place->tag), &named) &&
        chunk_stated_position(place->tag, &stated) && (named.x != stated.x || named.z != stated.z))
        finding(checker, place, "in the wrong slot: it says that it is chunk %d,%d", stated.x,
                stated.z);
    return check_root(checker, place, error);
}

static bool check_region(Call *call, Checker *checker)
{
    const unsigned jobs = call->session->settings.jobs;
    Checker *checkers = arena_alloc_array(&call->scratch, jobs, sizeof *checkers);
    if (!checkers)
        return FAIL_MEMORY(call->error);
    for (unsigned i = 0; i < jobs; i++)
        checkers[i] = *checker;
    const bool ok = scan_chunks(call, check_chunk, checkers);
    for (unsigned i = 0; i < jobs; i++)
        checker->has_found |= checkers[i].has_found;
    return ok;
}

typedef enum {
    OUT_OF_RANGE,
    CUSTOM,
    UNDEFINED,
    FINE_PITCH,
    TEMPO_CHANGE,
    CROWDED,
    PROBLEM_COUNT
} SongProblem;

typedef struct {
    uint64_t count;
    const PlacedNote *first;
} Occurrences;

static void survey_notes(const Document *song, const Buffer *ordered,
                         Occurrences found[PROBLEM_COUNT])
{
    const InstrumentRoles roles = instrument_roles(song);
    const PlacedNote *notes = BUFFER_ITEMS(ordered, PlacedNote);
    size_t sounding = 0;

    for (size_t i = 0; i < BUFFER_COUNT(ordered, PlacedNote); i++) {
        const Tag *note = notes[i].note;
        const InstrumentRole role = roles.of[field_get(note, NOTE_INSTRUMENT)];
        const bool sounds = !role_is_command(role);
        sounding = (i > 0 && notes[i].tick == notes[i - 1].tick ? sounding : 0) + sounds;
        const bool has[PROBLEM_COUNT] = {
            [OUT_OF_RANGE] = sounds && !key_is_in_game_range(field_get(note, NOTE_KEY)),
            [CUSTOM] =
                role == ROLE_SOUND && field_get(note, NOTE_INSTRUMENT) >= song_first_custom(song),
            [UNDEFINED] = role == ROLE_UNDEFINED,
            [FINE_PITCH] = sounds && field_get(note, NOTE_PITCH) != 0,
            [TEMPO_CHANGE] = role == ROLE_TEMPO_CHANGER,
            [CROWDED] = sounds && sounding == MOST_GAME_SOUNDS + 1,
        };
        for (size_t problem = 0; problem < PROBLEM_COUNT; problem++)
            if (has[problem] && found[problem].count++ == 0)
                found[problem].first = &notes[i];
    }
}

static bool check_song(Checker *checker, Error *error)
{
    static const char *const descriptions[PROBLEM_COUNT][2] = {
        {"note", "outside the game's range, F#3 to F#5 ('fit' folds them in)"},
        {"note", "with a custom instrument, which note blocks lack"},
        {"note", "with an instrument that the song does not define"},
        {"note", "with fine pitch, which note blocks lack"},
        {"tempo changer", "that redstone cannot follow"},
        {"tick", "crowded with more notes than the game plays at once"},
    };
    const Document *song = checker->document;
    const double tempo = tag_real(&song->root.items[SONG_TEMPO]);
    Occurrences found[PROBLEM_COUNT] = {{0}};
    Buffer notes = {0};
    const bool ok = song_order_notes(song, &notes, error);

    if (tempo != 2.5 && tempo != 5 && tempo != 10)
        finding(checker, NULL, "tempo: %.2f ticks per second, but redstone plays only 2.5, 5 or 10",
                tempo);
    if (song_tick_count(song) > INT16_MAX + 1)
        finding(checker, NULL, "the song goes past tick %d, which Note Block Studio may misread",
                INT16_MAX);
    if (field_get(&song->root, SONG_LOOP) &&
        field_get(&song->root, SONG_LOOP_START) >= song_tick_count(song))
        finding(checker, NULL, "loop_start: it lies after the last note");
    if (ok)
        survey_notes(song, &notes, found);
    for (size_t i = 0; i < PROBLEM_COUNT; i++)
        if (found[i].count > 0)
            finding(checker, NULL, "%" PRIu64 " %s%s %s, first at tick %d, layer %u",
                    found[i].count, descriptions[i][0], plural(found[i].count), descriptions[i][1],
                    found[i].first->tick, found[i].first->layer);
    buffer_free(&notes);
    return ok;
}

static bool check_tree(Checker *checker, const Storage *form, Error *error)
{
    const Document *document = checker->document;
    const bool is_java_file = checker->is_java && form->nbt.root == ROOT_NAMED;

    Buffer why = {0};

    if (game_form_is_refused(checker->call->session->file->real_path.text, &document->root, form,
                             &why))
        finding(checker, NULL, "%s", buffer_string(&why));
    buffer_free(&why);
    if (is_java_file && document->storage.has_many_roots)
        finding(checker, NULL, "there are %u roots, and Java Edition reads only the first",
                document->root.count);
    else if (is_java_file && document->root.type != TAG_COMPOUND)
        finding(checker, NULL, "the root is of type %s, and Java Edition takes only a compound",
                type_name(document->root.type));
    for (uint32_t i = 0; document->storage.has_many_roots && i < document->root.count; i++) {
        const Place root = place_item(&document->top, i);
        if (!check_root(checker, &root, error))
            return false;
    }
    return document->storage.has_many_roots || check_root(checker, &document->top, error);
}

bool check_run(Call *call)
{
    const Document *document = call->document;
    const Storage *form = &call->session->file->form;
    Checker checker = {call, document, call->out, document->text == TEXT_JAVA, false};
    if (form->is_salvaged)
        finding(&checker, NULL, "the file is damaged, and this is what could be salvaged");
    const bool ok = document_is_song(document)     ? check_song(&checker, call->error)
                    : document_is_region(document) ? check_region(call, &checker)
                                                   : check_tree(&checker, form, call->error);
    call->session->outcome.has_found |= checker.has_found;
    if (ok && !checker.has_found)
        session_chat(call->session, "no problems found");
    return ok;
}

#include "kind/song_check.h"

#include "song/doubles.h"
#include "song/order.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_GAME_SOUNDS = 247 };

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
                         Occurrences found[PROBLEM_COUNT], Occurrences *thickest)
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
        *thickest = sounding > thickest->count ? (Occurrences){sounding, &notes[i]} : *thickest;
        for (size_t problem = 0; problem < PROBLEM_COUNT; problem++)
            if (has[problem] && found[problem].count++ == 0)
                found[problem].first = &notes[i];
    }
}

static void report_notes(Checker *checker, const Occurrences *found, const char *noun,
                         const char *problem)
{
    const PlacedNote *first = found->first;
    if (checker->call->session->output.has_locations)
        result_put_location(
            checker->out,
            &(Location){.has_cell = true, .tick = first->tick, .layer = first->layer});
    checker_report(checker, NULL, "%" PRIu64 " %s%s %s, first at tick %d, layer %u", found->count,
                   noun, plural(found->count), problem, first->tick, first->layer);
}

/* It is no fault, so it is said and not listed. */
static bool say_thickest(Call *call, const Occurrences *thickest)
{
    const Scope all = scope_everything();
    uint64_t doubles = 0;
    char more[96] = "";

    if (!doubles_count(call->document, &all, &doubles, call->error))
        return false;
    if (doubles > 0)
        snprintf(more, sizeof more, "; 'dedupe' would drop %" PRIu64 " note%s from the song",
                 doubles, plural(doubles));
    call_say(call, "the thickest chord has %" PRIu64 " notes, at tick %d%s", thickest->count,
             thickest->first->tick, more);
    return true;
}

bool song_check(Call *call, Checker *checker)
{
    static const char *const descriptions[PROBLEM_COUNT][2] = {
        {"note", "outside the game's range, F#3 to F#5 ('fit' folds them in)"},
        {"note", "with a custom instrument, which note blocks lack"},
        {"note", "with an instrument that the song does not define"},
        {"note", "with fine pitch, which note blocks lack"},
        {"tempo changer", "that redstone cannot follow ('retime' does without)"},
        {"tick", "crowded with more notes than the game plays at once ('dedupe' thins them)"},
    };
    const Document *song = checker->document;
    const double tempo = tag_real(tag_item(&song->root, SONG_TEMPO));
    Occurrences found[PROBLEM_COUNT] = {{0}};
    Occurrences thickest = {0};
    Buffer notes = {0};
    const bool ok = song_order_notes(song, &notes, call->error);

    if (tempo != 2.5 && tempo != 5 && tempo != 10)
        checker_report(checker, NULL,
                       "tempo: %.2f ticks per second, but redstone plays only 2.5, 5 or 10 "
                       "('retime 10' mends that)",
                       tempo);
    if (song_tick_count(song) > INT16_MAX + 1)
        checker_report(checker, NULL,
                       "the song goes past tick %d, which Note Block Studio may misread",
                       INT16_MAX);
    if (field_get(&song->root, SONG_LOOP) &&
        field_get(&song->root, SONG_LOOP_START) >= song_tick_count(song))
        checker_report(checker, NULL, "loop_start: it lies after the last note");
    if (ok)
        survey_notes(song, &notes, found, &thickest);
    for (size_t i = 0; i < PROBLEM_COUNT; i++)
        if (found[i].count > 0)
            report_notes(checker, &found[i], descriptions[i][0], descriptions[i][1]);
    const bool is_said = ok && (thickest.count < 2 || say_thickest(call, &thickest));
    buffer_free(&notes);
    return is_said;
}

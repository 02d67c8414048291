/* Moving notes in time: shift, stretch, repeat, inserting and deleting ticks, and the tempo. */
#include "command/song/bulk.h"
#include "session/call.h"
#include "song/arrange.h"
#include "song/rules.h"
#include "song/timing.h"

#include <inttypes.h>
#include <math.h>

/* A tick t becomes origin + (t - origin) × factor + offset. */
typedef struct {
    int32_t origin;
    double factor;
    int64_t offset;
    Locks locks;
    int32_t last_tick;
} Motion;

static double moved_tick(const Motion *motion, int32_t tick)
{
    return motion->origin + round((tick - motion->origin) * motion->factor) +
           (double)motion->offset;
}

static bool move_note(Note *note, const void *context, Error *error)
{
    const Motion *motion = context;
    const double tick = moved_tick(motion, note->field[NOTE_TICK]);
    if (tick < 0 || tick > motion->last_tick)
        return FAIL(error, "the note would move to tick %.0f, outside 0 to %d; nothing was changed",
                    tick, motion->last_tick);
    note->field[NOTE_TICK] = (int32_t)tick;
    return true;
}

/* When all the music from some tick on moves, a loop's start in it goes along. */
static bool move_loop_start(Call *call, const Scope *scope, const Motion *motion,
                            int32_t first_affected)
{
    const Place place = place_item(&call->document->top, SONG_LOOP_START);
    const int32_t start = (int32_t)place.tag->integer;
    const bool moves_all = scope->ticks.high == INT32_MAX && scope_takes_whole_ticks(scope);
    if (!moves_all || start == 0 || start < first_affected)
        return true;
    return edit_replace(
        &call->edit, &place,
        tag_int((int64_t)CLAMP(moved_tick(motion, start), first_affected, LAST_TICK)), call->error);
}

static bool move_notes(Call *call, const Scope *scope, Motion motion, int32_t first_affected)
{
    motion.last_tick = song_tick_count(call->document) > LAST_TICK + 1 ? INT32_MAX - 1 : LAST_TICK;
    return bulk_change(call, scope,
                       &(NoteChange){move_note, &motion, COMMANDS_INCLUDED, motion.locks}) &&
           move_loop_start(call, scope, &motion, first_affected);
}

static bool run_shift(Call *call)
{
    Motion motion = {.factor = 1};
    Scope scope;
    if (!call_integer(call, call->arguments[0], -LAST_TICK, LAST_TICK, &motion.offset) ||
        !bulk_scope(call, &scope) || !move_notes(call, &scope, motion, scope.ticks.low))
        return false;
    bulk_move_selection(call, (int32_t)motion.offset, 0);
    return true;
}

static bool run_stretch(Call *call)
{
    Motion motion = {0};
    Scope scope;
    if (!call_real(call, call->arguments[0], 0.001, 1000, &motion.factor) ||
        !bulk_scope(call, &scope))
        return false;
    motion.origin = scope.ticks.low;
    return move_notes(call, &scope, motion, scope.ticks.low);
}

/* Gives the span as `ticks`. All layers move for it, locked ones too, so that they stay in time. */
static bool read_span(Call *call, Scope *scope)
{
    int64_t tick = 0;
    int64_t count = 1;
    if (!call_integer(call, call->arguments[0], 0, LAST_TICK, &tick) ||
        (call->count > 1 && !call_integer(call, call->arguments[1], 1, LAST_TICK, &count)))
        return false;
    *scope = scope_everything();
    scope->ticks = (Range){(int32_t)tick, (int32_t)(tick + count - 1)};
    return true;
}

static bool run_insert_ticks(Call *call)
{
    Scope scope;
    if (!read_span(call, &scope))
        return false;
    const Motion motion = {
        .factor = 1, .offset = scope.ticks.high - scope.ticks.low + 1, .locks = LOCKS_IGNORED};
    scope.ticks.high = INT32_MAX;
    return move_notes(call, &scope, motion, scope.ticks.low);
}

static bool run_delete_ticks(Call *call)
{
    Scope scope;
    Tally erased = {0};

    if (!read_span(call, &scope) ||
        !notes_erase(&call->edit, &scope, COMMANDS_INCLUDED, &erased, call->error))
        return false;
    if (erased.locked > 0)
        return FAIL(call->error, "a locked layer has notes on those ticks; nothing was changed");
    const Range span = scope.ticks;
    scope.ticks = (Range){span.high + 1, INT32_MAX};
    if (!move_notes(
            call, &scope,
            (Motion){.factor = 1, .offset = span.low - span.high - 1, .locks = LOCKS_IGNORED},
            span.low))
        return false;
    if (erased.changed > 0)
        buffer_printf(&call->report, "%serased %" PRIu64 " note%s", call->report.size ? "; " : "",
                      erased.changed, plural(erased.changed));
    return true;
}

static void report_displaced(Call *call, const ArrangeTally *tally)
{
    if (tally->displaced > 0)
        buffer_printf(&call->report, "; %" PRIu64 " went to a free layer", tally->displaced);
    if (tally->new_layers > 0)
        buffer_printf(&call->report, "; added %u layer%s", tally->new_layers,
                      plural(tally->new_layers));
}

/*
 * If the tempo changes within the repeated ticks, each copy must first go back to the one they
 * began with.
 */
static bool restart_tempo(Call *call, Range ticks, int64_t times)
{
    const int64_t span = (int64_t)ticks.high - ticks.low + 1;
    Timing timing = {0};
    bool ok = timing_build(&timing, call->document, call->error);
    const double tempo = ok ? timing_at(&timing, ticks.low)->tempo : 0;
    const bool differs = ok && fabs(timing_at(&timing, ticks.low + span)->tempo - tempo) > 1e-9;

    for (int64_t i = 1; ok && differs && i <= times; i++)
        ok = notes_place_tempo(&call->edit, (int32_t)(ticks.low + i * span),
                               (int32_t)lround(MAX(tempo, SLOWEST_CHANGED_TEMPO) * BPM_PER_TEMPO),
                               call->error);
    timing_free(&timing);
    return ok;
}

/* Whole ticks push what follows on. A part of them is repeated beside the rest of the music. */
static bool run_repeat(Call *call)
{
    const int32_t length = song_tick_count(call->document);
    const int32_t bar = song_ticks_per_bar(call->document);
    ArrangeTally tally = {0};
    int64_t times = 0;
    Scope scope;

    if (!call_integer(call, call->arguments[0], 1, LAST_TICK, &times) || !bulk_scope(call, &scope))
        return false;
    if (scope.ticks.high == INT32_MAX) {
        const int32_t last = MAX(notes_extent(call->document, &scope).ticks.high, scope.ticks.low);
        scope.ticks.high = scope.ticks.low + ((last - scope.ticks.low) / bar + 1) * bar - 1;
    }
    const bool makes_room = scope_takes_whole_ticks(&scope) && scope.ticks.high < length - 1 &&
                            notes_count(call->document, &scope) > 0;
    const int64_t added = times * ((int64_t)scope.ticks.high - scope.ticks.low + 1);
    Scope later = scope_everything();
    later.ticks.low = scope.ticks.high + 1;
    if ((makes_room &&
         !move_notes(call, &later, (Motion){.factor = 1, .offset = added, .locks = LOCKS_IGNORED},
                     later.ticks.low)) ||
        !arrange_repeat(&call->edit, &scope, (int32_t)times, &tally, call->error) ||
        (tally.notes > 0 && scope_takes_whole_ticks(&scope) &&
         !restart_tempo(call, scope.ticks, times)))
        return false;
    call_note_matches(call, tally.notes);
    buffer_clear(&call->report);
    buffer_printf(&call->report, "added %" PRIu64 " note%s after tick %d", tally.notes,
                  plural(tally.notes), scope.ticks.high);
    if (makes_room)
        buffer_printf(&call->report, "; what followed is %" PRId64 " ticks later", added);
    report_displaced(call, &tally);
    return true;
}

static bool run_retime(Call *call)
{
    ArrangeTally tally = {0};
    double tempo = 0;

    if (!call_real(call, call->arguments[0], 0.01, FASTEST_TEMPO, &tempo) ||
        !arrange_retime(&call->edit, round(tempo * 100) / 100, &tally, call->error))
        return false;
    buffer_printf(&call->report, "retimed %" PRIu64 " note%s, none by more than %.0f ms",
                  tally.notes, plural(tally.notes), tally.farthest_move * 1000);
    if (tally.changers > 0)
        buffer_printf(&call->report, "; removed %" PRIu64 " tempo changer%s", tally.changers,
                      plural(tally.changers));
    report_displaced(call, &tally);
    return true;
}

static bool change_tempo_at(Call *call, double tempo)
{
    const int32_t beats = (int32_t)lround(MAX(tempo, SLOWEST_CHANGED_TEMPO) * BPM_PER_TEMPO);
    int64_t tick = 0;
    if (fabs(tempo * BPM_PER_TEMPO - beats) > 1e-9)
        buffer_printf(&call->report, "a tempo changer stores the nearest that it can: %d BPM",
                      beats);
    return call_integer(call, call_option(call, "at"), 0, LAST_TICK, &tick) &&
           notes_place_tempo(&call->edit, (int32_t)tick, beats, call->error);
}

static bool run_tempo(Call *call)
{
    const Place place = place_item(&call->document->top, SONG_TEMPO);
    const double scale = call_has(call, "bpm") ? BPM_PER_TEMPO : 1;
    double value = 0;
    if (!call_real(call, call->arguments[0], 0.01 * scale, FASTEST_TEMPO * scale, &value))
        return false;
    if (call_has(call, "at"))
        return change_tempo_at(call, value / scale);
    const double tempo = round(value / scale * 100) / 100;
    if (fabs(tempo * scale - value) > 1e-9)
        buffer_printf(&call->report,
                      "a song stores the nearest tempo: %.2f ticks per second, %g BPM", tempo,
                      tempo * BPM_PER_TEMPO);
    return edit_replace(&call->edit, &place, tag_from_real(TAG_DOUBLE, tempo), call->error);
}

static const Option tempo_options[] = {
    {"bpm", .help = "N is in beats per minute"},
    {"at", "TICK", .help = "only from that tick on, with a tempo changer"},
    {0},
};

const Command tick_commands[] = {
    {"shift", "TICKS", "move notes earlier or later", EDITS_FILE, run_shift, bulk_options,
     .takes = &song_rules},
    {"stretch", "FACTOR", "spread notes out or draw them together", EDITS_FILE, run_stretch,
     bulk_options, "It fails, and changes nothing, if two notes would land in one cell.",
     .takes = &song_rules},
    {"repeat", "N", "play notes N more times, right after themselves", EDITS_FILE, run_repeat,
     bulk_options,
     "Without a last tick it takes whole bars. If it takes every layer, what follows moves on.",
     .takes = &song_rules},
    {"retime", "N", "put the same music on N ticks per second", EDITS_FILE, run_retime,
     .details = "Redstone plays 10, 5 or 2.5. A note whose cell is taken goes to a free layer.",
     .takes = &song_rules},
    {"insert-ticks", "TICK [N]", "make room before a tick", EDITS_FILE, run_insert_ticks,
     .takes = &song_rules},
    {"delete-ticks", "TICK [N]", "take ticks out, with their notes", EDITS_FILE, run_delete_ticks,
     .takes = &song_rules},
    {"tempo", "N", "set the tempo, in ticks per second", EDITS_FILE, run_tempo, tempo_options,
     .takes = &song_rules},
    {0},
};

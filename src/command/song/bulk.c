#include "command/song/bulk.h"

#include "base/number.h"
#include "session/call.h"
#include "song/rules.h"

#include <inttypes.h>

const Option bulk_options[] = {
    {"ticks", "A-B", .help = "only these ticks; also A, A-, or bars as in b3-b4"},
    {"layers", "A-B", .help = "only these layers"},
    {"instrument", "INSTRUMENT", .help = "only notes with this instrument"},
    {"out-of-range", .help = "only notes outside the game's two octaves"},
    {0},
};

/*
 * "b3" is the first or the last tick of that bar, counted from 1. `bar` is 0 where there are none.
 */
static bool parse_end(Bytes word, int32_t bar, int32_t within_bar, int64_t *number)
{
    if (bar == 0 || bytes_at(word, 0) != 'b')
        return number_parse_integer(word, number);
    if (!number_parse_integer(bytes_from(word, 1), number) || *number < 1 || *number > INT32_MAX)
        return false;
    *number = (*number - 1) * bar + within_bar;
    return true;
}

static bool read_range(Call *call, const char *option, int32_t bar, Range *range)
{
    const Bytes word = call_option(call, option);
    Bytes rest = word;
    int64_t low = 0;
    int64_t high = INT32_MAX;

    if (!word.data)
        return true;
    const Bytes first = bytes_split(&rest, '-');
    const bool is_valid =
        parse_end(first, bar, 0, &low) &&
        (first.size == word.size ? parse_end(first, bar, bar - 1, &high)
                                 : rest.size == 0 || parse_end(rest, bar, bar - 1, &high));
    call->blamed = word.data;
    if (!is_valid || low > high || high > INT32_MAX)
        return FAIL(call->error, "--%s takes a range such as 0-15, 4 or 16-, not '%.*s'", option,
                    BYTES_ARGS(word));
    *range = (Range){(int32_t)low, (int32_t)high};
    return true;
}

static bool find_instrument(Call *call, Bytes word, int32_t *id, bool *is_lacking)
{
    Bytes name;
    call->blamed = word.data;
    return call_text(call, word, &name) &&
           instrument_find(call->document, name, id, is_lacking, call->error);
}

bool bulk_scope(Call *call, Scope *scope)
{
    const Frontend *frontend = call->session->frontend;
    bool is_lacking = false;

    *scope = scope_everything();
    if (!call_has_options(call) && frontend && frontend->get_selection &&
        frontend->get_selection(frontend->context, call->target, scope))
        return true;
    scope->only_out_of_range = call_has(call, "out-of-range");
    if (!read_range(call, "ticks", song_ticks_per_bar(call->document), &scope->ticks) ||
        !read_range(call, "layers", 0, &scope->layers) ||
        (call_has(call, "instrument") &&
         !find_instrument(call, call_option(call, "instrument"), &scope->instrument, &is_lacking)))
        return false;
    if (is_lacking)
        scope->instrument = INSTRUMENT_ID_LIMIT; /* which no note has */
    return true;
}

bool bulk_instrument(Call *call, Bytes word, int32_t *id)
{
    bool is_lacking = false;
    return find_instrument(call, word, id, &is_lacking) &&
           (!is_lacking || song_admit_builtin(&call->edit, *id, call->error));
}

bool bulk_panning(Call *call, Bytes word, int64_t *value)
{
    const int side = to_lower(word.data[0]);
    *value = 0;
    if (!is_one_of(side, "lrc"))
        return call_integer(call, word, 0, (int64_t)2 * CENTRE, value);
    if (!bytes_are_caseless(word, "c") &&
        !call_integer(call, bytes_from(word, 1), 0, side == 'c' ? 0 : CENTRE, value))
        return false;
    *value = side == 'l' ? CENTRE - *value : CENTRE + *value;
    return true;
}

void bulk_move_selection(Call *call, int32_t ticks, int32_t semitones)
{
    const Frontend *frontend = call->session->frontend;
    if (!call_has_options(call) && frontend && frontend->move_selection)
        frontend->move_selection(frontend->context, call->target, ticks, semitones);
}

void bulk_report(Call *call, const char *verb, const Tally *tally)
{
    if (!call->session->frontend && call_has_options(call))
        call_note_matches(call, tally->in_scope);
    if (call->session->frontend && tally->changed == 1 && tally->locked + tally->commands == 0)
        return; /* it is plain to see */
    buffer_printf(&call->report, "%s %" PRIu64 " note%s", verb, tally->changed,
                  plural(tally->changed));
    if (tally->locked > 0)
        buffer_printf(&call->report, "; skipped %" PRIu64 " on locked layers", tally->locked);
    if (tally->commands > 0)
        buffer_printf(&call->report, "; skipped %" PRIu64 " command note%s", tally->commands,
                      plural(tally->commands));
}

bool bulk_change(Call *call, const Scope *scope, const NoteChange *change)
{
    Tally tally = {0};
    if (!notes_change(&call->edit, scope, change, &tally, call->error))
        return false;
    bulk_report(call, "changed", &tally);
    return true;
}

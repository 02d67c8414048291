#include "tui/song/import_form.h"

#include "audio/player.h"
#include "base/code_page.h"
#include "format/midi/midi_choice.h"
#include "format/midi/midi_plan.h"
#include "session/sounds.h"
#include "song/rules.h"
#include "store/backends.h"
#include "tui/input.h"
#include "tui/song/song_state.h"

#include <inttypes.h>

enum { GRID_ROW = -1, TOP_ROWS = 4, NARROWEST_NAME = 8, OTHER_COLUMNS = 60, LONGEST_NAME = 200 };

typedef struct {
    const OpenFile *file;
    MidiChoice choice;
    MidiPlan plan;
    unsigned best_grid;
    int row; /* a track's index in the plan, or GRID_ROW */
    int top;
    OpenFile *heard; /* what is being listened to */
} ImportForm;

static int track_count(const ImportForm *form)
{
    return (int)BUFFER_COUNT(&form->plan.tracks, PlannedTrack);
}

static const PlannedTrack *track_at(const ImportForm *form, int row)
{
    return &BUFFER_ITEMS(&form->plan.tracks, PlannedTrack)[row];
}

static void draw_grid(Pen *pen, const ImportForm *form)
{
    const unsigned grid = form->plan.grid.ticks_per_beat;

    pen_puts(pen, STYLE_STRONG, form->row == GRID_ROW ? ">" : " ");
    pen_printf(pen, form->row == GRID_ROW ? STYLE_CURSOR : STYLE_PLAIN, "Grid: %u ticks per beat%s",
               grid, grid == form->best_grid ? " (best)" : "");
    pen_printf(pen, STYLE_FAINT, "  %.2f t/s, notes within %.0f ms of their time",
               form->plan.grid.tempo, form->plan.farthest_move * 1000);
}

static void put_name(Buffer *out, const ImportForm *form, const PlannedTrack *track)
{
    const Bytes name = midi_track_name(&form->plan.file, track->number);
    const char *encoding = form->file->options.text_encoding;
    Buffer decoded = {0};

    if (name.size == 0)
        buffer_puts(out, track->is_drums ? "Drums" : "");
    else if (encoding && code_page_decode(&decoded, name, encoding))
        text_put_safe(out, text_head(buffer_bytes(&decoded), LONGEST_NAME), TEXT_UTF8);
    else
        text_put_safe(out, text_head(name, LONGEST_NAME), TEXT_LATIN1);
    buffer_free(&decoded);
}

static void put_range(Buffer *out, const PlannedTrack *track)
{
    if (track->is_drums) {
        buffer_puts(out, "drums");
        return;
    }
    key_put_name(out, CLAMP(track->pitches.low - MIDI_NOTE_OF_KEY_0, 0, LAST_KEY));
    buffer_put(out, '-');
    key_put_name(out, CLAMP(track->pitches.high - MIDI_NOTE_OF_KEY_0, 0, LAST_KEY));
}

static void put_instruments(Buffer *out, const PlannedTrack *track, TrackChoice choice)
{
    const char *between = choice.instrument == FITTING_INSTRUMENT ? "auto: " : "";

    for (int id = 0; id < BUILTIN_COUNT; id++) {
        if (track->instruments >> id & 1) {
            buffer_printf(out, "%s%s", between, builtins[id].sound);
            between = ", ";
        }
    }
}

/* Draws and empties `text`. */
static void draw_column(Pen *pen, Style style, int width, Buffer *text)
{
    Pen column = *pen;

    column.right = MIN(pen->x + width - 1, pen->right);
    pen_text(&column, style, buffer_bytes(text));
    pen_pad(&column, style, column.right);
    pen->x = column.x;
    pen_pad(pen, style, MIN(pen->x + 1, pen->right));
    buffer_clear(text);
}

static int name_width(const Pen *pen)
{
    return MAX((pen->right - OTHER_COLUMNS) * 2 / 3 + 4, NARROWEST_NAME);
}

static void draw_track(Pen *pen, const ImportForm *form, int row)
{
    const PlannedTrack *track = track_at(form, row);
    const TrackChoice choice = midi_choice_of(&form->choice, track->number);
    const Style style = row == form->row ? STYLE_CURSOR : choice.is_off ? STYLE_FAINT : STYLE_PLAIN;
    Buffer text = {0};

    pen_puts(pen, STYLE_STRONG, row == form->row ? ">" : " ");
    pen_printf(pen, style, "%3u %s ", track->number, choice.is_off ? "M" : " ");
    put_name(&text, form, track);
    draw_column(pen, style, name_width(pen), &text);
    pen_printf(pen, style, "%6" PRIu64 "  ", track->notes);
    put_range(&text, track);
    draw_column(pen, style, (int)sizeof "C#4-C#4 ", &text);
    pen_printf(pen, style, choice.octaves ? "%+6d " : "%6d ", choice.octaves);
    pen_printf(pen, style, "%7" PRIu64 "  ", track->out_of_range);
    put_instruments(&text, track, choice);
    draw_column(pen, style, pen->right - pen->x, &text);
    buffer_free(&text);
}

static void draw_form(Tui *tui, void *context)
{
    ImportForm *form = context;
    const int height = MAX(tui->body.height - TOP_ROWS, 1);

    form->top = MAX(CLAMP(form->top, form->row - height + 1, form->row), 0);
    for (int line = 0; line <= tui->body.height; line++) {
        Pen pen = {&tui->theme, tui->body.top + line, 0, tui->body.width};
        const int row = form->top + line - TOP_ROWS;
        if (line == tui->body.height && tui->message.size > 0)
            break;
        if (line == 0)
            pen_puts(&pen, STYLE_STRONG, " Import MIDI");
        else if (line == 1)
            draw_grid(&pen, form);
        else if (line == TOP_ROWS - 1)
            pen_printf(&pen, STYLE_FAINT, " Track %-*s Notes  Range    Octave Outside  Instrument",
                       name_width(&pen), "Name");
        else if (line >= TOP_ROWS && line < tui->body.height && row < track_count(form))
            draw_track(&pen, form, row);
        pen_pad(&pen, STYLE_PLAIN, pen.right);
    }
}

static void stop_listening(Tui *tui, ImportForm *form)
{
    player_stop(tui->session->player);
    if (form->heard)
        file_close(form->heard);
    form->heard = NULL;
}

static bool is_listening(const Tui *tui, const ImportForm *form)
{
    return form->heard &&
           player_position(tui->session->player, &(int32_t){0}) == form->heard->document;
}

/* To the track under the cursor, from its first note; on the grid's row, to the whole song. */
static bool listen(Tui *tui, ImportForm *form, Error *error)
{
    ReadOptions options = form->file->options;
    Scope scope = scope_everything();
    Kit kit;

    stop_listening(tui, form);
    options.midi = form->choice;
    options.midi.is_provisional = true;
    options.midi.only_track = form->row == GRID_ROW ? 0 : track_at(form, form->row)->number;
    if (!player_get(&tui->session->player, error) ||
        !file_open(form->file->path.text, &options, &form->heard, error))
        return false;

    const Document *song = form->heard->document;
    if (!document_is_song(song))
        return FAIL(error, "the file has changed on disk");
    scope.layers.low = form->plan.grid.changers.size > 0; /* they have the first layer */
    if (!sounds_make_kit(tui->session, form->heard, &kit, error) ||
        !player_play(tui->session->player, song, &kit,
                     MAX(MIN(notes_extent(song, &scope).ticks.low, song_tick_count(song) - 1), 0),
                     error))
        return false;
    return !player_silence(tui->session->player) ||
           FAIL(error, "silent: %s", player_silence(tui->session->player));
}

static uint8_t next_grid(unsigned grid, int direction)
{
    unsigned next = grid;

    for (const uint8_t *offered = midi_grids; *offered; offered++) {
        const int distance = ((int)*offered - (int)grid) * direction;
        if (distance > 0 && (next == grid || distance < ((int)next - (int)grid) * direction))
            next = *offered;
    }
    return (uint8_t)next;
}

/* False if the key changes nothing. */
static bool change_choice(const ImportForm *form, Key key, MidiChoice *choice)
{
    const int sideways = (key == PRESS_RIGHT || key == 'l') - (key == PRESS_LEFT || key == 'h');
    const int octaves = (key == '+' || key == '=') - (key == '-');

    if (form->row == GRID_ROW) {
        const uint8_t grid = next_grid(form->plan.grid.ticks_per_beat, sideways);
        choice->ticks_per_beat = grid == form->best_grid ? BEST_GRID : grid;
        return sideways != 0;
    }
    TrackChoice track = midi_choice_of(choice, track_at(form, form->row)->number);
    track.instrument =
        (int16_t)((track.instrument + 1 + sideways + BUILTIN_COUNT + 1) % (BUILTIN_COUNT + 1) - 1);
    track.octaves =
        (int16_t)CLAMP(track.octaves + octaves, -MOST_TRACK_OCTAVES, MOST_TRACK_OCTAVES);
    track.is_off ^= key == 'm';
    return (sideways != 0 || octaves != 0 || key == 'm') && midi_choice_set(choice, track);
}

/* A choice that cannot be imported leaves the form as it was. */
static bool take_choice(ImportForm *form, const MidiChoice *choice, Error *error)
{
    MidiPlan plan;

    if (!midi_plan_make(&plan, file_known_bytes(form->file), choice, error)) {
        midi_plan_free(&plan);
        return false;
    }
    midi_plan_free(&form->plan);
    form->plan = plan;
    form->choice = *choice;
    return true;
}

static bool handle_key(Tui *tui, ImportForm *form, Key key, Error *error)
{
    const int page = MAX(tui->body.height - TOP_ROWS, 1);
    const int rows = (key == PRESS_DOWN || key == 'j' || key == PRESS_WHEEL_DOWN) -
                     (key == PRESS_UP || key == 'k' || key == PRESS_WHEEL_UP) +
                     page * ((key == PRESS_PAGE_DOWN) - (key == PRESS_PAGE_UP));
    const bool was_listening = is_listening(tui, form);
    MidiChoice choice = form->choice;

    form->row = CLAMP(form->row + rows, GRID_ROW, track_count(form) - 1);
    if (key == ' ' && was_listening)
        stop_listening(tui, form);
    else if (key == ' ')
        return listen(tui, form, error);
    else if (change_choice(form, key, &choice))
        return take_choice(form, &choice, error) && (!was_listening || listen(tui, form, error));
    return true;
}

/* True for Enter. */
static bool fill_in(Tui *tui, ImportForm *form)
{
    const Overlay *outer = tui->overlay;
    const Overlay overlay = {
        draw_form, form,
        "Enter import  Space listen  Left/Right change  +/- octave  m mute  Esc skip"};
    Key key = PRESS_NOTHING;
    Error error;

    form->best_grid = midi_best_grid(&form->plan.file);
    tui->overlay = &overlay;
    while (key != PRESS_ENTER && key != PRESS_ESCAPE && key != PRESS_GONE) {
        key = screen_read(tui).key;
        buffer_clear(&tui->message);
        if (!handle_key(tui, form, key, &error))
            screen_tell(tui, STYLE_ERROR, error.message);
    }
    stop_listening(tui, form);
    tui->overlay = outer;
    return key == PRESS_ENTER;
}

static bool can_be_imported(const OpenFile *file)
{
    return file->form.format == FORMAT_MIDI && file->is_on_disk;
}

const char *import_form_if_due(Tui *tui)
{
    OpenFile *file = tui->tab->file;

    if (!file || !file->options.midi.is_provisional)
        return NULL;
    file->options.midi.is_provisional = false;
    return can_be_imported(file) && !document_is_modified(file->document) ? "import-form" : NULL;
}

static bool run_import_form(Call *call)
{
    Tui *tui = tui_of(call);

    if (!song_view_is_needed(call))
        return false;
    OpenFile *file = tui->tab->file;
    if (!can_be_imported(file))
        return FAIL(call->error, "this song is not a MIDI file");

    const MidiChoice before = file->options.midi;
    MidiChoice choice = before;
    ImportForm form = {file, .row = GRID_ROW};
    choice.ticks_per_beat = choice.ticks_per_beat ? choice.ticks_per_beat : BEST_GRID;
    if (!take_choice(&form, &choice, call->error))
        return false;
    const bool is_accepted = fill_in(tui, &form);
    midi_plan_free(&form.plan);
    /* The first import kept quiet, so it is made again even with nothing chosen. */
    const History *history = &file->document->history;
    if (!is_accepted &&
        (document_is_modified(file->document) || history->last_serial != history->saved_serial))
        return true;
    file->options.midi = is_accepted ? form.choice : before;
    if (screen_run(tui, call->error, "reload"))
        return true;
    file->options.midi = before;
    return false;
}

const Command song_import_commands[] = {
    {"import-form", "", "ask for the grid and the tracks' instruments, and import the MIDI file",
     USES_SESSION, run_import_form},
    {0},
};

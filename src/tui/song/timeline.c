#include "tui/song/timeline.h"

#include "audio/player.h"

#include <stdlib.h>

enum { NARROWEST_HEADER = 9, BAR_COLUMNS = 64 };

/* A bar of four beats comes first, and then the names. */
static int grid_header_width(const Tui *tui)
{
    const int width = tui->body.width;
    const int room = MAX(MIN(width - BAR_COLUMNS, width / 3), MAX(width / 5, NARROWEST_HEADER));

    return MIN(room, LAYER_NUMBER_WIDTH + MAX(song_state(tui)->widest_name, 3) + LAYER_LOCK_WIDTH +
                         LAYER_SETTINGS_WIDTH);
}

/* It scrolls by leaps, from a bar or a beat, as each scroll sends the whole screen. */
static int32_t first_tick_for(const Timeline *timeline, int32_t shown, int32_t lead)
{
    const int32_t unit =
        timeline->tick_count >= timeline->ticks_per_bar ? timeline->ticks_per_bar : TICKS_PER_BEAT;
    const int32_t start = MAX(shown - lead, 0) / unit * unit;

    return shown < start + timeline->tick_count
               ? start
               : MAX(shown / unit * unit, shown - timeline->tick_count + 1);
}

Timeline timeline_lay_out(Tui *tui)
{
    static const int widths[] = {1, 3, 4, 5, 20};
    SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const Area body = tui->body;

    song_view_measure(tui);
    Timeline timeline = {
        .left = song_is_roll(tui) ? NARROWEST_HEADER : grid_header_width(tui),
        .cell_width = widths[state->zoom],
        .ticks_per_bar = song_ticks_per_bar(song),
        .rows = {body.top + TIMELINE_ROWS, MAX(body.height - TIMELINE_ROWS, 0), body.width},
        .roles = instrument_roles(song),
    };

    timeline.has_selection = song_view_selection(tui, (Target){0}, &timeline.selection);
    timeline.tick_count = MAX((body.width - timeline.left) / timeline.cell_width, 1);
    if (player_position(tui->session->player, &timeline.playhead) != song)
        timeline.playhead = NO_PLAYHEAD;

    const bool follows = state->follows_playhead && timeline.playhead != NO_PLAYHEAD;
    const int32_t shown = follows ? timeline.playhead : state->cursor.tick;
    if (shown < state->corner.tick || shown >= state->corner.tick + timeline.tick_count)
        state->corner.tick =
            first_tick_for(&timeline, shown, follows ? 0 : timeline.tick_count / 3);
    timeline.first_tick = state->corner.tick;
    return timeline;
}

static void draw_overview(Tui *tui, const Timeline *timeline)
{
    const SongState *state = song_state(tui);
    Pen pen = {&tui->theme, tui->body.top, 1, tui->body.width};

    for (int x = 0; x < state->overview_width; x++) {
        const int64_t start = song_overview_tick(state, x);
        const int64_t end = song_overview_tick(state, x + 1);
        const bool is_on_screen = end > timeline->first_tick &&
                                  start < (int64_t)timeline->first_tick + timeline->tick_count;
        Look look =
            tui->theme
                .looks[timeline->playhead >= start && timeline->playhead < end ? STYLE_PLAYHEAD
                       : is_on_screen                                          ? STYLE_NUMBER
                                                                               : STYLE_FAINT];
        look.is_underlined |= is_on_screen;
        pen_look(&pen, look,
                 bytes_of(state->overview[x] ? tui->theme.glyphs->heights[state->overview[x] - 1]
                                             : " "));
    }
}

static void draw_ruler(Tui *tui, const Timeline *timeline)
{
    const SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const int32_t spacing = timeline->cell_width >= 3 ? TICKS_PER_BEAT : timeline->ticks_per_bar;
    const int y = tui->body.top + 1;

    for (int32_t i = 0; i < timeline->tick_count; i++) {
        const int32_t tick = timeline->first_tick + i;
        Pen pen = {&tui->theme, y,
                   timeline->left + i * timeline->cell_width + (timeline->cell_width > 1),
                   tui->body.width};
        if ((tick % spacing == 0 || state->zoom == ZOOM_DETAIL) && pen.x + 5 <= pen.right)
            pen_printf(&pen, tick % timeline->ticks_per_bar == 0 ? STYLE_STRONG : STYLE_FAINT, "%d",
                       tick);
    }
    for (int32_t i = 0; i < timeline->tick_count; i++) {
        const int32_t tick = timeline->first_tick + i;
        const TempoChange *change = state->is_measured ? timing_at(&state->timing, tick) : NULL;
        Pen pen = {&tui->theme, y, timeline->left + i * timeline->cell_width, tui->body.width};
        if (tick == timeline->playhead)
            pen_puts(&pen, STYLE_PLAYHEAD, tui->theme.glyphs->playhead);
        else if (field_get(&song->root, SONG_LOOP) &&
                 tick == field_get(&song->root, SONG_LOOP_START))
            pen_puts(&pen, STYLE_SELECTION, "L");
        else if (change && change->tick == tick && change->rank > 0)
            pen_puts(&pen, STYLE_HINT, "T");
    }
}

void timeline_draw_top(Tui *tui, const Timeline *timeline)
{
    const int32_t tick = song_state(tui)->cursor.tick;
    draw_overview(tui, timeline);
    draw_ruler(tui, timeline);
    pen_printf(&(Pen){&tui->theme, tui->body.top + 1, 1, timeline->left}, STYLE_FAINT, "bar %d",
               tick / timeline->ticks_per_bar + 1);
}

void timeline_draw_edges(Tui *tui, Area rows, int x, uint64_t above, uint64_t below)
{
    if (above > 0 && rows.height > 0)
        pen_puts(&(Pen){&tui->theme, rows.top, x, x + 1}, STYLE_KEY, tui->theme.glyphs->above);
    if (below > 0 && rows.height > 0)
        pen_puts(&(Pen){&tui->theme, rows.top + rows.height - 1, x, x + 1}, STYLE_KEY,
                 tui->theme.glyphs->below);
}

void timeline_put_panning(Buffer *out, int32_t panning)
{
    if (panning == CENTRE)
        buffer_put(out, 'C');
    else
        buffer_printf(out, "%c%d", panning < CENTRE ? 'L' : 'R', abs(panning - CENTRE));
}

char timeline_letter(const Document *song, int32_t instrument)
{
    const Builtin *builtin = instrument_builtin(song, instrument);
    return (char)(builtin ? builtin->letter
                          : 'A' + MAX(instrument - song_first_custom(song), 0) % 26);
}

static void put_field(Buffer *out, const Tag *note, NoteField field)
{
    if (field == NOTE_KEY)
        key_put_name(out, field_get(note, field));
    else if (field == NOTE_PANNING)
        timeline_put_panning(out, field_get(note, field));
    else
        buffer_printf(out, field == NOTE_PITCH && field_get(note, field) != 0 ? "%+d" : "%d",
                      field_get(note, field));
}

static void put_note(Buffer *out, const Tui *tui, const Tag *note, InstrumentRole role)
{
    const SongState *state = song_state(tui);
    const char letter = timeline_letter(song_view_document(tui), field_get(note, NOTE_INSTRUMENT));

    if (role_is_command(role)) {
        buffer_puts(out, role == ROLE_TEMPO_CHANGER ? "T" : role == ROLE_SOUND_STOPPER ? "S" : "*");
        if (role == ROLE_TEMPO_CHANGER && state->zoom >= ZOOM_NAMES)
            buffer_printf(out, "%.0f", timing_changer_tempo(note));
    } else if (state->zoom == ZOOM_DOTS) {
        buffer_put(out, letter);
    } else {
        put_field(out, note, state->zoom == ZOOM_DETAIL ? NOTE_KEY : state->shown_field);
        if (state->zoom == ZOOM_NARROW && state->shown_field == NOTE_KEY)
            out->size--; /* no room for the octave */
        if (state->zoom >= ZOOM_LETTERS && out->size <= 3)
            buffer_printf(out, "%*c", 4 - (int)out->size, letter);
        for (NoteField field = NOTE_VELOCITY;
             state->zoom == ZOOM_DETAIL && field < NOTE_FIELD_COUNT; field++) {
            buffer_put(out, ' ');
            put_field(out, note, field);
        }
    }
}

static Look look_of_cell(const Tui *tui, const Timeline *timeline, int32_t tick, const Tag *note,
                         Emphasis emphasis)
{
    const Look *looks = tui->theme.looks;
    if (emphasis >= CELL_SELECTED)
        return looks[emphasis == CELL_CURSOR ? STYLE_CURSOR : STYLE_SELECTION];
    if (!note || emphasis == CELL_DIM)
        return looks[STYLE_FAINT];
    Look look = theme_instrument(&tui->theme, field_get(note, NOTE_INSTRUMENT));
    look.is_bold = song_is_roll(tui);
    look.is_reversed =
        (tick == timeline->playhead) != (song_is_roll(tui) && tui->theme.colours > 0);
    return look;
}

void timeline_draw_cell(Tui *tui, const Timeline *timeline, int y, int32_t tick, const Tag *note,
                        Emphasis emphasis, const char *blank)
{
    const Glyphs *glyphs = tui->theme.glyphs;
    const InstrumentRole role =
        note ? timeline->roles.of[field_get(note, NOTE_INSTRUMENT)] : ROLE_SOUND;
    const bool is_out_of_range = note && emphasis != CELL_DIM && !role_is_command(role) &&
                                 !key_is_in_game_range(field_get(note, NOTE_KEY));
    const char *line = tick % timeline->ticks_per_bar == 0 ? glyphs->bar_line
                       : tick % TICKS_PER_BEAT == 0        ? glyphs->beat_line
                                                           : " ";
    const int x = timeline->left + (tick - timeline->first_tick) * timeline->cell_width;
    Pen pen = {&tui->theme, y, x, MIN(x + timeline->cell_width, tui->body.width)};
    Look look = look_of_cell(tui, timeline, tick, note, emphasis);
    uint8_t room[64];
    Buffer text = {room, .capacity = sizeof room};

    /* Without colour, and with no other room, the instrument's letter takes the line's place. */
    const bool has_letter = note && !role_is_command(role) && tui->theme.colours == 0 &&
                            timeline->cell_width > 1 && song_state(tui)->zoom < ZOOM_LETTERS;

    if (has_letter)
        pen_printf(&pen, STYLE_FAINT, "%c",
                   timeline_letter(song_view_document(tui), field_get(note, NOTE_INSTRUMENT)));
    else if (timeline->cell_width > 1)
        pen_puts(&pen,
                 is_out_of_range              ? STYLE_ERROR
                 : tick == timeline->playhead ? STYLE_ADDED
                                              : STYLE_FAINT,
                 is_out_of_range              ? "!"
                 : tick == timeline->playhead ? glyphs->bar_line
                                              : line);
    look.is_underlined |= is_out_of_range && (has_letter || timeline->cell_width == 1);
    if (note)
        put_note(&text, tui, note, role);
    else if (timeline->cell_width == 1)
        buffer_puts(&text, tick % timeline->ticks_per_bar == 0 ? line
                           : tick % TICKS_PER_BEAT == 0        ? blank
                                                               : " ");
    else
        buffer_printf(&text, timeline->cell_width > 3 ? " %s" : "%s", blank);
    buffer_repeat(&text, ' ',
                  (size_t)MAX(pen.right - pen.x - pen_width(&tui->theme, buffer_bytes(&text)), 0));
    pen_look(&pen, look, buffer_bytes(&text));
}

int timeline_click(Tui *tui, int y, int x)
{
    const Timeline timeline = timeline_lay_out(tui);
    const SongState *state = song_state(tui);
    if (y == tui->body.top)
        song_view_go(tui, song_overview_tick(state, MAX(x - 1, 0)), state->cursor.layer);
    else if (x >= timeline.left)
        song_view_go(tui, timeline.first_tick + (x - timeline.left) / timeline.cell_width,
                     state->cursor.layer);
    return y - timeline.rows.top;
}

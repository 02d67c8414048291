/* Layers, instruments and the song's header, from menus. Each only runs ordinary commands. */
#include "model/value.h"
#include "song/rules.h"
#include "tui/song/layer_rows.h"
#include "tui/song/timeline.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"
#include "tui/widget/textbox.h"

#include <stdio.h>

enum { LABEL_WIDTH = 28, LONGEST_SHOWN = 400 };

typedef enum { LINE_VALUE, LINE_TEXTBOX, LINE_BPM, LINE_PANNING, LINE_SWITCH, LINE_LOCK } LineKind;

typedef struct {
    const char *label; /* NULL ends a form */
    unsigned field;
    LineKind kind;
} FormLine;

typedef struct {
    const char *title;
    const FormLine *lines;
    const Shape *shape;
    uint32_t index; /* of the layer or the instrument */
} Form;

static const FormLine song_lines[] = {
    {"Name", SONG_NAME},
    {"Author", SONG_AUTHOR},
    {"Original author", SONG_ORIGINAL_AUTHOR},
    {"Description", SONG_DESCRIPTION, LINE_TEXTBOX},
    {"Tempo (ticks per second)", SONG_TEMPO},
    {"Tempo (BPM)", SONG_TEMPO, LINE_BPM},
    {"Beats per bar (2-8)", SONG_TIME_SIGNATURE},
    {"Loop", SONG_LOOP, LINE_SWITCH},
    {"Loop start tick", SONG_LOOP_START},
    {"Loop count (0 for ever)", SONG_LOOP_COUNT},
    {0},
};

static const FormLine layer_lines[] = {
    {"Name", LAYER_NAME},
    {"Volume (0-100)", LAYER_VOLUME},
    {"Panning (L100, C, R100)", LAYER_PANNING, LINE_PANNING},
    {"Lock", LAYER_LOCK, LINE_LOCK},
    {0},
};

static const FormLine custom_lines[] = {
    {"Name", CUSTOM_NAME},
    {"Sound file", CUSTOM_FILE},
    {"Key (45 plays as it is)", CUSTOM_KEY},
    {"Press the piano", CUSTOM_PRESS, LINE_SWITCH},
    {0},
};

/* A row below the last layer has the values that a new layer would. */
static Tag form_value(const Tui *tui, const Form *form, unsigned field)
{
    const Document *song = song_view_document(tui);
    if (form->shape == &song_shape)
        return *tag_item(&song->root, field);
    const Tag *list = form->shape == &layer_shape ? song_layers(song) : song_customs(song);
    return form->index < list->count ? *tag_item(tag_item(list, form->index), field)
                                     : field_make(&form->shape->fields[field]);
}

static void put_value(Buffer *out, const Tag *value, LineKind kind)
{
    static const char *const locks[] = {"no", "locked", "solo"};
    if (value->type == TAG_STRING)
        text_put_safe(out, text_head(tag_bytes(value), LONGEST_SHOWN), TEXT_LATIN1);
    else if (kind == LINE_BPM)
        buffer_printf(out, "%g", tag_real(value) * BPM_PER_TEMPO);
    else if (kind == LINE_PANNING)
        timeline_put_panning(out, (int32_t)value->integer);
    else if (kind == LINE_SWITCH)
        buffer_puts(out, value->integer ? "on" : "off");
    else if (kind == LINE_LOCK && value->bits < COUNT_OF(locks))
        buffer_puts(out, locks[value->bits]);
    else
        value_put_raw(out, value, (Dialect){0});
}

/* The command that sets the line's field, up to the value. */
static void put_setter(Buffer *out, const Form *form, const FormLine *line)
{
    const char *name = form->shape->fields[line->field].name;
    if (line->field == SONG_TEMPO && form->shape == &song_shape)
        buffer_puts(out, line->kind == LINE_BPM ? "tempo --bpm" : "tempo");
    else if (form->shape == &layer_shape)
        buffer_printf(out, "set-layer %u %s", form->index, name);
    else if (form->shape == &custom_shape)
        buffer_printf(out, "set /instruments[%u].%s", form->index, name);
    else
        buffer_printf(out, "set /%s", name);
}

static void ask_value(Tui *tui, const FormLine *line, const Tag *value, const char *setter)
{
    char label[64];
    Buffer text = {0};
    snprintf(label, sizeof label, "%s: ", line->label);
    if (value->type == TAG_STRING) {
        prompt_put_string(&text, tag_bytes(value), TEXT_LATIN1);
        prompt_finish_with_string(tui, (Prompt){label, buffer_bytes(&text)}, setter);
    } else {
        put_value(&text, value, line->kind);
        prompt_finish_command(tui, (Prompt){label, buffer_bytes(&text)}, setter);
    }
    buffer_free(&text);
}

static void edit_line(Tui *tui, const Form *form, const FormLine *line)
{
    const Tag value = form_value(tui, form, line->field);
    const int states = line->kind == LINE_LOCK ? LOCK_SOLO + 1 : 2;
    Buffer setter = {0};
    Error error;

    put_setter(&setter, form, line);
    if (line->kind == LINE_TEXTBOX)
        textbox_finish_command(tui, line->label, tag_bytes(&value), TEXT_LATIN1,
                               buffer_string(&setter));
    else if (line->kind != LINE_SWITCH && line->kind != LINE_LOCK)
        ask_value(tui, line, &value, buffer_string(&setter));
    else if (!screen_run(tui, &error, "%s %d", buffer_string(&setter),
                         (int)(value.integer + 1) % states))
        screen_tell(tui, STYLE_ERROR, error.message);
    buffer_free(&setter);
}

static size_t line_count(const Form *form)
{
    size_t count = 0;
    while (form->lines[count].label)
        count++;
    return count;
}

static void edit_picked_line(Tui *tui, size_t index, const void *context)
{
    const Form *form = context;
    if (index < line_count(form))
        edit_line(tui, form, &form->lines[index]);
    if (tui->messages.size > 0)
        screen_take_messages(tui, STYLE_PLAIN);
}

/* Gives the index of the one of `actions`, lines after the fields, that was picked; or -1. */
static int run_form(Tui *tui, const Form *form, const char *actions)
{
    Buffer text = {0};
    List list = {LIST_MENU, form->title, .act = edit_picked_line, .context = form};
    bool is_picked = false;

    do {
        buffer_clear(&text);
        for (const FormLine *line = form->lines; line->label; line++) {
            const Tag value = form_value(tui, form, line->field);
            buffer_printf(&text, "%-*s ", LABEL_WIDTH, line->label);
            put_value(&text, &value, line->kind);
            buffer_put(&text, '\n');
        }
        buffer_puts(&text, actions);
        list.lines = buffer_bytes(&text);
        is_picked = dialog_list(tui, &list);
    } while (is_picked && list.chosen < line_count(form));
    buffer_free(&text);
    return is_picked ? (int)(list.chosen - line_count(form)) : -1;
}

/* The lines of a menu start with the instruments of these ids. */
static Look look_of_instrument(const Theme *theme, size_t index, const void *context)
{
    const Range *ids = context;
    const int32_t id = ids->low + (int32_t)index;
    return id <= ids->high ? theme_instrument(theme, id) : theme->looks[STYLE_PLAIN];
}

/* With every name that a command takes for it. */
static void put_other_names(Buffer *out, const Builtin *builtin)
{
    buffer_printf(out, " (%c)", builtin->letter);
    if (!bytes_are_caseless(bytes_of(builtin->name), builtin->sound))
        buffer_printf(out, "  %s", builtin->sound);
    if (builtin->nickname)
        buffer_printf(out, "  %s", builtin->nickname);
}

static void put_instruments(Buffer *out, const Document *song, int32_t first)
{
    for (int32_t id = first; id < song_first_custom(song) + (int32_t)song_customs(song)->count;
         id++) {
        buffer_printf(out, "%3d ", id);
        instrument_put_name(out, song, id);
        if (instrument_builtin(song, id))
            put_other_names(out, instrument_builtin(song, id));
        buffer_put(out, '\n');
    }
}

/* Leaves in `*index` where the instrument now is. */
static bool edit_custom(Tui *tui, size_t *index, Error *error)
{
    enum { UP, DOWN, DELETE };
    const size_t from = *index;
    const size_t last = song_customs(song_view_document(tui))->count - 1;
    const int action =
        run_form(tui, &(Form){"Custom instrument", custom_lines, &custom_shape, (uint32_t)from},
                 "Move it up\nMove it down\nDelete it\n");
    if (action < 0)
        return true;
    if (action == DELETE)
        return screen_run(tui, error, "rm /instruments[%zu]", from);
    *index = action == UP ? from - (from > 0) : MIN(from + 1, last);
    return screen_run(tui, error, "mv /instruments[%zu] /instruments[%zu]", from, *index);
}

static void manage_customs(Tui *tui)
{
    const Document *song = song_view_document(tui);
    Buffer text = {0};
    Range ids;
    List list = {LIST_MENU, "Custom instruments", .look = look_of_instrument, .context = &ids};

    for (;;) {
        Error error;
        buffer_clear(&text);
        ids.low = song_first_custom(song);
        ids.high = ids.low + (int32_t)song_customs(song)->count - 1;
        put_instruments(&text, song, ids.low);
        buffer_puts(&text, "Add an instrument\n");
        list.lines = buffer_bytes(&text);
        if (!dialog_list(tui, &list))
            break;
        const bool exists = list.chosen < song_customs(song)->count ||
                            screen_run(tui, &error, "add /instruments[] {name:\"New instrument\"}");
        if (!exists || !edit_custom(tui, &list.chosen, &error))
            screen_tell(tui, STYLE_ERROR, error.message);
    }
    buffer_free(&text);
}

static void ask_tempo(Tui *tui)
{
    const SongState *state = song_state(tui);
    char setter[48];
    char now[24] = "";
    song_view_measure(tui);
    if (state->is_measured)
        snprintf(now, sizeof now, "%.0f",
                 timing_at(&state->timing, state->cursor.tick)->tempo * BPM_PER_TEMPO);
    snprintf(setter, sizeof setter, "tempo --bpm --at %d", state->cursor.tick);
    prompt_finish_command(tui, (Prompt){"Tempo from here on, in BPM: ", bytes_of(now)}, setter);
}

static Form layer_form(const Tui *tui)
{
    return (Form){"Layer", layer_lines, &layer_shape, (uint32_t)song_state(tui)->cursor.layer};
}

/* The song's own instruments, and after them the built-in ones that it has no ids for. */
static bool pick_instrument(Tui *tui, ChosenInstrument *chosen)
{
    const Document *song = song_view_document(tui);
    const int32_t first_custom = song_first_custom(song);
    const int32_t known = first_custom + (int32_t)song_customs(song)->count;
    const bool is_lacking = !chosen->custom && chosen->id >= first_custom;
    Buffer text = {0};

    put_instruments(&text, song, 0);
    for (int32_t id = first_custom; id < BUILTIN_COUNT; id++) {
        buffer_printf(&text, "    %s", builtins[id].name);
        put_other_names(&text, &builtins[id]);
        buffer_puts(&text, id >= FIRST_TRUMPET ? " (needs version 6)\n" : "\n");
    }
    List list = {
        LIST_MENU,           "Instrument",
        buffer_bytes(&text), (size_t)(is_lacking ? known + chosen->id - first_custom : chosen->id),
        look_of_instrument,  .context = &(Range){0, known - 1}};
    const bool is_picked = dialog_list(tui, &list);
    buffer_free(&text);

    const int32_t line = (int32_t)list.chosen;
    const Tag *custom = instrument_custom(song, line);
    if (is_picked)
        *chosen = (ChosenInstrument){line < known ? line : first_custom + line - known,
                                     custom ? tag_items(custom) : NULL};
    return is_picked;
}

static bool edit_layer(Tui *tui, Error *error)
{
    SongState *state = song_state(tui);
    const Form form = layer_form(tui);

    if (run_form(tui, &form, "Instrument for all of its notes, and for new ones\n") < 0 ||
        !pick_instrument(tui, &state->instrument))
        return true;
    return screen_run(tui, error, "instrument --layers %u %s", form.index,
                      song_view_instrument(tui).text);
}

static bool run_form_command(Call *call)
{
    enum { SONG, LAYER, INSTRUMENTS, TEMPO };
    static const char *const forms[] = {"song", "layer", "instruments", "tempo", NULL};
    Tui *tui = tui_of(call);
    int which = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], forms, &which))
        return false;
    if (which == LAYER)
        return edit_layer(tui, call->error);
    if (which == INSTRUMENTS)
        manage_customs(tui);
    else if (which == TEMPO)
        ask_tempo(tui);
    else
        run_form(tui, &(Form){"Song", song_lines, &song_shape}, "");
    return true;
}

static bool run_pick_instrument(Call *call)
{
    Tui *tui = tui_of(call);
    SongState *state = song_state(tui);
    if (!song_view_is_needed(call))
        return false;
    if (!pick_instrument(tui, &state->instrument) ||
        (state->selecting == SELECT_NONE && (state->is_entering || !song_view_note(tui))))
        return true;
    if (!screen_run(tui, call->error, "here instrument %s", song_view_instrument(tui).text))
        return false;
    if (state->scope.instrument != ANY_INSTRUMENT) /* so that they stay selected */
        state->scope.instrument = state->instrument.id;
    return true;
}

static bool delete_layer(Call *call, int32_t layer)
{
    const uint32_t notes = song_notes(call->document, (uint32_t)layer)->count;
    if (!screen_run(tui_of(call), call->error, "rm /layers[%d]", layer))
        return false;
    session_chat(call->session, "deleted layer %d, with %u note%s", layer, notes, plural(notes));
    return true;
}

static void toggle_empty_layers(Tui *tui)
{
    SongState *state = song_state(tui);

    state->hides_empty_layers = !state->hides_empty_layers;
    session_chat(tui->session, "layers with no notes are %s",
                 state->hides_empty_layers ? "hidden" : "shown");
}

static bool run_layer(Call *call)
{
    enum {
        PREVIOUS_PAGE,
        NEXT_PAGE,
        HIDE_EMPTY,
        PREVIOUS,
        NEXT,
        ADD,
        DELETE,
        DUPLICATE,
        UP,
        DOWN,
        RENAME,
        LOCK,
        SOLO
    };
    static const char *const actions[] = {
        "previous-page", "next-page", "hide-empty", "previous", "next", "add",  "delete",
        "duplicate",     "up",        "down",       "rename",   "lock", "solo", NULL};
    Tui *tui = tui_of(call);
    Error *error = call->error;
    int action = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], actions, &action))
        return false;
    if (action < HIDE_EMPTY)
        layer_rows_page(tui, action == NEXT_PAGE ? 1 : -1);
    if (action == HIDE_EMPTY)
        toggle_empty_layers(tui);
    if (action <= HIDE_EMPTY)
        return true;

    const Cell cursor = song_state(tui)->cursor;
    const int32_t count = (int32_t)song_layers(call->document)->count;
    const int32_t target =
        action == PREVIOUS || action == UP ? cursor.layer - 1 : MIN(cursor.layer + 1, count);
    const Form form = layer_form(tui);
    if (action == RENAME) {
        edit_line(tui, &form, &layer_lines[0]);
        return true;
    }
    if (action >= LOCK) {
        const int32_t wanted = action == LOCK ? LOCK_LOCKED : LOCK_SOLO;
        return screen_run(tui, error, "set-layer %d lock %d", cursor.layer,
                          form_value(tui, &form, LAYER_LOCK).integer == wanted ? LOCK_NONE
                                                                               : wanted);
    }
    if (action > ADD &&
        (cursor.layer >= count || (action >= UP && (target < 0 || target >= count))))
        return FAIL(error,
                    cursor.layer >= count ? "this row is not a layer yet" : "it can go no further");
    if (action == DELETE)
        return delete_layer(call, cursor.layer);
    if ((action == ADD && !screen_run(tui, error, "add /layers[%d] {}", target)) ||
        (action > ADD && !screen_run(tui, error, "%s /layers[%d] /layers[%d]",
                                     action == DUPLICATE ? "cp" : "mv", cursor.layer, target)))
        return false;
    song_view_go(tui, cursor.tick, target);
    if (song_is_roll(tui))
        song_view_face_note(tui);
    return true;
}

const Command song_form_commands[] = {
    {"layer", "ACTION", "add, delete, duplicate, rename, lock or solo the layer", USES_SESSION,
     run_layer,
     .details = "Also up and down, which move it; previous, next, previous-page and next-page, "
                "which\nmove the cursor; and hide-empty."},
    {"form", "WHICH", "edit the song, the layer, the instruments or the tempo from here",
     USES_SESSION, run_form_command},
    {"pick-instrument", "", "choose the instrument for new notes, and the selected ones",
     USES_SESSION, run_pick_instrument},
    {0},
};

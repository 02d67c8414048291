/* Layers, instruments and the song's header, from menus. Each only runs ordinary commands. */
#include "base/number.h"
#include "model/value.h"
#include "song/rules.h"
#include "tui/dialog.h"
#include "tui/prompt.h"
#include "tui/results.h"
#include "tui/song_view.h"
#include "tui/textbox.h"

#include <stdio.h>

enum { LABEL_WIDTH = 28, IN_BPM = SONG_FIELD_COUNT };

typedef struct {
    const char *label; /* NULL ends a form */
    unsigned field;
} FormLine;

typedef struct {
    const char *title;
    const FormLine *lines;
    const Shape *shape;
    const char *list; /* that holds the compound; NULL for the song itself */
    uint32_t index;
} Form;

static const FormLine song_lines[] = {
    {"Name", SONG_NAME},
    {"Author", SONG_AUTHOR},
    {"Original author", SONG_ORIGINAL_AUTHOR},
    {"Description", SONG_DESCRIPTION},
    {"Tempo (ticks per second)", SONG_TEMPO},
    {"Tempo (BPM)", IN_BPM},
    {"Beats per bar (2-8)", SONG_TIME_SIGNATURE},
    {"Loop (0 or 1)", SONG_LOOP},
    {"Loop start tick", SONG_LOOP_START},
    {"Loop count (0 for ever)", SONG_LOOP_COUNT},
    {0},
};

static const FormLine layer_lines[] = {{"Name", LAYER_NAME},
                                       {"Volume (0-100)", LAYER_VOLUME},
                                       {"Panning (0 left, 200 right)", LAYER_PANNING},
                                       {"Lock (1 locked, 2 solo)", LAYER_LOCK},
                                       {0}};
static const FormLine custom_lines[] = {{"Name", CUSTOM_NAME},
                                        {"Sound file", CUSTOM_FILE},
                                        {"Key (45 plays as it is)", CUSTOM_KEY},
                                        {"Press the piano (0 or 1)", CUSTOM_PRESS},
                                        {0}};

static Tag form_value(const Tui *tui, const Form *form, unsigned field)
{
    const Tag *root = &song_view_document(tui)->root;
    if (field == IN_BPM)
        return tag_from_real(TAG_FLOAT, tag_real(&root->items[SONG_TEMPO]) * BPM_PER_TEMPO);
    return (form->list ? &tag_lookup(root, form->list)->items[form->index] : root)->items[field];
}

static void edit_line(Tui *tui, const Form *form, const FormLine *line)
{
    const Tag value = form_value(tui, form, line->field);
    char label[64];
    char start[96] = "tempo --bpm";
    Buffer text = {0};

    snprintf(label, sizeof label, "%s: ", line->label);
    if (form->list)
        snprintf(start, sizeof start, "set /%s[%u].%s", form->list, form->index,
                 form->shape->fields[line->field].name);
    else if (line->field != IN_BPM)
        snprintf(start, sizeof start, "set /%s", form->shape->fields[line->field].name);
    if (value.type == TAG_STRING)
        prompt_put_string(&text, tag_bytes(&value), TEXT_SONG);
    else
        value_put_raw(&text, &value, (Dialect){0});

    if (!form->list && line->field == SONG_DESCRIPTION)
        textbox_finish_command(tui, line->label, tag_bytes(&value), TEXT_SONG, start);
    else if (value.type == TAG_STRING)
        prompt_finish_with_string(tui, (Prompt){label, buffer_bytes(&text)}, start);
    else
        prompt_finish_command(tui, (Prompt){label, buffer_bytes(&text)}, start);
    buffer_free(&text);
}

/* Gives the index of the one of `actions`, lines after the fields, that was picked; or -1. */
static int run_form(Tui *tui, const Form *form, const char *actions)
{
    Buffer text = {0};
    List list = {LIST_MENU, .title = form->title};
    int action = -1;

    while (action < 0) {
        size_t count = 0;
        buffer_clear(&text);
        for (; form->lines[count].label; count++) {
            Tag value = form_value(tui, form, form->lines[count].field);
            value.count = MIN(value.count, 400U);
            buffer_printf(&text, "%-*s ", LABEL_WIDTH, form->lines[count].label);
            value_put_raw(&text, &value, (Dialect){.text = TEXT_SONG});
            buffer_put(&text, '\n');
        }
        buffer_puts(&text, actions);
        list.lines = buffer_bytes(&text);
        if (!dialog_list(tui, &list))
            break;
        if (list.chosen < count)
            edit_line(tui, form, &form->lines[list.chosen]);
        else
            action = (int)(list.chosen - count);
        if (tui->messages.size > 0)
            results_take_messages(tui, STYLE_PLAIN);
    }
    buffer_free(&text);
    return action;
}

static Look look_of_instrument(const Theme *theme, size_t index, Bytes line)
{
    int64_t id = (int64_t)index;
    line = bytes_trim(line);
    return number_parse_integer(bytes_split(&line, ' '), &id) ? theme_instrument(theme, (int32_t)id)
                                                              : theme->looks[STYLE_PLAIN];
}

static void put_instruments(Buffer *out, const Document *song, int32_t first)
{
    for (int32_t id = first; id < song_first_custom(song) + (int32_t)song_customs(song)->count;
         id++) {
        buffer_printf(out, "%3d ", id);
        instrument_put_name(out, song, id);
        if (instrument_builtin(song, id))
            buffer_printf(out, " (%c)", instrument_builtin(song, id)->letter);
        buffer_put(out, '\n');
    }
}

static bool edit_custom(Tui *tui, uint32_t index, Error *error)
{
    enum { UP, DOWN, DELETE };
    const uint32_t count = song_customs(song_view_document(tui))->count;
    const int action = run_form(
        tui, &(Form){"Custom instrument", custom_lines, &custom_shape, "instruments", index},
        "Move it up\nMove it down\nDelete it\n");
    if (action == DELETE)
        return screen_run(tui, error, "rm /instruments[%u]", index);
    return action < 0 || screen_run(tui, error, "mv /instruments[%u] /instruments[%u]", index,
                                    action == UP ? index - (index > 0) : MIN(index + 1, count - 1));
}

static void manage_customs(Tui *tui)
{
    const Document *song = song_view_document(tui);
    Buffer text = {0};
    List list = {LIST_MENU, "Custom instruments", .look = look_of_instrument};

    for (;;) {
        Error error;
        buffer_clear(&text);
        put_instruments(&text, song, song_first_custom(song));
        buffer_puts(&text, "Add an instrument\n");
        list.lines = buffer_bytes(&text);
        if (!dialog_list(tui, &list))
            break;
        const bool exists = list.chosen < song_customs(song)->count ||
                            screen_run(tui, &error, "add /instruments[] {name:\"New instrument\"}");
        if (!exists || !edit_custom(tui, (uint32_t)list.chosen, &error))
            screen_tell(tui, STYLE_ERROR, error.message);
    }
    buffer_free(&text);
}

/* The rows below the last layer become layers when something is set on them. */
static bool make_layer_exist(Tui *tui, Error *error)
{
    while (song_layers(song_view_document(tui))->count <= (uint32_t)tui->tab->song.cursor.layer)
        if (!screen_run(tui, error, "add /layers[] {}"))
            return false;
    return true;
}

static Form layer_form(const Tui *tui)
{
    return (Form){"Layer", layer_lines, &layer_shape, "layers",
                  (uint32_t)tui->tab->song.cursor.layer};
}

static bool run_form_command(Call *call)
{
    enum { SONG, LAYER, INSTRUMENTS };
    static const char *const forms[] = {"song", "layer", "instruments", NULL};
    Tui *tui = tui_of(call);
    int which = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], forms, &which) ||
        (which == LAYER && !make_layer_exist(tui, call->error)))
        return false;
    const Form form =
        which == LAYER ? layer_form(tui) : (Form){"Song", song_lines, .shape = &song_shape};
    if (which == INSTRUMENTS)
        manage_customs(tui);
    else
        run_form(tui, &form, "");
    return true;
}

static bool run_pick_instrument(Call *call)
{
    Tui *tui = tui_of(call);
    SongState *state = &tui->tab->song;
    Buffer text = {0};

    if (!song_view_is_needed(call))
        return false;
    const int32_t first_custom = song_first_custom(call->document);
    const size_t known = (size_t)first_custom + song_customs(call->document)->count;
    put_instruments(&text, call->document, 0);
    for (int32_t id = first_custom; id < BUILTIN_COUNT; id++)
        buffer_printf(&text, "    %s%s\n", builtins[id].name,
                      id >= FIRST_TRUMPET ? " (needs version 6)" : "");
    List list = {LIST_MENU, "Instrument", buffer_bytes(&text), (size_t)state->instrument,
                 look_of_instrument};
    const bool is_picked = dialog_list(tui, &list);
    buffer_free(&text);
    if (!is_picked)
        return true;
    const bool changes_notes =
        state->selecting != SELECT_NONE || (song_view_note(tui) && !state->is_entering);
    const int32_t id =
        list.chosen < known ? (int32_t)list.chosen : first_custom + (int32_t)(list.chosen - known);
    if (list.chosen >= known) { /* the song has to be given an id for it */
        const bool ok = call_begin_edit(call) && song_admit_builtin(&call->edit, id, call->error) &&
                        call_commit(call);
        edit_rollback(&call->edit);
        if (!ok)
            return false;
    }
    state->instrument = id;
    return !changes_notes || screen_run(tui, call->error, "here instrument %d", id);
}

static bool run_layer(Call *call)
{
    enum { PREVIOUS, NEXT, ADD, DELETE, DUPLICATE, UP, DOWN, RENAME, LOCK, SOLO };
    static const char *const actions[] = {"previous", "next",   "add",  "delete", "duplicate", "up",
                                          "down",     "rename", "lock", "solo",   NULL};
    Tui *tui = tui_of(call);
    Error *error = call->error;
    int action = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], actions, &action) ||
        (action >= RENAME && !make_layer_exist(tui, error)))
        return false;
    const Cell cursor = tui->tab->song.cursor;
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
        return screen_run(tui, error, "set /layers[%d].lock %d", cursor.layer,
                          form_value(tui, &form, LAYER_LOCK).integer == wanted ? LOCK_NONE
                                                                               : wanted);
    }
    if (action > ADD &&
        (cursor.layer >= count || (action >= UP && (target < 0 || target >= count))))
        return FAIL(error,
                    cursor.layer >= count ? "this row is not a layer yet" : "it can go no further");
    if (action == DELETE)
        return screen_run(tui, error, "rm /layers[%d]", cursor.layer);
    if ((action == ADD && !screen_run(tui, error, "add /layers[%d] {}", target)) ||
        (action > ADD && !screen_run(tui, error, "%s /layers[%d] /layers[%d]",
                                     action == DUPLICATE ? "cp" : "mv", cursor.layer, target)))
        return false;
    song_view_go(tui, cursor.tick, target);
    return true;
}

const Command song_form_commands[] = {
    {"layer", "ACTION", "add, delete, duplicate, rename, lock or solo the layer", USES_SESSION,
     run_layer,
     .details = "Also up and down, which move it, and previous and next, which move the cursor."},
    {"form", "WHICH", "edit the song, the layer or the custom instruments in a form", USES_SESSION,
     run_form_command},
    {"pick-instrument", "", "choose the instrument for new notes, and the selected ones",
     USES_SESSION, run_pick_instrument},
    {0},
};

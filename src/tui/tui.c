/* The main loop, and the session's hooks into the full screen. */
#include "tui/tui.h"

#include "base/clock.h"

#include "audio/player.h"
#include "session/script.h"
#include "session/signals.h"
#include "store/lock.h"
#include "store/state.h"
#include "tui/tree/clipboard.h"
#include "tui/widget/dialog.h"

#include "tui/results.h"
#include "tui/song/song_view.h"
#include "tui/tabs.h"
#include "tui/tree/row.h"
#include "tui/tree/tree_view.h"

#include <stdlib.h>

enum { WHEEL_STEPS = 3 };

/* In seconds. */
static const double recovery_quiet = 0.4;
static const double recovery_deadline = 4;
static const double look_around_period = 2;
static const double playing_period = 0.02;

static bool confirm(void *tui, const char *question)
{
    return dialog_ask(tui, question, "y yes  n no") == 'y';
}

static void lend_terminal(void *tui)
{
    session_keep_recovery(((Tui *)tui)->session);
    terminal_lend();
}

static void take_terminal(void *tui)
{
    (void)tui;
    terminal_take();
}

static void show_progress(void *context, size_t done, size_t count)
{
    screen_draw_progress(context, done, count);
}

static void show_place(void *context, Trail trail)
{
    Tui *tui = context;
    tabs_follow_session(tui);
    if (!song_view_is_shown(tui))
        tui->tab->view = &tree_view;
    const Row *row = row_follow(tui, row_of_file(row_cursor(tui)), trail);
    row_jump(tui, row);
    row_set_unfolded(row, true);
}

static void show_change(Tui *tui, Trail trail)
{
    const Row *root = row_of_file(row_cursor(tui));
    const Row *row = row_follow(tui, root, trail);
    /* An array's table has a cursor of its own, and stays open for changes to that array. */
    if (tui->tab->view == &array_view && row->place.tag == row_cursor(tui)->place.tag &&
        trail.depth > row->place.depth)
        tui->tab->table.index =
            tui->tab->table.is_unpacked ? tui->tab->table.index : trail.indices[trail.depth - 1];
    else if (tui->tab->view == &array_view || tui->tab->view == &picture_view)
        tui->tab->view = row->place.tag == row_cursor(tui)->place.tag ? tui->tab->view : &tree_view;
    if (tui->tab->tree.is_filtered && tui->tab->view == &tree_view &&
        (row->place.tag->is_hidden || row->place.depth < trail.depth))
        tree_stay_on_hits(tui, row);
    else
        row_jump(tui, row);
    row_clear_marks(tui);
}

static void show_edit(void *context, Trail trail)
{
    Tui *tui = context;
    tui->tab->tree.order_count = 0;
    if (!song_view_is_shown(tui))
        show_change(tui, trail);
}

static void show_undo(void *context, Trail trail)
{
    Tui *tui = context;
    tabs_follow_session(tui);
    tui->tab->tree.order_count = 0;
    if (song_view_is_shown(tui))
        song_view_show(tui, trail);
    else
        show_change(tui, trail);
}

static void forget_file(void *context, const OpenFile *file, OpenFile *replacement)
{
    Tui *tui = context;
    if (tui->results.source.file == file)
        buffer_clear(&tui->results.source.command);
    buffer_clear(&tui->listed_by.command);
    tabs_forget_file(tui, file, replacement);
}

static bool add_cursor(void *context, Matches *matches, Error *error)
{
    Tui *tui = context;
    if (tui->tab->view->add_cursor && !tui->means_row)
        return tui->tab->view->add_cursor(tui, matches, error);
    return row_add_cursor(tui, matches, error);
}

static bool get_selection(void *tui, Scope *scope)
{
    return song_view_is_shown(tui) && song_view_selection(tui, scope);
}

static void move_selection(void *tui, int32_t ticks, int32_t semitones)
{
    if (song_view_is_shown(tui))
        song_view_follow(tui, ticks, semitones);
}

static int32_t get_tick(void *context)
{
    Tui *tui = context;
    tui->tab->song.follows_playhead = true;
    return tui->tab->song.cursor.tick;
}

Tui *tui_new(Session *session, Error *error)
{
    static const Command *const families[] = {screen_commands,
                                              saving_commands,
                                              setting_commands,
                                              tree_commands,
                                              tree_edit_commands,
                                              clipboard_commands,
                                              table_commands,
                                              chunk_commands,
                                              song_commands,
                                              song_form_commands,
                                              NULL};
    Tui *tui = calloc(1, sizeof *tui);

    if (!tui) {
        error_set_memory(error);
        return NULL;
    }
    tui->session = session;
    tui->frontend = (Frontend){
        .context = tui,
        .confirm = confirm,
        .families = families,
        .lend_terminal = lend_terminal,
        .take_terminal = take_terminal,
        .show_progress = show_progress,
        .note_listing = results_note_command,
        .show_place = show_place,
        .show_edit = show_edit,
        .show_undo = show_undo,
        .forget_file = forget_file,
        .add_cursor = add_cursor,
        .get_selection = get_selection,
        .move_selection = move_selection,
        .get_tick = get_tick,
    };
    tui->real_out = session->out;
    tui->real_messages = session->messages;
    tui->real_output = session->output;
    session->frontend = &tui->frontend;
    session->out = &tui->out;
    session->messages = &tui->messages;
    session->output = (OutputKind){.is_terminal = true};
    return tui;
}

void tui_free(Tui *tui)
{
    if (!tui)
        return;
    Session *session = tui->session;
    session->frontend = NULL;
    session->out = tui->real_out;
    session->messages = tui->real_messages;
    session->output = tui->real_output;
    buffer_put_bytes(session->messages, buffer_bytes(&tui->messages));
    buffer_flush(session->messages);
    tabs_free(tui);
    keymap_free(&tui->keymap);
    clipboard_free(&tui->clipboard);
    arena_free(&tui->frame);
    arena_free(&tui->drawing);
    Buffer *buffers[] = {&tui->out,
                         &tui->messages,
                         &tui->message,
                         &tui->results.lines,
                         &tui->results.source.command,
                         &tui->listed_by.command,
                         &tui->query};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    free(tui);
}

bool screen_run(Tui *tui, Error *error, const char *format, ...)
{
    Buffer command = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&command, format, arguments);
    va_end(arguments);
    const bool ok =
        buffer_ok(&command, error) && run_command(tui->session, buffer_bytes(&command), error);
    buffer_free(&command);
    return ok;
}

void screen_tell(Tui *tui, Style style, const char *text)
{
    buffer_clear(&tui->message);
    text_put_safe(&tui->message, bytes_of(text), TEXT_UTF8);
    tui->message_style = style;
}

static void look_around(Tui *tui)
{
    const OpenFile *file = tui->session->file;
    const bool has_company = file && file->announcement >= 0 &&
                             lock_is_open_elsewhere(file->real_path.text, file->announcement);
    if (has_company && !tui->has_company && tui->message.size == 0)
        screen_tell(tui, STYLE_ERROR, "another nbedit has this file open");
    tui->has_company = has_company;
    tui->next_look_around = clock_seconds() + look_around_period;
}

/* Does what is due, and returns how long until something else is. */
static double run_timers(Tui *tui)
{
    const double now = clock_seconds();
    int32_t tick = 0;

    if (!session_has_unkept_work(tui->session))
        tui->recovery_due = 0;
    else if (tui->recovery_due == 0)
        tui->recovery_due = now + recovery_deadline;
    if (tui->recovery_due > 0 && now >= MIN(tui->recovery_due, tui->last_key + recovery_quiet)) {
        const size_t said = tui->messages.size;
        session_keep_recovery(tui->session);
        if (tui->messages.size > said)
            results_take_messages(tui, STYLE_ERROR);
        tui->recovery_due = 0;
    }
    if (now >= tui->next_look_around)
        look_around(tui);
    if (player_position(tui->session->player, &tick))
        return playing_period;
    return tui->recovery_due > 0 ? recovery_quiet / 4 : look_around_period;
}

Input screen_read(Tui *tui)
{
    /* Keys that are already waiting come first, so that held keys do not queue frames. */
    Input input = terminal_read(0);
    for (;;) {
        /* Prompts and dialogs have fixed keys, and these two work in all of them. */
        const bool is_modal = tui->prompt || tui->overlay;
        if (input.is_meta && !is_modal) { /* views have no Meta keys, so it was a quick Esc */
            input.is_meta = false;
            terminal_put_back(input);
            input.key = PRESS_ESCAPE;
        }
        if (input.is_meta && !tui->prompt)
            input.key = PRESS_NOTHING;
        if (is_modal && input.key == CONTROL('Z'))
            terminal_suspend();
        else if (is_modal && input.key == CONTROL('L'))
            terminal_take();
        else if (input.key != PRESS_NOTHING)
            break;
        const double wait = run_timers(tui);
        screen_draw(tui);
        input = terminal_read(wait);
    }
    tui->last_key = clock_seconds();
    return input;
}

static void run_and_show(Tui *tui, Bytes commands)
{
    Session *session = tui->session;
    const Document *document = session->file ? session->file->document : NULL;
    const uint32_t revision = document ? history_revision(&document->history) : 0;
    Error error;
    buffer_clear(&tui->listed_by.command);
    const bool ok = run_script(session, (Script){commands, NULL}, &error);
    signals_take_interrupt();
    if (session->is_ending)
        return;
    if (session->file != tui->led_file || session->folder != tui->led_folder)
        tabs_follow_session(tui);
    tabs_lead_session(tui);
    if (document && session->file && session->file->document == document &&
        history_revision(&document->history) != revision)
        player_follow_edit(session->player, document, &(Error){0});
    if (!ok)
        session_say(session, NULL, "%s", error.message);
    results_show(tui, ok || error.kind == ERROR_STOPPED ? STYLE_PLAIN : STYLE_ERROR);
}

static bool is_in_body(const Tui *tui, int y)
{
    return y >= tui->body.top && y < tui->body.top + tui->body.height;
}

static void click(Tui *tui, Input input)
{
    const View *view = tui->tab->view;
    const Binding *binding =
        input.y > tui->body.top + tui->body.height ? screen_bar_binding(tui, input.x) : NULL;
    Tab *tab = input.y == 0 ? screen_tab_at(tui, input.x) : NULL;
    if (song_view_is_shown(tui) && is_in_body(tui, input.pressed_y) && is_in_body(tui, input.y) &&
        (input.pressed_y != input.y || input.pressed_x != input.x))
        song_view_drag(tui, input);
    else if (binding)
        run_and_show(tui, bytes_of(binding->command));
    else if (tab)
        tui->tab = tab;
    else if (is_in_body(tui, input.y) && view->click && view->click(tui, input.y, input.x))
        run_and_show(tui, bytes_of("activate"));
}

static void handle(Tui *tui, Input input)
{
    const View *view = tui->tab->view;
    const Binding *binding = keymap_find(&tui->keymap, view->modes(tui), input.key);
    Error error;

    buffer_clear(&tui->message);
    if (binding) {
        run_and_show(tui, bytes_of(binding->command));
    } else if (input.key == PRESS_CLICK) {
        click(tui, input);
    } else if (input.key == PRESS_WHEEL_UP || input.key == PRESS_WHEEL_DOWN) {
        for (int i = 0; i < WHEEL_STEPS; i++)
            view->move(tui, input.key == PRESS_WHEEL_UP ? MOVE_UP : MOVE_DOWN);
    } else if (input.key == PRESS_PASTE && view == &tree_view) {
        if (clipboard_take_text(&tui->clipboard, input.pasted, &error))
            run_and_show(tui, bytes_of("paste"));
        else
            screen_tell(tui, STYLE_ERROR, error.message);
    }
}

static void read_settings(Tui *tui)
{
    FilePath path;
    Buffer text = {0};
    Error error;
    if (state_config_path(&path, &error) && io_exists(path.text) &&
        !(run_load_script(path.text, &text, &error) &&
          run_script(tui->session, (Script){buffer_bytes(&text), path.text}, &error)))
        session_say(tui->session, NULL, "%s", error.message);
    buffer_free(&text);
}

bool tui_run(Tui *tui, bool is_utf8, Error *error)
{
    Session *session = tui->session;
    if (!keymap_start(&tui->keymap, error) || !terminal_start(error))
        return false;
    theme_start(&tui->theme, is_utf8);
    const bool ok = tabs_start(tui, error);
    if (ok) {
        screen_lay_out(tui);
        tabs_lead_session(tui);
        read_settings(tui);
        results_show(tui, STYLE_ERROR);
    }
    while (ok && !session->is_ending && !signals_must_exit()) {
        arena_reset(&tui->frame);
        tabs_lead_session(tui);
        const Input input = screen_read(tui);
        if (input.key != PRESS_GONE)
            handle(tui, input);
    }
    buffer_clear(&tui->messages);
    session_end(session);
    terminal_stop();
    return ok;
}

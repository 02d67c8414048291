/* The main loop. */
#include "tui/tui.h"

#include "audio/player.h"
#include "session/script.h"
#include "session/signals.h"
#include "session/sounds.h"
#include "store/state.h"
#include "tui/tree/clipboard.h"

#include "tui/frame.h"
#include "tui/frontend.h"
#include "tui/input.h"
#include "tui/results.h"
#include "tui/tabs.h"
#include "tui/views.h"

#include <stdlib.h>

enum { WHEEL_STEPS = 3 };

Tui *tui_new(Session *session, Error *error)
{
    Tui *tui = calloc(1, sizeof *tui);

    if (!tui) {
        error_set_memory(error);
        return NULL;
    }
    tui->session = session;
    tui->frontend = frontend_of(tui);
    tui->views = all_views;
    tui->real_out = session->out;
    tui->real_messages = session->messages;
    tui->real_output = session->output;
    session->frontend = &tui->frontend;
    session->out = &tui->out;
    session->messages = &tui->messages;
    session->output = (OutputKind){.is_terminal = true, .has_locations = true};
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
    results_free(tui);
    buffer_free(&tui->out);
    buffer_free(&tui->messages);
    buffer_free(&tui->message);
    buffer_free(&tui->query);
    free(tui);
}

static void follow_edit_in_sound(Session *session)
{
    Error ignored;
    Kit kit;

    if (player_position(session->player, &(int32_t){0}) == session->file->document &&
        sounds_make_kit(session, session->file, &kit, &ignored))
        player_follow_edit(session->player, session->file->document, &kit, &ignored);
}

static void run_and_show(Tui *tui, Bytes commands)
{
    Session *session = tui->session;
    const Document *document = session->file ? session->file->document : NULL;
    const uint32_t revision = document ? history_revision(&document->history) : 0;
    const uint64_t revisions = session_revisions(session);
    Error error;

    buffer_free(&tui->listed_by.command);
    tui->listed_by = (Listing){0};
    const bool ok = script_run(session, (Script){commands, NULL}, &error);
    signals_take_interrupt();
    if (session->is_ending)
        return;
    for (size_t i = 0; session_revisions(session) != revisions && i < tabs_count(tui); i++)
        tabs_at(tui, i)->tree.order_count = 0;
    if (session->file != tui->led_file || session->folder != tui->led_folder)
        tabs_follow_session(tui);
    tabs_lead_session(tui);
    if (document && session->file && session->file->document == document &&
        history_revision(&document->history) != revision)
        follow_edit_in_sound(session);
    if (!ok)
        session_say(session, NULL, "%s", error.message);
    results_show(tui, ok || error.kind == ERROR_STOPPED ? STYLE_PLAIN : STYLE_ERROR);
}

static bool is_in_body(const Tui *tui, int y)
{
    return y >= tui->body.top && y < tui->body.top + tui->body.height;
}

static void drag(Tui *tui, Input input)
{
    const uint64_t revisions = session_revisions(tui->session);

    tui->tab->view->drag(tui, input);
    if (tui->session->file && session_revisions(tui->session) != revisions)
        follow_edit_in_sound(tui->session);
}

static void click(Tui *tui, Input input)
{
    const View *view = tui->tab->view;
    const Binding *binding =
        input.y > tui->body.top + tui->body.height ? screen_bar_binding(tui, input.x) : NULL;
    Tab *tab = input.y == 0 ? screen_tab_at(tui, input.x) : NULL;
    if (view->drag && is_in_body(tui, input.pressed_y) && is_in_body(tui, input.y) &&
        (input.pressed_y != input.y || input.pressed_x != input.x))
        drag(tui, input);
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
    const bool is_wheel = input.key == PRESS_WHEEL_UP || input.key == PRESS_WHEEL_DOWN;
    Error error;

    buffer_clear(&tui->message);
    if (binding) {
        run_and_show(tui, bytes_of(binding->command));
    } else if (input.key == PRESS_CLICK) {
        click(tui, input);
    } else if (is_wheel && view->scroll) {
        view->scroll(tui, input);
    } else if (is_wheel) {
        for (int i = 0; i < WHEEL_STEPS; i++)
            view->move(tui, input.key == PRESS_WHEEL_UP ? MOVE_UP : MOVE_DOWN);
    } else if (input.key == PRESS_PASTE && view->take_text) {
        if (view->take_text(tui, input.pasted, &error))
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
        !(script_load(path.text, &text, &error) &&
          script_run(tui->session, (Script){buffer_bytes(&text), path.text}, &error)))
        session_say(tui->session, NULL, "%s", error.message);
    buffer_free(&text);
}

bool tui_run(Tui *tui, bool is_utf8, Error *error)
{
    Session *session = tui->session;
    if (!keymap_start(&tui->keymap, error) || !terminal_start(error))
        return false;
    theme_start(&tui->theme, is_utf8);
    screen_lay_out(tui);
    const bool ok = tabs_start(tui, error);
    if (ok) {
        tabs_lead_session(tui);
        tui->session->reads_settings = true;
        read_settings(tui);
        tui->session->reads_settings = false;
        results_show(tui, STYLE_ERROR);
    }
    while (ok && !session->is_ending && !signals_must_exit()) {
        arena_reset(&tui->frame);
        tabs_lead_session(tui);
        const View *view = tui->tab->view;
        const char *command = view->opening_command ? view->opening_command(tui) : NULL;
        if (command) {
            run_and_show(tui, bytes_of(command));
            continue;
        }
        const Input input = screen_read(tui);
        if (input.key != PRESS_GONE)
            handle(tui, input);
    }
    buffer_clear(&tui->messages);
    session_end(session);
    terminal_stop();
    return ok;
}

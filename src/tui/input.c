#include "tui/input.h"

#include "audio/player.h"
#include "base/clock.h"
#include "store/lock.h"
#include "tui/frame.h"
#include "tui/view.h"

/* In seconds. */
static const double recovery_quiet = 0.4;
static const double recovery_deadline = 4;
static const double lock_check_period = 2;
static const double playing_period = 0.02;

static void check_locks(Tui *tui)
{
    const OpenFile *file = tui->session->file;
    const bool is_open_elsewhere = file && file->announcement >= 0 &&
                                   lock_is_open_elsewhere(file->real_path.text, file->announcement);
    if (is_open_elsewhere && !tui->is_open_elsewhere && tui->message.size == 0)
        screen_tell(tui, STYLE_ERROR, "another nbedit has this file open");
    tui->is_open_elsewhere = is_open_elsewhere;
    tui->next_lock_check = clock_seconds() + lock_check_period;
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
            screen_take_messages(tui, STYLE_ERROR);
        tui->recovery_due = 0;
    }
    if (now >= tui->next_lock_check)
        check_locks(tui);
    if (player_position(tui->session->player, &tick))
        return playing_period;
    return tui->recovery_due > 0 ? recovery_quiet / 4 : lock_check_period;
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
        const View *view = tui->tab->view;
        input = terminal_read(!is_modal && view->work && view->work(tui) ? 0 : wait);
    }
    tui->last_key = clock_seconds();
    return input;
}

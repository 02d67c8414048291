#include "tui/frontend.h"

#include "tui/frame.h"
#include "tui/results.h"
#include "tui/song/song_state.h"
#include "tui/tabs.h"
#include "tui/tree/tree_search.h"
#include "tui/views.h"
#include "tui/widget/dialog.h"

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

static void show_progress(void *tui, size_t done, size_t count)
{
    screen_draw_progress(tui, done, count);
}

/* Whether the tree's cursor is to go there. */
static bool tell_view(Tui *tui, ViewEvent event, Trail trail)
{
    const View *view = tui->tab->view;
    const Following following = view->follow ? view->follow(tui, event, trail) : FOLLOW_IN_TREE;
    if (following == FOLLOW_IN_TREE)
        view_show_tree(tui);
    return following != FOLLOW_DONE;
}

static void show_place(void *context, Trail trail)
{
    Tui *tui = context;
    tabs_follow_session(tui);
    if (!tell_view(tui, EVENT_GOING, trail))
        return;
    const Row *row = row_follow(tui, row_of_file(row_cursor(tui)), trail);
    row_jump(tui, row);
    row_set_unfolded(row, true);
}

static void show_change(Tui *tui, ViewEvent event, Trail trail)
{
    tui->tab->tree.order_count = 0;
    if (!tell_view(tui, event, trail))
        return;

    const Row *row = row_follow(tui, row_of_file(row_cursor(tui)), trail);
    const bool is_out_of_sight = row->place.tag->is_hidden || row->place.depth < trail.depth;
    if (tui->tab->tree.is_filtered && view_is_tree(tui) && is_out_of_sight)
        tree_stay_on_hits(tui, row);
    else
        row_jump(tui, row);
    row_clear_marks(tui);
    view_settle(tui);
}

static void show_edit(void *tui, Trail trail)
{
    show_change(tui, EVENT_EDIT, trail);
}

static void show_undo(void *context, Trail trail)
{
    Tui *tui = context;
    if (tui->tab->view->spans_files) {
        tui->led_file = tui->session->file;
        return;
    }
    tabs_follow_session(tui);
    show_change(tui, EVENT_UNDO, trail);
}

static void forget_file(void *context, const OpenFile *file, OpenFile *replacement)
{
    Tui *tui = context;
    results_forget_file(tui, file, replacement);
    tabs_forget_file(tui, file, replacement);
}

static bool add_cursor(void *context, Matches *matches, Error *error)
{
    Tui *tui = context;
    const View *view = tui->tab->view;
    return view->add_cursor ? view->add_cursor(tui, matches, error)
                            : row_add_cursor(tui, matches, error);
}

static bool get_selection(void *tui, Target target, Scope *scope)
{
    return song_view_is_shown(tui) && song_view_selection(tui, target, scope);
}

static void move_selection(void *tui, Target target, int32_t ticks, int32_t semitones)
{
    if (song_view_is_shown(tui))
        song_view_follow(tui, target, ticks, semitones);
}

static int32_t get_tick(void *tui)
{
    song_state(tui)->follows_playhead = true;
    return song_state(tui)->cursor.tick;
}

static void get_dimension(void *context, Dimension *dimension)
{
    Tui *tui = context;
    if (tui->tab->view->get_dimension)
        tui->tab->view->get_dimension(tui, dimension);
}

static MapArea get_map_area(void *context)
{
    Tui *tui = context;
    return tui->tab->view->get_map_area ? tui->tab->view->get_map_area(tui) : (MapArea){0};
}

Frontend frontend_of(Tui *tui)
{
    return (Frontend){
        .context = tui,
        .confirm = confirm,
        .families = screen_families,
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
        .get_dimension = get_dimension,
        .get_map_area = get_map_area,
    };
}

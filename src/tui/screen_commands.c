/* Commands for every view. */
#include "tui/screen.h"

#include "audio/player.h"
#include "session/script.h"
#include "session/syntax.h"
#include "tui/results.h"
#include "tui/tabs.h"
#include "tui/view.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"

#include <stdio.h>

static bool run_cursor(Call *call)
{
    static const char *const motions[] = {"up",        "down",  "left", "right", "page-up",
                                          "page-down", "first", "last", NULL};
    int motion = 0;
    if (!call_choice(call, call->arguments[0], motions, &motion))
        return false;
    tui_of(call)->tab->view->move(tui_of(call), (Motion)motion);
    return true;
}

static bool run_verb(Call *call)
{
    static const char *const verbs[] = {"activate", "cancel", "toggle", "jump",  "search",
                                        "insert",   "paste",  "zoom",   "sizes", NULL};
    Tui *tui = tui_of(call);
    int verb = 0;
    if (!call_choice(call, bytes_of(call->command->name), verbs, &verb))
        return false;
    return tui->tab->view->verbs[verb]
               ? tui->tab->view->verbs[verb](tui, call)
               : FAIL(call->error, "%s does nothing in this view", verbs[verb]);
}

static bool run_view(Call *call)
{
    Tui *tui = tui_of(call);
    const Row *row = row_cursor(tui);

    if (row->file && tui->tab->listing && view_is_tree(tui) && view_find(tui, row, OPENS_AT_ONCE)) {
        if (!tabs_open(tui, row->file, call->error))
            return false;
        if (!view_is_tree(tui))
            return true;
    }
    const View *next = view_next(tui);
    return next ? view_switch(tui, next, call->error)
                : FAIL(call->error, "only songs, regions, worlds and schematics have other views");
}

static bool run_tab(Call *call)
{
    static const char *const directions[] = {"next", "previous", NULL};
    Tui *tui = tui_of(call);
    const size_t count = tabs_count(tui);
    size_t index = 0;
    int goes_back = 0;
    if (!call_choice(call, call->arguments[0], directions, &goes_back))
        return false;
    while (tabs_at(tui, index) != tui->tab)
        index++;
    tui->tab = tabs_at(tui, (index + (goes_back ? count - 1 : 1)) % count);
    tabs_lead_session(tui);
    return count > 1 || FAIL(call->error, "no other file is open; ':open FILE' opens one");
}

static bool run_prompt(Call *call)
{
    static const char *const from_vi[][2] = {
        {"wq", "save; quit"}, {"x", "save; quit"}, {"q!", "quit --force"}, {"w!", "save --force"}};
    Buffer answer = {0};
    Prompt prompt = {":", .is_command = true};
    bool ok = call->count == 0 || call_text(call, call->arguments[0], &prompt.initial);

    if (ok && prompt_ask(tui_of(call), prompt, &answer)) {
        Bytes commands = buffer_bytes(&answer);
        for (size_t i = 0; i < COUNT_OF(from_vi); i++)
            commands = bytes_are(commands, from_vi[i][0]) ? bytes_of(from_vi[i][1]) : commands;
        ok = script_run(call->session, (Script){commands, NULL}, call->error);
    }
    buffer_free(&answer);
    return ok;
}

static bool run_keys(Call *call)
{
    Tui *tui = tui_of(call);
    Buffer text = {0};
    keymap_describe(&tui->keymap, tui->tab->view->modes(tui), &text);
    buffer_puts(&text, "':help' lists the commands, and 'man nbedit' tells everything.\n");
    dialog_list(tui, &(List){LIST_TEXT, "Keys", .lines = buffer_bytes(&text)});
    buffer_free(&text);
    return true;
}

static bool run_results(Call *call)
{
    return results_reopen(tui_of(call), call->error);
}

static bool find_everywhere(Tui *tui, Bytes text, void *context, Error *error)
{
    Buffer word = {0};
    (void)context;
    if (text.size == 0)
        return FAIL(error, "type a text, or press Esc");
    session_leave_current_tag(tui->session);
    session_select(tui->session, tui->tab->file);
    if (tui->tab->listing)
        tui->session->folder = &tui->tab->listing->root;
    syntax_put_word(&word, text);
    const bool ok = screen_run(tui, error, "find -- %s", buffer_string(&word));
    tabs_lead_session(tui);
    buffer_free(&word);
    return ok || tui->out.size > 0; /* one bad file must not hide the others' hits */
}

static bool run_find_all(Call *call)
{
    prompt_run(tui_of(call), (Prompt){"Find all: ", .accept = find_everywhere});
    return true;
}

static bool run_changes(Call *call)
{
    if (!tui_of(call)->tab->listing)
        return screen_run(tui_of(call), call->error, "diff");
    return session_count_modified(call->session) > 0
               ? script_run_on_modified(call->session, bytes_of("diff"), call->error)
               : FAIL(call->error, "no file has unsaved changes");
}

static bool run_show_history(Call *call)
{
    Tui *tui = tui_of(call);
    Buffer lines = {0};

    if (!call->document)
        return FAIL(call->error, "go into a file to see its history");
    const History *history = &call->document->history;
    buffer_printf(&lines, "0  the file as it was opened%s\n",
                  history->saved_revision == 0 ? "  (saved)" : "");
    call->session->out = &lines;
    bool ok = screen_run(tui, call->error, "history");
    call->session->out = &tui->out;
    List list = {LIST_PICK, "History", buffer_bytes(&lines), .chosen = history->done};
    const bool is_picked = ok && dialog_list(tui, &list);
    while (ok && is_picked && history->done != list.chosen) {
        buffer_clear(&tui->messages); /* only the last step is worth telling */
        ok = screen_run(tui, call->error, history->done > list.chosen ? "undo" : "redo");
    }
    buffer_free(&lines);
    return ok;
}

static bool run_redraw(Call *call)
{
    (void)call;
    terminal_take();
    return true;
}

static bool run_suspend(Call *call)
{
    player_stop(call->session->player);
    session_keep_recovery(call->session);
    terminal_suspend();
    return true;
}

static const Option paste_options[] = {{"over", .help = "replace the value under the cursor"}, {0}};

const Command screen_commands[] = {
    {"cursor", "MOTION", "move: up, down, left, right, page-up, page-down, first, last",
     USES_SESSION, run_cursor},
    {"activate", "", "edit or open what is under the cursor", USES_SESSION, run_verb},
    {"cancel", "", "drop a selection, filter or marks, or leave a view", USES_SESSION, run_verb},
    {"toggle", "", "flip a true or false value or a fold; play or stop a song", USES_SESSION,
     run_verb},
    {"jump", "[PATH]", "move the cursor to a path, index, tick, bar or time", USES_SESSION,
     run_verb,
     .details = "Also next and previous; in the tree, parent; in a song, next-bar,\nprevious-bar "
                "and playhead. Without an argument it asks."},
    {"search", "[DIRECTION]", "search as you type; or go to the next or previous hit", USES_SESSION,
     run_verb},
    {"insert", "WHERE", "ask for a new tag, inside or beside the one under the cursor",
     USES_SESSION, run_verb},
    {"paste", "", "paste copied tags or notes at the cursor", USES_SESSION, run_verb,
     paste_options},
    {"zoom", "DIRECTION", "zoom a song, a map or a picture in or out", USES_SESSION, run_verb},
    {"sizes", "", "show each row's size, the largest first; or stop that", USES_SESSION, run_verb},
    {"view", "", "go to the file's next view", USES_SESSION, run_view},
    {"tab", "DIRECTION", "go to the next or previous tab", USES_SESSION, run_tab},
    {"prompt", "[TEXT]", "open the command prompt, with that text", USES_SESSION, run_prompt},
    {"keys", "", "list the keys in force", USES_SESSION, run_keys},
    {"find-all", "", "ask for a text, and list its hits in the whole tab", USES_SESSION,
     run_find_all},
    {"changes", "", "list the unsaved changes in the whole tab", USES_SESSION, run_changes},
    {"results", "", "show the last list of results again", USES_SESSION, run_results},
    {"show-history", "", "list the edits, and go back or forward to one", USES_SESSION,
     run_show_history},

    {"redraw", "", "draw the whole screen anew", USES_SESSION, run_redraw},
    {"suspend", "", "go to the shell; fg comes back", USES_SESSION, run_suspend},
    {0},
};

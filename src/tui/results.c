#include "tui/results.h"

#include "session/script.h"
#include "tui/tabs.h"
#include "tui/view.h"
#include "tui/widget/dialog.h"

enum { MOST_STATUS_LINES = 3 };

static size_t count_lines(Bytes text)
{
    size_t count = 0;
    for (; text.size > 0 && count <= MOST_STATUS_LINES; count++)
        bytes_split(&text, '\n');
    return count;
}

static const Result *result_at(const Results *results, size_t index)
{
    return &BUFFER_ITEMS(&results->results, Result)[index];
}

static Look look_of_result(const Theme *theme, size_t index, const void *results)
{
    static const Style styles[] = {[TONE_PLAIN] = STYLE_PLAIN,
                                   [TONE_ADDED] = STYLE_ADDED,
                                   [TONE_REMOVED] = STYLE_ERROR,
                                   [TONE_CHANGED] = STYLE_NUMBER,
                                   [TONE_PROSE] = STYLE_PLAIN};
    return theme->looks[styles[result_at(results, index)->location.tone]];
}

static size_t where_size_of_result(size_t index, const void *results)
{
    return result_at(results, index)->where_size;
}

static bool show_on_map(Tui *tui, const Location *location, Error *error)
{
    for (const View *const *view = tui->views; *view; view++) {
        if (!(*view)->show_block || !(*view)->accepts(tui, row_cursor(tui)))
            continue;
        if (tui->tab->view != *view && !view_switch(tui, *view, error))
            return false;
        (*view)->show_block(tui, location);
        break;
    }
    return true;
}

static bool go_to_location(Tui *tui, const Location *location, Error *error)
{
    Session *session = tui->session;
    OpenFile *file = tui->results.source.file;

    if (!location->file && !location->has_trail && !location->has_cell)
        return true;
    if (location->is_block && tui->tab->view->show_block &&
        tui->tab->view->show_block(tui, location))
        return true;
    if (location->file && !session_get_file(session, location->file, &file, error))
        return FAIL_WITHIN(error, "%s", location->file);
    if (!file)
        return FAIL(error, "that file has been closed");
    session_select(session, file);
    tabs_follow_session(tui);

    const View *view = tui->tab->view;
    if (!location->has_trail && !location->has_cell)
        return true;
    if (view->show_location && view->show_location(tui, location))
        return true;
    if (!document_follow(file->document, location->trail,
                         &tui->frame)) /* reads chunks on the way */
        return FAIL_MEMORY(error);
    view_show_tree(tui);
    row_jump(tui, row_follow(tui, row_of_file(row_cursor(tui)), location->trail));
    return !location->is_block || show_on_map(tui, location, error);
}

static void note_source(Tui *tui)
{
    tui->listed_by.file = tui->session->file;
    tui->listed_by.folder = tui->session->folder;
}

void results_note_command(void *context, Bytes command)
{
    Tui *tui = context;
    buffer_clear(&tui->listed_by.command);
    if (tui->session->current_tag.size == 0)
        buffer_put_bytes(&tui->listed_by.command, command);
    note_source(tui);
}

void results_forget_file(Tui *tui, const OpenFile *file, OpenFile *replacement)
{
    Listing *listings[] = {&tui->results.source, &tui->listed_by};
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        if (listings[i]->file != file)
            continue;
        listings[i]->file = replacement;
        if (!replacement)
            buffer_clear(&listings[i]->command);
    }
}

static void free_list(Results *results)
{
    buffer_free(&results->lines);
    buffer_free(&results->results);
    arena_free(&results->arena);
}

void results_free(Tui *tui)
{
    free_list(&tui->results);
    buffer_free(&tui->results.source.command);
    buffer_free(&tui->listed_by.command);
}

/* Empties `output`. Out of memory, the list is only shorter. */
static void make_list(Results *results, Buffer *output)
{
    Error ignored;

    free_list(results);
    for (Bytes rest = buffer_bytes(output); rest.size > 0;) {
        const size_t whole = results->lines.size;
        Result result;
        if (!buffer_reserve(&results->results, sizeof result) ||
            !result_take(&rest, &results->arena, &results->lines, &result, &ignored)) {
            results->lines.size = whole;
            break;
        }
        buffer_put(&results->lines, '\n');
        BUFFER_PUSH(&results->results, result);
    }
    buffer_free(output);
}

static void take_output(Tui *tui)
{
    make_list(&tui->results, &tui->out);
    tui->results.revisions = session_revisions(tui->session);
    tui->results.serial++;
}

static void browse(Tui *tui)
{
    Results *results = &tui->results;
    const bool is_stale = results->revisions != session_revisions(tui->session);
    List list = {LIST_PICK,
                 is_stale ? "Results from before an edit; items may have moved" : "Results",
                 buffer_bytes(&results->lines),
                 results->chosen,
                 look_of_result,
                 .where_size = where_size_of_result,
                 .context = results};
    Error error;

    if (results->results.size > 0 && result_at(results, 0)->location.tone == TONE_PROSE) {
        dialog_list(tui, &(List){LIST_TEXT, results->are_messages ? "Messages" : "Help",
                                 .lines = list.lines});
        return;
    }

    if (tui->tab->listing)
        list.hidden_start = tag_name(&tui->tab->listing->root);
    const bool is_picked = dialog_list(tui, &list);
    results->chosen = list.chosen;
    if (is_picked && !go_to_location(tui, &result_at(results, list.chosen)->location, &error))
        screen_tell(tui, STYLE_ERROR, error.message);
    tabs_lead_session(tui);
}

bool results_reopen(Tui *tui, Error *error)
{
    Results *results = &tui->results;
    Session *session = tui->session;

    if (results->revisions != session_revisions(session) && results->source.command.size > 0) {
        session_leave_current_tag(session);
        session_select(session, results->source.file);
        session->folder = results->source.folder;
        const bool ok =
            script_run_command(session, buffer_bytes(&results->source.command), (Target){0}, error);
        tabs_lead_session(tui);
        if (!ok)
            return false;
        take_output(tui);
    }
    if (results->lines.size == 0)
        return FAIL(error, "there are no results");
    browse(tui);
    return true;
}

/* One short line that does not say where it is from is only a value, with nothing to go to. */
static bool move_to_messages_if_short(Tui *tui)
{
    Results own = {0};
    Buffer copy = {0};

    if (count_lines(buffer_bytes(&tui->out)) > 1)
        return false;
    buffer_put_bytes(&copy, buffer_bytes(&tui->out));
    make_list(&own, &copy);
    const bool is_short = own.lines.size < (size_t)tui->body.width &&
                          (own.results.size == 0 || result_at(&own, 0)->where_size == 0);
    if (is_short) {
        buffer_put_bytes(&own.lines, buffer_bytes(&tui->messages));
        buffer_clear(&tui->messages);
        buffer_put_bytes(&tui->messages, buffer_bytes(&own.lines));
        buffer_clear(&tui->out);
    }
    free_list(&own);
    return is_short;
}

void results_show(Tui *tui, Style style)
{
    const bool has_only_messages = tui->out.size == 0;

    if (tui->out.size + tui->messages.size == 0)
        return;
    if (count_lines(buffer_bytes(&tui->messages)) > MOST_STATUS_LINES) {
        if (has_only_messages) /* with nothing to go to, they can be wrapped */
            result_put_location(&tui->out, &(Location){.tone = TONE_PROSE});
        buffer_put_bytes(&tui->out, buffer_bytes(&tui->messages));
        buffer_clear(&tui->messages);
    } else if (move_to_messages_if_short(tui)) {
        screen_take_messages(tui, style);
        return;
    }
    if (!tui->listed_by.file && !tui->listed_by.folder)
        note_source(tui);
    take_output(tui);
    tui->results.chosen = 0;
    tui->results.are_messages = has_only_messages;
    buffer_free(&tui->results.source.command);
    tui->results.source = tui->listed_by;
    tui->listed_by = (Listing){0};
    screen_take_messages(tui, style);
    browse(tui);
}

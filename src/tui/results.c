#include "tui/results.h"

#include "base/number.h"
#include "session/script.h"
#include "session/syntax.h"
#include "tui/song/song_view.h"
#include "tui/tabs.h"
#include "tui/tree/row.h"
#include "tui/widget/dialog.h"

enum { MOST_STATUS_LINES = 3, WORDS_TRIED = 12 };

static size_t count_lines(Bytes text)
{
    size_t count = 0;
    for (; text.size > 0 && count <= MOST_STATUS_LINES; count++)
        bytes_split(&text, '\n');
    return count;
}

void results_take_messages(Tui *tui, Style style)
{
    buffer_clear(&tui->message);
    buffer_put_bytes(&tui->message, bytes_trim(buffer_bytes(&tui->messages)));
    tui->message_style = style;
    buffer_clear(&tui->messages);
}

static Look look_of_line(const Theme *theme, size_t index, Bytes line)
{
    (void)index;
    return theme->looks[bytes_start_with(line, "+ ")   ? STYLE_ADDED
                        : bytes_start_with(line, "- ") ? STYLE_ERROR
                        : bytes_start_with(line, "~ ") ? STYLE_NUMBER
                                                       : STYLE_PLAIN];
}

/* Opens the file that the line starts with, if it does, and leaves the rest of the line. */
static void enter_file(Tui *tui, Bytes *line)
{
    for (size_t at = 0; at + 1 < line->size && at < PATH_MAX; at++) {
        FilePath path;
        Error error;
        if (line->data[at] != ':' || line->data[at + 1] != ' ' ||
            !file_path_format(&path, &error, "%.*s", (int)at, (const char *)line->data) ||
            !strchr(path.text, '/') || !io_exists(path.text))
            continue;
        if (session_open(tui->session, path.text, &error))
            tabs_follow_session(tui);
        *line = bytes_from(*line, at + 2);
        return;
    }
}

/* A line of the summary may end with "PATH in FILE", for a file beside the current one. */
static void enter_other_file(Tui *tui, Bytes *line)
{
    size_t start = line->size;
    FilePath path;
    Error ignored;

    while (start > 0 && line->data[start - 1] != ' ')
        start--;
    if (!bytes_end_with(bytes_slice(*line, 0, start), " in ") || !bytes_end_with(*line, ".dat") ||
        !file_path_format(&path, &ignored, "%.*s", BYTES_ARGS(bytes_from(*line, start))) ||
        !file_path_beside(&path, tui->session->file->path.text, path.text, &ignored) ||
        !session_open(tui->session, path.text, &ignored))
        return;
    tabs_follow_session(tui);
    line->size = start;
}

static bool jump_to_note(Tui *tui, Bytes line)
{
    const size_t start = bytes_find(line, bytes_of("tick "));
    Bytes rest = bytes_from(line, start == SIZE_MAX ? line.size : start + strlen("tick "));
    int64_t tick = 0;
    int64_t layer = 0;
    if (!song_view_is_shown(tui) || !number_parse_integer(bytes_split(&rest, ','), &tick) ||
        !bytes_start_with(rest, " layer "))
        return false;
    rest = bytes_from(rest, strlen(" layer "));
    if (!number_parse_integer(bytes_split(&rest, ':'), &layer))
        return false;
    song_view_go(tui, tick, layer);
    return true;
}

/* Every printed path can be typed back, so the first word that leads somewhere is the place. */
static void jump_from(Tui *tui, Bytes line)
{
    if (tui->session->folder)
        enter_file(tui, &line);
    if (!tui->session->file || jump_to_note(tui, line))
        return;
    enter_other_file(tui, &line);
    for (size_t i = 0; i < WORDS_TRIED && line.size > 0; i++) {
        Bytes word = syntax_take_word(&line);
        Error ignored;
        word.size -= bytes_end_with(word, ":");
        if (word.size > 0 && !bytes_are(word, "*") && row_go_to_path(tui, word, &ignored)) {
            tui->tab->view = &tree_view;
            return;
        }
    }
}

void results_note_command(void *context, Bytes command)
{
    Tui *tui = context;
    Listing *listing = &tui->listed_by;
    buffer_clear(&listing->command);
    if (tui->session->current_tag.size == 0)
        buffer_put_bytes(&listing->command, command);
    listing->file = tui->session->file;
    listing->folder = tui->session->folder;
}

static uint64_t revisions_now(const Session *session)
{
    uint64_t all = 0;
    for (size_t i = 0; i < session_file_count(session); i++) {
        const OpenFile *file = session_file_at(session, i);
        all += history_revision(&file->document->history) *
               bytes_hash(bytes_of(file->path.text), BYTES_HASH_SEED);
    }
    return all;
}

static void take_output(Tui *tui)
{
    buffer_free(&tui->results.lines);
    tui->results.lines = tui->out;
    tui->results.revisions = revisions_now(tui->session);
    tui->out = (Buffer){0};
}

static void browse(Tui *tui)
{
    Results *results = &tui->results;
    const bool is_stale = results->revisions != revisions_now(tui->session);
    List list = {LIST_PICK,
                 is_stale ? "Results from before an edit; items may have moved" : "Results",
                 buffer_bytes(&results->lines), results->chosen, look_of_line};
    if (tui->tab->listing)
        list.hidden_start = tag_name(&tui->tab->listing->root);

    const bool is_picked = dialog_list(tui, &list);
    results->chosen = list.chosen;
    if (is_picked)
        jump_from(tui, dialog_line(list.lines, list.chosen));
    tabs_lead_session(tui);
}

bool results_reopen(Tui *tui, Error *error)
{
    Results *results = &tui->results;
    Session *session = tui->session;
    if (results->revisions != revisions_now(session) && results->source.command.size > 0) {
        session_leave_current_tag(session);
        session_select(session, results->source.file);
        session->folder = results->source.folder;
        const bool ok = run_command(session, buffer_bytes(&results->source.command), error);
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

void results_show(Tui *tui, Style style)
{
    const bool has_many_messages = count_lines(buffer_bytes(&tui->messages)) > MOST_STATUS_LINES;
    const bool is_short = count_lines(buffer_bytes(&tui->out)) <= 1 &&
                          tui->out.size < (size_t)tui->body.width &&
                          bytes_find(buffer_bytes(&tui->out), bytes_of(" = ")) == SIZE_MAX;

    if (tui->out.size + tui->messages.size == 0)
        return;
    if (is_short && !has_many_messages) {
        buffer_put_bytes(&tui->out, buffer_bytes(&tui->messages));
        buffer_clear(&tui->messages);
        buffer_put_bytes(&tui->messages, buffer_bytes(&tui->out));
        buffer_clear(&tui->out);
        results_take_messages(tui, style);
        return;
    }
    if (has_many_messages) {
        buffer_put_bytes(&tui->out, buffer_bytes(&tui->messages));
        buffer_clear(&tui->messages);
    }
    take_output(tui);
    tui->results.chosen = 0;
    buffer_free(&tui->results.source.command);
    tui->results.source = tui->listed_by;
    tui->listed_by = (Listing){0};
    results_take_messages(tui, style);
    browse(tui);
}

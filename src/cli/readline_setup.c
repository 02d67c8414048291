#include "cli/readline_setup.h"

#include "session/complete.h"
#include "store/state.h"

#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

/* One command to a line. A later form of the file would get another name. */
#define HISTORY_FILE "history-v1"

enum { HISTORY_LINES = 2000 };

/* Readline's callbacks take no context. */
static struct {
    Session *session;
    const char *start;
    Completion completion;
    const char *next; /* candidate */
} state;

/* With nothing to break words at, readline hands over the whole line, which we know better. */
static char *no_word_breaks(void)
{
    static char no_breaks[] = "";
    return no_breaks;
}

static char *next_candidate(const char *text, int index)
{
    const Completion *completion = &state.completion;
    if (index == 0)
        state.next = (const char *)completion->candidates.data;
    if ((size_t)index >= completion->count)
        return NULL;
    /* The word is all of the line so far, so each candidate repeats what stands before it. */
    const size_t size = strlen(state.next) + 1;
    char *candidate = malloc(completion->start + size);
    if (candidate) {
        memcpy(candidate, text, completion->start);
        memcpy(candidate + completion->start, state.next, size);
    }
    state.next += size;
    return candidate;
}

static char **complete(const char *text, int start, int end)
{
    (void)start, (void)end;
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    if (!state.start)
        return NULL;
    Buffer line = {0};
    buffer_printf(&line, "%s%s", state.start, text);
    state.completion = (Completion){0};
    if (!line.failed)
        complete_line(state.session, buffer_bytes(&line), &state.completion);
    state.completion.start -= MIN(state.completion.start, strlen(state.start));
    buffer_free(&line);
    char **matches = rl_completion_matches(text, next_candidate);
    /* Some candidates add a quote in front, and then what they share may be less than was typed. */
    if (matches && matches[0] && matches[1] && strlen(matches[0]) < strlen(text)) {
        char *typed = strdup(text);
        free(typed ? matches[0] : NULL);
        matches[0] = typed ? typed : matches[0];
    }
    buffer_free(&state.completion.candidates);
    return matches;
}

const char *readline_candidate_label(const char *candidate)
{
    return candidate + MIN(state.completion.start, strlen(candidate));
}

void readline_start(Session *session)
{
    FilePath path;
    Error ignored;

    /*
     * Readline reads the locale from the environment again, and would undo the UTF-8 that we set.
     */
    const char *all = getenv("LC_ALL");
    const char *in_force = setlocale(LC_CTYPE, NULL);
    if (in_force)
        setenv(all && all[0] ? "LC_ALL" : "LC_CTYPE", in_force, 1);
    state.session = session;
    state.start = "";
    rl_readline_name = "nbedit";
    rl_catch_signals = 0;
    rl_change_environment = 0;
    rl_completion_word_break_hook = no_word_breaks;
    rl_attempted_completion_function = complete;
    using_history();
    stifle_history(HISTORY_LINES);
    if (state_path(&path, HISTORY_FILE, &ignored) && read_history(path.text) == 0 &&
        history_length == HISTORY_LINES)
        history_truncate_file(path.text, HISTORY_LINES);
}

void readline_complete_after(const char *start)
{
    state.start = start;
}

void readline_remember(const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    FilePath path;
    Error ignored;

    if (bytes_trim(bytes_of(line)).size == 0 || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    if (strchr(line, '\n') || !state_path(&path, HISTORY_FILE, &ignored) ||
        !state_make_folders(path.text, &ignored))
        return;
    const int descriptor = open(path.text, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (descriptor >= 0) {
        dprintf(descriptor, "%s\n", line);
        close(descriptor);
    }
}

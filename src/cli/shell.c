#include "cli/shell.h"

#include "cli/readline_setup.h"
#include "session/script.h"
#include "session/signals.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/readline.h>

typedef enum { LINE_PENDING, LINE_READ, LINE_ENDED, LINE_DROPPED } LineState;

/* Readline's callback takes no context. */
static struct {
    LineState state;
    char *text;
} input;

static void take_line(char *text)
{
    input.text = text;
    input.state = text ? LINE_READ : LINE_ENDED;
    rl_callback_handler_remove();
}

/* The caller frees `*text`. */
static LineState read_line(const char *prompt, char **text)
{
    input.state = LINE_PENDING;
    input.text = NULL;
    rl_callback_handler_install(prompt, take_line);
    while (input.state == LINE_PENDING && !*signals_stop()) {
        if (signals_wait_for_input(-1))
            rl_callback_read_char();
        else
            rl_check_signals();
    }
    if (input.state == LINE_PENDING) {
        rl_callback_sigcleanup();
        rl_free_line_state();
        rl_replace_line("", 1);
        rl_callback_handler_remove();
        input.state = LINE_DROPPED;
    }
    if (input.state != LINE_READ)
        fputs(input.state == LINE_DROPPED ? "^C\n" : "\n", stderr);
    /* A terminal that has gone looks like Ctrl-D, until one asks it something. */
    if (input.state == LINE_ENDED && !isatty(STDIN_FILENO))
        signals_note(SIGHUP);
    signals_take_interrupt();
    *text = input.text;
    return input.state;
}

static bool confirm(void *context, const char *question)
{
    Buffer prompt = {0};
    char *answer = NULL;
    (void)context;
    text_put_safe(&prompt, bytes_of(question), TEXT_UTF8);
    buffer_puts(&prompt, " [y/n] ");
    readline_complete_after(NULL);
    const bool is_yes = read_line(buffer_string(&prompt), &answer) == LINE_READ &&
                        to_lower(bytes_at(bytes_trim(bytes_of(answer)), 0)) == 'y';
    readline_complete_after("");
    free(answer);
    buffer_free(&prompt);
    return is_yes;
}

const Frontend shell_frontend = {.confirm = confirm};

static void list_candidates(char **matches, int count, int widest)
{
    char **labels = calloc((size_t)count + 2, sizeof *labels);
    const size_t skipped = (size_t)(readline_candidate_label(matches[1]) - matches[1]);
    if (!labels)
        return;
    for (int i = 0; i <= count; i++)
        labels[i] = matches[i] + MIN(skipped, strlen(matches[i]));
    rl_display_match_list(labels, count, MAX(widest - (int)skipped, 1));
    rl_forced_update_display();
    free(labels);
}

static void put_prompt(Buffer *prompt, const Session *session)
{
    const OpenFile *file = session->file;
    buffer_clear(prompt);
    text_put_safe(prompt,
                  file ? bytes_of(file_path_name(file->path.text)) : tag_name(session->folder),
                  TEXT_UTF8);
    buffer_repeat(prompt, '*',
                  file ? document_is_modified(file->document)
                       : session_count_modified(session) > 0);
    if (file) {
        buffer_puts(prompt, " /");
        buffer_put_bytes(prompt, buffer_bytes(&session->current_tag));
    }
    buffer_puts(prompt, "> ");
}

void shell_run(Session *session)
{
    Buffer prompt = {0};
    readline_start(session);
    rl_outstream = stderr; /* results alone go to standard output */
    rl_completion_display_matches_hook = list_candidates;
    while (!session->is_ending && !signals_must_exit()) {
        char *line = NULL;
        put_prompt(&prompt, session);
        const LineState state = read_line(buffer_string(&prompt), &line);
        if (state == LINE_READ)
            readline_remember(line);
        if (state != LINE_DROPPED)
            script_run_and_report(session, (Script){bytes_of(line ? line : "quit"), NULL});
        free(line);
        signals_take_interrupt();
        session->out->failed = session->out->drain_has_failed = false;
        if (!session->is_ending)
            session_keep_recovery(session);
    }
    session_end(session);
    buffer_free(&prompt);
}

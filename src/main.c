/* Reads the command line, and picks the full screen, the shell or a batch run. */
#include "cli/batch.h"
#include "cli/opening.h"
#include "cli/shell.h"
#include "command/families.h"
#include "command/tag/compare.h"
#include "session/signals.h"
#include "store/backup/prune.h"
#include "tui/tui.h"

#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_NOTHING = 1, EXIT_ERROR = 2 };

static bool drain_messages(void *context, Bytes bytes)
{
    (void)context;
    io_write_all(STDERR_FILENO, bytes); /* there is nowhere to say that this failed */
    return true;
}

static bool drain_output(void *context, Bytes bytes)
{
    Session *session = context;
    if (io_write_all(STDOUT_FILENO, bytes))
        return true;
    if (errno == EPIPE)
        signals_note(SIGPIPE);
    else
        fprintf(stderr, "nbedit: cannot write the output: %s\n", strerror(errno));
    session->outcome.has_failed = true;
    return false;
}

/*
 * Only the character set is taken from the locale, and it is always UTF-8, so results never vary.
 */
static bool use_utf8(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    const char *asked = "";
    for (size_t i = 0; !asked[0] && i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        asked = value ? value : "";
    }
    const bool terminal_is_utf8 = strstr(asked, "UTF-8") || strstr(asked, "utf8") ||
                                  strstr(asked, "utf-8") || strstr(asked, "UTF8");
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        return setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    return terminal_is_utf8;
}

static bool run_diff(Session *session, const Options *options, Error *error)
{
    if (options->path_count != 2 || options->scripts.size > 0 ||
        path_is_folder_of_files(options->paths[0]) || path_is_folder_of_files(options->paths[1]))
        return FAIL(error,
                    "--diff takes two files, and no commands; in a world, name a file or its db");
    session->mode = SESSION_COMPARING;
    return session_open(session, options->paths[1], error) &&
           compare_files(session, options->paths[0], error);
}

static bool run_shell(Session *session, const Options *options, Error *error)
{
    session->frontend = &shell_frontend;
    if (!opening_open_paths(session, options, error)) {
        session->frontend = NULL;
        return false;
    }
    shell_run(session);
    return true;
}

static bool run_full_screen(Session *session, const Options *options, bool is_utf8, Error *error)
{
    if (!isatty(STDOUT_FILENO))
        return FAIL(
            error,
            "the full screen needs a terminal; for a pipe, give commands with -c, or try -p snbt");
    session->settings.read.midi.is_provisional = true;
    Tui *tui = tui_new(session, error);
    const bool ok =
        tui && opening_open_paths(session, options, error) && tui_run(tui, is_utf8, error);
    tui_free(tui);
    return ok;
}

static bool run(Session *session, Options *options, Error *error)
{
    if (options->mode == MODE_HELP || options->mode == MODE_VERSION) {
        if (options->mode == MODE_HELP)
            options_put_help(session->out);
        else
            buffer_puts(session->out, "nbedit " PACKAGE_VERSION "\n");
        return true;
    }
    const bool is_utf8 = use_utf8();
    if (options->creates && options->path_count != 1)
        return FAIL(error, "--new takes one file name");
    if (options->path_count == 0 && options->scripts.size == 0)
        return FAIL(error, "which file? Try 'nbedit level.dat', or 'nbedit --help'");
    if (options->mode == MODE_DIFF)
        return run_diff(session, options, error);
    if (options->scripts.size > 0 && options->mode == MODE_SHELL)
        return FAIL(error, "--shell takes its commands at the prompt, not from -c, -s or -p");
    if (options->scripts.size > 0 || !isatty(STDIN_FILENO))
        return batch_run(session, options, error);

    const bool ok = options->mode == MODE_SHELL ? run_shell(session, options, error)
                                                : run_full_screen(session, options, is_utf8, error);
    /* A person has seen whatever went wrong. */
    session->outcome = (Outcome){0};
    return ok;
}

static OutputKind describe_output(void)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *type = getenv("TERM");
    const bool is_dumb = type && strcmp(type, "dumb") == 0;
    const bool is_terminal = isatty(STDOUT_FILENO);
    return (OutputKind){is_terminal, is_terminal && !is_dumb && !(no_colour && no_colour[0]),
                        isatty(STDERR_FILENO) && !is_dumb};
}

static int exit_status(Outcome outcome)
{
    if (outcome.has_failed)
        return EXIT_ERROR;
    return outcome.has_found || (outcome.has_missed && !outcome.has_matched) ? EXIT_NOTHING
                                                                             : EXIT_SUCCESS;
}

int main(int count, char **arguments)
{
    const time_t start = time(NULL);
    Options options = {0};
    Journal journal = JOURNAL_INITIALIZER;
    Session session = {
        .families = command_families, .journal = &journal, .output = describe_output()};
    Buffer out = {.drain = drain_output, .drain_context = &session};
    Buffer messages = {.drain = drain_messages};
    Error error;
    session.out = &out;
    session.messages = &messages;
    memory_start();
    signals_install();

    const bool is_parsed = (buffer_reserve(&messages, 4 * sizeof error) || FAIL_MEMORY(&error)) &&
                           options_parse(&options, count, arguments, &error);
    session.settings = options.settings;
    journal.keeps_backups = options.settings.keeps_backups;
    journal.is_dry = options.settings.is_dry_run;
    memory_set_limit(options.settings.memory_limit);
    if (!is_parsed || !run(&session, &options, &error))
        session_fail(&session, NULL, &error);
    buffer_flush(&out);
    if (session.outcome.has_failed || *signals_stop())
        batch_say_unfinished(&session, &options);
    journal_end(&journal);
    if (journal.has_ever_written)
        prune_state(start - 1);

    const int status = out.failed ? EXIT_ERROR : exit_status(session.outcome);
    session_free(&session);
    options_free(&options);
    buffer_free(&out);
    buffer_free(&messages);
    signals_pass_on();
    return status;
}

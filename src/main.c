/* Reads the command line, and picks the full screen, the shell or a batch run. */
#include "cli/options.h"
#include "cli/shell.h"
#include "command/file/writing.h"
#include "command/tag/compare.h"
#include "session/each_file.h"
#include "session/signals.h"
#include "store/backup/prune.h"
#include "store/folder.h"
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

static bool open_paths(Session *session, const Options *options, Error *error)
{
    OpenFile *file = NULL;
    if (options->creates) {
        if (!file_create(options->paths[0], options->created_format, &options->settings.read.choice,
                         &file, error))
            return FAIL_WITHIN(error, "%s", options->paths[0]);
        session->file = session_add_file(session, file, error) ? file : NULL;
        return session->file != NULL;
    }
    for (size_t i = 0; i < options->path_count; i++) {
        if (session_open(session, options->paths[i], error))
            continue;
        if (error->kind == ERROR_MISSING)
            error_append(error, "; --new nbt or --new nbs makes one");
        return false;
    }
    return options->path_count < 2 || strcmp(options->paths[0], "-") == 0 ||
           session_open(session, options->paths[0], error);
}

static bool run_on_many(Session *session, const Options *options, Error *error)
{
    const Script *scripts = BUFFER_ITEMS(&options->scripts, Script);
    const size_t count = BUFFER_COUNT(&options->scripts, Script);
    Buffer paths = {0};

    for (size_t i = 0; i < count; i++) /* so that a slip is said once, not for every file */
        if (!run_check_script(session, scripts[i], error))
            return false;
    for (size_t i = 0; i < options->path_count; i++) {
        if (!io_is_folder(options->paths[i]))
            buffer_append(&paths, &options->paths[i], sizeof(const char *));
        else if (session_open(session, options->paths[i], error))
            folder_gather(session->folder, &paths);
        else
            session_fail(session, NULL, error);
    }
    many_run_batch(session, &paths, scripts, count);
    buffer_free(&paths);
    return true;
}

static void name_run(Journal *journal, const Options *options)
{
    Buffer name = {0};
    for (size_t i = 0; i < BUFFER_COUNT(&options->scripts, Script); i++) {
        const Script *script = &BUFFER_ITEMS(&options->scripts, Script)[i];
        buffer_puts(&name, i > 0 ? "; " : "");
        for (Bytes rest = text_head(bytes_trim(script->text), sizeof journal->command);
             rest.size > 0;) {
            buffer_put_bytes(&name, bytes_split(&rest, '\n'));
            buffer_puts(&name, rest.size > 0 ? "; " : "");
        }
    }
    journal_set_command(journal, buffer_bytes(&name));
    buffer_free(&name);
}

/* `*is_done` says that there were such commands, and no others. */
static bool run_before_opening(Session *session, Options *options, bool *is_done, Error *error)
{
    Script *scripts = BUFFER_ITEMS(&options->scripts, Script);
    bool ok = true;

    session->named = options->paths;
    session->named_count = options->path_count;
    *is_done = true;
    for (size_t i = 0; ok && *is_done && i < BUFFER_COUNT(&options->scripts, Script); i++) {
        ok = run_script_start(session, &scripts[i], error);
        *is_done = scripts[i].start == scripts[i].text.size;
    }
    *is_done = *is_done && session->moment > 0;
    session->named_count = 0;
    return ok;
}

static bool run_batch(Session *session, Options *options, Error *error)
{
    bool is_done = false;
    for (size_t i = 0; i < options->path_count; i++)
        if (strcmp(options->paths[i], "-") == 0 &&
            (options->reads_script_from_input || options->scripts.size == 0))
            return FAIL(error, "standard input cannot hold both the file and the commands; give "
                               "those with -c or -p");
    if (options->scripts.size == 0 && !options_add_script_file(options, "-", error))
        return false;
    name_run(session->journal, options);
    if (!run_before_opening(session, options, &is_done, error))
        return false;
    if (is_done)
        return true;
    if (options->path_count > 1 ||
        (options->path_count == 1 && io_is_folder(options->paths[0]) && !options->creates))
        return run_on_many(session, options, error);
    if (!open_paths(session, options, error))
        return false;
    many_run_on_one(session, BUFFER_ITEMS(&options->scripts, Script),
                    BUFFER_COUNT(&options->scripts, Script));
    return true;
}

static bool run_diff(Session *session, const Options *options, Error *error)
{
    if (options->path_count != 2 || options->scripts.size > 0 || io_is_folder(options->paths[0]) ||
        io_is_folder(options->paths[1]))
        return FAIL(error, "--diff takes two files, and no commands");
    session->is_quiet_on_opening = true;
    return session_open(session, options->paths[1], error) &&
           compare_files(session, options->paths[0], error);
}

static bool run_shell(Session *session, const Options *options, Error *error)
{
    session->frontend = &shell_frontend;
    if (!open_paths(session, options, error)) {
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
    Tui *tui = tui_new(session, error);
    const bool ok = tui && open_paths(session, options, error) && tui_run(tui, is_utf8, error);
    tui_free(tui);
    return ok;
}

static bool run(Session *session, Options *options, Error *error)
{
    if (options->mode == MODE_HELP || options->mode == MODE_VERSION) {
        buffer_puts(session->out,
                    options->mode == MODE_HELP ? options_help : "nbedit " PACKAGE_VERSION "\n");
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
        return run_batch(session, options, error);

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

/* The path on the command line that `revert` would find this run by, or else one of its files. */
static const char *find_path_to_revert(const Options *options, const Journal *journal)
{
    for (size_t i = 0; journal->saved > 0 && i < options->path_count; i++)
        if (file_path_is_within(journal->first_saved.text, options->paths[i]))
            return options->paths[i];
    return journal->first_saved.text;
}

int main(int count, char **arguments)
{
    const time_t start = time(NULL);
    Options options = {0};
    Journal journal = JOURNAL_INITIALIZER;
    Session session = {.journal = &journal, .output = describe_output()};
    Buffer out = {.drain = drain_output, .drain_context = &session};
    Buffer messages = {.drain = drain_messages};
    Error error;
    session.out = &out;
    session.messages = &messages;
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
        writing_say_unfinished(&session, find_path_to_revert(&options, &journal));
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

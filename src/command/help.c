/* About the session itself: source, help and quit. */
#include "format/export/exporters.h"
#include "session/call.h"
#include "session/script.h"

#include <stdio.h>

enum { DEEPEST_SOURCE = 16, NAME_WIDTH = 14, OPTION_WIDTH = 24, LINE_WIDTH = 79 };

static bool run_source(Call *call)
{
    Session *session = call->session;
    const char *path = NULL;
    Buffer text = {0};
    if (session->source_depth == DEEPEST_SOURCE)
        return FAIL(call->error, "scripts source one another more than %d deep", DEEPEST_SOURCE);
    session->source_depth++;
    const bool ok = call_file_name(call, call->arguments[0], &path) &&
                    script_load(path, &text, call->error) &&
                    script_run(session, (Script){buffer_bytes(&text), path}, call->error);
    session->source_depth--;
    buffer_free(&text);
    return ok;
}

/* The manual's; see scripts/examples.awk. */
extern const Bytes examples_text;

static void put_examples(Buffer *out, const char *name)
{
    const char *heading = "\nFor example:\n";

    for (Bytes rest = examples_text; rest.size > 0;) {
        Bytes line = bytes_split(&rest, '\n');
        if (bytes_are(bytes_split(&line, '\t'), name)) {
            buffer_printf(out, "%s  %.*s\n", heading, BYTES_ARGS(line));
            heading = "";
        }
    }
}

static void put_paragraph(Buffer *out, const char *text)
{
    size_t width = LINE_WIDTH; /* so that it starts after an empty line */

    for (Bytes rest = bytes_of(text); rest.size > 0;) {
        const size_t size = strcspn((const char *)rest.data, " \n");
        const bool fits = width + 1 + size <= LINE_WIDTH;
        buffer_put(out, fits ? ' ' : '\n');
        buffer_append(out, rest.data, size);
        width = fits ? width + 1 + size : size;
        rest = bytes_from(rest, MIN(size + 1, rest.size));
    }
    buffer_put(out, '\n');
}

static void describe_command(Buffer *out, const Command *command)
{
    command_put_usage(out, command);
    buffer_printf(out, "\n  %s\n", command->summary);
    for (const Option *option = command->options; option && option->name; option++)
        buffer_printf(out, "%s  --%s %-*s %s\n", option == command->options ? "\n" : "",
                      option->name, OPTION_WIDTH - 3 - (int)strlen(option->name),
                      option->value ? option->value : "", option->help);
    for (size_t i = 0; bytes_are(command_argument_name(command, 0), "FORMAT") && exporters[i]; i++)
        buffer_printf(out, "%s  %-*s %s\n", i == 0 ? "\n" : "", OPTION_WIDTH, exporters[i]->name,
                      exporters[i]->summary);
    if (command->details)
        put_paragraph(out, command->details);
    put_examples(out, command->name);
}

static bool run_help(Call *call)
{
    const Session *session = call->session;
    const Command *command = NULL;

    if (call->count > 0 && !command_find(session, call->arguments[0], &command, call->error))
        return false;
    if (session->output.has_locations)
        result_put_location(call->out, &(Location){.tone = TONE_PROSE});
    if (command) {
        describe_command(call->out, command);
        return true;
    }
    for (size_t i = 0; command_family(session, i); i++) {
        for (command = command_family(session, i); command->name; command++)
            buffer_printf(call->out, "%-*s %s\n", NAME_WIDTH, command->name, command->summary);
        buffer_put(call->out, '\n');
    }
    buffer_puts(call->out, "'help COMMAND' tells more, and 'man nbedit' everything.\n");
    return true;
}

static bool run_quit(Call *call)
{
    const size_t modified = session_count_modified(call->session);
    char problem[64];
    snprintf(problem, sizeof problem,
             modified == 1 ? "%zu file has unsaved changes" : "%zu files have unsaved changes",
             modified);
    if (call->session->frontend && modified > 0 && !call_confirm(call, problem, "Quit anyway?"))
        return false;
    call->session->is_ending = true;
    return true;
}

static const Option quit_options[] = {{"force", .help = "drop unsaved changes without asking"},
                                      {0}};

const Command help_commands[] = {
    {"source", "FILE", "run the commands in a file", USES_SESSION, run_source},
    {"help", "[TOPIC]", "list the commands, or explain one", USES_NAMES, run_help},
    {"quit", "", "leave; in a batch run, end this file's commands", USES_SESSION, run_quit,
     quit_options},
    {0},
};

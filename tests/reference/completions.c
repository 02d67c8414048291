#include "completions.h"

#include "cli/options.h"
#include "command/families.h"
#include "format/export/exporters.h"

#define ORIGIN "# Made from nbedit's tables by 'make completions'.\n"

static void put_word(Buffer *out, size_t start, const char *word)
{
    buffer_printf(out, out->size > start ? " %s" : "%s", word);
}

/* What the option's value can be, with spaces between. */
static void put_values(Buffer *out, const ProgramOption *option)
{
    const size_t start = out->size;

    for (size_t i = 0; option->takes == TAKES_CHOICE && option->choices[i]; i++)
        put_word(out, start, option->choices[i]);
    for (size_t i = 0; option->takes == TAKES_EXPORTER && exporters[i]; i++)
        put_word(out, start, exporters[i]->name);
    for (size_t i = 0; option->takes == TAKES_COMMAND && command_families[i]; i++)
        for (const Command *command = command_families[i]; command->name; command++)
            put_word(out, start, command->name);
}

static bool has_values(const ProgramOption *option)
{
    return option->takes == TAKES_CHOICE || option->takes == TAKES_EXPORTER ||
           option->takes == TAKES_COMMAND;
}

/* Without what would end the quotes or the brackets around it. */
static void put_help(Buffer *out, const ProgramOption *option)
{
    for (const char *c = option->help ? option->help : "override what is detected"; *c; c++)
        if (!strchr("'[]\\", *c))
            buffer_put(out, *c);
}

void completions_put_bash(Buffer *out)
{
    buffer_puts(out, "# shellcheck shell=bash\n" ORIGIN "_nbedit() {\n"
                     "    local current=${COMP_WORDS[COMP_CWORD]} words=\n"
                     "    case ${COMP_WORDS[COMP_CWORD - 1]} in\n");
    for (const ProgramOption *option = program_options; option->name; option++) {
        if (!has_values(option))
            continue;
        buffer_puts(out, "    ");
        if (option->letter)
            buffer_printf(out, "-%c | ", option->letter);
        buffer_printf(out, "--%s) words='", option->name);
        put_values(out, option);
        buffer_puts(out, "' ;;\n");
    }
    buffer_puts(out, "    *) [[ $current != -* ]] || words='");
    for (const ProgramOption *option = program_options; option->name; option++)
        buffer_printf(out, option > program_options ? " --%s" : "--%s", option->name);
    buffer_puts(out,
                "' ;;\n"
                "    esac\n"
                "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"${current#[\\'\\\"]}\")\n"
                "}\n"
                "complete -o default -o bashdefault -F _nbedit nbedit\n");
}

void completions_put_fish(Buffer *out)
{
    buffer_puts(out, ORIGIN);
    for (const ProgramOption *option = program_options; option->name; option++) {
        buffer_puts(out, "complete -c nbedit");
        if (option->letter)
            buffer_printf(out, " -s %c", option->letter);
        buffer_printf(out, " -l %s", option->name);
        if (option->takes != TAKES_NOTHING)
            buffer_puts(out, option->takes == TAKES_FILE ? " -r" : " -x");
        if (has_values(option)) {
            buffer_puts(out, " -a '");
            put_values(out, option);
            buffer_put(out, '\'');
        }
        buffer_puts(out, " -d '");
        put_help(out, option);
        buffer_puts(out, "'\n");
    }
}

void completions_put_zsh(Buffer *out)
{
    buffer_puts(out, "#compdef nbedit\n" ORIGIN "_arguments -s \\\n");
    for (const ProgramOption *option = program_options; option->name; option++) {
        const bool repeats = option->takes == TAKES_COMMAND || option->takes == TAKES_FILE;
        buffer_puts(out, repeats ? "    '*'" : "    ");
        if (option->letter)
            buffer_printf(out, "{-%c,--%s}'[", option->letter, option->name);
        else
            buffer_printf(out, "'--%s[", option->name);
        put_help(out, option);
        buffer_put(out, ']');
        if (option->takes != TAKES_NOTHING)
            buffer_printf(out, ":%s:%s", option->name, option->takes == TAKES_FILE ? "_files" : "");
        if (has_values(option)) {
            buffer_put(out, '(');
            put_values(out, option);
            buffer_put(out, ')');
        }
        buffer_puts(out, "' \\\n");
    }
    buffer_puts(out, "    '*:file:_files'\n");
}

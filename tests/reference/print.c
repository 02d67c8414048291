/*
 * print PART: prints what the program's tables hold, for the completions and for checking the
 * manual.
 */
#include "completions.h"

#include "cli/options.h"
#include "command/families.h"
#include "format/export/exporters.h"
#include "tui/term/keymap.h"
#include "tui/views.h"

#include <stdio.h>
#include <stdlib.h>

static void put_options(Buffer *out)
{
    for (const ProgramOption *option = program_options; option->name; option++) {
        options_put_usage(out, option);
        buffer_put(out, '\n');
    }
}

/* A line for each command, and one more for each of its options. */
static void put_families(Buffer *out, const Command *const *families)
{
    for (; *families; families++) {
        for (const Command *command = *families; command->name; command++) {
            buffer_printf(out, "%s\n", command->name);
            for (const Option *option = command->options; option && option->name; option++)
                buffer_printf(out, "%s --%s\n", command->name, option->name);
        }
    }
}

static void put_commands(Buffer *out)
{
    put_families(out, command_families);
    put_families(out, screen_families);
}

static void put_keys(Buffer *out)
{
    for (const DefaultBinding *binding = default_bindings; binding->keys; binding++)
        for (Bytes rest = bytes_of(binding->keys), key; (key = bytes_split(&rest, ' ')).size > 0;)
            buffer_printf(out, "%s %.*s\t%s\n", key_mode_names[binding->mode], BYTES_ARGS(key),
                          binding->help);
}

static void put_exporters(Buffer *out)
{
    for (size_t i = 0; exporters[i]; i++)
        buffer_printf(out, "%s\n", exporters[i]->name);
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        void (*put)(Buffer *out);
    } parts[] = {
        {"bash", completions_put_bash}, {"fish", completions_put_fish},
        {"zsh", completions_put_zsh},   {"options", put_options},
        {"commands", put_commands},     {"keys", put_keys},
        {"exporters", put_exporters},
    };
    Buffer out = {0};

    for (size_t i = 0; count == 2 && i < COUNT_OF(parts); i++)
        if (strcmp(arguments[1], parts[i].name) == 0)
            parts[i].put(&out);
    const bool ok = out.size > 0 && !out.failed && fputs(buffer_string(&out), stdout) >= 0;
    buffer_free(&out);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

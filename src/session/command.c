#include "session/command.h"

#include "base/nearest.h"

const Command *command_family(const Session *session, size_t index)
{
    const Frontend *frontend = session->frontend;
    size_t general = 0;
    while (session->families[general])
        general++;
    if (index < general)
        return session->families[index];
    return frontend && frontend->families ? frontend->families[index - general] : NULL;
}

bool command_is_general(const Session *session, const Command *command)
{
    for (size_t i = 0; session->families[i]; i++)
        for (const Command *other = session->families[i]; other->name; other++)
            if (other == command)
                return true;
    return false;
}

bool command_find(const Session *session, Bytes name, const Command **command, Error *error)
{
    static const char *const aliases[][2] = {
        {"q", "quit"}, {"exit", "quit"}, {"w", "save"}, {"?", "help"}};
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (bytes_are(name, aliases[i][0]))
            name = bytes_of(aliases[i][1]);
    for (size_t i = 0; command_family(session, i); i++)
        for (*command = command_family(session, i); (*command)->name; (*command)++)
            if (bytes_are(name, (*command)->name))
                return true;

    Nearest nearest = {.typed = name};
    for (size_t i = 0; command_family(session, i); i++)
        for (const Command *other = command_family(session, i); other->name; other++)
            nearest_offer(&nearest, bytes_of(other->name));
    error_set(error, ERROR_INVALID, "unknown command '%.*s'", BYTES_ARGS(name));
    nearest_suggest(&nearest, error);
    if (!nearest_is_close(&nearest))
        error_append(error, "; 'help' lists them");
    return false;
}

Bytes command_argument_name(const Command *command, size_t index)
{
    Bytes rest = bytes_of(command->usage);
    Bytes name = bytes_split(&rest, ' ');
    while (index-- > 0)
        name = bytes_split(&rest, ' ');
    return bytes_at(name, 0) == '[' ? bytes_slice(name, 1, name.size - 1) : name;
}

void command_put_usage(Buffer *out, const Command *command)
{
    enum { MOST_SPELLED = 2 };
    size_t count = 0;
    buffer_puts(out, command->name);
    while (command->options && command->options[count].name)
        count++;
    for (size_t i = 0; count <= MOST_SPELLED && i < count; i++) {
        const Option *option = &command->options[i];
        buffer_printf(out, " [--%s%s%s]", option->name, option->value ? " " : "",
                      option->value ? option->value : "");
    }
    buffer_printf(out, "%s%s%s", count > MOST_SPELLED ? " [options]" : "",
                  command->usage[0] ? " " : "", command->usage);
}

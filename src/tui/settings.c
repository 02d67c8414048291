/* The commands that the settings file is mostly made of. */
#include "tui/screen.h"

static bool run_bind(Call *call)
{
    Bytes label;
    Bytes command = {0};
    Key key = 0;
    int mode = 0;

    if (!call_choice(call, call->arguments[0], key_mode_names, &mode) ||
        !call_text(call, call->arguments[1], &label) || !key_from_label(label, &key, call->error) ||
        (call->count > 2 && !call_text(call, call->arguments[2], &command)))
        return false;
    Bytes rest = command;
    const Command *known = NULL;
    Bytes name = bytes_split(&rest, ' ');
    name = bytes_split(&name, ';');
    return (command.size == 0 || command_find(call->session, name, &known, call->error)) &&
           keymap_bind(&tui_of(call)->keymap, (KeyMode)mode, key, command, call->error);
}

static bool run_color(Call *call)
{
    int style = 0;
    return call_choice(call, call->arguments[0], style_names, &style) &&
           theme_parse_look(call->arguments[1], &tui_of(call)->theme.looks[style], call->error);
}

static bool run_mouse(Call *call)
{
    static const char *const states[] = {"off", "on", NULL};
    int is_on = 0;
    if (!call_choice(call, call->arguments[0], states, &is_on))
        return false;
    terminal_use_mouse(is_on);
    return true;
}

const Command setting_commands[] = {
    {"bind", "MODE KEY COMMAND", "make a key run a command", USES_SESSION, run_bind,
     .details = "MODE is global, tree, array, picture, world, map, chunks, song, grid, roll or "
                "entry.\nKEY is a "
                "character, ^X, F1, or a name such as Enter. Quote COMMAND if it has a semicolon."},
    {"unbind", "MODE KEY", "make a key do nothing", USES_SESSION, run_bind},
    {"color", "STYLE VALUE", "set a style's look, such as: color hint yellow on blue bold",
     USES_SESSION, run_color},
    {"mouse", "on|off", "on, or off to leave the mouse to the terminal", USES_SESSION, run_mouse},
    {0},
};

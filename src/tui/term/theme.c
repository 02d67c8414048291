#include "tui/term/theme.h"

#include "base/nearest.h"
#include "base/number.h"
#include "tui/term/terminal.h"
#include "tui/term/terminfo.h"

#include <curses.h>
#include <stdlib.h>

const char *const style_names[] = {"plain", "faint",  "strong", "title",     "cursor", "selection",
                                   "match", "number", "string", "container", "hint",   "changed",
                                   "added", "error",  "key",    "playhead",  NULL};

/* No white, black or yellow text, and no backgrounds: these read on light and dark alike. */
static const char *const default_looks[STYLE_COUNT] = {
    [STYLE_PLAIN] = "",
    [STYLE_FAINT] = "dim",
    [STYLE_STRONG] = "bold",
    [STYLE_TITLE] = "reverse",
    [STYLE_CURSOR] = "reverse bold",
    [STYLE_SELECTION] = "cyan reverse",
    [STYLE_MATCH] = "bold underline",
    [STYLE_NUMBER] = "cyan",
    [STYLE_STRING] = "green",
    [STYLE_CONTAINER] = "bold",
    [STYLE_HINT] = "magenta",
    [STYLE_CHANGED] = "red bold",
    [STYLE_ADDED] = "green",
    [STYLE_ERROR] = "red bold",
    [STYLE_KEY] = "bold",
    [STYLE_PLAYHEAD] = "green reverse",
};

static const Glyphs unicode_glyphs = {"▸",
                                      "▾",
                                      "…",
                                      "·",
                                      "×",
                                      "│",
                                      "┊",
                                      "↑",
                                      "↓",
                                      "▼",
                                      {" ", "░", "▒", "▓", "█"},
                                      {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"}};
static const Glyphs ascii_glyphs = {"+",
                                    "-",
                                    "~",
                                    ".",
                                    "x",
                                    "|",
                                    ":",
                                    "^",
                                    "v",
                                    "v",
                                    {" ", ":", "+", "*", "#"},
                                    {"_", ".", ",", "-", "=", "+", "*", "#"}};

void theme_start(Theme *theme, bool is_utf8)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *type = getenv("TERM");
    Error ignored;
    theme->is_unicode = is_utf8 && !(type && strncmp(type, "vt", 2) == 0);
    theme->glyphs = theme->is_unicode && !terminal_is_basic() ? &unicode_glyphs : &ascii_glyphs;
    if (!(no_colour && no_colour[0]) && has_colors() && start_color() == OK &&
        use_default_colors() == OK)
        theme->colours = COLORS <= 256 || terminfo_has_rgb() ? COLORS : 8;
    for (size_t i = 0; i < STYLE_COUNT; i++)
        theme_parse_look(bytes_of(default_looks[i]), &theme->looks[i], &ignored);
}

bool theme_parse_look(Bytes words, Look *look, Error *error)
{
    enum { BOLD = 8, DIM, REVERSE, UNDERLINE, ON, DEFAULT };
    static const char *const names[] = {"black",   "red",       "green", "yellow",  "blue",
                                        "magenta", "cyan",      "white", "bold",    "dim",
                                        "reverse", "underline", "on",    "default", NULL};
    Look parsed = {DEFAULT_COLOUR, .background = DEFAULT_COLOUR};
    int *colour = &parsed.foreground;

    while (words.size > 0) {
        const Bytes word = bytes_split(&words, ' ');
        int64_t number = 0;
        int index = 0;
        if (word.size == 0)
            continue;
        if (number_parse_integer(word, &number) && number >= 0 && number <= UINT8_MAX) {
            *colour = (int)number;
            continue;
        }
        if (!nearest_choose(word, names, &index, error))
            return false;
        if (index < BOLD || index == DEFAULT)
            *colour = index == DEFAULT ? DEFAULT_COLOUR : index;
        colour = index == ON ? &parsed.background : colour;
        parsed.is_bold |= index == BOLD;
        parsed.is_dim |= index == DIM;
        parsed.is_reversed |= index == REVERSE;
        parsed.is_underlined |= index == UNDERLINE;
    }
    *look = parsed;
    return true;
}

void theme_use(const Theme *theme, Look look)
{
    const int foreground = look.foreground < theme->colours ? look.foreground : DEFAULT_COLOUR;
    const int background = look.background < theme->colours ? look.background : DEFAULT_COLOUR;
    const int pair = foreground == DEFAULT_COLOUR && background == DEFAULT_COLOUR
                         ? 0
                         : alloc_pair(foreground, background);
    const attr_t attributes = (look.is_bold ? A_BOLD : 0) | (look.is_dim ? A_DIM : 0) |
                              (look.is_reversed ? A_REVERSE : 0) |
                              (look.is_underlined ? A_UNDERLINE : 0);
    (wattr_set)(stdscr, attributes, (short)CLAMP(pair, 0, INT16_MAX), NULL);
}

Look theme_instrument(const Theme *theme, int32_t id)
{
    /* Middle tones, in the hues that Note Block Studio gives the instruments. */
    static const uint8_t of_256[] = {33, 34,  167, 136, 133, 130, 100, 163, 31, 245,
                                     37, 160, 166, 169, 172, 66,  173, 137, 72, 36};
    static const uint8_t of_8[] = {COLOR_CYAN,   COLOR_GREEN,   COLOR_RED,
                                   COLOR_YELLOW, COLOR_MAGENTA, COLOR_BLUE};
    const size_t index = (size_t)id;
    return (Look){theme->colours >= 256 ? of_256[index % COUNT_OF(of_256)]
                                        : of_8[index % COUNT_OF(of_8)],
                  .background = DEFAULT_COLOUR};
}

enum { CUBE_START = 16, GREY_START = 232, GREYS = 24 };

static int cube_level(int step)
{
    return step == 0 ? 0 : 55 + 40 * step;
}

static int cube_step(int value)
{
    return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40;
}

/* A wrong hue shows more than a wrong brightness. */
static int colour_distance(const int wanted[3], int red, int green, int blue)
{
    const int light = 3 * (red - wanted[0]) + 6 * (green - wanted[1]) + (blue - wanted[2]);
    const int redness = 10 * (red - wanted[0]) - light;
    const int blueness = 10 * (blue - wanted[2]) - light;
    return light * light + redness * redness + blueness * blueness / 2;
}

static int nearest_of_256(const int wanted[3])
{
    const int grey = CLAMP(((wanted[0] + wanted[1] + wanted[2]) / 3 - 3) / 10, 0, GREYS - 1);
    int least = colour_distance(wanted, 8 + 10 * grey, 8 + 10 * grey, 8 + 10 * grey);
    int best = GREY_START + grey;

    for (int corner = 0; corner < 8; corner++) {
        int steps[3];
        for (int i = 0; i < 3; i++) {
            const int near = cube_step(wanted[i]);
            steps[i] = corner >> i & 1 ? CLAMP(near + (cube_level(near) > wanted[i] ? -1 : 1), 0, 5)
                                       : near;
        }
        const int distance = colour_distance(wanted, cube_level(steps[0]), cube_level(steps[1]),
                                             cube_level(steps[2]));
        if (distance < least) {
            least = distance;
            best = CUBE_START + 36 * steps[0] + 6 * steps[1] + steps[2];
        }
    }
    return best;
}

int theme_nearest_colour(const Theme *theme, uint32_t rgb)
{
    const int wanted[] = {(int)(rgb >> 16 & 0xff), (int)(rgb >> 8 & 0xff), (int)(rgb & 0xff)};
    const int threshold = MAX(MAX(wanted[0], MAX(wanted[1], wanted[2])) * 3 / 4, 70);

    if (theme->colours > 256)
        return (int)(rgb > UINT8_MAX ? rgb : rgb | 0x100); /* the lowest numbers are taken */
    if (theme->colours == 256)
        return nearest_of_256(wanted);
    return (wanted[0] >= threshold) | (wanted[1] >= threshold) << 1 | (wanted[2] >= threshold) << 2;
}

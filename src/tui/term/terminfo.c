#include "tui/term/terminfo.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <term.h>
#include <unistd.h>

#define FALLBACK_NAME "nbedit-ansi"
#define RGB_TERMINAL_NAME "nbedit-rgb"

/* What every terminal emulator of the last decades does. Its keys are defined in terminal.c. */
static const char *const fallback_strings[][2] = {
    {"bel", "\a"},
    {"cr", "\r"},
    {"clear", "\033[H\033[2J"},
    {"el", "\033[K"},
    {"ed", "\033[J"},
    {"cup", "\033[%i%p1%d;%p2%dH"},
    {"csr", "\033[%i%p1%d;%p2%dr"},
    {"cud1", "\n"},
    {"cub1", "\b"},
    {"cuf1", "\033[C"},
    {"cuu1", "\033[A"},
    {"home", "\033[H"},
    {"ind", "\n"},
    {"ri", "\033M"},
    {"civis", "\033[?25l"},
    {"cnorm", "\033[?25h"},
    {"smcup", "\033[?1049h"},
    {"rmcup", "\033[?1049l"},
    {"bold", "\033[1m"},
    {"dim", "\033[2m"},
    {"rev", "\033[7m"},
    {"smul", "\033[4m"},
    {"rmul", "\033[24m"},
    {"sgr0", "\033[m"},
    {"setaf", "\033[3%p1%dm"},
    {"setab", "\033[4%p1%dm"},
    {"op", "\033[39;49m"},
};

static const char *fallback_string(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(fallback_strings); i++)
        if (strcmp(fallback_strings[i][0], name) == 0)
            return fallback_strings[i][1];
    return NULL;
}

static int fallback_flag(const char *name)
{
    return strcmp(name, "am") == 0 || strcmp(name, "xenl") == 0 || strcmp(name, "msgr") == 0;
}

static int fallback_number(const char *name)
{
    return strcmp(name, "colors") == 0 ? 8 : strcmp(name, "pairs") == 0 ? 64 : -1;
}

/* Numbers up to 255 stay the terminal's own colours, and the rest are 0xRRGGBB. */
#define ANY_COLOUR(first)                                                                          \
    "\033[%?%p1%{8}%<%t" first "%p1%d%e%p1%{256}%<%t" first "8;5;%p1%d%e" first                    \
    "8;2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%d%;m"

static const char *own_string(const char *name)
{
    const char *value = tigetstr(name);
    return (intptr_t)value == -1 ? NULL : value;
}

static const char *rgb_string(const char *name)
{
    if (strcmp(name, "initc") == 0 || strcmp(name, "oc") == 0)
        return NULL;
    return strcmp(name, "setaf") == 0   ? ANY_COLOUR("3")
           : strcmp(name, "setab") == 0 ? ANY_COLOUR("4")
                                        : own_string(name);
}

static int rgb_flag(const char *name)
{
    return strcmp(name, "RGB") == 0 || (strcmp(name, "ccc") != 0 && tigetflag(name) > 0);
}

static int rgb_number(const char *name)
{
    return strcmp(name, "colors") == 0  ? 1 << 24
           : strcmp(name, "pairs") == 0 ? INT16_MAX
                                        : MAX(tigetnum(name), -1);
}

typedef struct {
    int (*flag)(const char *name);
    int (*number)(const char *name); /* -1 for none */
    const char *(*string)(const char *name);
    size_t number_size; /* only curses from 6.1 on knows 4 */
} Description;

static const Description fallback = {fallback_flag, fallback_number, fallback_string, 2};

/* The current terminal's, with 24-bit colour, which its usual entry never admits to. */
static const Description with_rgb = {rgb_flag, rgb_number, rgb_string, 4};

static void put_string(Buffer *entry, Buffer *table, const char *value)
{
    buffer_put_little(entry, 2, value ? table->size : UINT16_MAX);
    buffer_append(table, value, value ? strlen(value) + 1 : 0);
}

/* Of the capabilities that have no fixed place, those that curses itself uses. */
static void compile_extras(Buffer *entry, const Description *description)
{
    static const char *const names[] = {"AX", "RGB", "XM"};
    const char *mouse = description->string("XM");
    Buffer values = {0};
    Buffer offsets = {0};
    Buffer table = {0};

    put_string(&offsets, &values, mouse);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        put_string(&offsets, &table, names[i]);
    const size_t header[] = {2, 0, 1, COUNT_OF(names) + (mouse != NULL), values.size + table.size};
    buffer_repeat(entry, 0, entry->size % 2);
    for (size_t i = 0; i < COUNT_OF(header); i++)
        buffer_put_little(entry, 2, header[i]);
    buffer_put(entry, description->flag("AX"));
    buffer_put(entry, description->flag("RGB"));
    Buffer *parts[] = {&offsets, &values, &table};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        buffer_put_bytes(entry, buffer_bytes(parts[i]));
        buffer_free(parts[i]);
    }
}

/* The compiled form that term(5) describes. */
static void compile(Buffer *entry, const char *name, const Description *description)
{
    enum { MAGIC = 0432, WIDE_MAGIC = 01036, FLAGS = 37, NUMBERS = 15, STRINGS = 394 };
    Buffer table = {0};
    const size_t header[] = {description->number_size == 2 ? MAGIC : WIDE_MAGIC,
                             strlen(name) + 1,
                             FLAGS,
                             NUMBERS,
                             STRINGS,
                             0};

    for (size_t i = 0; i < COUNT_OF(header); i++)
        buffer_put_little(entry, 2, header[i]);
    buffer_append(entry, name, strlen(name) + 1);
    for (size_t i = 0; i < FLAGS; i++)
        buffer_put(entry, description->flag(boolnames[i]));
    buffer_repeat(entry, 0, entry->size % 2);
    for (size_t i = 0; i < NUMBERS; i++)
        buffer_put_little(entry, description->number_size,
                          (uint64_t)description->number(numnames[i]));
    for (size_t i = 0; i < STRINGS; i++)
        put_string(entry, &table, description->string(strnames[i]));
    buffer_put_bytes(entry, buffer_bytes(&table));
    if (!entry->failed)
        store_little(entry->data + 10, 2, table.size);
    buffer_free(&table);
    compile_extras(entry, description);
}

/* ncurses takes a whole entry, in hex, in the place of a folder. */
static SCREEN *open_as(const char *name, const Description *description)
{
    const char *folder = getenv("TERMINFO");
    char *before = folder ? strdup(folder) : NULL;
    SCREEN *screen = NULL;
    Buffer entry = {0};
    Buffer text = {0};

    compile(&entry, name, description);
    buffer_puts(&text, "hex:");
    for (size_t i = 0; i < entry.size; i++)
        buffer_printf(&text, "%02X", entry.data[i]);
    if (setenv("TERMINFO", buffer_string(&text), 1) == 0)
        screen = newterm(name, stdout, stdin);
    if (before)
        setenv("TERMINFO", before, 1);
    else
        unsetenv("TERMINFO");
    free(before);
    buffer_free(&entry);
    buffer_free(&text);
    return screen;
}

static SCREEN *open_with_rgb(void)
{
    const char *claim = getenv("COLORTERM");
    const char *type = getenv("TERM");
    const bool is_claimed =
        (claim && (strcmp(claim, "truecolor") == 0 || strcmp(claim, "24bit") == 0)) ||
        (type && strstr(type, "-direct"));

    if (!is_claimed || setupterm(NULL, STDOUT_FILENO, &(int){0}) != OK)
        return NULL;
    TERMINAL *own = cur_term;
    SCREEN *screen = tigetnum("colors") >= 256 ? open_as(RGB_TERMINAL_NAME, &with_rgb) : NULL;
    del_curterm(own);
    return screen;
}

SCREEN *terminfo_open_screen(void)
{
    SCREEN *screen = open_with_rgb();
    screen = screen ? screen : newterm(NULL, stdout, stdin);
    return screen ? screen : open_as(FALLBACK_NAME, &fallback);
}

bool terminfo_has_rgb(void)
{
    return strcmp(termname(), RGB_TERMINAL_NAME) == 0;
}

const char *terminfo_string(const char *name)
{
    const char *value = own_string(name);
    return value && !strstr(value, "$<") ? value : "";
}

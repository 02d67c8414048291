#include "tui/term/terminfo.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <term.h>

#define FALLBACK_NAME "nbedit-ansi"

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

/* The compiled form that term(5) describes. */
static void compile_fallback(Buffer *entry)
{
    enum { MAGIC = 0432, FLAGS = 16, NUMBERS = 15, STRINGS = 361, ABSENT = 0xffff };
    Buffer table = {0};
    const size_t header[] = {MAGIC, sizeof FALLBACK_NAME, FLAGS, NUMBERS, STRINGS, 0};

    for (size_t i = 0; i < COUNT_OF(header); i++)
        buffer_put_little(entry, 2, header[i]);
    buffer_append(entry, FALLBACK_NAME, sizeof FALLBACK_NAME);
    for (size_t i = 0; i < FLAGS; i++)
        buffer_put(entry, strcmp(boolnames[i], "am") == 0 || strcmp(boolnames[i], "xenl") == 0 ||
                              strcmp(boolnames[i], "msgr") == 0);
    for (size_t i = 0; i < NUMBERS; i++)
        buffer_put_little(entry, 2,
                          strcmp(numnames[i], "colors") == 0  ? 8
                          : strcmp(numnames[i], "pairs") == 0 ? 64
                                                              : ABSENT);
    for (size_t i = 0; i < STRINGS; i++) {
        const char *value = fallback_string(strnames[i]);
        buffer_put_little(entry, 2, value ? table.size : ABSENT);
        buffer_append(&table, value, value ? strlen(value) + 1 : 0);
    }
    buffer_put_bytes(entry, buffer_bytes(&table));
    if (!entry->failed)
        store_little(entry->data + 10, 2, table.size);
    buffer_free(&table);
}

SCREEN *terminfo_open_screen(void)
{
    SCREEN *screen = newterm(NULL, stdout, stdin);
    if (screen)
        return screen;
    /* ncurses takes a whole entry, in hex, in the place of a folder. */
    Buffer entry = {0};
    Buffer text = {0};
    compile_fallback(&entry);
    buffer_puts(&text, "hex:");
    for (size_t i = 0; i < entry.size; i++)
        buffer_printf(&text, "%02X", entry.data[i]);
    if (setenv("TERMINFO", buffer_string(&text), 1) == 0)
        screen = newterm(FALLBACK_NAME, stdout, stdin);
    unsetenv("TERMINFO");
    buffer_free(&entry);
    buffer_free(&text);
    return screen;
}

const char *terminfo_string(const char *name)
{
    const char *value = tigetstr(name);
    return value && (intptr_t)value != -1 && !strstr(value, "$<") ? value : "";
}

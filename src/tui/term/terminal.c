#include "tui/term/terminal.h"

#include "base/text.h"
#include "session/signals.h"
#include "store/io.h"
#include "tui/term/terminfo.h"

#include <curses.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

enum {
    CODE_PASTE_START = KEY_MAX + 1000,
    CODE_PASTE_END,
    ESCAPE_MILLISECONDS = 25,
    SLOW_LINK_MILLISECONDS = 2000,

};

static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGQUIT};

/* Signal handlers need this, and they take no context. */
static struct {
    struct termios original;
    struct sigaction before[COUNT_OF(crashes)];
    char farewell[256]; /* undoes all our modes */
    bool is_plain;      /* it would not understand xterm's private modes */
    MEVENT press;       /* the last event of the mouse */
    Buffer pasted;
    Input put_back;
    bool has_put_back;
} terminal;

static void send_text(const char *text)
{
    io_write_all(STDOUT_FILENO, bytes_of(text));
}

static void restore_and_crash(int number)
{
    const ssize_t ignored = write(STDOUT_FILENO, terminal.farewell, strlen(terminal.farewell));
    (void)ignored;
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal.original);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &terminal.before[i], NULL);
    raise(number);
}

static void prepare_for_crashes(void)
{
    const struct sigaction action = {.sa_handler = restore_and_crash};
    snprintf(terminal.farewell, sizeof terminal.farewell, "%s%s%s%s%s",
             terminal.is_plain ? "" : "\033[?2004l\033[?1006;1000l", terminfo_string("sgr0"),
             terminfo_string("cnorm"), terminfo_string("rmkx"), terminfo_string("rmcup"));
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &action, &terminal.before[i]);
}

/* Ctrl-S and Ctrl-Z become keys; Ctrl-C stays a signal, to stop long commands. */
static void set_modes(void)
{
    struct termios modes;
    cbreak();
    noecho();
    nonl();
    if (tcgetattr(STDIN_FILENO, &modes) == 0) {
        modes.c_iflag &= ~(tcflag_t)(IXON | ICRNL);
        modes.c_lflag &= ~(tcflag_t)IEXTEN;
        modes.c_lflag |= NOFLSH; /* or Ctrl-C could cut a frame short */
        modes.c_cc[VSUSP] = _POSIX_VDISABLE;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
    def_prog_mode();
    keypad(stdscr, TRUE);
    idlok(stdscr, TRUE);
    typeahead(-1);
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_MILLISECONDS);
}

/* What terminals send though their terminfo entry, or a multiplexer's, says otherwise. */
static void define_keys(void)
{
    static const struct {
        const char *sequence;
        int code;
    } keys[] = {
        {"\033[200~", CODE_PASTE_START},
        {"\033[201~", CODE_PASTE_END},
        {"\033[A", KEY_UP},
        {"\033[B", KEY_DOWN},
        {"\033[C", KEY_RIGHT},
        {"\033[D", KEY_LEFT},
        {"\033OA", KEY_UP},
        {"\033OB", KEY_DOWN},
        {"\033OC", KEY_RIGHT},
        {"\033OD", KEY_LEFT},
        {"\033[H", KEY_HOME},
        {"\033[F", KEY_END},
        {"\033OH", KEY_HOME},
        {"\033OF", KEY_END},
        {"\033[1~", KEY_HOME},
        {"\033[4~", KEY_END},
        {"\033[2~", KEY_IC},
        {"\033[3~", KEY_DC},
        {"\033[5~", KEY_PPAGE},
        {"\033[6~", KEY_NPAGE},
        {"\033[Z", KEY_BTAB},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        define_key(keys[i].sequence, keys[i].code);
}

static void set_paste_mode(bool is_on)
{
    if (!terminal.is_plain)
        send_text(is_on ? "\033[?2004h" : "\033[?2004l");
}

bool terminal_start(Error *error)
{
    const char *type = getenv("TERM");
    if (type && strcmp(type, "dumb") == 0)
        return FAIL(error, "this terminal cannot show the full screen; try --shell");
    if (tcgetattr(STDIN_FILENO, &terminal.original) != 0)
        return FAIL_SYSTEM(error, "cannot use the terminal");
    if (!terminfo_open_screen())
        return FAIL(error, "cannot use the terminal; try --shell");
    terminal.is_plain = type && strncmp(type, "vt", 2) == 0;
    prepare_for_crashes();
    set_modes();
    define_keys();
    mouseinterval(0);
    terminal_use_mouse(true);
    set_paste_mode(true);
    return true;
}

void terminal_lend(void)
{
    set_paste_mode(false);
    endwin();
}

void terminal_take(void)
{
    clearok(curscr, TRUE);
    refresh();
    set_paste_mode(true);
}

void terminal_stop(void)
{
    terminal_lend();
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &terminal.before[i], NULL);
    buffer_free(&terminal.pasted);
}

void terminal_suspend(void)
{
    const struct sigaction plain = {.sa_handler = SIG_DFL};
    struct sigaction before;
    terminal_lend();
    sigaction(SIGTSTP, &plain, &before);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &before, NULL);
    terminal_take();
}

void terminal_use_mouse(bool uses)
{
    mousemask(uses ? BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED : 0,
              NULL);
}

bool terminal_is_basic(void)
{
    return terminal.is_plain || strncmp(termname(), "linux", 5) == 0;
}

static int next_code(int milliseconds)
{
    timeout(milliseconds);
    return getch();
}

static Input read_paste(void)
{
    buffer_clear(&terminal.pasted);
    for (int code = next_code(SLOW_LINK_MILLISECONDS); code != ERR && code != CODE_PASTE_END;
         code = next_code(SLOW_LINK_MILLISECONDS)) {
        if (code == '\r' || code == '\n')
            buffer_put(&terminal.pasted, '\n');
        else if (code == '\t' || (code >= ' ' && code <= UINT8_MAX && code != PRESS_BACKSPACE))
            buffer_put(&terminal.pasted, code);
    }
    return (Input){terminal.pasted.failed ? PRESS_NOTHING : PRESS_PASTE,
                   .pasted = buffer_bytes(&terminal.pasted)};
}

/* A click is its release, as curses drops a press that arrives together with one. */
static Input read_mouse(void)
{
    MEVENT event;
    if (getmouse(&event) != OK)
        return (Input){.key = PRESS_NOTHING};
    const MEVENT press = terminal.press.bstate & BUTTON1_PRESSED ? terminal.press : event;
    terminal.press = event;
    const Key key = event.bstate & BUTTON1_RELEASED  ? PRESS_CLICK
                    : event.bstate & BUTTON4_PRESSED ? PRESS_WHEEL_UP
                    : event.bstate & BUTTON5_PRESSED ? PRESS_WHEEL_DOWN
                                                     : PRESS_NOTHING;
    return (Input){key, event.y, event.x, press.y, press.x};
}

static Key read_character(int lead)
{
    uint8_t bytes[4] = {(uint8_t)lead};
    const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1;
    for (size_t i = 1; i < size; i++)
        bytes[i] = (uint8_t)next_code(SLOW_LINK_MILLISECONDS / 4);
    TextReader reader = text_reader((Bytes){bytes, size}, TEXT_UTF8);
    const Character c = text_next(&reader);
    return c < RAW_BYTE ? (Key)c : PRESS_NOTHING;
}

static Key translate(int code)
{
    static const int special[][2] = {
        {KEY_UP, PRESS_UP},         {KEY_DOWN, PRESS_DOWN},       {KEY_LEFT, PRESS_LEFT},
        {KEY_RIGHT, PRESS_RIGHT},   {KEY_HOME, PRESS_HOME},       {KEY_END, PRESS_END},
        {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN}, {KEY_IC, PRESS_INSERT},
        {KEY_DC, PRESS_DELETE},     {KEY_BTAB, PRESS_BACK_TAB},   {KEY_BACKSPACE, PRESS_BACKSPACE},
        {'\b', PRESS_BACKSPACE},    {KEY_ENTER, PRESS_ENTER},     {'\n', PRESS_ENTER},
    };
    for (size_t i = 0; i < COUNT_OF(special); i++)
        if (special[i][0] == code)
            return special[i][1];
    if (code >= KEY_F(1) && code <= KEY_F(12))
        return PRESS_F1 + code - KEY_F(1);
    return code < 0 || code > UINT8_MAX ? PRESS_NOTHING : code < 0x80 ? code : read_character(code);
}

static Input read_after_escape(void)
{
    int code = next_code(0);
    if (code == '[') { /* the rest of a sequence that nobody knows must not be taken for commands */
        do
            code = next_code(ESCAPE_MILLISECONDS);
        while (code >= ' ' && code < '@');
        return (Input){.key = PRESS_NOTHING};
    }
    if (code == KEY_BACKSPACE || (code > 0 && code <= UINT8_MAX && code != PRESS_ESCAPE))
        return (Input){translate(code), .is_meta = true};
    if (code != ERR)
        ungetch(code);
    return (Input){.key = PRESS_ESCAPE};
}

void terminal_put_back(Input input)
{
    terminal.put_back = input;
    terminal.has_put_back = true;
}

static bool has_hung_up(void)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    return poll(&input, 1, 0) > 0 && (input.revents & (POLLHUP | POLLERR | POLLNVAL));
}

Input terminal_read(double seconds)
{
    if (terminal.has_put_back) {
        terminal.has_put_back = false;
        return terminal.put_back;
    }
    int code = next_code(0);
    if (code == ERR && seconds > 0) {
        const bool has_input = signals_wait_for_input(seconds);
        code = next_code(0);
        if (has_input && code == ERR && has_hung_up())
            signals_note(SIGHUP);
    }
    if (signals_must_exit())
        return (Input){.key = PRESS_GONE};
    if (signals_take_interrupt())
        return (Input){.key = PRESS_ESCAPE};
    if (code == CODE_PASTE_START)
        return read_paste();
    if (code == PRESS_ESCAPE)
        return read_after_escape();
    return code == KEY_MOUSE ? read_mouse() : (Input){.key = translate(code)};
}

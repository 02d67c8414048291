/*
 * keys COLUMNSxROWS KEYS SETUP COMMAND...: runs the command on a pseudo-terminal, types SETUP, then
 * KEYS one at a time. Prints the milliseconds to the first frame, those of the slowest key, the
 * most bytes that a key caused, and the bytes sent while idle after them.
 * SETUP must change the screen. With KEYS_FIRST_FRAME set, a key's time leaves out the frames that
 * follow its own, as when a map fills in.
 */
#include "base/bytes.h"
#include "base/clock.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* In milliseconds. */
enum {
    PATIENCE = 60000,
    SILENT_KEY = 300,
    QUIET = 10,
    BRIEF_QUIET = 3,
    SETTLED = 1000,
    IDLE = 2500
};

typedef struct {
    size_t bytes;
    double last; /* when the last of them came */
} Burst;

/* Reads until nothing has come for a while, but not before `marker` has, if there is one. */
static Burst read_burst(int terminal, int first_wait, int quiet, const char *marker)
{
    Burst burst = {0, clock_seconds()};
    uint8_t data[1 << 16];

    while (poll(&(struct pollfd){terminal, POLLIN, 0}, 1,
                burst.bytes == 0 || marker ? first_wait : quiet) > 0) {
        const ssize_t size = read(terminal, data, sizeof data);
        if (size <= 0) {
            fputs("keys: the program has ended\n", stderr);
            exit(EXIT_FAILURE);
        }
        burst = (Burst){burst.bytes + (size_t)size, clock_seconds()};
        if (marker && bytes_find((Bytes){data, (size_t)size}, bytes_of(marker)) != SIZE_MAX)
            marker = NULL;
    }
    return burst;
}

static size_t count_idle_bytes(int terminal)
{
    read_burst(terminal, SILENT_KEY, SILENT_KEY, NULL);
    return read_burst(terminal, IDLE, QUIET, NULL).bytes;
}

static pid_t start(int terminal, const char *size, char **command)
{
    char *rest = NULL;
    struct winsize window = {.ws_col = (unsigned short)strtol(size, &rest, 10)};

    window.ws_row = (unsigned short)strtol(rest + 1, NULL, 10);
    const int inner = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    const pid_t child = fork();
    if (child == 0) {
        close(terminal); /* or it would never be hung up on */
        setsid();
        ioctl(inner, TIOCSCTTY, 0);
        ioctl(inner, TIOCSWINSZ, &window);
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
            dup2(inner, stream);
        setenv("TERM", "xterm-256color", 1);
        execvp(command[0], command);
        _exit(EXIT_FAILURE);
    }
    close(inner);
    return child;
}

int main(int count, char **arguments)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (count < 5 || terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0)
        return EXIT_FAILURE;
    const double started = clock_seconds();
    const pid_t child = start(terminal, arguments[1], arguments + 4);
    const double first_frame = read_burst(terminal, PATIENCE, QUIET, "help").last - started;
    double slowest = 0;
    size_t most = 0;
    if (write(terminal, arguments[3], strlen(arguments[3])) > 0)
        read_burst(terminal, PATIENCE, SETTLED, NULL);
    for (const char *key = arguments[2]; *key; key++) {
        const double pressed = clock_seconds();
        const Burst burst = write(terminal, key, 1) == 1
                                ? read_burst(terminal, SILENT_KEY,
                                             getenv("KEYS_FIRST_FRAME") ? BRIEF_QUIET : QUIET, NULL)
                                : (Burst){0, pressed};
        slowest = MAX(slowest, burst.last - pressed);
        most = MAX(most, burst.bytes);
    }
    printf("%.1f %.1f %zu %zu\n", first_frame * 1000, slowest * 1000, most,
           arguments[2][0] ? count_idle_bytes(terminal) : 0);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    return EXIT_SUCCESS;
}

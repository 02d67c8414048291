#include "tui/term/user_clipboard.h"

#include "store/io.h"
#include "tui/term/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

/* OSC 52 asks the terminal itself, so it also works over SSH. */
static void ask_terminal(Bytes text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Buffer request = {0};

    buffer_puts(&request, "\033]52;c;");
    for (size_t at = 0; at < text.size; at += 3) {
        const size_t size = MIN(text.size - at, (size_t)3);
        const uint64_t group = load_big(text.data + at, size) << (8 * (3 - size));
        for (size_t i = 0; i < 4; i++)
            buffer_put(&request, i <= size ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
    buffer_put(&request, '\a');
    if (!request.failed)
        io_write_all(STDOUT_FILENO, buffer_bytes(&request));
    buffer_free(&request);
}

static bool start_tmux(int input, pid_t *child)
{
    static char words[][12] = {"tmux", "load-buffer", "-w", "-"};
    char *const arguments[] = {words[0], words[1], words[2], words[3], NULL};
    posix_spawn_file_actions_t actions;

    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    const bool ok =
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO) == 0 &&
        posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return ok;
}

/* By default tmux ignores a program's OSC 52, but from 3.2 on it sends its own when asked. */
static bool ask_tmux(Bytes text)
{
    int ends[2]; /* of a socket, as a pipe that tmux closed early would end us with SIGPIPE */
    pid_t child = 0;
    int status = 0;

    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    const bool has_started =
        fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0 && start_tmux(ends[0], &child);
    close(ends[0]);
    for (ssize_t size = 0; has_started && size >= 0 && text.size > 0;) {
        size = send(ends[1], text.data, text.size, MSG_NOSIGNAL);
        text = bytes_from(text, size > 0 ? (size_t)size : 0);
    }
    close(ends[1]);
    while (has_started && waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return has_started && text.size == 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

const char *user_clipboard_copy(Bytes text)
{
    const char *type = getenv("TERM");
    const bool is_in_tmux = getenv("TMUX") != NULL;

    if (terminal_is_basic())
        return "this terminal has no clipboard";
    if (is_in_tmux && ask_tmux(text))
        return NULL;
    ask_terminal(text);
    if (is_in_tmux || (type && (bytes_start_with(bytes_of(type), "tmux") ||
                                bytes_start_with(bytes_of(type), "screen"))))
        return "for your own clipboard, tmux needs 'set -g set-clipboard on'";
    return NULL;
}

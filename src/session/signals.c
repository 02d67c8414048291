#include "session/signals.h"

#include "base/bytes.h"

#include <pthread.h>
#include <signal.h>
#include <sys/select.h>
#include <unistd.h>

static const int handled[] = {SIGINT, SIGHUP, SIGTERM, SIGPIPE};

static atomic_bool stop;
static atomic_bool is_interrupted;
static atomic_int fatal_signal;

void signals_note(int number)
{
    if (number == SIGINT)
        is_interrupted = true;
    else
        fatal_signal = number;
    stop = true;
}

void signals_install(void)
{
    const struct sigaction action = {.sa_handler = signals_note};
    for (size_t i = 0; i < COUNT_OF(handled); i++) {
        struct sigaction old;
        if (sigaction(handled[i], NULL, &old) == 0 &&
            old.sa_handler != SIG_IGN) /* as under nohup */
            sigaction(handled[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* so that a write past the limit just fails */
}

const atomic_bool *signals_stop(void)
{
    return &stop;
}

bool signals_allow_work(Error *error)
{
    return !stop || FAIL_AS(error, ERROR_STOPPED, "stopped");
}

bool signals_take_interrupt(void)
{
    const bool was_interrupted = atomic_exchange(&is_interrupted, false);
    stop = false;
    if (fatal_signal != 0)
        stop = true;
    return was_interrupted;
}

bool signals_must_exit(void)
{
    return fatal_signal != 0;
}

void signals_pass_on(void)
{
    const int number = fatal_signal ? fatal_signal : is_interrupted ? SIGINT : 0;
    if (number != 0) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

bool signals_wait_for_input(double seconds)
{
    /* Blocked until the wait begins, so that none can slip in after the check. */
    sigset_t blocked;
    sigset_t before;
    fd_set input;
    const struct timespec limit = {(time_t)seconds,
                                   (long)((seconds - (double)(time_t)seconds) * 1e9)};
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(handled); i++)
        sigaddset(&blocked, handled[i]);
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool has_input = !stop && pselect(STDIN_FILENO + 1, &input, NULL, NULL,
                                            seconds < 0 ? NULL : &limit, &before) > 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return has_input;
}

#include "session/progress.h"

#include "base/clock.h"

enum { BAR_WIDTH = 30 };

/* In seconds. */
static const double first_delay = 0.3;
static const double period = 0.1;

Progress progress_start(Session *session, size_t count)
{
    return (Progress){session, count, .next_time = clock_seconds() + first_delay};
}

/* The bar is the last thing on its line, and the cursor goes back to the start. */
void progress_show(Progress *progress, size_t done)
{
    const Session *session = progress->session;
    const Frontend *frontend = session->frontend;
    const bool has_output =
        session->messages->size > 0 || (session->out->size > 0 && session->output.is_terminal);
    const bool is_due = clock_seconds() >= progress->next_time && done < progress->count;

    if (session_is_part(session))
        return;
    if (is_due)
        progress->next_time = clock_seconds() + period;
    if (frontend && frontend->show_progress) {
        if (is_due)
            frontend->show_progress(frontend->context, done, progress->count);
        return;
    }
    if (progress->shows_bar && (has_output || done == progress->count)) {
        session->messages->drain(session->messages->drain_context, bytes_of("\033[K"));
        progress->shows_bar = false;
    }
    if (has_output)
        buffer_flush(session->out);
    if (is_due && session->output.shows_progress) {
        const size_t filled = done * BAR_WIDTH / progress->count;
        buffer_put(session->messages, '[');
        buffer_repeat(session->messages, '#', filled);
        buffer_repeat(session->messages, '.', BAR_WIDTH - filled);
        buffer_printf(session->messages, "] %zu/%zu files\r", done, progress->count);
        progress->shows_bar = true;
    }
    buffer_flush(session->messages);
}

void progress_report(void *progress, size_t done)
{
    progress_show(progress, done);
}

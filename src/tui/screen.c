#include "tui/screen.h"

#include "session/script.h"

static bool run_formatted(Tui *tui, Target target, Error *error, const char *format,
                          va_list arguments) PRINTF_LIKE(4, 0);
static bool run_formatted(Tui *tui, Target target, Error *error, const char *format,
                          va_list arguments)
{
    Buffer command = {0};
    buffer_vprintf(&command, format, arguments);
    const bool ok = buffer_ok(&command, error) &&
                    script_run_command(tui->session, buffer_bytes(&command), target, error);
    buffer_free(&command);
    return ok;
}

bool screen_run(Tui *tui, Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const bool ok = run_formatted(tui, (Target){0}, error, format, arguments);
    va_end(arguments);
    return ok;
}

bool screen_run_on(Tui *tui, const Place *place, Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const bool ok = run_formatted(tui, (Target){.place = place}, error, format, arguments);
    va_end(arguments);
    return ok;
}

void screen_tell(Tui *tui, Style style, const char *text)
{
    buffer_clear(&tui->message);
    text_put_safe(&tui->message, bytes_of(text), TEXT_UTF8);
    tui->message_style = style;
}

void screen_take_messages(Tui *tui, Style style)
{
    buffer_clear(&tui->message);
    buffer_put_bytes(&tui->message, bytes_trim(buffer_bytes(&tui->messages)));
    tui->message_style = style;
    buffer_clear(&tui->messages);
}

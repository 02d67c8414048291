#include "store/refusal.h"

#include "format/format.h"
#include "store/io.h"
#include "store/lock.h"

#include <stdio.h>
#include <unistd.h>

void refusals_add(Refusals *refusals, RefusalKind kind, const char *advice, const char *format, ...)
{
    Refusal *refusal = &refusals->of[kind];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(refusal->message, sizeof refusal->message, format, arguments);
    va_end(arguments);
    refusal->advice = advice;
}

bool refusals_any(const Refusals *refusals)
{
    return !refusals_were_shown(refusals, &(Refusals){0});
}

bool refusals_were_shown(const Refusals *refusals, const Refusals *shown)
{
    for (RefusalKind kind = 0; kind < REFUSAL_KIND_COUNT; kind++)
        if (refusals_have(refusals, kind) &&
            strcmp(refusals->of[kind].message, shown->of[kind].message) != 0)
            return false;
    return true;
}

void refusals_put(Buffer *out, const Refusals *refusals)
{
    const char *separator = "";
    for (RefusalKind kind = 0; kind < REFUSAL_KIND_COUNT; kind++) {
        if (!refusals_have(refusals, kind))
            continue;
        buffer_printf(out, "%s%s", separator, refusals->of[kind].message);
        separator = ", and ";
    }
}

bool refusals_fail(const Refusals *refusals, Error *error)
{
    const char *advice = NULL;
    Buffer reasons = {0};

    for (RefusalKind kind = 0; !advice && kind < REFUSAL_KIND_COUNT; kind++)
        advice = refusals->of[kind].advice;
    refusals_put(&reasons, refusals);
    if (buffer_ok(&reasons, error))
        error_set(error, ERROR_NEEDS_FORCE, "%s; %s%s--force saves anyway", buffer_string(&reasons),
                  advice ? advice : "", advice ? ", or " : "");
    buffer_free(&reasons);
    return false;
}

bool refusals_overcome(const Refusals *refusals, Force force, Refusals *shown, Buffer *remarks,
                       Error *error)
{
    const bool were_shown = refusals_were_shown(refusals, shown);

    *shown = (Refusals){0};
    if (!refusals_any(refusals) || (force == FORCE_WHAT_WAS_SHOWN && were_shown))
        return true;
    if (force != FORCE_EVERYTHING) {
        *shown = *refusals;
        return refusals_fail(refusals, error);
    }
    buffer_puts(remarks, "forced, although ");
    refusals_put(remarks, refusals);
    buffer_put(remarks, '\n');
    return true;
}

/* A new file of a kind that the game does not write is safe from it. */
static bool could_be_the_games(const char *real_path)
{
    Format format = FORMAT_NBT;
    return io_exists(real_path) ||
           (format_of_name(real_path, &format) && format_table[format].is_written_by_game);
}

void refusals_check_target(Refusals *refusals, const char *path, const char *real_path,
                           Buffer *notices)
{
    switch (could_be_the_games(real_path) ? lock_world_use(path, real_path) : WORLD_FREE) {
    case WORLD_IN_USE:
        refusals_add(refusals, REFUSAL_GAME_RUNNING, "stop it first",
                     "the game has this world open, and would overwrite the edit");
        break;
    case WORLD_LOCK_UNREADABLE:
        refusals_add(refusals, REFUSAL_GAME_RUNNING, "run this as the server's user",
                     "session.lock cannot be read, so the game may have this world open");
        break;
    case WORLD_ON_NETWORK:
        buffer_puts(notices, "this world is on a network file system, so nbedit cannot tell "
                             "whether the game has it open\n");
        break;
    case WORLD_FREE:
        break;
    }
    if (io_exists(real_path) && access(real_path, W_OK) != 0)
        refusals_add(refusals, REFUSAL_READ_ONLY, NULL, "the file is read-only");
}

void refusals_add_changed(Refusals *refusals, const char *noun)
{
    refusals_add(refusals, REFUSAL_CHANGED_ON_DISK, "'diff' compares them and 'reload' takes it",
                 "the %s has changed on disk since it was read", noun);
}

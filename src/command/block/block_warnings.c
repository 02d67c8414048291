#include "command/block/block_warnings.h"

#include "session/call.h"
#include "world/roster.h"

static Edition edition_of_scope(const BlockScope *scope)
{
    if (scope->kind == SCOPE_SCHEMATIC)
        return volume_format_of(&scope->call->document->root)->edition;
    return scope->terrain.file ? edition_of(scope->terrain.file->document) : EDITION_JAVA;
}

void block_warn_of_pattern(const BlockScope *scope, const BlockState *pattern)
{
    const Bytes name = block_short_name(pattern->name);
    Error problem;

    if (!session_is_part(scope->call->session) && !bytes_fit_any_pattern(name, bytes_of("*:*")) &&
        !memchr(name.data, '*', name.size) && name.size > 0 && !is_digit(name.data[0]) &&
        !(block_check_name(edition_of_scope(scope), 0, name, &problem) &&
          block_check_properties(edition_of_scope(scope), pattern, &problem)))
        call_say(scope->call, "%s", problem.message);
}

void block_warn_of_state(const BlockScope *scope, const BlockState *state, int32_t version,
                         bool was_in_file)
{
    const Edition edition = edition_of_scope(scope);
    Error problem;

    if (!was_in_file && !block_check_name(edition, version, state->name, &problem))
        call_say(scope->call, "warning: %s, and will not keep one unless a mod adds it",
                 problem.message);
    else if (!block_check_properties(edition, state, &problem))
        call_say(scope->call, "warning: %s, so the game will use its default", problem.message);
}

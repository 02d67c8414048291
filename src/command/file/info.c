/* About the file as a whole: info, check and summary. */
#include "command/file/summary.h"
#include "kind/kinds.h"
#include "kind/world_check.h"
#include "session/world_of.h"

static bool run_info(Call *call)
{
    buffer_printf(call->out, "format: %s\n", format_name(call->session->file->form.format));
    return kind_of(call->document)->describe(call);
}

static bool run_check(Call *call)
{
    const Document *document = call->document;
    Checker checker = {call, document, call->out, document->text == TEXT_JAVA, false};

    World world;

    if (checker.is_java && session_find_world(call->session, &world, &(Error){0}) &&
        world.kind == WORLD_JAVA) {
        checker.world = &world;
        checker.check_in_world = world_check_tag;
    }
    if (call->session->file->form.is_salvaged)
        checker_report(&checker, NULL, "the file is damaged, and this is what could be salvaged");
    const bool ok = kind_of(document)->check(call, &checker);
    call->session->outcome.has_found |= checker.has_found;
    if (ok && !checker.has_found)
        session_chat(call->session, "no problems found");
    return ok;
}

const Command info_commands[] = {
    {"info", "", "print the file's format and size as key: value lines", READS_FILE, run_info},
    {"check", "", "list damage, and what the game would refuse", READS_FILE, run_check,
     .searches_databases = true},
    {"summary", "", "print a world's or player's main facts, with their paths", READS_FILE,
     summary_run},
    {0},
};

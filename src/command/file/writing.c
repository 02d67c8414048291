#include "command/file/writing.h"

#include "base/number.h"
#include "session/call.h"

#include <stdio.h>

bool writing_read_request(Call *call, SaveRequest *request)
{
    Session *session = call->session;
    const bool is_person = session->frontend != NULL;

    *request = (SaveRequest){.compacts = call_has(call, "compact"), .journal = session->journal};
    if (call_has(call, "force"))
        request->force = is_person ? FORCE_WHAT_WAS_SHOWN : FORCE_EVERYTHING;
    for (const Option *option = call->command->options; option->name; option++) {
        const Bytes value = call_option(call, option->name);
        if (value.data && storage_choice_has_option(option->name) &&
            !storage_choice_set(&request->choice, option->name, value, call->error))
            return false;
    }
    return true;
}

bool writing_may_overwrite(Call *call, const char *path)
{
    char problem[256];
    snprintf(problem, sizeof problem, "%.200s exists", path);
    return !call->session->frontend || !io_exists(path) ||
           call_confirm(call, problem, "Overwrite it?");
}

bool writing_names_each_file(Call *call, Bytes word)
{
    return !session_is_part(call->session) || bytes_find(word, bytes_of("{}")) != SIZE_MAX ||
           FAIL(call->error, "every file would be written under that one name; put {} in it, which "
                             "stands for each file's own");
}

bool writing_is_confirmed(Call *call, const OpenFile *file, const SaveRequest *request)
{
    const Frontend *frontend = call->session->frontend;
    Buffer question = {0};

    if (request->force != FORCE_WHAT_WAS_SHOWN || call->error->kind != ERROR_NEEDS_FORCE)
        return false;
    buffer_printf(&question,
                  "%s: ", file_path_name(request->path ? request->path : file->path.text));
    refusals_put(&question, &file->refusals);
    buffer_puts(&question, ". Save anyway?");
    const bool is_yes =
        !question.failed && frontend->confirm(frontend->context, buffer_string(&question));
    buffer_free(&question);
    return is_yes || FAIL_AS(call->error, ERROR_STOPPED, "not saved");
}

static bool write_from(Call *call, OpenFile *file, const char *path, const Contents *contents,
                       const Buffer *siblings)
{
    Session *session = call->session;
    SaveRequest request;
    SaveResult result;

    if (!writing_read_request(call, &request) || !writing_may_overwrite(call, path))
        return false;
    request.path = path;
    session->outcome.has_tried_saving = true;
    while (!save_other(file, &request, contents, siblings, &result, call->error)) {
        if (writing_is_confirmed(call, file, &request))
            continue;
        session->journal->unsaved += !session_is_part(session);
        return FAIL_WITHIN(call->error, "%s", path);
    }
    if (session->journal->is_dry)
        call_say(call, "would write %s, %s", path, number_size_text(result.size).text);
    else
        session_chat(session, "wrote %s", path);
    return true;
}

bool writing_write_file(Call *call, const char *path, const Contents *contents,
                        const Buffer *siblings)
{
    if (call->session->file)
        return write_from(call, call->session->file, path, contents, siblings);
    /* What comes from a whole folder still needs somewhere for its refusals and notices. */
    OpenFile *blank = file_new(NULL, path, call->error);
    if (!blank)
        return false;
    blank->document = document_new();
    const bool ok = blank->document ? write_from(call, blank, path, contents, siblings)
                                    : FAIL_MEMORY(call->error);
    if (blank->document)
        session_say_notices(call->session, NULL, blank->document);
    file_close(blank);
    return ok;
}

bool writing_allows_binary(Call *call)
{
    if (session_is_part(call->session))
        return FAIL(call->error,
                    "several files cannot share standard output; name a file with {} in it");
    return !call->session->output.is_terminal ||
           FAIL(call->error,
                "this is not text, so it does not go to a terminal; name a file, or use a pipe");
}

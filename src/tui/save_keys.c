/* Saving and quitting by key, which ask about whatever stands in the way. */
#include "tui/tabs.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"

#include "kind/kinds.h"

#include <stdio.h>

static bool give_up(Error *error)
{
    return FAIL_AS(error, ERROR_STOPPED, "not saved");
}

/* The advice that a script gets with a refusal becomes keys. */
static bool ask_about_refusal(Tui *tui, const OpenFile *file, Error *error)
{
    const DocumentKind *kind = kind_of(file->document);
    SaveOffer offer;
    char answers[128] = "f save anyway  d show the differences";
    Buffer question = {0};

    buffer_printf(&question, "%s is not saved: ", file_path_name(file->path.text));
    refusals_put(&question, &file->refusals);
    buffer_put(&question, '.');
    if (refusals_have(&file->refusals, REFUSAL_LOSS) && kind->offer_lossless_save &&
        kind->offer_lossless_save(file, &offer))
        snprintf(answers, sizeof answers, "v %s  f save anyway  d show the differences",
                 offer.label);
    const Key answer =
        question.failed ? PRESS_ESCAPE : dialog_ask(tui, buffer_string(&question), answers);
    buffer_free(&question);

    switch (answer) {
    case 'v':
        return screen_run(tui, error, "%s", offer.command);
    case 'f':
        return screen_run(tui, error, "save --only --force");
    case 'd':
        return screen_run(tui, error, "diff") && give_up(error);
    default:
        return give_up(error);
    }
}

/* A song from MIDI is offered that file's name. */
static bool ask_for_path(Tui *tui, const OpenFile *file)
{
    const char *extension = format_table[file->form.format].saved_as;
    Buffer name = {0};

    if (extension && file_has_path(file))
        buffer_printf(&name, "%.*s.%s", BYTES_ARGS(file_path_without_extension(file->path.text)),
                      extension);
    const bool ok =
        prompt_finish_with_string(tui, (Prompt){"Save as: ", buffer_bytes(&name)}, "save");
    buffer_free(&name);
    return ok;
}

static bool write_file(Tui *tui, OpenFile *file, Error *error)
{
    session_select(tui->session, file);
    if (file_needs_new_path(file))
        return ask_for_path(tui, file) || give_up(error);
    return screen_run(tui, error, "save --only") ||
           (error->kind == ERROR_NEEDS_FORCE && ask_about_refusal(tui, file, error));
}

static bool ask_about_world(Tui *tui, Error *error)
{
    return dialog_ask(tui, error->message, "f save all anyway") == 'f'
               ? screen_run(tui, error, "save --all --force")
               : give_up(error);
}

/* A file that is not saved is left as the current one. */
static bool write_modified(Tui *tui, Error *error)
{
    Session *session = tui->session;
    const size_t count = session_count_modified(session);

    if ((count > 1 || session->journal->is_dry) && screen_run(tui, error, "save --all"))
        return true;
    if (count > 1 && session->is_world_wide) /* its files are not to be saved one by one */
        return error->kind == ERROR_NEEDS_FORCE && ask_about_world(tui, error);
    buffer_clear(&tui->messages); /* each file that is left is now asked about */
    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        if (document_is_modified(file->document) && !write_file(tui, file, error))
            return false;
    }
    tabs_lead_session(tui);
    if (count == 0)
        session_chat(session, "no changes to save");
    return true;
}

static bool run_write(Call *call)
{
    Tui *tui = tui_of(call);
    return tui->tab->listing || call->session->is_world_wide
               ? write_modified(tui, call->error)
               : write_file(tui, tui->tab->file, call->error);
}

static bool run_leave(Call *call)
{
    Tui *tui = tui_of(call);
    const size_t modified = session_count_modified(call->session);
    char question[96] = "There are unsaved changes. Save them before quitting?";

    if (modified > 1)
        snprintf(question, sizeof question,
                 "%zu files have unsaved changes. Save them before quitting?", modified);
    const Key answer =
        modified > 0 ? dialog_ask(tui, question, "y save and quit  n quit without saving") : 'n';
    if (answer == 'y' && !write_modified(tui, call->error))
        return false;
    call->session->is_ending =
        answer == 'n' || (answer == 'y' && session_count_modified(call->session) == 0);
    return true;
}

const Command save_key_commands[] = {
    {"write", "", "save, asking about whatever stands in the way", USES_SESSION, run_write},
    {"leave", "", "quit, offering to save first", USES_SESSION, run_leave},
    {0},
};

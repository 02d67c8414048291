#include "command/file/save_world.h"

#include "base/parallel.h"
#include "session/progress.h"
#include "session/signals.h"
#include "store/save.h"

enum { MOST_AT_ONCE = 4 }; /* each holds its file twice over */

typedef struct Saving Saving;
typedef bool FileStep(const Saving *saving, OpenFile *file, Error *error);

struct Saving {
    Call *call;
    const SaveRequest *request;
    FileStep *step;
    Progress progress;
};

static bool check_file(const Saving *saving, OpenFile *file, Error *error)
{
    (void)saving, (void)error;
    file->refusals = (Refusals){0};
    save_foresee_refusals(file, &file->refusals);
    return true;
}

/* The first file's reasons are shown, and stand for those of the others that have the same. */
static bool report_refusals(Call *call)
{
    const Session *session = call->session;
    const OpenFile *first = NULL;
    size_t count = 0;

    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        if (!document_is_modified(file->document) || !refusals_any(&file->refusals))
            continue;
        first = first ? first : file;
        count++;
        if (!refusals_were_shown(&file->refusals, &first->refusals))
            file->refusals = (Refusals){0};
    }
    if (!first)
        return true;
    refusals_fail(&first->refusals, call->error);
    return count == 1 ? FAIL_WITHIN(call->error, "%s", first->path.text)
                      : FAIL_WITHIN(call->error, "%s and %zu more", first->path.text, count - 1);
}

static bool commit_file(const Saving *saving, OpenFile *file, Error *error)
{
    return file->backend->commit(file, saving->request, &(SaveResult){0}, error);
}

static bool has_same_name(const OpenFile *a, const OpenFile *b)
{
    return strcmp(file_path_name(a->path.text), file_path_name(b->path.text)) == 0;
}

static bool is_first_of_its_name(const Session *session, size_t index)
{
    for (size_t i = index; i-- > 0;)
        if (has_same_name(session_file_at(session, i), session_file_at(session, index)))
            return false;
    return true;
}

/* A region's land, entities and poi have one name, and Ctrl-C does not come between them. */
static bool work(void *context, const Task *task)
{
    Saving *saving = context;
    const Session *session = saving->call->session;
    const OpenFile *first = session_file_at(session, task->index);
    OpenFile *file = NULL;

    if (!is_first_of_its_name(session, task->index))
        return true;
    bool ok = signals_allow_work(task->error);
    for (size_t i = task->index; ok && i < session_file_count(session); i++) {
        file = session_file_at(session, i);
        if (!has_same_name(file, first) || !document_is_modified(file->document))
            continue;
        ok = saving->step(saving, file, task->error);
        file_rest(file);
    }
    if (!ok && file)
        error_prefix(task->error, "%s", file->path.text);
    return ok;
}

static bool run_step(Call *call, const SaveRequest *request, FileStep *step)
{
    Session *session = call->session;
    const size_t count = session_file_count(session);
    Saving saving = {call, request, step, progress_start(session, count)};
    const bool ok = parallel_run(
        &(Parallel){count, MIN(session->settings.jobs, (unsigned)MOST_AT_ONCE), &saving, work,
                    progress_report, &saving.progress, call->out, session->messages, call->error});

    progress_show(&saving.progress, count);
    return ok;
}

bool save_world(Call *call, const SaveRequest *request)
{
    Session *session = call->session;

    if (session->frontend) /* a limit is no reason to lose a person's work */
        memory_set_limit(SIZE_MAX);
    const bool ok = run_step(call, request, check_file) && report_refusals(call) &&
                    run_step(call, request, commit_file);
    memory_set_limit(session->settings.memory_limit);
    for (size_t i = 0; i < session_file_count(session); i++)
        session_say_notices(session, session_file_at(session, i)->path.text,
                            session_file_at(session, i)->document);
    return ok;
}

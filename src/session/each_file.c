#include "session/each_file.h"

#include "base/parallel.h"
#include "session/progress.h"
#include "session/result.h"
#include "session/signals.h"

#include <stdlib.h>

typedef struct {
    Outcome outcome;
    bool has_run;
    OpenFile *kept; /* a file that was changed, for a person to save or undo */
} FileResult;

typedef struct {
    Session *parent;
    const char *const *paths;
    size_t count;
    const EachFile *each;
    FileResult *results;
    Rankings rankings;
    Progress progress;
} Many;

typedef struct {
    Buffer name;
    Buffer *out;
    bool is_within_line;
} Prefixer;

static bool prefix_lines(void *context, Bytes rest)
{
    Prefixer *prefixer = context;
    while (rest.size > 0) {
        const size_t size = MIN(bytes_find(rest, bytes_of("\n")), rest.size - 1) + 1;
        if (!prefixer->is_within_line)
            buffer_put_bytes(prefixer->out, buffer_bytes(&prefixer->name));
        buffer_append(prefixer->out, rest.data, size);
        prefixer->is_within_line = rest.data[size - 1] != '\n';
        rest = bytes_from(rest, size);
    }
    return !prefixer->out->failed;
}

static void run_on_file(const Many *many, Session *session, size_t index)
{
    const char *path = many->paths[index];
    OpenFile *borrowed = session_find_same_file(many->parent, path);
    OpenFile *file = borrowed;
    Error error;

    if (!file && !session_get_file(session, path, &file, &error)) {
        session_fail(session, path, &error);
        return;
    }
    session->file = file;
    many->each->act(session, index, many->each->context);
    if (borrowed)
        file_rest(borrowed);
    if (session->mode == SESSION_PART_OF_COMMAND && !borrowed &&
        document_is_modified(file->document)) {
        many->results[index].kept = file; /* one statement opens no other, so it is the only one */
        session->files.size = 0;
    }
}

static bool work(void *context, const Task *task)
{
    Many *many = context;
    const Session *parent = many->parent;
    const char *path = many->paths[task->index];
    Prefixer prefixer = {.out = task->out};
    Buffer out = {.drain = prefix_lines, .drain_context = &prefixer};
    Session session = {parent->settings,
                       .parent = parent,
                       .task = task,
                       .journal = parent->journal,
                       .out = &out,
                       .messages = task->messages,
                       .output = parent->output,
                       .mode = many->each->mode,
                       .families = parent->families,
                       .rankings = &many->rankings,
                       .moment = parent->moment};

    if (parent->output.has_locations)
        result_put_location(&prefixer.name, &(Location){.file = path});
    text_put_safe(&prefixer.name, bytes_of(path), TEXT_UTF8);
    buffer_puts(&prefixer.name, ": ");
    run_on_file(many, &session, task->index);
    buffer_flush(&out);
    session.outcome.has_failed |= out.failed || prefixer.name.failed;
    many->results[task->index].outcome = session.outcome;
    many->results[task->index].has_run = true;
    session_free(&session);
    buffer_free(&out);
    buffer_free(&prefixer.name);
    return !*signals_stop();
}

void each_file_say_skipped(Session *session, size_t count)
{
    if (count > 0)
        session_say(
            session, NULL,
            "skipped %zu file%s that look%s like world data: regions in a format that nbedit "
            "cannot read, such as Linear or Cubic Chunks",
            count, plural(count), count == 1 ? "s" : "");
}

size_t each_file_run(Session *session, const EachFile *each, Outcome *total)
{
    const Buffer *paths = each->paths;
    Many many = {session,
                 BUFFER_ITEMS(paths, const char *const),
                 BUFFER_COUNT(paths, const char *),
                 each,
                 .rankings = RANKINGS_INITIALIZER,
                 .progress = progress_start(session, BUFFER_COUNT(paths, const char *))};
    size_t kept = 0;
    Error error;

    many.results = paths->failed ? NULL : calloc(many.count + 1, sizeof *many.results);
    if (!many.results) {
        error_set_memory(&error);
        session_fail(session, NULL, &error);
        total->has_failed = true;
        return 0;
    }
    total->has_failed |=
        !parallel_run(&(Parallel){many.count, session->settings.jobs, &many, work, progress_report,
                                  &many.progress, session->out, session->messages});
    progress_show(&many.progress, many.count);
    for (size_t i = 0; i < many.count; i++) {
        const FileResult *result = &many.results[i];
        total->has_matched |= result->outcome.has_matched;
        total->has_missed |= result->outcome.has_missed;
        total->has_tried_saving |= result->outcome.has_tried_saving;
        if (each->mode == SESSION_PART_OF_BATCH)
            session->journal->unsaved += !result->has_run || result->outcome.has_failed;
        total->has_found |= result->outcome.has_found;
        total->has_failed |= result->outcome.has_failed;
        if (result->kept && !session_add_file(session, result->kept, &error))
            session_fail(session, many.paths[i], &error);
        kept += result->kept != NULL;
    }
    rankings_print(&many.rankings, session->out);
    rankings_free(&many.rankings);
    buffer_flush(session->out);
    free(many.results);
    return kept;
}

#include "session/scan.h"

#include "session/signals.h"

typedef struct {
    const Document *document;
    const Place *holder;
    uint32_t count;
    bool is_unlisted; /* then the holder is an empty stand-in */
    size_t parts_per_task;
    PartVisitor *visit;
    void *context;
    Workspace *workspaces;
} Scan;

static bool scan_part(const Scan *scan, const Task *task)
{
    Workspace *workspace = &scan->workspaces[task->worker];
    const uint32_t index = (uint32_t)task->index;
    Tag unlisted = {.type = TAG_SEALED};
    Place place = scan->is_unlisted
                      ? (Place){scan->holder, &unlisted, index, scan->holder->depth + 1}
                      : place_item(scan->holder, index);
    const bool is_sealed = place.tag->type == TAG_SEALED;
    Tag contents;
    Error damage;
    const bool is_read =
        scan->is_unlisted ? scan->document->rules->peek_unlisted(scan->document, index, workspace,
                                                                 &contents, &damage)
                          : document_peek(scan->document, place.tag, workspace, &contents, &damage);
    const ScannedPart part = {&place,
                              scan->document->rules->part_noun,
                              is_read ? NULL : damage.message,
                              is_read ? workspace->warning : NULL,
                              is_sealed ? workspace->bytes.size : 0,
                              task};

    place.tag = is_read ? &contents : place.tag;
    return (is_read || damage.kind != ERROR_MEMORY || FAIL_MEMORY(task->error)) &&
           signals_allow_work(task->error) && scan->visit(&part, scan->context, task->error);
}

static bool scan_neighbours(void *context, const Task *task)
{
    const Scan *scan = context;
    const size_t first = task->index * scan->parts_per_task;
    const size_t end = MIN(first + scan->parts_per_task, (size_t)scan->count);

    for (size_t i = first; i < end; i++)
        if (!scan_part(scan, &(Task){i, task->worker, task->out, task->messages, task->error}))
            return false;
    return true;
}

static bool count_unlisted(const Document *document, const Tag *holder, uint32_t *count)
{
    return holder->type == TAG_SEALED && document->rules->count_unlisted &&
           document->rules->count_unlisted(document, holder, count);
}

bool scan_prepare(Call *call, const Place *holder, uint32_t *count)
{
    if (count_unlisted(call->document, holder->tag, count))
        return true;
    const bool ok = document_unseal(call->document, holder->tag, call->error);
    *count = holder->tag->count;
    return ok;
}

bool scan_parts_of(Call *call, const Place *holder, PartVisitor *visit, void *context)
{
    const unsigned jobs = call->session->settings.jobs;
    const size_t per_task = MAX(call->document->rules->parts_per_task, 1U);
    Scan scan = {call->document, holder,  holder->tag->count,  false, per_task,
                 visit,          context, workspaces_new(jobs)};
    Tag empty = {.name = holder->tag->name, .name_size = holder->tag->name_size, .type = TAG_LIST};
    const Place stand_in = {holder->parent, &empty, holder->index, holder->depth};

    scan.is_unlisted = count_unlisted(call->document, holder->tag, &scan.count);
    scan.holder = scan.is_unlisted ? &stand_in : holder;
    const size_t tasks = (scan.count + per_task - 1) / per_task;
    if (!scan.workspaces)
        return FAIL_MEMORY(call->error);
    const bool ok = parallel_run(&(Parallel){tasks, jobs, &scan, scan_neighbours, NULL, NULL,
                                             call->out, &call->document->notices, call->error});
    workspaces_free(scan.workspaces, jobs);
    return ok;
}

bool scan_pass_over(const ScannedPart *part)
{
    Buffer *messages = part->task->messages;
    buffer_printf(messages, "skipped %s %s ", part_trouble(part->damage), part->noun);
    place_put_path(messages, part->place, TEXT_UTF8);
    buffer_printf(messages, ": %s\n", part->damage);
    return true;
}

void *scan_room_for_parts_of(Call *call, const Place *holder, size_t size)
{
    const uint32_t count = holder->tag->count;
    void *room = arena_alloc_array(&call->scratch, count, size);
    if (room)
        return memset(room, 0, count * size);
    error_set_memory(call->error);
    return NULL;
}

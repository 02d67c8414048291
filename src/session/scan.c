#include "session/scan.h"

#include "session/signals.h"

#include <stdlib.h>

typedef struct {
    Workspace workspace;
    bool has_failed;
    Error error;
} Worker;

typedef struct {
    const Document *document;
    PartVisitor *visit;
    void *context;
    Worker *workers;
} Scan;

static bool scan_part(void *context, const Task *task)
{
    const Scan *scan = context;
    Worker *worker = &scan->workers[task->worker];
    Place place = place_item(&scan->document->top, (uint32_t)task->index);
    const bool is_sealed = place.tag->type == TAG_SEALED;
    Tag contents;
    Error damage;
    const bool is_read =
        document_peek(scan->document, place.tag, &worker->workspace, &contents, &damage);
    const ScannedPart part = {&place,
                              scan->document->rules->part_noun,
                              is_read ? NULL : damage.message,
                              is_read ? worker->workspace.warning : NULL,
                              is_sealed ? worker->workspace.bytes.size : 0,
                              task};

    place.tag = is_read ? &contents : place.tag;
    const bool ok = (is_read || damage.kind != ERROR_MEMORY || FAIL_MEMORY(&worker->error)) &&
                    signals_allow_work(&worker->error) &&
                    scan->visit(&part, scan->context, &worker->error);
    worker->has_failed = !ok;
    return ok;
}

bool scan_parts(Call *call, PartVisitor *visit, void *context)
{
    const unsigned jobs = call->session->settings.jobs;
    Scan scan = {call->document, visit, context, calloc(jobs, sizeof(Worker))};

    if (!scan.workers)
        return FAIL_MEMORY(call->error);
    bool ok = parallel_run(&(Parallel){call->document->root.count, jobs, &scan, scan_part, NULL,
                                       call->out, &call->document->notices}) ||
              FAIL_MEMORY(call->error);
    for (unsigned i = 0; i < jobs; i++) {
        if (scan.workers[i].has_failed) {
            *call->error = scan.workers[i].error;
            ok = false;
        }
        workspace_free(&scan.workers[i].workspace);
    }
    free(scan.workers);
    return ok;
}

bool scan_pass_over(const ScannedPart *part)
{
    buffer_printf(part->task->messages, "skipped damaged %s %.*s: %s\n", part->noun,
                  BYTES_ARGS(tag_name(part->place->tag)), part->damage);
    return true;
}

void *scan_room_for_each_part(Call *call, size_t size)
{
    const uint32_t count = call->document->root.count;
    void *room = arena_alloc_array(&call->scratch, count, size);
    if (room)
        return memset(room, 0, count * size);
    error_set_memory(call->error);
    return NULL;
}

#include "session/scan.h"

#include "format/region/region.h"
#include "session/call.h"
#include "session/current_tag.h"
#include "session/signals.h"

#include <stdlib.h>

typedef struct {
    Workspace workspace;
    bool has_failed;
    Error error;
} Worker;

typedef struct {
    const Document *document;
    ChunkVisitor *visit;
    void *context;
    Worker *workers;
} Scan;

static bool scan_chunk(void *context, const Task *task)
{
    const Scan *scan = context;
    Worker *worker = &scan->workers[task->worker];
    Place place = place_item(&scan->document->top, (uint32_t)task->index);
    const bool is_sealed = place.tag->type == TAG_SEALED;
    Tag contents;
    Error damage;
    const bool is_read =
        document_peek(scan->document, place.tag, &worker->workspace, &contents, &damage);
    const ScannedChunk chunk = {&place, is_read ? NULL : damage.message,
                                is_read ? worker->workspace.warning : NULL,
                                is_sealed ? worker->workspace.bytes.size : 0, task};

    place.tag = is_read ? &contents : place.tag;
    const bool ok = (is_read || damage.kind != ERROR_MEMORY || FAIL_MEMORY(&worker->error)) &&
                    signals_allow_work(&worker->error) &&
                    scan->visit(&chunk, scan->context, &worker->error);
    worker->has_failed = !ok;
    return ok;
}

bool scan_chunks(Call *call, ChunkVisitor *visit, void *context)
{
    const unsigned jobs = call->session->settings.jobs;
    Scan scan = {call->document, visit, context, calloc(jobs, sizeof(Worker))};

    if (!scan.workers)
        return FAIL_MEMORY(call->error);
    bool ok = parallel_run(&(Parallel){call->document->root.count, jobs, &scan, scan_chunk, NULL,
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

bool scan_pass_over(const ScannedChunk *chunk)
{
    buffer_printf(chunk->task->messages, "skipped damaged chunk %.*s: %s\n",
                  BYTES_ARGS(tag_name(chunk->place->tag)), chunk->damage);
    return true;
}

bool scan_splits_by_chunk(const Call *call, const Place *start, const Path *path)
{
    ChunkPosition position;
    if (!document_is_region(call->document) || start->parent || path->count < 2)
        return false;
    for (size_t i = 0; i < path->count; i++)
        if (path->steps[i].kind == STEP_PARENT)
            return false;
    if (path->steps[0].kind != STEP_ANY_DEPTH)
        return path->steps[0].kind == STEP_ANY_CHILD;
    /* "**" also stands for the root, where a chunk's name or another wildcard would match. */
    const Step *next = &path->steps[1];
    return next->kind == STEP_KEY      ? !chunk_position_parse(next->key, &position)
           : next->kind == STEP_FILTER ? next->filter.count > 0
                                       : next->kind <= STEP_ALL;
}

/* The path as it goes on from a chunk. */
static Path within_chunk(const Path *path)
{
    const size_t taken = path->steps[0].kind == STEP_ANY_CHILD;
    return (Path){path->origin, path->steps + taken, path->count - taken};
}

typedef struct {
    Document *document;
    Path path;
    const MatchVisitor *visitor; /* NULL just to count */
    uint64_t counts[REGION_SLOTS];
} Survey;

typedef struct {
    Survey *survey;
    const Task *task;
} Visit;

static bool visit_match(const Place *place, void *context, Error *error)
{
    const Visit *visit = context;
    const MatchVisitor *visitor = visit->survey->visitor;
    visit->survey->counts[visit->task->index]++;
    return !visitor ||
           visitor->visit(place, visit->task->out, visit->task->worker, visitor->context, error);
}

static bool survey_chunk(const ScannedChunk *chunk, void *context, Error *error)
{
    Visit visit = {context, chunk->task};
    if (chunk->damage)
        return scan_pass_over(chunk);
    return match_walk(&(Walk){visit.survey->document, visit_match, &visit, signals_stop(), true},
                      chunk->place, &visit.survey->path, error);
}

bool scan_match_in_chunks(Call *call, const Path *path, Matches *matches)
{
    Document *document = call->document;
    Survey survey = {document, .path = within_chunk(path)};
    const Walk walk = {document, matches_add, matches, signals_stop(), true};
    bool ok = scan_chunks(call, survey_chunk, &survey);
    matches->arena = &call->scratch;
    for (uint32_t i = 0; ok && i < document->root.count; i++) {
        const Place chunk = place_item(&document->top, i);
        ok = survey.counts[i] == 0 || match_walk(&walk, &chunk, &survey.path, call->error);
    }
    return ok;
}

static bool visit_in_chunks(Call *call, Path path, const MatchVisitor *visitor, uint64_t *count)
{
    Survey survey = {call->document, path, .visitor = visitor};
    const bool ok = scan_chunks(call, survey_chunk, &survey);
    for (size_t i = 0; i < REGION_SLOTS; i++)
        *count += survey.counts[i];
    return ok;
}

static bool visit_gathered(Call *call, const Path *path, const MatchVisitor *visitor,
                           uint64_t *count)
{
    Matches matches = {0};
    bool ok = call_gather(call, path, &matches);

    for (size_t i = 0; ok && i < matches_count(&matches); i++) {
        const Place *place = matches_at(&matches, i);
        if (visitor->wants_chunks && !place->parent && document_is_region(call->document)) {
            ok = visit_in_chunks(call, (Path){0}, visitor, count);
            continue;
        }
        ok = signals_allow_work(call->error) &&
             document_unseal_all(call->document, place, call->error) &&
             visitor->visit(place, call->out, 0, visitor->context, call->error);
        (*count)++;
    }
    matches_free(&matches);
    return ok;
}

bool scan_matches(Call *call, Bytes word, const MatchVisitor *visitor, uint64_t *count)
{
    const Place *start = &call->document->top;
    Path path;
    *count = 0;
    if (!call_path(call, word, &path) ||
        (path.origin != ORIGIN_ROOT && !current_tag_find(call, &start)))
        return false;
    const bool is_each_chunk = document_is_region(call->document) && !start->parent &&
                               path.count == 1 && path.steps[0].kind == STEP_ANY_CHILD;
    if (path.origin != ORIGIN_CURSOR && (is_each_chunk || scan_splits_by_chunk(call, start, &path)))
        return visit_in_chunks(call, within_chunk(&path), visitor, count);
    return visit_gathered(call, &path, visitor, count);
}

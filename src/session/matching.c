#include "session/matching.h"

#include "session/current_tag.h"
#include "session/scan.h"
#include "session/signals.h"

/* Whether the path goes into every part of a container and stays there. */
static bool splits_by_part(const Call *call, const Place *start, const Path *path)
{
    if (!document_is_container(call->document) || start->parent || path->count < 2)
        return false;
    for (size_t i = 0; i < path->count; i++)
        if (path->steps[i].kind == STEP_PARENT)
            return false;
    if (path->steps[0].kind != STEP_ANY_DEPTH)
        return path->steps[0].kind == STEP_ANY_CHILD;
    /* "**" also stands for the root, where a part's name or another wildcard would match. */
    const Step *next = &path->steps[1];
    if (next->kind == STEP_KEY)
        return !tag_child(start->tag, next->key);
    return next->kind == STEP_FILTER ? next->filter.count > 0 : next->kind <= STEP_ALL;
}

/* The path as it goes on from a part. */
static Path within_part(const Path *path)
{
    const size_t taken = path->steps[0].kind == STEP_ANY_CHILD;
    return (Path){path->origin, path->steps + taken, path->count - taken};
}

typedef struct {
    Document *document;
    Path path;
    const MatchVisitor *visitor; /* NULL just to count */
    uint64_t *counts;            /* for each part */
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

static bool survey_part(const ScannedPart *part, void *context, Error *error)
{
    Visit visit = {context, part->task};
    if (part->damage)
        return scan_pass_over(part);
    return match_walk(&(Walk){visit.survey->document, visit_match, &visit, signals_stop(), true},
                      part->place, &visit.survey->path, error);
}

/* For such a path: unseals just the parts that hold matches, and gathers those. */
static bool match_in_parts(Call *call, const Path *path, Matches *matches)
{
    Document *document = call->document;
    Survey survey = {document, within_part(path), NULL,
                     scan_room_for_each_part(call, sizeof(uint64_t))};
    const Walk walk = {document, matches_add, matches, signals_stop(), true};
    bool ok = survey.counts && scan_parts(call, survey_part, &survey);

    matches->arena = &call->scratch;
    for (uint32_t i = 0; ok && i < document->root.count; i++) {
        const Place part = place_item(&document->top, i);
        ok = survey.counts[i] == 0 || match_walk(&walk, &part, &survey.path, call->error);
    }
    return ok;
}

static bool visit_in_parts(Call *call, Path path, const MatchVisitor *visitor, uint64_t *count)
{
    Survey survey = {call->document, path, visitor,
                     scan_room_for_each_part(call, sizeof(uint64_t))};
    const bool ok = survey.counts && scan_parts(call, survey_part, &survey);
    for (uint32_t i = 0; ok && i < call->document->root.count; i++)
        *count += survey.counts[i];
    return ok;
}

static bool walk_from(Call *call, const Place *start, const Path *path, Matches *matches)
{
    matches->arena = &call->scratch;
    return match_walk(&(Walk){call->document, matches_add, matches, signals_stop(), false}, start,
                      path, call->error);
}

static bool match_from_cursor(Call *call, const Path *path, Matches *matches)
{
    const Frontend *frontend = call->session->frontend;
    Matches starts = {.arena = &call->scratch};
    if (call->target.place)
        return walk_from(call, call->target.place, path, matches);
    if (!frontend || !frontend->add_cursor)
        return FAIL(call->error,
                    "@ is the cursor, which only the full screen has; quote a key of that name");
    bool ok = frontend->add_cursor(frontend->context, &starts, call->error);
    for (size_t i = 0; ok && i < matches_count(&starts); i++)
        ok = walk_from(call, matches_at(&starts, i), path, matches);
    matches_free(&starts);
    return ok;
}

bool call_gather(Call *call, const Path *path, Matches *matches)
{
    const Place *start = &call->document->top;
    if (path->origin == ORIGIN_CURSOR)
        return match_from_cursor(call, path, matches);
    if (path->origin == ORIGIN_CURRENT && !current_tag_find(call, &start))
        return false;
    return splits_by_part(call, start, path) ? match_in_parts(call, path, matches)
                                             : walk_from(call, start, path, matches);
}

bool call_match(Call *call, const Path *path, Matches *matches)
{
    if (!call_gather(call, path, matches))
        return false;
    call_note_matches(call, matches_count(matches));
    return true;
}

bool call_edit_matches(Call *call, Bytes word, SiblingAction *act, const void *context)
{
    Matches matches = {0};
    Path path;
    bool ok = call_path(call, word, &path) && call_match(call, &path, &matches);
    matches_order_for_editing(&matches);
    for (size_t first = 0, count = 0; ok && first < matches_count(&matches); first += count) {
        count = matches_count_siblings(&matches, first);
        ok = signals_allow_work(call->error) &&
             act(call, matches_at(&matches, first), count, context);
    }
    matches_free(&matches);
    return ok;
}

bool call_remove_siblings(Call *call, const Place *siblings, size_t count, const void *context)
{
    uint32_t *indices = arena_alloc_array(&call->scratch, count, sizeof *indices);
    (void)context;
    if (!indices)
        return FAIL_MEMORY(call->error);
    if (!siblings->parent)
        return FAIL(call->error, "the root cannot be removed");
    for (size_t i = 0; i < count; i++)
        indices[i] = siblings[i].index;
    return edit_remove(&call->edit, siblings->parent, indices, count, call->error);
}

bool call_match_one(Call *call, Bytes word, const Place **place)
{
    Matches matches = {0};
    Path path;
    const bool ok = call_path(call, word, &path) && call_match(call, &path, &matches) &&
                    (matches_count(&matches) == 1 ||
                     FAIL(call->error, "%s needs one tag, but '%.*s' matches %zu",
                          call->command->name, BYTES_ARGS(word), matches_count(&matches))) &&
                    matches_keep(&matches, 0, place, call->error);
    matches_free(&matches);
    return ok;
}

static bool visit_gathered(Call *call, const Path *path, const MatchVisitor *visitor,
                           uint64_t *count)
{
    Matches matches = {0};
    bool ok = call_gather(call, path, &matches);

    for (size_t i = 0; ok && i < matches_count(&matches); i++) {
        const Place *place = matches_at(&matches, i);
        if (visitor->wants_parts && !place->parent && document_is_container(call->document)) {
            ok = visit_in_parts(call, (Path){0}, visitor, count);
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

bool call_visit_matches(Call *call, Bytes word, const MatchVisitor *visitor, uint64_t *count)
{
    const Place *start = &call->document->top;
    Path path;
    *count = 0;
    if (!call_path(call, word, &path) ||
        (path.origin != ORIGIN_ROOT && !current_tag_find(call, &start)))
        return false;
    const bool is_each_part = document_is_container(call->document) && !start->parent &&
                              path.count == 1 && path.steps[0].kind == STEP_ANY_CHILD;
    if (path.origin != ORIGIN_CURSOR && (is_each_part || splits_by_part(call, start, &path)))
        return visit_in_parts(call, within_part(&path), visitor, count);
    return visit_gathered(call, &path, visitor, count);
}

void call_label_with_cursor(Call *call)
{
    const Bytes word = call->arguments[0];
    const bool has_cursor =
        bytes_at(word, 0) == '@' && (word.size == 1 || is_one_of(word.data[1], ".["));
    Matches matches = {0};
    Buffer label = {0};

    if ((has_cursor || !command_is_general(call->session, call->command)) &&
        call_gather(call, &(Path){.origin = ORIGIN_CURSOR}, &matches) &&
        matches_count(&matches) > 0) {
        const Place *first = matches_at(&matches, 0);
        buffer_append(&label, call->text.data,
                      has_cursor ? (size_t)(word.data - call->text.data) : call->text.size);
        buffer_puts(&label, has_cursor ? "" : " at ");
        const size_t rest = label.size + 1 + (!first->parent && bytes_at(word, 1) == '.');
        place_put_path(&label, first, call->document->text);
        if (matches_count(&matches) > 1)
            buffer_printf(&label, " (and %zu more)", matches_count(&matches) - 1);
        if (has_cursor)
            buffer_put_bytes(&label, text_head(bytes_from(call->text, rest), LONGEST_LABEL));
        call->label.data = arena_copy(&call->scratch, buffer_bytes(&label));
        call->label.size = call->label.data ? label.size : 0;
    }
    buffer_free(&label);
    matches_free(&matches);
}

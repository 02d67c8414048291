#include "session/matching.h"

#include "session/current_tag.h"
#include "session/scan.h"
#include "session/signals.h"

enum { MUCH_MEMORY = 32 << 20 };

static bool climbs(const Path *path)
{
    for (size_t i = 0; i < path->count; i++)
        if (path->steps[i].kind == STEP_PARENT)
            return true;
    return false;
}

/* Whether the path's first step goes into every child of a root or a group, and matches no more. */
static bool enters_each_child(const Tag *holder, const Path *path)
{
    const StepKind first = path->steps[0].kind;
    if (first != STEP_ANY_DEPTH)
        return first == STEP_ANY_CHILD || (first == STEP_ALL && holder->type == TAG_LIST);
    if (path->count < 2)
        return false;
    /* "**" also stands for the holder, where a child's name or another wildcard would match. */
    const Step *next = &path->steps[1];
    if (next->kind == STEP_KEY)
        return !tag_child(holder, next->key);
    if (next->kind == STEP_FILTER)
        return next->filter.count > 0;
    return next->kind <= STEP_ALL && holder->type != TAG_LIST;
}

/* The path as it goes on from a child. */
static Path within_child(const Path *path)
{
    const size_t taken = path->steps[0].kind != STEP_ANY_DEPTH;
    return (Path){path->origin, path->steps + taken, path->count - taken};
}

typedef struct {
    Document *document;
    Path path;
    const MatchVisitor *visitor; /* NULL just to count */
    uint64_t *counts;            /* for each worker with a visitor, and else for each part */
    atomic_size_t matched_size;  /* of the parts that have a count, if they were sealed */
} Survey;

typedef struct {
    Survey *survey;
    const Task *task;
} Visit;

static bool visit_match(const Place *place, void *context, Error *error)
{
    const Visit *visit = context;
    const MatchVisitor *visitor = visit->survey->visitor;
    visit->survey->counts[visitor ? visit->task->worker : visit->task->index]++;
    return !visitor ||
           visitor->visit(place, visit->task->out, visit->task->worker, visitor->context, error);
}

static bool survey_part(const ScannedPart *part, void *context, Error *error)
{
    Survey *survey = context;
    Visit visit = {survey, part->task};

    if (part->damage)
        return scan_pass_over(part);
    const bool ok = match_walk(&(Walk){survey->document, visit_match, &visit, signals_stop(), true},
                               part->place, &survey->path, error);
    if (!survey->visitor && survey->counts[part->task->index] > 0)
        survey->matched_size += (size_t)part->size;
    return ok;
}

/* A path on its way down to the parts. Its matches are gathered, or else visited and counted. */
typedef struct {
    Call *call;
    Matches *matches;
    const MatchVisitor *visitor;
    uint64_t count;
} Descent;

static bool descend(Descent *descent, const Place *place, Path path, bool is_within_pattern);

static bool visit_in_parts(Descent *descent, const Place *holder, Path path)
{
    uint64_t counts[MAX_JOBS] = {0};
    const bool ok =
        scan_parts_of(descent->call, holder, survey_part,
                      &(Survey){descent->call->document, path, descent->visitor, counts});
    for (size_t i = 0; i < MAX_JOBS; i++)
        descent->count += counts[i];
    return ok;
}

/* It unseals just the parts that hold some. */
static bool gather_in_parts(Descent *descent, const Place *holder, Path path)
{
    Call *call = descent->call;
    Survey survey = {call->document, path, NULL,
                     scan_room_for_parts_of(call, holder, sizeof(uint64_t))};
    const Walk walk = {call->document, matches_add, descent->matches, signals_stop(), true};
    bool ok = survey.counts && scan_parts_of(call, holder, survey_part, &survey);

    if (survey.matched_size >= MUCH_MEMORY && call->session->task)
        parallel_wait_for_room(call->session->task);
    for (uint32_t i = 0; ok && i < holder->tag->count; i++) {
        const Place part = place_item(holder, i);
        ok = survey.counts[i] == 0 || match_walk(&walk, &part, &path, call->error);
    }
    return ok;
}

static bool descend_into_each(Descent *descent, const Place *holder, Path path)
{
    if (document_holds_parts(descent->call->document, holder))
        return (descent->visitor ? visit_in_parts : gather_in_parts)(descent, holder, path);
    for (uint32_t i = 0; i < holder->tag->count; i++) {
        const Place group = place_item(holder, i);
        if (!descend(descent, &group, path, true))
            return false;
    }
    return true;
}

/* A group that cannot be listed is passed over, as a damaged part is. */
static bool visit_each_part(Descent *descent, const Place *holder)
{
    Call *call = descent->call;
    if (scan_prepare(call, holder, &(uint32_t){0}))
        return descend_into_each(descent, holder, (Path){0});
    call_blame_place(call, holder);
    if (call->error->kind != ERROR_INVALID)
        return false;
    document_notice(call->document, "skipped %s", call->error->message);
    return true;
}

static bool visit_gathered(Descent *descent, const Matches *matches)
{
    Call *call = descent->call;
    const MatchVisitor *visitor = descent->visitor;
    bool ok = true;

    for (size_t i = 0; ok && i < matches_count(matches); i++) {
        const Place *place = matches_at(matches, i);
        if (visitor->wants_parts && document_is_above_parts(call->document, place)) {
            ok = visit_each_part(descent, place);
            continue;
        }
        ok = signals_allow_work(call->error) &&
             document_unseal_all(call->document, place, call->error) &&
             visitor->visit(place, call->out, 0, visitor->context, call->error);
        descent->count++;
    }
    return ok;
}

/* On one thread, keeping whatever it unseals. */
static bool walk_plainly(Descent *descent, const Place *start, const Path *path,
                         bool is_within_pattern)
{
    Call *call = descent->call;
    Matches own = {.arena = &call->scratch};
    const Walk walk = {call->document, matches_add, descent->visitor ? &own : descent->matches,
                       signals_stop(), is_within_pattern};
    const bool ok = match_walk(&walk, start, path, call->error) &&
                    (!descent->visitor || visit_gathered(descent, &own));
    matches_free(&own);
    return ok;
}

/* Whatever cannot be spread over the parts, damage included, is left to a plain walk. */
static bool descend(Descent *descent, const Place *place, Path path, bool is_within_pattern)
{
    Document *document = descent->call->document;
    Error ignored;

    if (!document_is_above_parts(document, place) || path.count == 0 || climbs(&path) ||
        !document_unseal(document, place->tag, &ignored))
        return walk_plainly(descent, place, &path, is_within_pattern);

    const bool holds_parts = document_holds_parts(document, place);
    const Path rest = within_child(&path);
    const Tag *named = !holds_parts && path.steps[0].kind == STEP_KEY
                           ? tag_child(place->tag, path.steps[0].key)
                           : NULL;
    if (named) {
        const Place group = place_of_child(place, named);
        return descend(descent, &group, rest, is_within_pattern);
    }
    /* Parts that are only gathered need not be read, so damaged ones can be removed too. */
    if (enters_each_child(place->tag, &path) && (rest.count > 0 || descent->visitor))
        return descend_into_each(descent, place, rest);
    return walk_plainly(descent, place, &path, is_within_pattern);
}

static bool walk_from(Call *call, const Place *start, const Path *path, Matches *matches)
{
    matches->arena = &call->scratch;
    return descend(&(Descent){call, .matches = matches}, start, *path, false);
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
    return walk_from(call, start, path, matches);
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

bool call_visit_matches(Call *call, Bytes word, const MatchVisitor *visitor, uint64_t *count)
{
    Descent descent = {call, .visitor = visitor};
    const Place *start = &call->document->top;
    Matches matches = {0};
    Path path;

    *count = 0;
    if (!call_path(call, word, &path) ||
        (path.origin != ORIGIN_ROOT && !current_tag_find(call, &start)))
        return false;
    const bool ok = path.origin == ORIGIN_CURSOR
                        ? call_gather(call, &path, &matches) && visit_gathered(&descent, &matches)
                        : descend(&descent, start, path, false);
    matches_free(&matches);
    *count = descent.count;
    return ok;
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

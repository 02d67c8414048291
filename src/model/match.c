#include "model/match.h"

#include "base/nearest.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const Walk *walk;
    const Step *end;
    bool is_plain;
    const Step *first_pattern; /* the steps before it are plain */
    Error *error;
} Walker;

static bool follow(const Walker *walker, const Place *place, const Step *step);

static bool blame(const Walker *walker, const Place *place)
{
    return place_blame(place, walker->walk->document->text, walker->error);
}

static Nearest nearest_key(const Tag *tag, Bytes key)
{
    Nearest nearest = {.typed = key};
    for (uint32_t i = 0; tag->type == TAG_COMPOUND && i < tag->count; i++)
        nearest_offer(&nearest, tag_name(tag_item(tag, i)));
    return nearest;
}

static bool report_missing_key(const Walker *walker, const Place *place, Bytes key)
{
    const Document *document = walker->walk->document;
    const Tag tag = place_value(place);
    const Nearest nearest = nearest_key(&tag, key);
    const DocumentRules *rules = document->rules;
    const char *explanation =
        rules->explain_missing_key ? rules->explain_missing_key(place, key) : NULL;
    Buffer text = {0};

    buffer_puts(&text, "no key ");
    place_put_key(&text, key, document->text);
    if (explanation) {
        buffer_printf(&text, "; %s", explanation);
    } else if (tag.type != TAG_COMPOUND) {
        buffer_printf(&text, " in this %s", type_name(tag.type));
    } else if (nearest.best.size > 0) {
        buffer_puts(&text, nearest_is_close(&nearest) ? "; did you mean " : "; the nearest is ");
        place_put_key(&text, nearest.best, document->text);
        buffer_puts(&text, nearest_is_close(&nearest) ? "?" : "");
    }
    error_set(walker->error, ERROR_MISSING, "%s", buffer_string(&text));
    buffer_free(&text);
    return blame(walker, place);
}

/* A pattern may match nothing, but a slip of the fingers on the way to it is worth a word. */
static void mention_slip(const Walker *walker, const Place *place, Bytes key)
{
    enum { SHORTEST_WORD = 4, MOST_SLIPS = 2 };
    const Tag tag = place_value(place);
    const Nearest nearest = nearest_key(&tag, key);
    if (key.size < SHORTEST_WORD || !nearest_is_close(&nearest) || nearest.distance > MOST_SLIPS)
        return;
    report_missing_key(walker, place, key);
    document_notice(walker->walk->document, "%s", walker->error->message);
}

static bool follow_key(const Walker *walker, const Place *place, const Step *step)
{
    const Tag *found = place->tag ? tag_child(place->tag, step->key) : NULL;
    if (!found && !walker->is_plain && step < walker->first_pattern)
        mention_slip(walker, place, step->key);
    if (!found)
        return !walker->is_plain || report_missing_key(walker, place, step->key);
    const Place child = place_of_child(place, found);
    return follow(walker, &child, step + 1);
}

static bool follow_index(const Walker *walker, const Place *place, const Step *step)
{
    const Tag tag = place_value(place);
    const int64_t index = step->index < 0 ? step->index + tag.count : step->index;

    if (place->tag && tag_is_sequence(&tag) && index >= 0 && index < tag.count) {
        const Place child = place_child(place, (uint32_t)index);
        return follow(walker, &child, step + 1);
    }
    if (!walker->is_plain)
        return true;
    if (tag_is_sequence(&tag))
        error_set(walker->error, ERROR_MISSING, "no item [%" PRId64 "] among %u", step->index,
                  tag.count);
    else
        error_set(walker->error, ERROR_MISSING, "this %s is not a list or an array",
                  type_name(tag.type));
    return blame(walker, place);
}

static bool follow_children(const Walker *walker, const Place *place, const Step *step)
{
    const atomic_bool *stop = walker->walk->stop;
    for (uint32_t i = 0; i < place->tag->count; i++) {
        const Place child = place_child(place, i);
        if (stop && atomic_load_explicit(stop, memory_order_relaxed))
            return FAIL_AS(walker->error, ERROR_STOPPED, "stopped");
        if (!follow(walker, &child, step))
            return false;
    }
    return true;
}

static bool pass_over_damage(const Walker *walker, const Place *place)
{
    blame(walker, place);
    if (walker->is_plain || walker->error->kind != ERROR_INVALID)
        return false;
    Document *document = walker->walk->document;
    document_notice(document, "skipped %s %s %s", part_trouble(walker->error->message),
                    document->rules->part_noun, walker->error->message);
    return true;
}

/* A compound is matched as it is stored, and a plain value as a mixed list means it. */
static bool passes_filter(const Walker *walker, const Place *place, const Tag *filter)
{
    const Tag value = filter->type == TAG_COMPOUND ? place_value(place) : place_meaning(place);
    return path_filter_matches(filter, &value, document_dialect(walker->walk->document));
}

static bool follow(const Walker *walker, const Place *place, const Step *step)
{
    const Walk *walk = walker->walk;
    const Tag *tag = place->tag;

    if (step == walker->end)
        return walk->visit(place, walk->context, walker->error);
    if (step->kind == STEP_PARENT)
        return follow(walker, place->parent ? place->parent : place, step + 1);
    if (tag && tag->type == TAG_SEALED &&
        !document_unseal(walk->document, place->tag, walker->error))
        return pass_over_damage(walker, place);

    switch (step->kind) {
    case STEP_KEY:
        return follow_key(walker, place, step);
    case STEP_INDEX:
        return follow_index(walker, place, step);
    case STEP_FILTER:
        return !passes_filter(walker, place, &step->filter) || follow(walker, place, step + 1);
    case STEP_ALL:
        return !tag || !tag_is_sequence(tag) || follow_children(walker, place, step + 1);
    case STEP_ANY_CHILD:
        return !tag || tag_kind(tag) < KIND_ARRAY || follow_children(walker, place, step + 1);
    default:
        if (step + 1 != walker->end && step[1].kind == STEP_ANY_DEPTH)
            return follow(walker, place, step + 1);
        return follow(walker, place, step + 1) &&
               (!tag || !tag_has_items(tag) || follow_children(walker, place, step));
    }
}

bool match_walk(const Walk *walk, const Place *start, const Path *path, Error *error)
{
    if (path->count == 0)
        return walk->visit(start, walk->context, error);
    const size_t plain = walk->is_within_pattern ? 0 : path_count_plain_steps(path);
    const Walker walker = {walk, path->steps + path->count, plain == path->count,
                           path->steps + plain, error};
    return follow(&walker, start, path->steps);
}

/* Copies `place` and its ancestors, sharing those that the last match had too. */
static const Place *keep(Matches *matches, const Place *place)
{
    const size_t known = BUFFER_COUNT(&matches->chain, const Place *);
    if (place->depth < known &&
        BUFFER_ITEMS(&matches->chain, const Place *)[place->depth]->tag == place->tag)
        return BUFFER_ITEMS(&matches->chain, const Place *)[place->depth];
    Place *kept = arena_alloc(matches->arena, sizeof *kept);
    if (!kept)
        return NULL;
    *kept = *place;
    if (place->parent) {
        kept->parent = keep(matches, place->parent);
        if (!kept->parent)
            return NULL;
    }
    matches->chain.size = place->depth * sizeof(const Place *);
    buffer_append(&matches->chain, &kept, sizeof(const Place *));
    return matches->chain.failed ? NULL : kept;
}

bool matches_add(const Place *place, void *context, Error *error)
{
    Matches *matches = context;
    Place match = *place;
    if (place->parent) {
        match.parent = keep(matches, place->parent);
        if (!match.parent)
            return FAIL_MEMORY(error);
    }
    BUFFER_PUSH(&matches->places, match);
    return buffer_ok(&matches->places, error);
}

bool matches_keep(const Matches *matches, size_t index, const Place **kept, Error *error)
{
    *kept = arena_copy(matches->arena,
                       (Bytes){(const uint8_t *)matches_at(matches, index), sizeof(Place)});
    return *kept || FAIL_MEMORY(error);
}

/* Document order, for places of one depth. */
static int compare_positions(const Place *a, const Place *b)
{
    if (!a->parent)
        return 0;
    const int order =
        a->parent->tag == b->parent->tag ? 0 : compare_positions(a->parent, b->parent);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static int compare_for_editing(const void *left, const void *right)
{
    const Place *a = left;
    const Place *b = right;
    return a->depth != b->depth ? (a->depth < b->depth ? 1 : -1) : compare_positions(a, b);
}

void matches_order_for_editing(Matches *matches)
{
    Place *places = BUFFER_ITEMS(&matches->places, Place);
    const size_t count = matches_count(matches);
    size_t kept = 1;

    while (kept < count && compare_for_editing(&places[kept - 1], &places[kept]) < 0)
        kept++;
    if (kept >= count)
        return;
    qsort(places, count, sizeof *places, compare_for_editing);
    kept = 1;
    for (size_t i = 1; i < count; i++)
        if (compare_for_editing(&places[kept - 1], &places[i]) != 0)
            places[kept++] = places[i];
    matches->places.size = kept * sizeof *places;
}

size_t matches_count_siblings(const Matches *matches, size_t first)
{
    const Place *parent = matches_at(matches, first)->parent;
    size_t end = first + 1;
    while (parent && end < matches_count(matches) && matches_at(matches, end)->parent &&
           matches_at(matches, end)->parent->tag == parent->tag)
        end++;
    return end - first;
}

void matches_free(Matches *matches)
{
    buffer_free(&matches->places);
    buffer_free(&matches->chain);
}

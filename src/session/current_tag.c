#include "session/current_tag.h"

#include "model/lazy.h"
#include "model/match.h"

/* Follows the session's path as far as it leads. */
static bool resolve(Call *call, const Place **place, bool *is_whole)
{
    Matches found = {.arena = &call->scratch};
    const Walk walk = {call->document, matches_add, &found, NULL, false};
    Path path;
    bool ok = path_parse(&call->scratch, buffer_bytes(&call->session->current_tag),
                         document_dialect(call->document), &path, call->error);

    *is_whole = true;
    while (ok && !match_walk(&walk, &call->document->top, &path, call->error)) {
        ok = call->error->kind != ERROR_MEMORY && path.count-- > 0;
        *is_whole = false;
    }
    ok = ok && matches_keep(&found, 0, place, call->error);
    matches_free(&found);
    return ok;
}

bool current_tag_set(Call *call, const Place *place)
{
    Session *session = call->session;
    Buffer path = {0};
    if (place->parent)
        place_put_path(&path, place, call->document->text);
    if (!buffer_ok(&path, call->error)) {
        buffer_free(&path);
        return false;
    }
    buffer_free(&session->current_tag);
    session->current_tag = path;
    session->has_lost_current_tag = false;
    return true;
}

/* A person is told, and carries on from `nearest`; a script must not carry on in the wrong tag. */
static bool lose(Call *call, const Place *nearest)
{
    Session *session = call->session;
    session->has_lost_current_tag = true;
    if (!session->frontend)
        return true;
    if (!current_tag_set(call, nearest))
        return false;
    session_chat(session, "the current tag is gone; paths now start at /%s",
                 buffer_string(&session->current_tag));
    return true;
}

bool current_tag_find(Call *call, const Place **place)
{
    Session *session = call->session;
    bool is_whole = true;
    *place = &call->document->top;
    if (session->current_tag.size == 0)
        return true;
    if (!resolve(call, place, &is_whole) || ((!is_whole || session->has_lost_current_tag) &&
                                             !lose(call, is_whole ? &call->document->top : *place)))
        return false;
    return !session->has_lost_current_tag ||
           FAIL(call->error, "the current tag, /%s, is gone; cd to a path that starts with /",
                buffer_string(&session->current_tag));
}

static const void *contents_of(const Tag *tag)
{
    if (!tag || tag_kind(tag) < KIND_ARRAY || tag->count == 0)
        return NULL;
    return tag_has_items(tag) ? (const void *)tag_items(tag) : tag->data;
}

static Surroundings surroundings_of(const Place *place)
{
    const Tag *list = place->parent->tag;
    if (list->type != TAG_LIST)
        return (Surroundings){0};
    return (Surroundings){
        list->count, contents_of(place->tag),
        place->index > 0 ? contents_of(tag_item(list, place->index - 1)) : NULL,
        place->index + 1 < list->count ? contents_of(tag_item(list, place->index + 1)) : NULL};
}

Bookmark current_tag_mark(Call *call)
{
    const Session *session = call->session;
    const Place *place = NULL;
    bool is_whole = false;
    if (!call->document || session->current_tag.size == 0 || session->has_lost_current_tag ||
        !resolve(call, &place, &is_whole) || !is_whole)
        return (Bookmark){0};
    Surroundings *steps = arena_alloc_array(&call->scratch, place->depth, sizeof *steps);
    for (const Place *step = place; steps && step->parent; step = step->parent)
        steps[step->depth - 1] = surroundings_of(step);
    return (Bookmark){steps ? call->document : NULL, history_revision(&call->document->history),
                      session->moment, contents_of(place->tag), steps};
}

/* No two tags share their contents, and those stay where they are when a tag moves. */
static bool enter_holder(Call *call, const Place *place, const void *contents)
{
    if (tag_is_unbuilt(place->tag, &(Unbuilt){0})) /* the current tag has been entered */
        return false;
    if (place->parent && contents_of(place->tag) == contents)
        return current_tag_set(call, place);
    for (uint32_t i = 0; tag_has_items(place->tag) && i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        if (enter_holder(call, &child, contents))
            return true;
    }
    return false;
}

/* The outermost list on the way in which the index may now mean another item. */
static const Place *find_shifted_list(const Place *place, const Bookmark *mark)
{
    const Place *shifted = NULL;
    for (; place->parent; place = place->parent) {
        const Surroundings then = mark->steps[place->depth - 1];
        const Surroundings now = surroundings_of(place);
        const bool is_itself = now.own && now.own == then.own;
        if (!is_itself &&
            (now.count != then.count || now.before != then.before || now.after != then.after))
            shifted = place->parent;
    }
    return shifted;
}

void current_tag_follow(Call *call, const Bookmark *mark)
{
    const Session *session = call->session;
    /* Commands that this one ran have each followed it already. */
    if (!mark->document || !session->file || session->file->document != mark->document ||
        session->moment != mark->moment ||
        history_revision(&mark->document->history) == mark->revision)
        return;
    Error ignored;
    Error *error = call->error;
    const Place *place = NULL;
    bool is_whole = false;
    call->error = &ignored;
    if (resolve(call, &place, &is_whole)) {
        const bool is_found =
            mark->contents && ((is_whole && contents_of(place->tag) == mark->contents) ||
                               enter_holder(call, &call->document->top, mark->contents));
        const Place *shifted = find_shifted_list(place, mark);
        if (!is_found && (!is_whole || shifted))
            lose(call, shifted ? shifted : place);
    }
    call->error = error;
}

#include "tui/tree/tree_search.h"

#include "model/search.h"
#include "tui/widget/prompt.h"

/* Near the root, a quick pass rules out whole branches; deeper, it would only be repeated. */
enum { QUICK_CHECK_DEPTH = 4 };

typedef struct {
    Tui *tui;
    Bytes text;
    Search search;
    bool has_search;
    Workspace workspace;
    int direction;
    Buffer found; /* the hit's indices */
} Hunt;

static void end_hunt(Hunt *hunt)
{
    if (hunt->has_search)
        search_free(&hunt->search);
    workspace_free(&hunt->workspace);
    buffer_free(&hunt->found);
}

static bool start_hunt(Hunt *hunt, Error *error)
{
    hunt->has_search =
        search_init(&hunt->search, &(Query){.text = hunt->text}, (Dialect){0}, error);
    return hunt->has_search;
}

static bool is_hit(Search *search, const Row *row)
{
    if (row->entry)
        return row->parent && search_matches_text(search, tag_name(row->entry), TEXT_UTF8);
    search->dialect = document_dialect(row->file->document);
    return row_is_shown(row) && search_matches(search, row->place.tag);
}

bool tree_is_hit(Tui *tui, const Row *row)
{
    Hunt hunt = {tui, .text = buffer_bytes(&tui->query)};
    Error ignored;
    const bool is_found = tui->shows_hits && hunt.text.size > 0 && start_hunt(&hunt, &ignored) &&
                          is_hit(&hunt.search, row);
    end_hunt(&hunt);
    return is_found;
}

static bool holds_hit(Search *search, const Tag *tag)
{
    if (search_rules_out(search, tag))
        return false;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++)
        if (search_matches(search, tag_item(tag, i)) || holds_hit(search, tag_item(tag, i)))
            return true;
    return false;
}

/* Whether it is worth going in. A chunk is kept in memory only if it has a hit. */
static bool enters(Hunt *hunt, const Row *row)
{
    Tag contents;
    Error ignored;
    if (!row->file || (row->place.tag->type != TAG_SEALED && row->place.depth > QUICK_CHECK_DEPTH))
        return tag_has_items(row->place.tag) && !search_rules_out(&hunt->search, row->place.tag);
    Document *document = row->file->document;
    hunt->search.dialect = document_dialect(document);
    if (document->rules->has_groups && document_is_above_parts(document, &row->place))
        return document_unseal(document, row->place.tag, &ignored);
    return document_peek(document, row->place.tag, &hunt->workspace, &contents, &ignored) &&
           holds_hit(&hunt->search, &contents) &&
           document_unseal(document, row->place.tag, &ignored);
}

static bool take_if_hit(Hunt *hunt, const Row *row)
{
    if (!is_hit(&hunt->search, row))
        return false;
    row_store(row, &hunt->found);
    return true;
}

static bool hunt_in(Hunt *hunt, const Row *row);

static bool hunt_among_children(Hunt *hunt, const Row *parent, int64_t index)
{
    for (; index >= 0 && index < parent->place.tag->count; index += hunt->direction) {
        const Row child = row_child(hunt->tui, parent, (uint32_t)index);
        if (hunt_in(hunt, &child))
            return true;
    }
    return false;
}

static bool hunt_below(Hunt *hunt, const Row *row)
{
    return enters(hunt, row) &&
           hunt_among_children(hunt, row,
                               hunt->direction > 0 ? 0 : (int64_t)row->place.tag->count - 1);
}

static bool hunt_in(Hunt *hunt, const Row *row)
{
    return hunt->direction > 0 ? take_if_hit(hunt, row) || hunt_below(hunt, row)
                               : hunt_below(hunt, row) || take_if_hit(hunt, row);
}

/* Goes on from `start` in the file's order, and then round from the other end. */
static bool hunt_from(Hunt *hunt, const Row *start)
{
    if (hunt->direction > 0 && hunt_below(hunt, start))
        return true;
    const Row *row = start;
    for (; row->parent; row = row->parent)
        if (hunt_among_children(hunt, row->parent, (int64_t)row->index + hunt->direction) ||
            (hunt->direction < 0 && take_if_hit(hunt, row->parent)))
            return true;
    return hunt_in(hunt, row);
}

static bool explain_miss(const Tui *tui, Bytes text, Error *error)
{
    return FAIL(error, "nothing here has '%.*s'%s", BYTES_ARGS(text),
                tui->tab->listing ? "; ':find' also reads the files that are not open" : "");
}

static bool go_to_hit(Tui *tui, Bytes text, const Row *start, int direction, Error *error)
{
    Hunt hunt = {tui, text, .direction = direction};
    const bool ok =
        start_hunt(&hunt, error) && (hunt_from(&hunt, start) || explain_miss(tui, text, error));
    if (ok)
        row_jump(tui, row_follow(tui, row_root(tui), row_trail(&hunt.found)));
    end_hunt(&hunt);
    return ok;
}

void tree_stay_on_hits(Tui *tui, const Row *row)
{
    Error ignored;
    if (!go_to_hit(tui, buffer_bytes(&tui->query), row, 1, &ignored))
        row_jump(tui, row->place.tag->is_hidden ? row->parent : row);
}

typedef struct {
    Buffer origin;
    Buffer unfolded; /* of Tag *: what was unfolded only to show a hit on the way */
} Typing;

static void take_back_folds(Typing *typing)
{
    for (size_t i = 0; i < BUFFER_COUNT(&typing->unfolded, Tag *); i++)
        BUFFER_ITEMS(&typing->unfolded, Tag *)[i]->is_unfolded = false;
    buffer_clear(&typing->unfolded);
}

static bool search_as_typed(Tui *tui, Bytes text, void *context, Error *error)
{
    Typing *typing = context;
    Hunt hunt = {tui, text, .direction = 1};
    const Row *origin = row_follow(tui, row_root(tui), row_trail(&typing->origin));

    take_back_folds(typing);
    buffer_clear(&tui->query);
    buffer_put_bytes(&tui->query, text);
    buffer_clear(&tui->message);
    const bool ok = text.size == 0 || (start_hunt(&hunt, error) &&
                                       (take_if_hit(&hunt, origin) || hunt_from(&hunt, origin) ||
                                        explain_miss(tui, text, error)));
    const Row *row =
        ok && text.size > 0 ? row_follow(tui, row_root(tui), row_trail(&hunt.found)) : origin;
    for (const Row *parent = row->parent; parent; parent = parent->parent)
        if (!parent->place.tag->is_unfolded)
            buffer_append(&typing->unfolded, &parent->place.tag, sizeof(Tag *));
    row_jump(tui, row);
    end_hunt(&hunt);
    return ok;
}

static void follow_typing(Tui *tui, Bytes text, void *typing)
{
    Error error;
    if (!search_as_typed(tui, text, typing, &error))
        screen_tell(tui, STYLE_ERROR, error.message);
}

bool tree_search(Tui *tui, Call *call)
{
    static const char *const directions[] = {"next", "previous", NULL};
    int goes_back = 0;

    tui->shows_hits = true;
    if (call->count > 0)
        return call_choice(call, call->arguments[0], directions, &goes_back) &&
               (tui->query.size > 0 || FAIL(call->error, "nothing has been searched for yet")) &&
               go_to_hit(tui, buffer_bytes(&tui->query), row_cursor(tui), goes_back ? -1 : 1,
                         call->error);
    Typing typing = {0};
    row_store(row_cursor(tui), &typing.origin);
    if (!prompt_run(tui, (Prompt){"/", .accept = search_as_typed, .change = follow_typing,
                                  .context = &typing}))
        follow_typing(tui, (Bytes){0}, &typing);
    buffer_free(&typing.origin);
    buffer_free(&typing.unfolded);
    return true;
}

static void show_all_below(Tag *tag)
{
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++) {
        tag_item(tag, i)->is_hidden = false;
        show_all_below(tag_item(tag, i));
    }
}

/* Hides the children that neither are hits nor hold one, and says whether any is left. */
static bool hide_misses(Hunt *hunt, const Row *row)
{
    Tag *tag = row->place.tag;
    bool has_hit = false;

    if (tag->type == TAG_SEALED && !enters(hunt, row))
        return false;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++) {
        const Row child = row_child(hunt->tui, row, i);
        const bool is_itself = is_hit(&hunt->search, &child);
        const bool holds = hide_misses(hunt, &child);
        if (is_itself) /* all of a hit can be looked into */
            show_all_below(child.place.tag);
        tag_item(tag, i)->is_hidden = !is_itself && !holds;
        has_hit |= is_itself || holds;
    }
    tag->is_unfolded |= has_hit;
    return has_hit;
}

static bool apply_filter(Tui *tui, Bytes text, void *context, Error *error)
{
    Hunt hunt = {tui, text, .direction = 1};
    (void)context;
    buffer_clear(&tui->query);
    buffer_put_bytes(&tui->query, text);
    const bool ok =
        text.size == 0 || (start_hunt(&hunt, error) &&
                           (hide_misses(&hunt, row_root(tui)) || explain_miss(tui, text, error)) &&
                           go_to_hit(tui, text, row_root(tui), 1, error));
    tui->tab->tree.is_filtered = tui->shows_hits = ok && text.size > 0;
    end_hunt(&hunt);
    return ok;
}

bool tree_filter(Call *call)
{
    Tui *tui = tui_of(call);
    Bytes text;
    if (call->count > 0)
        return call_text(call, call->arguments[0], &text) &&
               apply_filter(tui, text, NULL, call->error);
    prompt_run(tui, (Prompt){"Show only: ", .accept = apply_filter});
    return true;
}

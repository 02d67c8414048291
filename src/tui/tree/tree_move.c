#include "tui/tree/tree_move.h"

#include "tui/tree/tree_cursor.h"
#include "tui/tree/tree_search.h"
#include "tui/widget/prompt.h"

static bool go_to_typed_path(Tui *tui, Bytes text, void *context, Error *error)
{
    (void)context;
    return row_go_to_path(tui, bytes_trim(text), error);
}

bool tree_jump(Tui *tui, Call *call)
{
    const Bytes word = call->arguments[0];
    const Row *row = row_cursor(tui);

    if (call->count == 0) {
        prompt_run(tui, (Prompt){"Go to: ", .completed_as = "cd ", .accept = go_to_typed_path});
    } else if (bytes_are(word, "parent")) {
        row_move(tui, row->parent && row_is_shown(row->parent) ? row->parent : row, 0);
    } else if (bytes_are(word, "next") || bytes_are(word, "previous")) {
        const Row *sibling = row_sibling(tui, row, bytes_are(word, "next") ? 1 : -1);
        row_move(tui, sibling ? sibling : row, tui->body.height / 2);
    } else {
        return row_go_to_path(tui, word, call->error);
    }
    return true;
}

bool tree_cancel(Tui *tui, Call *call)
{
    (void)call;
    if (tui->tab->tree.marks == 0)
        tui->tab->tree.is_filtered = false;
    tui->shows_hits = false;
    row_clear_marks(tui);
    return true;
}

/* Chunks and files that have not been read stay as they are. */
static void unfold_levels(const Tui *tui, const Row *row, int64_t levels)
{
    Tag *tag = row->place.tag;
    if (!tag_has_items(tag) || (levels <= 0 && !tag->is_unfolded && row->parent))
        return;
    tag->is_unfolded = levels > 0;
    for (uint32_t i = 0; i < tag->count; i++) {
        if (row->file && !tag_has_items(tag_item(tag, i)))
            continue;
        const Row child = row_child(tui, row, i);
        unfold_levels(tui, &child, levels - 1);
    }
}

static bool run_unfold(Call *call)
{
    Tui *tui = tui_of(call);
    const Row *row = row_cursor(tui);
    int64_t levels = INT32_MAX;
    if (!tree_is_needed(call) ||
        (call->count > 0 ? !call_integer(call, call->arguments[0], 0, INT32_MAX, &levels)
                         : !row_load(tui, &row, call->error)))
        return false;
    unfold_levels(tui, call->count > 0 ? row_of_file(row) : row, levels + 1);
    for (const Row *ancestor = row->parent; ancestor; ancestor = ancestor->parent)
        row = row_is_unfolded(ancestor) ? row : ancestor;
    row_move(tui, row, tui->tab->tree.cursor_y);
    return true;
}

static bool run_fold(Call *call)
{
    Tui *tui = tui_of(call);
    const Row *row = row_cursor(tui);
    if (!tree_is_needed(call))
        return false;
    if (!row_is_unfolded(row) && row->parent && row_is_shown(row->parent))
        row = row->parent;
    unfold_levels(tui, row, 0);
    row_move(tui, row, 0);
    return true;
}

static bool run_mark(Call *call)
{
    Tui *tui = tui_of(call);
    TreeState *tree = &tui->tab->tree;
    const Row *row = NULL;

    if (!tree_cursor_tag(call, &row))
        return false;
    if (tree->marks == 0) {
        tree->marks = 1; /* undo may have brought back tags with old marks */
        row_clear_marks(tui);
    }
    row->place.tag->is_marked = !row->place.tag->is_marked;
    tree->marks = row->place.tag->is_marked ? tree->marks + 1 : tree->marks - 1;
    const Row *next = row_sibling(tui, row, 1);
    row_move(tui, next ? next : row, tui->body.height);
    return true;
}

static void start_new_order(Tui *tui)
{
    TreeState *tree = &tui->tab->tree;
    tree->order_count = 0;
    tree->top.size = 0;
    tree->wanted_y = tui->body.height / 2;
}

bool tree_toggle_sizes(Tui *tui, Call *call)
{
    (void)call;
    tui->tab->tree.shows_sizes = !tui->tab->tree.shows_sizes;
    start_new_order(tui);
    return true;
}

static bool run_sorted(Call *call)
{
    TreeState *tree = &tui_of(call)->tab->tree;
    tree->is_sorted = !tree->is_sorted || tree->shows_sizes;
    tree->shows_sizes = false;
    start_new_order(tui_of(call));
    return true;
}

static bool run_filter(Call *call)
{
    return tree_is_needed(call) && tree_filter(call);
}

const Command tree_commands[] = {
    {"unfold", "[LEVELS]", "unfold all below the cursor, or the file that many levels",
     USES_SESSION, run_unfold},
    {"fold", "", "fold all below the cursor", USES_SESSION, run_fold},
    {"mark", "", "mark or unmark a tag; @ then means all marked tags", USES_SESSION, run_mark},
    {"filter", "[TEXT]", "show only the tags with that text", USES_SESSION, run_filter},
    {"sorted", "", "show keys sorted, or in the file's order", USES_SESSION, run_sorted},
    {0},
};

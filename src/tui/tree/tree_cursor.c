#include "tui/tree/tree_cursor.h"

bool tree_is_needed(Call *call)
{
    return view_is_tree(tui_of(call)) ||
           FAIL(call->error, "%s is for the tree", call->command->name);
}

bool tree_cursor_tag(Call *call, const Row **row)
{
    *row = row_cursor(tui_of(call));
    return tree_is_needed(call) && ((*row)->file || FAIL(call->error, "go into a file first"));
}

bool tree_toggle_fold(Tui *tui, Error *error)
{
    const Row *row = row_cursor(tui);
    const bool was_unfolded = row_is_unfolded(row);
    const bool ok = row_load(tui, &row, error);
    if (!ok && row->place.tag->type == TAG_SEALED)
        row->place.tag->is_damaged = error->kind == ERROR_INVALID;
    if (ok)
        row_set_unfolded(row, !was_unfolded);
    if (ok && row->file)
        session_say_notices(tui->session, NULL, row->file->document);
    return ok;
}

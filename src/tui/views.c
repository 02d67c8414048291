#include "tui/views.h"

extern const View tree_view, grid_view, roll_view, picture_view, array_view, world_view,
    world_map_view, schematic_map_view;

/*
 * The tree first. Tab goes through the others in this order, and Enter opens the first that fits.
 */
const View *const all_views[] = {
    &tree_view,  &grid_view,      &roll_view,          &picture_view, &array_view,
    &world_view, &world_map_view, &schematic_map_view, NULL,
};
_Static_assert(COUNT_OF(all_views) <= MOST_VIEWS, "a tab must have room for each one's state");

extern const Command screen_commands[], save_key_commands[], setting_commands[], tree_commands[],
    tree_edit_commands[], clipboard_commands[], table_commands[], map_commands[], song_commands[],
    song_form_commands[], song_selection_commands[], song_export_commands[], song_import_commands[],
    world_view_commands[];

const Command *const screen_families[] = {
    screen_commands,
    save_key_commands,
    setting_commands,
    tree_commands,
    tree_edit_commands,
    clipboard_commands,
    table_commands,
    map_commands,
    song_commands,
    song_form_commands,
    song_selection_commands,
    song_export_commands,
    song_import_commands,
    world_view_commands,
    NULL,
};

#include "command/families.h"

extern const Command browse_commands[], change_commands[], move_commands[], search_commands[],
    history_commands[], saving_commands[], restore_commands[], revert_commands[], export_commands[],
    import_commands[], info_commands[], place_commands[], chunk_area_commands[], player_commands[],
    block_count_commands[], block_edit_commands[], du_commands[], note_commands[], tick_commands[],
    play_commands[], help_commands[];

const Command *const command_families[] = {
    browse_commands,     du_commands,
    change_commands,     move_commands,
    search_commands,     history_commands,
    saving_commands,     restore_commands,
    revert_commands,     export_commands,
    import_commands,     info_commands,
    place_commands,      chunk_area_commands,
    player_commands,     block_count_commands,
    block_edit_commands, note_commands,
    tick_commands,       play_commands,
    help_commands,       NULL,
};

#include "format/in_game/game_name.h"

#include <stdio.h>

GameName game_name_from(Bytes text, const char *fallback)
{
    GameName name = {""};
    size_t size = 0;
    bool has_gap = false;

    for (size_t i = 0; i < text.size && size < LONGEST_GAME_NAME; i++) {
        const int c = to_lower(text.data[i]);
        const bool is_kept = is_letter(c) || is_digit(c) || (c == '-' && size > 0 && !has_gap);
        if (is_kept && has_gap && size > 0)
            name.text[size++] = '_';
        if (is_kept)
            name.text[size++] = (char)c;
        has_gap = !is_kept;
    }
    if (size == 0 || strcmp(name.text, "minecraft") == 0)
        snprintf(name.text, sizeof name.text, "%s", fallback);
    return name;
}

bool game_name_is_sound(Bytes text)
{
    text = bytes_from(text, bytes_start_with(text, "minecraft:") ? strlen("minecraft:") : 0);
    for (size_t i = 0; i < text.size; i++)
        if (!is_one_of(text.data[i], "abcdefghijklmnopqrstuvwxyz0123456789_."))
            return false;
    return text.size <= (size_t)2 * LONGEST_GAME_NAME &&
           !bytes_fit_any_pattern(text, bytes_of("*.ogg *.wav")) &&
           bytes_fit_any_pattern(
               text, bytes_of("ambient.* block.* enchant.* entity.* event.* item.* music.* "
                              "music_disc.* particle.* ui.* weather.*"));
}

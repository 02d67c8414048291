#include "session/sound_bank.h"

#include <stdlib.h>

void sound_bank_close_sources(SoundBank *bank)
{
    for (size_t i = 0; i < sound_bank_count(bank); i++)
        sound_source_close(sound_bank_source(bank, i));
    buffer_free(&bank->sources);
}

void sound_bank_free(SoundBank *bank)
{
    if (!bank)
        return;
    for (KnownSound *known = bank->newest; known; known = known->older)
        buffer_free(&known->sample.data);
    sound_bank_close_sources(bank);
    arena_free(&bank->arena);
    free(bank);
}

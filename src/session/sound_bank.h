/* What a session keeps of its sounds: where they come from, and the samples read so far. */
#ifndef NBEDIT_SESSION_SOUND_BANK_H
#define NBEDIT_SESSION_SOUND_BANK_H

#include "audio/sample.h"
#include "store/sounds/sound_source.h"

/* A file that has been looked for. It never moves, as the player points at its sample. */
typedef struct KnownSound KnownSound;
struct KnownSound {
    KnownSound *older;
    Bytes key;
    Sample sample; /* without frames if there is none */
};

typedef struct SoundBank {
    Buffer sources;        /* of SoundSource, the first choice first */
    bool is_silent_choice; /* "none" */
    Arena arena;
    KnownSound *newest;
    const KnownSound *outdated; /* the newest that was found before the last choice */
} SoundBank;

static inline size_t sound_bank_count(const SoundBank *bank)
{
    return BUFFER_COUNT(&bank->sources, SoundSource);
}

static inline SoundSource *sound_bank_source(const SoundBank *bank, size_t index)
{
    return &BUFFER_ITEMS(&bank->sources, SoundSource)[index];
}

void sound_bank_close_sources(SoundBank *bank);

/* After the player, which may be using its samples. Takes NULL too. */
void sound_bank_free(SoundBank *bank);

#endif

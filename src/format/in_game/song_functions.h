/*
 * The functions that play a song to each listener. A listener's score is their time in the song, so
 * finely that neither a tempo nor a loop can drift.
 */
#ifndef NBEDIT_FORMAT_IN_GAME_SONG_FUNCTIONS_H
#define NBEDIT_FORMAT_IN_GAME_SONG_FUNCTIONS_H

#include "audio/score.h"
#include "format/bundle.h"
#include "format/in_game/game_name.h"

/* What `playsound` plays for an instrument. */
typedef struct {
    char id[2 * sizeof(GameName) + 8]; /* empty for one that is not heard */
    bool has_extra_notes;              /* two octaves down and up, as ID_-1 and ID_1 */
} GameSound;

typedef struct {
    uint64_t folded;   /* by octaves, to a pitch that can be played */
    uint64_t extra;    /* with the extra notes */
    uint64_t stoppers; /* left out */
} FunctionTally;

/*
 * Adds NAME:load, tick, play, pause, stop and uninstall, and what they call. `sounds` is by
 * instrument.
 */
bool song_functions_add(Bundle *pack, const char *name, const Score *score, const GameSound *sounds,
                        FunctionTally *tally, Error *error);

#endif

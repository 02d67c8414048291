/* Plays songs on a thread of its own. Without a sound device the playhead still runs. */
#ifndef NBEDIT_AUDIO_PLAYER_H
#define NBEDIT_AUDIO_PLAYER_H

#include "audio/score.h"

typedef struct Player Player;

/* Makes `*player` if it is NULL. */
bool player_get(Player **player, Error *error);

/* Why nothing can be heard, or NULL. */
const char *player_silence(const Player *player);

/* From here on `player` may be NULL, except to play or to audition. */
void player_free(Player *player);

/* The samples of a kit must outlast the player. */
bool player_play(Player *player, const Document *song, const Kit *kit, int32_t tick, Error *error);
void player_stop(Player *player);

/* Goes on from the same moment with the song as it is now. */
bool player_follow_edit(Player *player, const Document *song, const Kit *kit, Error *error);

/* The song and tick that are sounding; NULL once it has ended. The song is only for comparing. */
const Document *player_position(const Player *player, int32_t *tick);

/* Whether it is playing, or notes still ring. */
bool player_is_busy(Player *player);

/* Sounds one note at once. */
void player_audition(Player *player, const Sound *sound);

#endif

#include "audio/player.h"

#include "audio/performance.h"
#include "audio/speaker.h"
#include "base/clock.h"
#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { BLOCK_FRAMES = 512 };

static const double lead = 0.06; /* seconds that the mixer may run ahead of the clock */

struct Player {
    /* The caller's alone. The playhead goes by the clock, so it cannot drift. */
    const Document *song; /* NULL when stopped */
    double start;         /* the clock at the song's time 0 */

    Speaker *speaker; /* NULL when there is none, and then no thread either */
    const char *silence;
    atomic_bool has_failed; /* the thread has closed the speaker, and ended */
    pthread_t thread;

    pthread_mutex_t mutex; /* guards the rest, though only the caller changes `score` */
    pthread_cond_t wake;
    Score score;
    Performance performance; /* its score is NULL when stopped */
    Mixer *mixer;
    bool is_closing;
};

static bool has_work(const Player *player)
{
    double seconds = 0;
    const Performance *performance = &player->performance;
    return !mixer_is_silent(player->mixer) ||
           (performance->score &&
            score_unloop(performance->score, (double)performance->frame / SAMPLE_RATE, &seconds));
}

static void *mix(void *context)
{
    Player *player = context;
    uint8_t block[BLOCK_FRAMES * FRAME_SIZE];
    double due = 0; /* when the next block will be heard */

    pthread_mutex_lock(&player->mutex);
    while (!player->is_closing) {
        if (!has_work(player)) {
            pthread_cond_wait(&player->wake, &player->mutex);
            due = clock_seconds();
            continue;
        }
        if (!player->performance.score ||
            !performance_render(&player->performance, player->mixer, block, BLOCK_FRAMES))
            mixer_render(player->mixer, block, BLOCK_FRAMES);
        pthread_mutex_unlock(&player->mutex);
        if (!speaker_play(player->speaker, block, sizeof block)) {
            speaker_close(player->speaker);
            player->has_failed = true;
            return NULL;
        }
        due = (due > 0 ? due : clock_seconds()) + (double)BLOCK_FRAMES / SAMPLE_RATE;
        const double ahead = due - clock_seconds() - lead;
        if (ahead > 0)
            clock_sleep(ahead);
        pthread_mutex_lock(&player->mutex);
    }
    pthread_mutex_unlock(&player->mutex);
    return NULL;
}

static void open_speaker(Player *player)
{
    player->silence = NULL;
    player->speaker = speaker_open(&player->silence);
    if (player->speaker && !parallel_start_background(&player->thread, mix, player)) {
        speaker_close(player->speaker);
        player->speaker = NULL;
        player->silence = "no thread could be started";
    }
}

bool player_get(Player **made, Error *error)
{
    if (*made && (*made)->has_failed) { /* it may have been plugged in again */
        pthread_join((*made)->thread, NULL);
        (*made)->has_failed = false;
        open_speaker(*made);
    }
    if (*made)
        return true;
    Player *player = malloc(sizeof *player);
    Mixer *mixer = mixer_new();
    if (!player || !mixer) {
        free(player);
        mixer_free(mixer);
        return FAIL_MEMORY(error);
    }
    *player = (Player){
        .mutex = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER, .mixer = mixer};
    open_speaker(player);
    *made = player;
    return true;
}

void player_free(Player *player)
{
    if (!player)
        return;
    if (player->speaker) {
        pthread_mutex_lock(&player->mutex);
        player->is_closing = true;
        pthread_cond_signal(&player->wake);
        pthread_mutex_unlock(&player->mutex);
        pthread_join(player->thread, NULL);
        if (!player->has_failed)
            speaker_close(player->speaker);
    }
    mixer_free(player->mixer);
    score_free(&player->score);
    free(player);
}

/* Takes over `score`, and plays on from `elapsed` seconds into it. */
static void perform(Player *player, Score score, double elapsed)
{
    pthread_mutex_lock(&player->mutex);
    score_free(&player->score);
    player->score = score;
    player->performance = performance_from(&player->score, elapsed);
    pthread_cond_signal(&player->wake);
    pthread_mutex_unlock(&player->mutex);
}

bool player_play(Player *player, const Document *song, const Kit *kit, int32_t tick, Error *error)
{
    Score score = {0};
    if (!score_build(&score, song, kit, error)) {
        score_free(&score);
        return false;
    }
    const double elapsed = timing_seconds(&score.timing, tick);
    perform(player, score, elapsed);
    player->song = song;
    player->start = clock_seconds() - elapsed;
    return true;
}

void player_stop(Player *player)
{
    if (!player)
        return;
    player->song = NULL;
    pthread_mutex_lock(&player->mutex);
    player->performance.score = NULL;
    pthread_mutex_unlock(&player->mutex);
}

bool player_follow_edit(Player *player, const Document *song, const Kit *kit, Error *error)
{
    int32_t tick = 0;
    double seconds = 0;
    Score score = {0};

    if (player_position(player, &tick) != song || !song)
        return true;
    if (!score_build(&score, song, kit, error)) {
        score_free(&score);
        return false;
    }
    /*
     * The same tick may come at another time now. The mixer keeps its lead, lest a note sound
     * twice.
     */
    const double now = clock_seconds();
    const double elapsed = now - player->start;
    score_unloop(&player->score, elapsed, &seconds);
    const double change =
        timing_seconds(&score.timing, tick) - timing_seconds(&player->score.timing, tick);
    const bool keeps_loop = score.length == player->score.length &&
                            score.loop_start == player->score.loop_start &&
                            score.repeats == player->score.repeats;
    const double moment = MAX((keeps_loop ? elapsed : seconds) + change, 0);
    pthread_mutex_lock(&player->mutex);
    const double ahead =
        player->speaker ? (double)player->performance.frame / SAMPLE_RATE - elapsed : 0;
    pthread_mutex_unlock(&player->mutex);
    perform(player, score, moment + MAX(ahead, 0));
    player->start = now - moment;
    return true;
}

const Document *player_position(const Player *player, int32_t *tick)
{
    double seconds = 0;
    if (!player || !player->song ||
        !score_unloop(&player->score, clock_seconds() - player->start, &seconds))
        return NULL;
    *tick = timing_tick(&player->score.timing, seconds);
    return player->song;
}

bool player_is_busy(Player *player)
{
    int32_t tick = 0;
    if (!player)
        return false;
    pthread_mutex_lock(&player->mutex);
    const bool is_ringing = player->speaker && !player->has_failed && has_work(player);
    pthread_mutex_unlock(&player->mutex);
    return is_ringing || player_position(player, &tick);
}

void player_audition(Player *player, const Sound *sound)
{
    if (!player->speaker || sound->gain == 0)
        return;
    pthread_mutex_lock(&player->mutex);
    mixer_start(player->mixer, sound);
    pthread_cond_signal(&player->wake);
    pthread_mutex_unlock(&player->mutex);
}

const char *player_silence(const Player *player)
{
    return player->has_failed ? "the sound device has failed" : player->silence;
}

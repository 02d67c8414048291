/* play, stop and sounds. */
#include "audio/player.h"
#include "base/clock.h"
#include "session/call.h"
#include "session/signals.h"
#include "session/sounds.h"
#include "song/rules.h"

static bool run_play(Call *call)
{
    Session *session = call->session;
    const Frontend *frontend = session->frontend;
    int64_t tick = frontend && frontend->get_tick ? frontend->get_tick(frontend->context) : 0;

    Kit kit;

    if (session_is_parallel(session))
        return FAIL(call->error, "play takes one file at a time; add -j 1");
    if ((call->count > 0 && !call_integer(call, call->arguments[0], 0, INT32_MAX - 1, &tick)) ||
        !sounds_make_kit(session, session->file, &kit, call->error) ||
        !player_get(&session->player, call->error))
        return false;
    if (!player_play(session->player, call->document, &kit,
                     tick < song_tick_count(call->document) ? (int32_t)tick : 0, call->error))
        return false;
    const char *silence = player_silence(session->player);
    if (silence)
        call_say(call, "silent: %s; 'export wav' makes a file", silence);
    /* A batch run would otherwise end before the first note. */
    while (!frontend && !player_silence(session->player) && player_is_busy(session->player) &&
           !*signals_stop())
        clock_sleep(0.05);
    return silence || !player_silence(session->player) ||
           FAIL(call->error, "%s", player_silence(session->player));
}

static bool run_stop(Call *call)
{
    player_stop(call->session->player);
    return true;
}

static bool run_sounds(Call *call)
{
    const char *path = NULL;

    if (call->count > 0)
        return call_file_name(call, call->arguments[0], &path) &&
               sounds_choose(call->session, path, call->error);
    if (!sounds_put_title(call->session, call->out, call->error))
        return false;
    buffer_put(call->out, '\n');
    return true;
}

const Command play_commands[] = {
    {"play", "[TICK]", "play the song, from the cursor or that tick", READS_FILE, run_play,
     .takes = &song_rules},
    {"stop", "", "stop playing", USES_SESSION, run_stop},
    {"sounds", "[FILE]", "say where songs' sounds are from, or choose a place or none",
     USES_SESSION, run_sounds,
     .details = "It takes the game's assets, a resource pack, or Note Block Studio's sounds."},
    {0},
};

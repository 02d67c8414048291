/* One track holds the tempo map; then each channel has one, for the instruments that use it. */
#include "format/midi/midi.h"

#include "audio/score.h"
#include "format/nbs/nbs.h"
#include "song/song_text.h"

#include <math.h>

enum { PULSES_PER_TICK = 24, SLOWEST_BEAT = 0xffffff, UNSET = -1 };

typedef struct {
    Buffer bytes;
    int64_t tick;
    int program;
    int pan;
    bool is_held[MIDI_LAST_VALUE + 1]; /* notes that started on `tick` */
} Track;

typedef struct {
    Track tempo;
    Track channels[MIDI_CHANNELS];
    int channel_of[BUILTIN_COUNT];
    int next_channel;
    uint64_t rounded, folded, unpitched;
} Exporter;

static void put_quantity(Buffer *out, uint64_t value)
{
    for (unsigned shift = 21; shift > 0; shift -= 7)
        if (value >> shift)
            buffer_put(out, (int)(value >> shift & 0x7f) | 0x80);
    buffer_put(out, (int)(value & 0x7f));
}

static void put_delay(Track *track, int64_t tick)
{
    put_quantity(&track->bytes, (uint64_t)(tick - track->tick) * PULSES_PER_TICK);
    track->tick = tick;
}

static void put_event(Track *track, int64_t tick, int status, int first, int second)
{
    put_delay(track, tick);
    buffer_put(&track->bytes, status);
    buffer_put(&track->bytes, first);
    if (second != UNSET)
        buffer_put(&track->bytes, second);
}

static void put_meta(Track *track, int64_t tick, int type, Bytes data)
{
    put_event(track, tick, MIDI_META, type, UNSET);
    put_quantity(&track->bytes, data.size);
    buffer_put_bytes(&track->bytes, data);
}

/* A note block has no length, so each note lasts one tick. */
static void release_notes(Track *track, int channel)
{
    const int64_t end = track->tick + 1;
    for (int note = 0; note <= MIDI_LAST_VALUE; note++) {
        if (track->is_held[note])
            put_event(track, end, MIDI_NOTE_OFF | channel, note, 0);
        track->is_held[note] = false;
    }
}

/* With more instruments than channels they share, and change the program note by note. */
static int choose_channel(Exporter *exporter, const Sound *sound)
{
    const Builtin *builtin = &builtins[sound->voice];
    int *channel = &exporter->channel_of[sound->voice];
    if (*channel == UNSET) {
        *channel =
            builtin->drum ? MIDI_DRUM_CHANNEL : exporter->next_channel++ % (MIDI_CHANNELS - 1);
        *channel += !builtin->drum && *channel >= MIDI_DRUM_CHANNEL;
        Track *track = &exporter->channels[*channel];
        if (track->bytes.size == 0)
            put_meta(track, 0, MIDI_META_NAME, bytes_of(builtin->drum ? "Drums" : builtin->name));
    }
    return *channel;
}

static void put_sound(Exporter *exporter, const Sound *sound)
{
    const Builtin *builtin = &builtins[sound->voice];
    const int channel = choose_channel(exporter, sound);
    Track *track = &exporter->channels[channel];
    const int pan = MIN((int)lroundf((sound->pan + 1) * MIDI_CENTRE), MIDI_LAST_VALUE);
    int note = builtin->drum ? builtin->drum : (int)lround(sound->cents / 100.0);
    exporter->rounded += !builtin->drum && sound->cents % 100 != 0;
    exporter->unpitched += builtin->drum && sound->cents != 100 * (MIDDLE_KEY + MIDI_NOTE_OF_KEY_0);
    exporter->folded += note < 0 || note > MIDI_LAST_VALUE;
    while (note < 0 || note > MIDI_LAST_VALUE)
        note += note < 0 ? OCTAVE : -OCTAVE;

    if (sound->tick > track->tick)
        release_notes(track, channel);
    if (!builtin->drum && track->program != builtin->program)
        put_event(track, sound->tick, MIDI_PROGRAM | channel, builtin->program, UNSET);
    if (track->pan != pan)
        put_event(track, sound->tick, MIDI_CONTROL | channel, MIDI_PAN_CONTROL, pan);
    if (track->is_held[note])
        put_event(track, sound->tick, MIDI_NOTE_OFF | channel, note, 0);
    put_event(track, sound->tick, MIDI_NOTE_ON | channel, note,
              CLAMP((int)lroundf(sound->gain * FULL_VOLUME), 1, MIDI_LAST_VALUE));
    track->program = builtin->program;
    track->pan = pan;
    track->is_held[note] = true;
}

static void put_tempo_map(Track *track, const Document *song, const Timing *timing)
{
    const uint8_t signature[] = {(uint8_t)(song_ticks_per_bar(song) / TICKS_PER_BEAT), 2, 24, 8};
    Buffer name = {0};

    song_text_put(&name, song, tag_item(&song->root, SONG_NAME));
    put_meta(track, 0, MIDI_META_NAME, buffer_bytes(&name));
    track->bytes.failed |= name.failed;
    buffer_free(&name);
    put_meta(track, 0, MIDI_META_TIME_SIGNATURE, (Bytes){signature, sizeof signature});
    for (size_t i = 0; i < BUFFER_COUNT(&timing->changes, TempoChange); i++) {
        const TempoChange *change = &BUFFER_ITEMS(&timing->changes, TempoChange)[i];
        uint8_t beat[3];
        store_big(beat, sizeof beat,
                  (uint64_t)MIN(round(TICKS_PER_BEAT * 1e6 / change->tempo), SLOWEST_BEAT));
        put_meta(track, change->tick, MIDI_META_TEMPO, (Bytes){beat, sizeof beat});
    }
}

static void finish_track(Buffer *out, Track *track)
{
    if (track->bytes.size > 0) {
        put_meta(track, track->tick, MIDI_META_END, (Bytes){0});
        buffer_puts(out, "MTrk");
        buffer_put_big(out, 4, track->bytes.size);
        buffer_put_bytes(out, buffer_bytes(&track->bytes));
    }
    out->failed |= track->bytes.failed;
    buffer_free(&track->bytes);
}

static void export_score(Buffer *out, Document *song, const Score *score)
{
    Exporter exporter = {0};
    unsigned track_count = 1;

    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        exporter.channel_of[i] = UNSET;
    for (size_t i = 0; i < MIDI_CHANNELS; i++)
        exporter.channels[i].program = exporter.channels[i].pan = UNSET;
    put_tempo_map(&exporter.tempo, song, &score->timing);
    for (size_t i = 0; i < score_count(score); i++)
        if (score_at(score, i)->gain > 0)
            put_sound(&exporter, score_at(score, i));
    for (int i = 0; i < MIDI_CHANNELS; i++) {
        release_notes(&exporter.channels[i], i);
        track_count += exporter.channels[i].bytes.size > 0;
    }
    buffer_puts(out, "MThd");
    buffer_put_big(out, 4, 6);
    buffer_put_big(out, 2, 1);
    buffer_put_big(out, 2, track_count);
    buffer_put_big(out, 2, (uint64_t)PULSES_PER_TICK * TICKS_PER_BEAT);
    finish_track(out, &exporter.tempo);
    for (size_t i = 0; i < MIDI_CHANNELS; i++)
        finish_track(out, &exporter.channels[i]);
    song_report(song, exporter.rounded, "rounded to the semitone");
    song_report(song, exporter.folded, "moved by octaves to fit MIDI's keys");
    song_report(song, exporter.unpitched, "with a drum's pitch, which MIDI has no place for");
    song_report(song, score->muted, "left out on silent layers");
}

bool midi_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    Document *song = NULL;
    Score score = {0};
    if (!nbs_as_song(document, storage->song.version, &song, error))
        return false;
    const bool ok = score_build(&score, song, NULL, error);
    if (ok)
        export_score(&out->bytes, song, &score);
    score_free(&score);
    if (song != document)
        document_free(song);
    return ok;
}

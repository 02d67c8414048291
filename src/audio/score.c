#include "audio/score.h"

#include "audio/voice.h"
#include "song/order.h"

#include <math.h>

Sound sound_of_note(const Document *song, const Kit *kit, uint32_t layer, const Tag *note)
{
    const Tag *settings = tag_item(song_layers(song), layer);
    const int32_t id = field_get(note, NOTE_INSTRUMENT);
    const Tag *custom = instrument_custom(song, id);
    const Builtin *builtin = instrument_voice(song, id);
    const int32_t shift = 100 * (note_keyboard_key(note) - MIDDLE_KEY +
                                 (custom ? field_get(custom, CUSTOM_KEY) - MIDDLE_KEY : 0)) +
                          field_get(note, NOTE_PITCH);
    const int32_t layer_panning = field_get(settings, LAYER_PANNING);
    const int32_t own_panning = field_get(note, NOTE_PANNING);
    const float panning =
        layer_panning == CENTRE ? (float)own_panning : (float)(layer_panning + own_panning) / 2;

    return (Sound){
        .tick = field_get(note, NOTE_TICK),
        .layer = (int32_t)layer,
        .cents =
            100 * (MIDDLE_KEY + MIDI_NOTE_OF_KEY_0 + (builtin ? OCTAVE * builtin->octave : 0)) +
            shift,
        .gain = (float)(MIN(field_get(settings, LAYER_VOLUME), FULL_VOLUME) *
                        field_get(note, NOTE_VELOCITY)) /
                (FULL_VOLUME * FULL_VOLUME),
        .pan = MIN(panning / CENTRE - 1, 1),
        .voice = (uint8_t)(builtin ? builtin - builtins : 0),
        .instrument = (uint8_t)id,
        .is_marker = custom && field_text(custom, CUSTOM_FILE).size == 0,
        .shift = shift,
        .sample = kit ? kit->of[id] : NULL,
    };
}

size_t sound_frames(const Sound *sound)
{
    if (sound->sample)
        return sample_frames_at(sound->sample, sound->shift);
    return sound->is_marker ? 0 : voice_frames(sound->voice);
}

/* A stopper counts layers from 1, and keeps the last one in its panning and velocity. */
static Range stopped_layers(const Tag *note)
{
    const int32_t first = field_get(note, NOTE_PITCH);
    const int32_t last = ((field_get(note, NOTE_PANNING) - CENTRE) & 0xff) +
                         256 * ((field_get(note, NOTE_VELOCITY) - FULL_VOLUME) & 0xff);
    return first <= 0 ? (Range){0, MAX_LAYERS} : (Range){first - 1, MAX(first, last) - 1};
}

static void add_sounds(Score *score, const Document *song, const Kit *kit, const Buffer *notes)
{
    const InstrumentRoles roles = instrument_roles(song);
    const bool has_solo = song_has_solo(song);

    for (size_t i = 0; i < BUFFER_COUNT(notes, PlacedNote); i++) {
        const PlacedNote *placed = &BUFFER_ITEMS(notes, PlacedNote)[i];
        const InstrumentRole role = roles.of[field_get(placed->note, NOTE_INSTRUMENT)];
        Sound sound = sound_of_note(song, kit, placed->layer, placed->note);
        sound.seconds = timing_seconds(&score->timing, placed->tick);
        if (role == ROLE_SOUND_STOPPER) {
            sound.gain = 0;
            sound.stops = stopped_layers(placed->note);
        } else if (role_is_command(role) || sound.gain == 0) {
            continue;
        } else if (!layer_is_heard(tag_item(song_layers(song), placed->layer), has_solo)) {
            score->muted++;
            continue;
        }
        BUFFER_PUSH(&score->sounds, sound);
    }
}

bool score_build(Score *score, const Document *song, const Kit *kit, Error *error)
{
    Buffer notes = {0};
    const bool ok =
        timing_build(&score->timing, song, error) && song_order_notes(song, &notes, error);

    if (ok) {
        const int32_t count = field_get(&song->root, SONG_LOOP_COUNT);
        add_sounds(score, song, kit, &notes);
        score->length = timing_seconds(&score->timing, song_tick_count(song));
        score->loop_start = timing_seconds(&score->timing, field_get(&song->root, SONG_LOOP_START));
        if (field_get(&song->root, SONG_LOOP) && score->loop_start < score->length)
            score->repeats = count > 0 ? count : REPEAT_FOREVER;
    }
    buffer_free(&notes);
    return ok && buffer_ok(&score->sounds, error);
}

void score_free(Score *score)
{
    buffer_free(&score->sounds);
    timing_free(&score->timing);
    *score = (Score){0};
}

bool score_unloop(const Score *score, double elapsed, double *seconds)
{
    *seconds = elapsed;
    if (elapsed < score->length || score->repeats == 0)
        return elapsed < score->length;
    const double period = score->length - score->loop_start;
    *seconds = score->loop_start + fmod(elapsed - score->length, period);
    return score->repeats == REPEAT_FOREVER || elapsed - score->length < score->repeats * period;
}

double score_ringing_length(const Score *score)
{
    double length = score->length;
    for (size_t i = 0; i < score_count(score); i++)
        length = MAX(length, score_at(score, i)->seconds +
                                 (double)sound_frames(score_at(score, i)) / SAMPLE_RATE);
    return length;
}

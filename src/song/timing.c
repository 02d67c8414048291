#include "song/timing.h"

#include "song/instrument.h"

#include <stdlib.h>

static int compare_changes(const void *left, const void *right)
{
    const TempoChange *a = left;
    const TempoChange *b = right;
    if (a->tick != b->tick)
        return a->tick < b->tick ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

double timing_changer_tempo(const Tag *note)
{
    return MAX(abs(field_get(note, NOTE_PITCH)) / (double)BPM_PER_TEMPO, SLOWEST_CHANGED_TEMPO);
}

static void gather_changers(Buffer *changes, const Document *song)
{
    const InstrumentRoles roles = instrument_roles(song);
    bool has_changer = false;

    for (size_t id = 0; id < INSTRUMENT_ID_LIMIT; id++)
        has_changer |= roles.of[id] == ROLE_TEMPO_CHANGER;
    for (uint32_t layer = 0; has_changer && layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        for (uint32_t i = 0; i < notes->count; i++) {
            const Tag *note = tag_item(notes, i);
            if (roles.of[field_get(note, NOTE_INSTRUMENT)] != ROLE_TEMPO_CHANGER)
                continue;
            const TempoChange change = {field_get(note, NOTE_TICK), timing_changer_tempo(note), 0,
                                        layer + 1};
            BUFFER_PUSH(changes, change);
        }
    }
}

bool timing_build(Timing *timing, const Document *song, Error *error)
{
    const TempoChange start = {.tempo = MAX(tag_real(tag_item(&song->root, SONG_TEMPO)), 0.01)};
    buffer_clear(&timing->changes);
    BUFFER_PUSH(&timing->changes, start);
    gather_changers(&timing->changes, song);
    if (!buffer_ok(&timing->changes, error))
        return false;

    TempoChange *changes = BUFFER_ITEMS(&timing->changes, TempoChange);
    const size_t count = BUFFER_COUNT(&timing->changes, TempoChange);
    size_t last = 0;
    qsort(changes, count, sizeof *changes, compare_changes);
    for (size_t i = 1; i < count; i++) {
        TempoChange change = changes[i];
        change.seconds =
            changes[last].seconds + (change.tick - changes[last].tick) / changes[last].tempo;
        last += change.tick != changes[last].tick; /* on one tick, the highest layer wins */
        changes[last] = change;
    }
    timing->changes.size = (last + 1) * sizeof *changes;
    return true;
}

void timing_free(Timing *timing)
{
    buffer_free(&timing->changes);
}

const TempoChange *timing_at(const Timing *timing, int64_t tick)
{
    const TempoChange *changes = BUFFER_ITEMS(&timing->changes, TempoChange);
    size_t low = 0;
    for (size_t high = BUFFER_COUNT(&timing->changes, TempoChange); high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if (changes[middle].tick <= tick)
            low = middle;
        else
            high = middle;
    }
    return &changes[low];
}

double timing_seconds(const Timing *timing, int64_t tick)
{
    const TempoChange *change = timing_at(timing, tick);
    return change->seconds + (double)(tick - change->tick) / change->tempo;
}

int32_t timing_tick(const Timing *timing, double seconds)
{
    const TempoChange *change = BUFFER_ITEMS(&timing->changes, TempoChange);
    const TempoChange *end = change + BUFFER_COUNT(&timing->changes, TempoChange);
    while (change + 1 < end && change[1].seconds <= seconds)
        change++;
    const double tick = change->tick + (seconds - change->seconds) * change->tempo + 1e-6;
    return (int32_t)CLAMP(tick, 0, INT32_MAX - 1);
}

void timing_put_clock(Buffer *out, double seconds)
{
    const unsigned long long whole = (unsigned long long)(seconds + 1e-6);
    buffer_printf(out, "%llu:%02llu", whole / 60, whole % 60);
}

#include "format/midi/midi_events.h"

#include "format/midi/midi.h"

#include <stdlib.h>

enum { CHUNK_HEADER_SIZE = 8, FILE_HEADER_SIZE = 14 };

typedef struct {
    MidiFile *file;
    Bytes input; /* up to the end of the track */
    size_t at;
    MidiEvent event; /* the pulse and track carry over from one to the next */
    uint8_t running_status;
    Bytes name;
    Error *error;
} Track;

static bool take(Track *track, size_t size, Bytes *bytes)
{
    if (size > track->input.size - track->at)
        return FAIL(track->error, "byte %zu, in MIDI track %u: an event is cut short", track->at,
                    track->event.track + 1U);
    *bytes = bytes_slice(track->input, track->at, track->at + size);
    track->at += size;
    return true;
}

static bool take_quantity(Track *track, uint32_t *value)
{
    Bytes byte;
    *value = 0;
    for (int i = 0; i < 4; i++) {
        if (!take(track, 1, &byte))
            return false;
        *value = *value << 7 | (byte.data[0] & 0x7fU);
        if (byte.data[0] < 0x80)
            return true;
    }
    return FAIL(track->error, "byte %zu, in MIDI track %u: a number is too long", track->at,
                track->event.track + 1U);
}

static void add_event(Track *track, MidiEventKind kind, uint32_t value)
{
    track->event.kind = kind;
    track->event.value = value;
    track->event.offset = track->at;
    BUFFER_PUSH(&track->file->events, track->event);
}

static bool read_system_event(Track *track, int status)
{
    Bytes type = bytes_of(" ");
    Bytes data;
    uint32_t size = 0;

    if ((status == MIDI_META && !take(track, 1, &type)) || !take_quantity(track, &size) ||
        !take(track, size, &data))
        return false;
    if (type.data[0] == MIDI_META_TEMPO && size == 3 && load_big(data.data, 3) > 0)
        add_event(track, EVENT_TEMPO, (uint32_t)load_big(data.data, 3));
    else if (type.data[0] == MIDI_META_NAME && track->name.size == 0)
        track->name = data;
    else if (type.data[0] == MIDI_META_TIME_SIGNATURE && size >= 2 && data.data[1] < 8 &&
             track->file->beats_per_bar == 0)
        track->file->beats_per_bar = (uint8_t)(data.data[0] * 4 >> data.data[1]);
    else if (type.data[0] == MIDI_META_END)
        track->at = track->input.size;
    return true;
}

static bool read_event(Track *track)
{
    uint32_t delay = 0;
    Bytes data;

    if (!take_quantity(track, &delay))
        return false;
    track->event.pulse += delay;
    const bool has_status = bytes_at(track->input, track->at) >= 0x80;
    const uint8_t status = has_status ? track->input.data[track->at++] : track->running_status;
    if (status >= MIDI_EXCLUSIVE)
        return read_system_event(track, status);
    if (status == 0)
        return FAIL(track->error, "byte %zu, in MIDI track %u: an event has no status", track->at,
                    track->event.track + 1U);
    const int kind = status & 0xf0;
    track->running_status = status;
    if (!take(track, kind == MIDI_PROGRAM || kind == MIDI_PRESSURE ? 1 : 2, &data))
        return false;
    track->event.channel = status & 0x0f;
    track->event.velocity = data.data[data.size - 1] & 0x7f;
    if (kind == MIDI_NOTE_ON && track->event.velocity > 0)
        add_event(track, EVENT_NOTE, data.data[0] & 0x7fU);
    else if (kind == MIDI_PROGRAM)
        add_event(track, EVENT_PROGRAM, data.data[0] & 0x7fU);
    else if (kind == MIDI_CONTROL && data.data[0] == MIDI_PAN_CONTROL)
        add_event(track, EVENT_PAN, data.data[1] & 0x7fU);
    else if (kind == MIDI_CONTROL || kind == MIDI_PITCH_BEND)
        track->file->left_out++;
    return true;
}

static int compare_events(const void *left, const void *right)
{
    const MidiEvent *a = left;
    const MidiEvent *b = right;
    if (a->pulse != b->pulse)
        return a->pulse < b->pulse ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

bool midi_file_parse(Bytes input, MidiFile *file, Error *error)
{
    if (input.size < FILE_HEADER_SIZE || !bytes_start_with(input, "MThd"))
        return FAIL(error, "byte 0: there is no whole MIDI header");
    const uint64_t track_count = load_big(input.data + 10, 2);
    file->pulses_per_beat = (uint32_t)load_big(input.data + 12, 2);
    if (load_big(input.data + 8, 2) > 1)
        return FAIL(error, "only MIDI files of type 0 and 1 can be opened");
    if (file->pulses_per_beat == 0 || file->pulses_per_beat > INT16_MAX)
        return FAIL(error,
                    "this MIDI file counts time in film frames, not beats, which is not supported");

    size_t at = 0;
    for (uint16_t index = 0; index < track_count;) {
        const Bytes rest = bytes_from(input, at);
        if (rest.size < CHUNK_HEADER_SIZE ||
            load_big(rest.data + 4, 4) > rest.size - CHUNK_HEADER_SIZE)
            return FAIL(error, "byte %zu: MIDI track %u is missing or cut short", at, index + 1U);
        const size_t end = at + CHUNK_HEADER_SIZE + (size_t)load_big(rest.data + 4, 4);
        Track track = {file,
                       bytes_slice(input, 0, end),
                       at + CHUNK_HEADER_SIZE,
                       {.track = index},
                       .error = error};
        at = end;
        if (!bytes_start_with(rest, "MTrk"))
            continue;
        while (track.at < end)
            if (!read_event(&track))
                return false;
        BUFFER_PUSH(&file->track_names, track.name);
        index++;
    }
    if (file->events.size > 0)
        qsort(file->events.data, BUFFER_COUNT(&file->events, MidiEvent), sizeof(MidiEvent),
              compare_events);
    return buffer_ok(&file->events, error) && buffer_ok(&file->track_names, error);
}

void midi_file_free(MidiFile *file)
{
    buffer_free(&file->events);
    buffer_free(&file->track_names);
}

#include "format/midi/midi_events.h"

#include "format/midi/midi.h"

enum { CHUNK_HEADER_SIZE = 8, FILE_HEADER_SIZE = 14, RIFF_HEADER_SIZE = 12, TRACKS_IN_TURN = 2 };

typedef struct {
    MidiFile *file;
    Buffer *events;
    bool counts_beats; /* and not frames, to which a tempo means nothing */
    Bytes input;       /* up to the end of the track */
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
    BUFFER_PUSH(track->events, track->event);
}

static void note_metre(MidiFile *file, uint64_t pulse, uint8_t beats, uint8_t unit)
{
    if (file->beats > 0 && pulse > 0) {
        file->changes_metre |= beats * file->beat_unit != file->beats * unit;
        return;
    }
    file->beats = beats;
    file->beat_unit = unit;
}

static bool read_system_event(Track *track, int status)
{
    Bytes type = bytes_of(" ");
    Bytes data;
    uint32_t size = 0;

    if ((status == MIDI_META && !take(track, 1, &type)) || !take_quantity(track, &size) ||
        !take(track, size, &data))
        return false;
    if (type.data[0] == MIDI_META_TEMPO && size == 3 && load_big(data.data, 3) > 0 &&
        track->counts_beats)
        add_event(track, EVENT_TEMPO, (uint32_t)load_big(data.data, 3));
    else if (type.data[0] == MIDI_META_NAME && track->name.size == 0)
        track->name = bytes_trim(bytes_split(&data, '\0'));
    else if (type.data[0] == MIDI_META_TIME_SIGNATURE && size >= 2 && data.data[0] > 0 &&
             data.data[1] < 8)
        note_metre(track->file, track->event.pulse, data.data[0], (uint8_t)(1 << data.data[1]));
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
    track->event.amount = data.data[data.size - 1] & 0x7f;
    if (kind == MIDI_NOTE_ON && track->event.amount > 0)
        add_event(track, EVENT_NOTE, data.data[0] & 0x7fU);
    else if (kind == MIDI_PROGRAM)
        add_event(track, EVENT_PROGRAM, data.data[0] & 0x7fU);
    else if (kind == MIDI_CONTROL)
        add_event(track, EVENT_CONTROL, data.data[0] & 0x7fU);
    else if (kind == MIDI_PITCH_BEND)
        add_event(track, EVENT_BEND, (data.data[0] & 0x7fU) | (uint32_t)track->event.amount << 7);
    return true;
}

/* Windows wraps the file in RIFF, as the chunk called data. */
static Bytes unwrap(Bytes input)
{
    if (!bytes_start_with(input, "RIFF") || input.size < RIFF_HEADER_SIZE ||
        !bytes_start_with(bytes_from(input, 8), "RMID"))
        return input;
    for (Bytes rest = bytes_from(input, RIFF_HEADER_SIZE); rest.size > CHUNK_HEADER_SIZE;) {
        const uint64_t size = load_little(rest.data + 4, 4);
        if (bytes_start_with(rest, "data"))
            return bytes_from(rest, CHUNK_HEADER_SIZE);
        rest =
            bytes_from(rest, (size_t)MIN(CHUNK_HEADER_SIZE + size + size % 2, (uint64_t)rest.size));
    }
    return input;
}

bool midi_detect(Bytes input)
{
    return bytes_start_with(unwrap(input), "MThd");
}

/* Time in film frames gets a beat of half a second. 29 stands for 29.97 of them a second. */
static double pulses_per_beat_of(const uint8_t *division)
{
    const int frames = 256 - division[0];
    return division[0] < 0x80 ? (double)load_big(division, 2)
                              : (frames == 29 ? 30 / 1.001 : frames) * division[1] / 2;
}

static bool read_tracks(Bytes input, MidiFile *file, Buffer *events, Error *error)
{
    const uint64_t track_count = load_big(input.data + 10, 2);
    const bool are_in_turn = load_big(input.data + 8, 2) == TRACKS_IN_TURN;
    uint64_t start = 0;
    size_t at = 0;

    for (uint16_t index = 0; index < track_count;) {
        const Bytes rest = bytes_from(input, at);
        if (rest.size < CHUNK_HEADER_SIZE ||
            load_big(rest.data + 4, 4) > rest.size - CHUNK_HEADER_SIZE)
            return FAIL(error, "byte %zu: MIDI track %u is missing or cut short", at, index + 1U);
        const size_t end = at + CHUNK_HEADER_SIZE + (size_t)load_big(rest.data + 4, 4);
        Track track = {file,
                       events,
                       input.data[12] < 0x80,
                       bytes_slice(input, 0, end),
                       at + CHUNK_HEADER_SIZE,
                       {start, .track = index},
                       .error = error};
        at = end;
        if (!bytes_start_with(rest, "MTrk"))
            continue;
        while (track.at < end)
            if (!read_event(&track))
                return false;
        BUFFER_PUSH(&file->track_names, track.name);
        start = are_in_turn ? track.event.pulse : 0;
        index++;
    }
    return buffer_ok(events, error) && buffer_ok(&file->track_names, error);
}

bool midi_file_parse(Bytes input, MidiFile *file, Error *error)
{
    Buffer events = {0};

    input = unwrap(input);
    if (input.size < FILE_HEADER_SIZE || !bytes_start_with(input, "MThd"))
        return FAIL(error, "byte 0: there is no whole MIDI header");
    if (load_big(input.data + 8, 2) > TRACKS_IN_TURN)
        return FAIL(error, "byte 8: MIDI has only the types 0, 1 and 2");
    file->pulses_per_beat = pulses_per_beat_of(input.data + 12);
    const bool ok = (file->pulses_per_beat > 0 ||
                     FAIL(error, "byte 12: this MIDI file's unit of time is zero")) &&
                    read_tracks(input, file, &events, error) &&
                    midi_perform(file, BUFFER_ITEMS(&events, MidiEvent),
                                 BUFFER_COUNT(&events, MidiEvent), error);
    buffer_free(&events);
    return ok;
}

void midi_file_free(MidiFile *file)
{
    buffer_free(&file->notes);
    buffer_free(&file->tempos);
    buffer_free(&file->track_names);
}

Bytes midi_track_name(const MidiFile *file, uint16_t track)
{
    return BUFFER_COUNT(&file->track_names, Bytes) > 1
               ? BUFFER_ITEMS(&file->track_names, Bytes)[track - 1]
               : (Bytes){0};
}

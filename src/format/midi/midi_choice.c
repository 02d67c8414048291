#include "format/midi/midi_choice.h"

#include "base/number.h"
#include "song/instrument.h"

static size_t index_of(const MidiChoice *choice, uint16_t track)
{
    size_t index = 0;
    while (index < choice->count && choice->tracks[index].track != track)
        index++;
    return index;
}

TrackChoice midi_choice_of(const MidiChoice *choice, uint16_t track)
{
    const size_t index = index_of(choice, track);
    TrackChoice chosen =
        index < choice->count ? choice->tracks[index] : (TrackChoice){track, FITTING_INSTRUMENT};

    if (choice->only_track != 0)
        chosen.is_off = track != choice->only_track;
    return chosen;
}

bool midi_choice_set(MidiChoice *choice, TrackChoice track)
{
    const size_t index = index_of(choice, track.track);

    if (index == MOST_TRACK_CHOICES)
        return false;
    choice->tracks[index] = track;
    choice->count = (uint8_t)MAX(choice->count, index + 1);
    return true;
}

bool midi_choice_parse(MidiChoice *choice, Bytes text, Error *error)
{
    Bytes name = text;
    int64_t track = 0;
    int64_t id = FITTING_INSTRUMENT;

    if (!number_parse_integer(bytes_split(&name, '='), &track) || track < 1 || track > UINT16_MAX ||
        name.size == 0)
        return FAIL(error, "write such as 2=bell, 2=bass-1 or 2=off, not '%.*s'", BYTES_ARGS(text));
    const bool has_octaves = name.size >= 2 && is_one_of(name.data[name.size - 2], "+-") &&
                             is_digit(name.data[name.size - 1]);
    const int octaves =
        has_octaves ? (name.data[name.size - 1] - '0') * (name.data[name.size - 2] == '-' ? -1 : 1)
                    : 0;
    name.size -= has_octaves ? 2 : 0;
    if (builtin_find(name))
        id = builtin_find(name) - builtins;
    else if (!(name.size == 0 || bytes_fit_any_pattern(name, bytes_of("auto off")) ||
               (number_parse_integer(name, &id) && id >= 0 && id < BUILTIN_COUNT)))
        return FAIL(error, "unknown instrument '%.*s'", BYTES_ARGS(name));
    if (octaves < -MOST_TRACK_OCTAVES || octaves > MOST_TRACK_OCTAVES)
        return FAIL(error, "a track moves by at most %d octaves", MOST_TRACK_OCTAVES);
    return midi_choice_set(choice, (TrackChoice){(uint16_t)track, (int16_t)id, (int16_t)octaves,
                                                 bytes_are_caseless(name, "off")}) ||
           FAIL(error, "it can be given for at most %d tracks", MOST_TRACK_CHOICES);
}

#include "format/midi/midi_channels.h"

#include "format/midi/midi.h"

#include <math.h>
#include <stdlib.h>

enum {
    CONTROL_DATA = 6,
    CONTROL_VOLUME = 7,
    CONTROL_EXPRESSION = 11,
    CONTROL_DATA_LOW = 38,
    CONTROL_OTHER_PARAMETER_LOW = 98,
    CONTROL_OTHER_PARAMETER = 99,
    CONTROL_PARAMETER_LOW = 100,
    CONTROL_PARAMETER = 101,
    CONTROL_RESET = 121,
    USUAL_VOLUME = 100,
    MIDDLE_OF_14_BITS = 1 << 13,
    NO_PARAMETER = (1 << 14) - 1,
};

typedef enum { BEND_RANGE, FINE_TUNING, COARSE_TUNING, PARAMETER_COUNT } Parameter;

static const double usual_seconds_per_beat = 0.5;
static const double shortest_held_bend = 0.25; /* in beats */

typedef struct {
    uint8_t program;
    uint8_t volume;
    uint8_t expression;
    uint8_t pan;
    int32_t parameter;
    int32_t parameters[PARAMETER_COUNT];
    int32_t bend;
    size_t next_bend; /* its event, once a note has looked for it */
    bool is_bend_used;
} Channel;

static int compare_events(const void *left, const void *right)
{
    const MidiEvent *a = left;
    const MidiEvent *b = right;
    if (a->pulse != b->pulse)
        return a->pulse < b->pulse ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static int32_t with_half(int32_t old, bool is_low, uint8_t half)
{
    return is_low ? (old & ~0x7f) | half : (old & 0x7f) | half << 7;
}

/* False for a controller that is of no use. */
static bool obey(Channel *channel, uint32_t control, uint8_t amount)
{
    if (control == CONTROL_VOLUME) {
        channel->volume = amount;
    } else if (control == CONTROL_EXPRESSION) {
        channel->expression = amount;
    } else if (control == MIDI_PAN_CONTROL) {
        channel->pan = amount;
    } else if (control == CONTROL_PARAMETER || control == CONTROL_PARAMETER_LOW) {
        channel->parameter =
            with_half(channel->parameter, control == CONTROL_PARAMETER_LOW, amount);
    } else if (control == CONTROL_OTHER_PARAMETER || control == CONTROL_OTHER_PARAMETER_LOW) {
        channel->parameter = NO_PARAMETER;
    } else if (control == CONTROL_RESET) {
        channel->expression = MIDI_LAST_VALUE;
        channel->bend = 0;
        channel->parameter = NO_PARAMETER;
    } else if ((control == CONTROL_DATA || control == CONTROL_DATA_LOW) &&
               channel->parameter < PARAMETER_COUNT) {
        int32_t *value = &channel->parameters[channel->parameter];
        *value =
            with_half(control == CONTROL_DATA ? 0 : *value, control == CONTROL_DATA_LOW, amount);
    } else {
        return false;
    }
    return true;
}

/* A bend that moves on at once is a slide into the note, which has its written pitch. */
static int32_t tuning_of(MidiFile *file, Channel *channel, const MidiEvent *events, size_t count,
                         size_t index)
{
    const int32_t *parameters = channel->parameters;
    double cents = 100.0 * (parameters[FINE_TUNING] - MIDDLE_OF_14_BITS) / MIDDLE_OF_14_BITS +
                   100 * ((parameters[COARSE_TUNING] >> 7) - MIDI_CENTRE);
    size_t *next = &channel->next_bend;

    for (*next = MAX(*next, index);
         channel->bend != 0 && *next < count &&
         (events[*next].kind != EVENT_BEND || events[*next].channel != events[index].channel);)
        ++*next;
    if (channel->bend != 0 &&
        (*next == count || (double)(events[*next].pulse - events[index].pulse) >=
                               shortest_held_bend * file->pulses_per_beat)) {
        cents += (double)channel->bend *
                 (100 * (parameters[BEND_RANGE] >> 7) + (parameters[BEND_RANGE] & 0x7f)) /
                 MIDDLE_OF_14_BITS;
        file->held_bends += !channel->is_bend_used;
        file->left_out -= !channel->is_bend_used;
        channel->is_bend_used = true;
    }
    return events[index].channel == MIDI_DRUM_CHANNEL ? 0 : (int32_t)lround(cents);
}

double midi_seconds_at(const MidiFile *file, double pulse)
{
    const MidiTempo *tempos = BUFFER_ITEMS(&file->tempos, MidiTempo);
    size_t low = 0;

    for (size_t high = BUFFER_COUNT(&file->tempos, MidiTempo); high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if ((double)tempos[middle].pulse <= pulse)
            low = middle;
        else
            high = middle;
    }
    return tempos[low].seconds +
           (pulse - (double)tempos[low].pulse) * tempos[low].seconds_per_pulse;
}

static void change_tempo(MidiFile *file, uint64_t pulse, double seconds_per_beat)
{
    const MidiTempo tempo = {pulse,
                             file->tempos.size > 0 ? midi_seconds_at(file, (double)pulse) : 0,
                             seconds_per_beat / file->pulses_per_beat};
    BUFFER_PUSH(&file->tempos, tempo);
}

/* A channel's volume starts at 100 of 127, which matters only beside others that set theirs. */
static void start_channels(Channel *channels, const MidiEvent *events, size_t count)
{
    bool sets_volume = false;

    for (size_t i = 0; i < count; i++)
        sets_volume |= events[i].kind == EVENT_CONTROL && events[i].value == CONTROL_VOLUME;
    for (size_t i = 0; i < MIDI_CHANNELS; i++)
        channels[i] = (Channel){0,
                                sets_volume ? USUAL_VOLUME : MIDI_LAST_VALUE,
                                MIDI_LAST_VALUE,
                                MIDI_CENTRE,
                                NO_PARAMETER,
                                {2 << 7, MIDDLE_OF_14_BITS, MIDDLE_OF_14_BITS}};
}

bool midi_perform(MidiFile *file, MidiEvent *events, size_t count, Error *error)
{
    const bool has_one_track = BUFFER_COUNT(&file->track_names, Bytes) == 1;
    Channel channels[MIDI_CHANNELS];

    if (count > 0)
        qsort(events, count, sizeof *events, compare_events);
    start_channels(channels, events, count);
    change_tempo(file, 0, usual_seconds_per_beat);
    for (size_t i = 0; i < count && !file->tempos.failed; i++) {
        const MidiEvent *event = &events[i];
        Channel *channel = &channels[event->channel];
        if (event->kind == EVENT_TEMPO) {
            change_tempo(file, event->pulse, event->value / 1e6);
        } else if (event->kind == EVENT_PROGRAM) {
            channel->program = (uint8_t)event->value;
        } else if (event->kind == EVENT_CONTROL) {
            file->left_out += !obey(channel, event->value, event->amount);
        } else if (event->kind == EVENT_BEND) {
            channel->bend = (int32_t)event->value - MIDDLE_OF_14_BITS;
            channel->is_bend_used = false;
            file->left_out += channel->bend != 0;
        } else {
            const MidiNote note = {event->pulse,
                                   midi_seconds_at(file, (double)event->pulse),
                                   event->amount * channel->volume * channel->expression /
                                       pow(MIDI_LAST_VALUE, 3),
                                   tuning_of(file, channel, events, count, i),
                                   channel->pan,
                                   (uint16_t)(1 + (has_one_track ? event->channel : event->track)),
                                   event->channel,
                                   channel->program,
                                   (uint8_t)event->value};
            BUFFER_PUSH(&file->notes, note);
        }
    }
    return buffer_ok(&file->tempos, error) && buffer_ok(&file->notes, error);
}

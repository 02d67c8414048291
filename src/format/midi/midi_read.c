/* Each track's channel gets as many layers as it has notes at once. */
#include "format/midi/midi.h"

#include "format/midi/midi_events.h"
#include "format/midi/midi_map.h"
#include "format/nbs/nbs.h"
#include "song/notes.h"
#include "song/rules.h"
#include "song/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { USUAL_MICROSECONDS_PER_BEAT = 500000, TEMPO_PART = 0 };

typedef struct {
    Note note;
    uint32_t part; /* TEMPO_PART, or 1 + track × MIDI_CHANNELS + channel */
    size_t order;
} Imported;

typedef struct {
    Document *song;
    MidiFile file;
    unsigned ticks_per_beat;
    uint8_t programs[MIDI_CHANNELS];
    int32_t pannings[MIDI_CHANNELS]; /* from the centre */
    double start_tempo;
    double tempo;
    Buffer notes; /* of Imported */
    bool has_trumpets;
    uint64_t moved, folded, softened, left_out;
    Error *error;
} Importer;

static void add_note(Importer *importer, Note note, uint32_t part)
{
    const Imported imported = {note, part, BUFFER_COUNT(&importer->notes, Imported)};
    BUFFER_PUSH(&importer->notes, imported);
}

static void import_note(Importer *importer, const MidiEvent *event, int32_t tick)
{
    int32_t instrument = 0;
    int32_t key = 0;

    if (event->channel != MIDI_DRUM_CHANNEL) {
        midi_map_program(importer->programs[event->channel], (uint8_t)event->value, &instrument,
                         &key);
    } else if (!midi_map_drum((uint8_t)event->value, &instrument, &key)) {
        importer->left_out++;
        return;
    }
    importer->folded += key < 0 || key > LAST_KEY;
    while (key < 0 || key > LAST_KEY)
        key += key < 0 ? OCTAVE : -OCTAVE;
    importer->moved +=
        event->pulse * importer->ticks_per_beat % importer->file.pulses_per_beat != 0;
    importer->softened += event->velocity > FULL_VOLUME;
    importer->has_trumpets |= instrument >= FIRST_TRUMPET;
    Note note = note_new(tick, instrument, key);
    note.field[NOTE_VELOCITY] = MIN(event->velocity, FULL_VOLUME);
    note.field[NOTE_PANNING] += importer->pannings[event->channel];
    add_note(importer, note, 1 + (uint32_t)event->track * MIDI_CHANNELS + event->channel);
}

static void import_tempo(Importer *importer, uint32_t microseconds, int32_t tick)
{
    const double tempo =
        CLAMP(importer->ticks_per_beat * 1e6 / microseconds, SLOWEST_CHANGED_TEMPO, FASTEST_TEMPO);
    if (tick == 0) {
        importer->start_tempo = tempo;
    } else if (round(tempo * BPM_PER_TEMPO) != round(importer->tempo * BPM_PER_TEMPO)) {
        Note note = note_new(tick, 0, MIDDLE_KEY);
        note.field[NOTE_PITCH] = (int32_t)round(tempo * BPM_PER_TEMPO);
        add_note(importer, note, TEMPO_PART);
    }
    importer->tempo = tempo;
}

static bool import_events(Importer *importer)
{
    const MidiFile *file = &importer->file;
    import_tempo(importer, USUAL_MICROSECONDS_PER_BEAT, 0);
    for (size_t i = 0; i < BUFFER_COUNT(&file->events, MidiEvent); i++) {
        const MidiEvent *event = &BUFFER_ITEMS(&file->events, MidiEvent)[i];
        const double tick =
            round((double)event->pulse * importer->ticks_per_beat / file->pulses_per_beat);
        const int32_t offset = (int32_t)event->value - MIDI_CENTRE;
        if (event->kind == EVENT_PROGRAM)
            importer->programs[event->channel] = (uint8_t)event->value;
        else if (event->kind == EVENT_PAN)
            importer->pannings[event->channel] =
                offset * CENTRE / (offset > 0 ? MIDI_CENTRE - 1 : MIDI_CENTRE);
        else if (tick > LAST_TICK)
            return FAIL(
                importer->error,
                "the music is longer than a song's %d ticks; try a smaller --ticks-per-beat",
                LAST_TICK + 1);
        else if (event->kind == EVENT_TEMPO)
            import_tempo(importer, event->value, (int32_t)tick);
        else
            import_note(importer, event, (int32_t)tick);
    }
    return buffer_ok(&importer->notes, importer->error);
}

static int compare_imported(const void *left, const void *right)
{
    const Imported *a = left;
    const Imported *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

/* The text is borrowed from the file, or a constant. */
static void set_text(const Tag *compound, unsigned field, Bytes text)
{
    memcpy(&tag_item(compound, field)->data, &text.data, sizeof text.data);
    tag_item(compound, field)->count = (uint32_t)text.size;
}

static Bytes layer_name(const Importer *importer, const Imported *imported)
{
    if (imported->part == TEMPO_PART)
        return bytes_of("Tempo");
    const Bytes name =
        BUFFER_ITEMS(&importer->file.track_names, Bytes)[(imported->part - 1) / MIDI_CHANNELS];
    const bool is_drums = (imported->part - 1) % MIDI_CHANNELS == MIDI_DRUM_CHANNEL;
    const bool is_own_name = name.size > 0 && BUFFER_COUNT(&importer->file.track_names, Bytes) > 1;
    return is_own_name ? name
                       : bytes_of(is_drums ? "Drums"
                                           : builtins[imported->note.field[NOTE_INSTRUMENT]].name);
}

static bool place_notes(Importer *importer, Edit *edit)
{
    Imported *notes = BUFFER_ITEMS(&importer->notes, Imported);
    const size_t count = BUFFER_COUNT(&importer->notes, Imported);
    const Tag *layers = song_layers(importer->song);
    uint32_t first_layer = 0;
    uint32_t lane = 0;
    int32_t changer = 0;

    if (count == 0)
        return true;
    qsort(notes, count, sizeof *notes, compare_imported);
    if (notes[0].part == TEMPO_PART && !notes_tempo_changer(edit, &changer, importer->error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const bool is_same_part = i > 0 && notes[i].part == notes[i - 1].part;
        const bool is_chord = is_same_part && notes[i].part != TEMPO_PART &&
                              notes[i].note.field[NOTE_TICK] == notes[i - 1].note.field[NOTE_TICK];
        first_layer = is_same_part ? first_layer : layers->count;
        lane = is_chord ? lane + 1 : 0;
        const bool is_new_layer = first_layer + lane == layers->count;
        if (notes[i].part == TEMPO_PART)
            notes[i].note.field[NOTE_INSTRUMENT] = changer;
        if (!notes_place(edit, first_layer + lane, notes[i].note, importer->error))
            return false;
        if (is_new_layer)
            set_text(tag_item(layers, first_layer + lane), LAYER_NAME,
                     layer_name(importer, &notes[i]));
    }
    return true;
}

static bool build_song(Importer *importer, const char *name)
{
    Document *song = importer->song;
    const MidiFile *file = &importer->file;
    const char *kept_name = arena_copy(&song->arena, bytes_of(name ? name : ""));

    if (!kept_name)
        return FAIL_MEMORY(importer->error);
    if (!nbs_start_version(song, importer->has_trumpets ? LAST_SONG_VERSION : USUAL_SONG_VERSION,
                           importer->error))
        return false;
    song->storage->format = FORMAT_MIDI;
    tag_item(&song->root, SONG_TEMPO)->bits =
        tag_from_real(TAG_DOUBLE, round(importer->start_tempo * 100) / 100).bits;
    if (file->beats_per_bar >= 2 && file->beats_per_bar <= 8)
        tag_item(&song->root, SONG_TIME_SIGNATURE)->integer = file->beats_per_bar;
    set_text(&song->root, SONG_IMPORTED_FROM, bytes_of(kept_name));
    if (file->track_names.size > 0)
        set_text(&song->root, SONG_NAME, BUFFER_ITEMS(&file->track_names, Bytes)[0]);

    Edit edit = edit_begin(song);
    if (!place_notes(importer, &edit) || !edit_commit(&edit, bytes_of("import"), importer->error)) {
        edit_rollback(&edit);
        return false;
    }
    history_free(&song->history);
    song->history =
        (History){.last_serial = edit.transaction.serial, .saved_serial = edit.transaction.serial};
    return true;
}

bool midi_read(Document *document, Bytes input, const ReadOptions *options, Fit fit, Error *error)
{
    (void)fit;
    Importer importer = {document,
                         .ticks_per_beat =
                             options->ticks_per_beat ? options->ticks_per_beat : TICKS_PER_BEAT,
                         .error = error};
    const bool ok = midi_file_parse(input, &importer.file, error) && import_events(&importer) &&
                    build_song(&importer, options->name);

    song_report(document, importer.moved,
                "moved to the nearest tick; a larger --ticks-per-beat is finer");
    song_report(document, importer.folded, "moved by octaves to fit the keys A0 to C8");
    song_report(document, importer.softened, "capped at velocity 100");
    song_report(document, importer.left_out, "left out: no instrument stands for that drum");
    if (importer.file.left_out > 0)
        document_notice(
            document, "left out %" PRIu64 " pitch bend%s or controller change%s, such as volume",
            importer.file.left_out, plural(importer.file.left_out), plural(importer.file.left_out));
    midi_file_free(&importer.file);
    buffer_free(&importer.notes);
    return ok;
}

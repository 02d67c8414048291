/* Each track's channel gets as many layers as it has notes at once. */
#include "format/midi/midi.h"

#include "format/midi/midi_plan.h"
#include "format/nbs/nbs.h"
#include "song/notes.h"
#include "song/rules.h"
#include "song/song_text.h"

#include <inttypes.h>
#include <stdio.h>

/* The text is borrowed from the file, or a constant. */
static void set_text(const Tag *compound, unsigned field, Bytes text)
{
    memcpy(&tag_item(compound, field)->data, &text.data, sizeof text.data);
    tag_item(compound, field)->count = (uint32_t)text.size;
}

static Bytes layer_name(const MidiPlan *plan, const PlannedNote *planned)
{
    const Bytes name = midi_track_name(&plan->file, midi_part_track(planned->part));
    const bool is_drums = midi_part_channel(planned->part) == MIDI_DRUM_CHANNEL;
    return name.size > 0
               ? name
               : bytes_of(is_drums ? "Drums" : builtins[planned->note.field[NOTE_INSTRUMENT]].name);
}

static bool place_changers(const MidiPlan *plan, Edit *edit, Error *error)
{
    const GridTempo *changers = BUFFER_ITEMS(&plan->grid.changers, GridTempo);
    Note note = note_new(0, 0, MIDDLE_KEY);

    if (plan->grid.changers.size == 0)
        return true;
    if (!notes_tempo_changer(edit, &note.field[NOTE_INSTRUMENT], error))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(&plan->grid.changers, GridTempo); i++) {
        note.field[NOTE_TICK] = changers[i].tick;
        note.field[NOTE_PITCH] = changers[i].beats_per_minute;
        if (!notes_place(edit, 0, note, error))
            return false;
    }
    set_text(tag_item(song_layers(edit->document), 0), LAYER_NAME, bytes_of("Tempo"));
    return true;
}

static bool place_notes(const MidiPlan *plan, Edit *edit, Error *error)
{
    const PlannedNote *notes = BUFFER_ITEMS(&plan->notes, PlannedNote);
    const Tag *layers = song_layers(edit->document);
    uint32_t first_layer = 0;
    uint32_t lane = 0;

    for (size_t i = 0; i < BUFFER_COUNT(&plan->notes, PlannedNote); i++) {
        const bool is_same_part = i > 0 && notes[i].part == notes[i - 1].part;
        first_layer = is_same_part ? first_layer : layers->count;
        lane = is_same_part && notes[i].note.field[NOTE_TICK] == notes[i - 1].note.field[NOTE_TICK]
                   ? lane + 1
                   : 0;
        const bool is_new_layer = first_layer + lane == layers->count;
        if (!notes_place(edit, first_layer + lane, notes[i].note, error))
            return false;
        if (is_new_layer)
            set_text(tag_item(layers, first_layer + lane), LAYER_NAME, layer_name(plan, &notes[i]));
    }
    return true;
}

static bool has_trumpets(const MidiPlan *plan)
{
    for (size_t i = 0; i < BUFFER_COUNT(&plan->notes, PlannedNote); i++)
        if (BUFFER_ITEMS(&plan->notes, PlannedNote)[i].note.field[NOTE_INSTRUMENT] >= FIRST_TRUMPET)
            return true;
    return false;
}

static bool build_song(Document *song, const MidiPlan *plan, const ReadOptions *options,
                       Error *error)
{
    const MidiFile *file = &plan->file;
    const char *kept_name = arena_copy(&song->arena, bytes_of(options->name ? options->name : ""));

    if (!kept_name)
        return FAIL_MEMORY(error);
    if (!nbs_start_version(song, has_trumpets(plan) ? LAST_SONG_VERSION : USUAL_SONG_VERSION,
                           error))
        return false;
    song->storage->format = FORMAT_MIDI;
    tag_item(&song->root, SONG_TEMPO)->bits = tag_from_real(TAG_DOUBLE, plan->grid.tempo).bits;
    tag_item(&song->root, SONG_TIME_SIGNATURE)->integer =
        midi_fit_bars(file, plan->grid.ticks_per_beat).time_signature;
    if (file->track_names.size > 0)
        set_text(&song->root, SONG_NAME, BUFFER_ITEMS(&file->track_names, Bytes)[0]);

    Edit edit = edit_begin(song);
    if (!place_changers(plan, &edit, error) || !place_notes(plan, &edit, error) ||
        !edit_commit(&edit, bytes_of("import"), error)) {
        edit_rollback(&edit);
        return false;
    }
    history_free(&song->history);
    song->history =
        (History){.last_serial = edit.transaction.serial, .saved_serial = edit.transaction.serial};
    if (!song_text_decode(song, options->text_encoding, error))
        return false;

    /* A file's name is UTF-8 whatever its contents are in. */
    Buffer stored = {0};
    Tag *origin = tag_item(&song->root, SONG_IMPORTED_FROM);
    set_text(&song->root, SONG_IMPORTED_FROM, bytes_of(kept_name));
    origin->count = song_text_put(&stored, song, origin) ? origin->count : 0;
    buffer_free(&stored);
    return true;
}

static void say_how_time_fits(Document *song, const MidiPlan *plan)
{
    const MidiFile *file = &plan->file;
    const unsigned grid = plan->grid.ticks_per_beat;
    const unsigned best = plan->moved > 0 ? midi_best_grid(file) : grid;
    const BarFit fit = midi_fit_bars(file, grid);
    char text[160];
    const int size = snprintf(text, sizeof text, "moved to the nearest tick, by up to %.0f ms",
                              plan->farthest_move * 1000);

    if (midi_grid_error(file, best) < midi_grid_error(file, grid))
        snprintf(text + size, sizeof text - (size_t)size,
                 "; with --ticks-per-beat %u, or auto, it is %.0f ms", best,
                 midi_grid_error(file, best) * 1000);
    song_report(song, plan->moved, text);
    snprintf(text, sizeof text, "%u/%u", file->beats ? file->beats : 4,
             file->beats ? file->beat_unit : 4);
    if (!fit.has_true_lines)
        document_notice(
            song,
            "a song has no bar that fits %s on this grid, so its bar lines are not the music's",
            text);
    else if (fit.bars < 1)
        document_notice(song, "each bar of %s is %.0f of the song's bars", text, 1 / fit.bars);
    else if (fit.bars > 1)
        document_notice(song, "each of the song's bars is %.0f bars of %s", fit.bars, text);
    if (file->changes_metre)
        document_notice(
            song, "the metre changes, but a song has only one, so its bar lines stay in %s", text);
}

static void say_what_changed(Document *song, const MidiPlan *plan)
{
    const MidiFile *file = &plan->file;
    uint64_t out_of_range = 0;

    say_how_time_fits(song, plan);
    for (size_t i = 0; i < BUFFER_COUNT(&plan->notes, PlannedNote); i++)
        out_of_range +=
            !key_is_in_game_range(BUFFER_ITEMS(&plan->notes, PlannedNote)[i].note.field[NOTE_KEY]);
    song_report(song, out_of_range, "outside the game's range ('fit' folds them in)");
    song_report(song, plan->folded, "moved by octaves to fit the keys A0 to C8");
    song_report(song, plan->left_out, "left out: no instrument stands for that drum");
    if (file->held_bends > 0)
        document_notice(song,
                        "took %" PRIu64 " pitch bend%s as the tuning of the notes that follow",
                        file->held_bends, plural(file->held_bends));
    if (file->left_out > 0)
        document_notice(
            song, "left out %" PRIu64 " pitch bend%s or controller change%s, such as the pedal",
            file->left_out, plural(file->left_out), plural(file->left_out));
}

bool midi_read(Document *document, Bytes input, const ReadOptions *options, Fit fit, Error *error)
{
    (void)fit;
    MidiPlan plan;
    const bool ok = midi_plan_make(&plan, input, &options->midi, error) &&
                    build_song(document, &plan, options, error);

    if (ok && !options->midi.is_provisional)
        say_what_changed(document, &plan);
    midi_plan_free(&plan);
    return ok;
}

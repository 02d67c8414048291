/* A Note Block Song, also one that came from MIDI. */
#include "kind/kind.h"

#include "format/nbs/nbs.h"
#include "kind/song_check.h"
#include "model/snbt.h"
#include "session/sounds.h"
#include "song/instrument.h"
#include "song/rules.h"
#include "song/timing.h"

#include <inttypes.h>
#include <stdio.h>

static void print_instrument_counts(Call *call)
{
    const Document *song = call->document;
    uint64_t counts[INSTRUMENT_ID_LIMIT];

    song_count_by_instrument(song, counts);
    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++) {
        if (counts[id] == 0)
            continue;
        buffer_printf(call->out, "instrument %d (", id);
        instrument_put_name(call->out, song, id);
        buffer_printf(call->out, "): %" PRIu64 "\n", counts[id]);
    }
}

/* The kit is made for its notice of what is missing. */
static bool print_sounds(Call *call)
{
    Kit kit;

    if (!sounds_make_kit(call->session, call->session->file, &kit, call->error))
        return false;
    /* A script that has nothing to do with sounds gets the lines that it always has. */
    if (sounds_are_lacking(call->session) && !call->session->output.is_terminal)
        return true;
    buffer_puts(call->out, "sounds: ");
    const bool ok = sounds_put_title(call->session, call->out, call->error);
    buffer_put(call->out, '\n');
    return ok;
}

static bool describe(Call *call)
{
    const Storage *form = &call->session->file->form;
    const Document *song = call->document;
    const uint32_t layers = nbs_counted_layers(song, &form->song);
    Timing timing = {0};
    const bool ok = timing_build(&timing, song, call->error);

    if (ok) {
        buffer_printf(call->out, "version: %d\nticks: %d\nlayers: %u\n", form->song.version,
                      song_tick_count(song), layers);
        if (layers < song_layers(song)->count)
            buffer_printf(call->out, "uncounted_layers: %u\n", song_layers(song)->count - layers);
        buffer_printf(call->out,
                      "notes: %" PRIu64 "\nduration: %.2f\ntempo: %.2f\ncustom_instruments: %u\n",
                      song_note_count(song), timing_seconds(&timing, song_tick_count(song)),
                      tag_real(tag_item(&song->root, SONG_TEMPO)), song_customs(song)->count);
        print_instrument_counts(call);
    }
    timing_free(&timing);
    return ok && print_sounds(call);
}

/* The tree is replaced whole, so that its oddities are not judged. */
static bool copy_from(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    Document *song = edit->document;
    Tag root;

    *is_whole = true;
    if (!tag_copy(&song->arena, &source->root, source->text, song->text, &root, error))
        return false;
    if (song_first_custom(song) != song_first_custom(source) &&
        !edit_overwrite(edit, &song_facts(song)->first_custom, song_facts(source)->first_custom,
                        error))
        return false;
    return edit_replace(edit, &song->top, root, error);
}

static void put_form(Buffer *out, const OpenFile *file, const char *dot)
{
    (void)dot;
    if (file->form.format == FORMAT_MIDI)
        buffer_puts(out, "MIDI");
    else
        buffer_printf(out, "v%d", file->form.song.version);
}

static Bytes title_of(const Document *song)
{
    return field_text(&song->root, SONG_NAME);
}

static bool offer_lossless_save(const OpenFile *file, SaveOffer *offer)
{
    const int version = song_fitting_version(file->document);
    snprintf(offer->label, sizeof offer->label, "save as version %d", version);
    snprintf(offer->command, sizeof offer->command, "save --nbs-version %d", version);
    return version > file->form.song.version;
}

static const char *identifying_key(const Place *list)
{
    return list->depth == NOTE_DEPTH - 1 ? note_shape.fields[NOTE_TICK].name : NULL;
}

/* The same custom instrument has another id in another version. */
static bool is_same(const Document *old, const Place *before, const Document *song,
                    const Place *after)
{
    if (before->depth != NOTE_DEPTH + 1 || before->index != NOTE_INSTRUMENT)
        return false;
    const int64_t index = before->tag->integer - song_first_custom(old);
    return index >= 0 && index == after->tag->integer - song_first_custom(song);
}

static bool put_place(Buffer *out, const Place *place, Location *location)
{
    location->has_cell = song_locate_note(place, &location->tick, &location->layer);
    if (!location->has_cell)
        return false;
    buffer_printf(out, "tick %d, layer %u: ", location->tick, location->layer);
    if (place->depth > NOTE_DEPTH)
        buffer_printf(out, "%s ", note_shape.fields[place->index].name);
    return true;
}

static void put_note(Buffer *out, const Document *song, const Tag *note)
{
    key_put_name(out, field_get(note, NOTE_KEY));
    buffer_put(out, ' ');
    instrument_put_name(out, song, field_get(note, NOTE_INSTRUMENT));
    for (unsigned i = NOTE_VELOCITY; i < NOTE_FIELD_COUNT; i++)
        if (field_get(note, i) != note_shape.fields[i].initial)
            buffer_printf(out, ", %s %d", note_shape.fields[i].name, field_get(note, i));
}

static bool is_layer(const Place *place)
{
    return place->depth == LAYER_DEPTH && place->parent->index == SONG_LAYERS;
}

static bool put_value(Buffer *out, const Document *song, const Place *place)
{
    if (place->depth == NOTE_DEPTH) {
        put_note(out, song, place->tag);
        return true;
    }
    if (!is_layer(place))
        return false;
    Tag settings = *place->tag;
    settings.count = LAYER_NOTES;
    snbt_write_compact(out, &settings, document_dialect(song));
    return true;
}

static bool find_inner_list(const Place *place, Place *list)
{
    if (is_layer(place))
        *list = place_item(place, LAYER_NOTES);
    return is_layer(place);
}

static const DiffStyle diff_style = {identifying_key, is_same, put_place, put_value,
                                     find_inner_list};

const DocumentKind song_kind = {&song_rules,
                                describe,
                                song_check,
                                copy_from,
                                put_form,
                                .title_of = title_of,
                                .offer_lossless_save = offer_lossless_save,
                                .diff_style = &diff_style};

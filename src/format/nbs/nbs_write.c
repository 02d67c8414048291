#include "format/nbs/nbs.h"

#include "song/instrument.h"
#include "song/order.h"
#include "song/song_text.h"

#include <math.h>

typedef struct {
    Document *song;
    SongStorage form;
    Buffer notes;       /* of PlacedNote */
    uint32_t stand_ins; /* built-in instruments that have to be written as custom ones */
    Encoded *out;
    Error *error;
} Writer;

static void put_string(Buffer *out, Bytes text)
{
    buffer_put_little(out, 4, text.size);
    buffer_put_bytes(out, text);
}

/* One that does not fit comes out empty, and so does not read back. */
static void put_text(Writer *writer, const Tag *string)
{
    Buffer text = {0};

    song_text_put(&text, writer->song, string);
    put_string(&writer->out->bytes, buffer_bytes(&text));
    writer->out->bytes.failed |= text.failed;
    buffer_free(&text);
}

static void put_record(Writer *writer, const NbsField *fields, const Tag *compound)
{
    for (const NbsField *field = fields; field->width > 0; field++) {
        const Tag *tag = tag_item(compound, field->field);
        if (field->since > writer->form.version)
            continue;
        if (tag->type == TAG_STRING)
            put_text(writer, tag);
        else
            buffer_put_little(&writer->out->bytes, field->width, tag->bits);
    }
}

static uint64_t count_unusual(const Tag *items, uint32_t count, const Shape *shape, unsigned field)
{
    uint64_t unusual = 0;
    for (uint32_t i = 0; i < count; i++)
        unusual += field_get(&items[i], field) != shape->fields[field].initial;
    return unusual;
}

/* Lists the fields that this version lacks and the song uses. */
static void report_lost_fields(Writer *writer, const NbsField *fields, const Shape *shape)
{
    const Tag *layers = song_layers(writer->song);
    for (const NbsField *field = fields; field->width > 0; field++) {
        const char *name = shape->fields[field->field].name;
        uint64_t count = 0;
        if (field->since <= writer->form.version)
            continue;
        if (shape == &song_shape) {
            if (count_unusual(&writer->song->root, 1, shape, field->field) > 0)
                encoded_add_loss(writer->out, LOSS_NEWER_FIELDS, "%s (version %d keeps it)", name,
                                 field->since);
            continue;
        }
        if (shape == &layer_shape)
            count = count_unusual(tag_items(layers), layers->count, shape, field->field);
        for (uint32_t i = 0; shape == &note_shape && i < layers->count; i++)
            count += count_unusual(tag_items(song_notes(writer->song, i)),
                                   song_notes(writer->song, i)->count, shape, field->field);
        if (count > 0 && shape == &layer_shape &&
            field->field == LAYER_LOCK) /* it is for listening */
            document_notice(writer->song, "version %d does not keep the layers' mute and solo",
                            writer->form.version);
        else if (count > 0)
            encoded_add_loss(writer->out, LOSS_NEWER_FIELDS,
                             "the %s of %llu %s%s (version %d keeps it)", name,
                             (unsigned long long)count, shape->noun, plural(count), field->since);
    }
}

static int32_t written_id(const Writer *writer, int32_t id)
{
    const int32_t first = song_first_custom(writer->song);
    return id < first ? id : id - first + writer->form.builtin_count + (int32_t)writer->stand_ins;
}

static void choose_classic_count(Writer *writer, int32_t highest_builtin, int32_t highest)
{
    const uint32_t customs = song_customs(writer->song)->count + writer->stand_ins;
    if (nbs_classic_builtin_count(written_id(writer, highest), customs) ==
        writer->form.builtin_count)
        return;
    if (highest_builtin < CLASSIC_BUILTIN_COUNT)
        writer->form.builtin_count = customs > 0 ? CLASSIC_BUILTIN_COUNT : FIRST_TRUMPET;
    else
        encoded_add_loss(
            writer->out, LOSS_CLASSIC_IDS,
            "instruments 10 to 15, which would be taken for custom ones (version 1 keeps them)");
}

/* Decides where custom ids start in the file. */
static bool choose_ids(Writer *writer)
{
    SongStorage *form = &writer->form;
    const int32_t first = song_first_custom(writer->song);
    int32_t highest_builtin = 0;
    int32_t highest = 0;

    for (size_t i = 0; i < BUFFER_COUNT(&writer->notes, PlacedNote); i++) {
        const int32_t id =
            field_get(BUFFER_ITEMS(&writer->notes, PlacedNote)[i].note, NOTE_INSTRUMENT);
        highest = MAX(highest, id);
        highest_builtin = id < first ? MAX(highest_builtin, id) : highest_builtin;
    }
    if (highest_builtin >= form->builtin_count)
        form->builtin_count = builtin_count_of_version(form->version);
    if (highest_builtin >= form->builtin_count) {
        writer->stand_ins = (uint32_t)(first - form->builtin_count);
        encoded_add_loss(
            writer->out, LOSS_TRUMPETS,
            "the trumpets, which would become custom instruments (version 6 keeps them)");
    }
    if (form->version == 0)
        choose_classic_count(writer, highest_builtin, highest);
    if (written_id(writer, highest) >= INSTRUMENT_ID_LIMIT ||
        song_customs(writer->song)->count + writer->stand_ins > UINT8_MAX)
        return FAIL(writer->error, "version %d has no id left for instrument %d", form->version,
                    highest);
    return true;
}

static bool layers_are_plain(const Document *song, uint32_t first)
{
    const Tag *layers = song_layers(song);
    for (uint32_t i = first; i < layers->count; i++) {
        const Tag *layer = tag_item(layers, i);
        if (field_text(layer, LAYER_NAME).size > 0 ||
            field_get(layer, LAYER_VOLUME) != FULL_VOLUME ||
            field_get(layer, LAYER_PANNING) != CENTRE || field_get(layer, LAYER_LOCK) != LOCK_NONE)
            return false;
    }
    return true;
}

uint32_t nbs_counted_layers(const Document *song, const SongStorage *form)
{
    const uint32_t count = song_layers(song)->count;
    const bool is_as_read = count == form->layers && count > form->stated_layers &&
                            song_notes(song, count - 1)->count > 0 &&
                            layers_are_plain(song, form->stated_layers);
    return is_as_read ? form->stated_layers : count;
}

static void put_header(Writer *writer)
{
    const Document *song = writer->song;
    const SongStorage *form = &writer->form;
    Buffer *out = &writer->out->bytes;
    const int32_t ticks = song_tick_count(song);
    const int32_t length =
        (uint32_t)ticks == form->ticks ? form->stated_length : CLAMP(ticks - 1, 0, UINT16_MAX);

    if (form->version > 0) {
        buffer_put_little(out, 2, 0);
        buffer_put(out, form->version);
        buffer_put(out, form->builtin_count);
    }
    if (nbs_has_length(form->version)) /* a classic length of 0 would look like a newer file */
        buffer_put_little(out, 2, (uint64_t)MAX(length, form->version == 0));
    buffer_put_little(out, 2, nbs_counted_layers(song, form));
    put_record(writer, nbs_title_fields, &song->root);
    buffer_put_little(out, 2, (uint64_t)round(tag_real(tag_item(&song->root, SONG_TEMPO)) * 100));
    put_record(writer, nbs_header_fields, &song->root);
    put_record(writer, nbs_loop_fields, &song->root);
    if ((ticks > INT16_MAX + 1 && (uint32_t)ticks != form->ticks) ||
        song_layers(song)->count > INT16_MAX)
        document_notice(writer->song, "Note Block Studio may misread ticks and layers above %d",
                        INT16_MAX);
}

static bool put_notes(Writer *writer)
{
    Buffer *out = &writer->out->bytes;
    int64_t tick = -1;
    int64_t layer = -1;

    for (size_t i = 0; i < BUFFER_COUNT(&writer->notes, PlacedNote); i++) {
        const PlacedNote *placed = &BUFFER_ITEMS(&writer->notes, PlacedNote)[i];
        if (placed->tick - tick > UINT16_MAX)
            return FAIL(writer->error, "the silence before tick %d is longer than a song can store",
                        placed->tick);
        if (placed->tick != tick) {
            buffer_repeat(out, 0, tick >= 0 ? 2 : 0);
            buffer_put_little(out, 2, (uint64_t)(placed->tick - tick));
            tick = placed->tick;
            layer = -1;
        }
        buffer_put_little(out, 2, (uint64_t)(placed->layer - layer));
        layer = placed->layer;
        buffer_put(out, written_id(writer, field_get(placed->note, NOTE_INSTRUMENT)));
        put_record(writer, nbs_note_fields + 1, placed->note);
    }
    buffer_repeat(out, 0, tick >= 0 ? 4 : 2);
    return true;
}

/* As Note Block Studio writes trumpets into an older version. */
static void put_stand_in(Buffer *out, uint32_t id)
{
    const char *sound = id < BUILTIN_COUNT ? builtins[id].sound : "unknown";
    put_string(out, bytes_of(id < BUILTIN_COUNT ? builtins[id].name : sound));
    buffer_put_little(out, 4, strlen(sound) + strlen(".ogg"));
    buffer_printf(out, "%s.ogg%c", sound, MIDDLE_KEY);
    buffer_put(out, 0);
}

static void put_layers_and_customs(Writer *writer)
{
    const Document *song = writer->song;
    const Tag *customs = song_customs(song);
    const bool has_customs =
        writer->form.extent == SONG_IS_COMPLETE || customs->count + writer->stand_ins > 0;
    const uint32_t layers = nbs_counted_layers(song, &writer->form);

    if (!has_customs && writer->form.extent == SONG_ENDS_AFTER_NOTES && layers_are_plain(song, 0))
        return;
    for (uint32_t i = 0; i < layers; i++)
        put_record(writer, nbs_layer_fields, tag_item(song_layers(song), i));
    if (!has_customs)
        return;
    buffer_put(&writer->out->bytes, (int)(customs->count + writer->stand_ins));
    for (uint32_t i = 0; i < writer->stand_ins; i++)
        put_stand_in(&writer->out->bytes, writer->form.builtin_count + i);
    for (uint32_t i = 0; i < customs->count; i++)
        put_record(writer, nbs_custom_fields, tag_item(customs, i));
}

bool nbs_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    Writer writer = {.form = storage->song, .out = out, .error = error};
    if (!nbs_as_song(document, storage->song.version, &writer.song, error))
        return false;
    report_lost_fields(&writer, nbs_note_fields, &note_shape);
    report_lost_fields(&writer, nbs_layer_fields, &layer_shape);
    report_lost_fields(&writer, nbs_loop_fields, &song_shape);
    bool ok = song_order_notes(writer.song, &writer.notes, error) && choose_ids(&writer);
    if (ok) {
        put_header(&writer);
        ok = put_notes(&writer);
        put_layers_and_customs(&writer);
        buffer_put_bytes(&out->bytes, storage->trailing);
    }
    buffer_free(&writer.notes);
    if (writer.song != document)
        document_free(writer.song);
    return ok;
}

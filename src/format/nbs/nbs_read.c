#include "format/nbs/nbs.h"

#include "song/instrument.h"
#include "song/song_text.h"

#include <math.h>

typedef enum { ANY_VERSION = -1, CLASSIC = -2 } LayoutVersion;

/* Besides the released layouts there were short-lived ones, which look alike at first. */
typedef struct {
    int version; /* the only one it applies to, or a LayoutVersion */
    const NbsField *loop;
    const NbsField *note;
    const NbsField *layer;
    bool has_tempo_unit;
    bool has_bare_layers; /* their own count, then only names */
    const char *oddity;
} Layout;

static const NbsField beta_loop[] = {{SONG_LOOP, 1, 4}, {SONG_LOOP_START, 1, 4}, {0}};
static const NbsField beta_note[] = {{NOTE_INSTRUMENT, 1, 0}, {NOTE_KEY, 1, 0},
                                     {NOTE_VELOCITY, 1, 4},   {NOTE_PANNING, 1, 4},
                                     {NOTE_PITCH, 1, 4},      {0}};
static const NbsField beta_layer[] = {
    {LAYER_NAME, 4, 0}, {LAYER_VOLUME, 1, 0}, {LAYER_PANNING, 1, 2}, {0}};
static const NbsField bare_layer[] = {{LAYER_NAME, 4, 0}, {0}};

static const Layout layouts[] = {
    {ANY_VERSION, nbs_loop_fields, nbs_note_fields, .layer = nbs_layer_fields},
    {CLASSIC, nbs_loop_fields, nbs_note_fields, .layer = nbs_layer_fields}, /* of length 0 */
    {4, beta_loop, nbs_note_fields, beta_layer, .oddity = "a beta of version 4"},
    {4, beta_loop, beta_note, beta_layer, .oddity = "a beta of version 4"},
    {6, nbs_loop_fields, nbs_note_fields, nbs_layer_fields, true,
     .oddity = "the withdrawn version 6 of 2021"},
    {0, nbs_loop_fields, nbs_note_fields, bare_layer, false, true, "an early classic release"},
};

typedef struct {
    Document *song;
    const Layout *layout;
    Bytes input;
    size_t at;
    const char *part;
    bool has_failed; /* then reading gives zeros, which end every loop */
    Error *error;

    size_t notes_start;
    uint64_t note_count;
    int32_t highest_id;
    int64_t doubled_tick;  /* + 1, where a writer seems to have put two notes in one cell */
    Buffer notes_by_layer; /* of uint32_t */
} Reader;

static void fail(Reader *reader, const char *cause)
{
    if (reader->has_failed)
        return;
    reader->has_failed = true;
    error_set(reader->error, ERROR_INVALID, "byte %zu, in the song's %s: %s", reader->at,
              reader->part, cause);
    reader->error->offset = reader->at;
}

static inline uint32_t take(Reader *reader, size_t width)
{
    if (reader->has_failed || reader->input.size - reader->at < width) {
        fail(reader, "the file ends early");
        return 0;
    }
    reader->at += width;
    return (uint32_t)load_little(reader->input.data + reader->at - width, width);
}

static void take_string(Reader *reader, Tag *string)
{
    const uint32_t size = take(reader, 4);
    if (size > reader->input.size - reader->at) {
        reader->at -= 4;
        fail(reader, "a text is longer than the rest of the file");
        return;
    }
    const uint8_t *data = reader->input.data + reader->at;
    memcpy(&string->data, &data, sizeof data); /* strings are never changed in place */
    string->count = size;
    reader->at += size;
}

static void take_record(Reader *reader, const NbsField *fields, const Tag *compound)
{
    for (const NbsField *field = fields; field->width > 0 && !reader->has_failed; field++) {
        Tag *tag = tag_item(compound, field->field);
        if (field->since > reader->song->storage->song.version)
            continue;
        if (tag->type == TAG_STRING) {
            take_string(reader, tag);
        } else {
            const int32_t value = (int32_t)take(reader, field->width);
            tag->integer = reader->has_failed ? tag->integer : value;
        }
    }
}

static void take_version(Reader *reader)
{
    SongStorage *storage = &reader->song->storage->song;
    const int wanted = reader->layout->version;

    storage->version = 0;
    storage->stated_length = (uint16_t)take(reader, 2);
    if (storage->stated_length == 0 && wanted != CLASSIC) {
        storage->version = (uint8_t)take(reader, 1);
        storage->builtin_count = (uint8_t)take(reader, 1);
        if (storage->version == 0 || storage->version > LAST_SONG_VERSION)
            fail(reader, "the version is not one of 1 to 6");
        if (storage->builtin_count == 0)
            fail(reader, "there are no built-in instruments");
        storage->stated_length = nbs_has_length(storage->version) ? (uint16_t)take(reader, 2) : 0;
    }
    if (wanted == CLASSIC ? storage->stated_length != 0
                          : wanted != ANY_VERSION && wanted != storage->version)
        fail(reader, "not this layout");
    storage->stated_layers = (uint16_t)take(reader, 2);
}

static void take_header(Reader *reader)
{
    const Tag *root = &reader->song->root;
    reader->part = "header";
    take_version(reader);
    take_record(reader, nbs_title_fields, root);
    const bool is_bpm = reader->layout->has_tempo_unit && take(reader, 1) != 0;
    const double hundredths = take(reader, 2) / (is_bpm ? (double)BPM_PER_TEMPO : 1);
    if (hundredths < 1)
        fail(reader, "the tempo is zero");
    tag_item(root, SONG_TEMPO)->bits = tag_from_real(TAG_DOUBLE, round(hundredths) / 100).bits;
    take_record(reader, nbs_header_fields, root);
    take_record(reader, reader->layout->loop, root);
}

/* The position of the note last read. */
typedef struct {
    int64_t tick;
    int64_t layer;
    bool is_in_tick;
} NoteCursor;

static inline bool take_note(Reader *reader, NoteCursor *cursor, Note *note)
{
    for (uint32_t jump = 0; jump == 0; cursor->is_in_tick = jump != 0) {
        if (!cursor->is_in_tick) {
            jump = take(reader, 2);
            if (jump == 0)
                return false;
            cursor->tick += jump;
            cursor->layer = -1;
        }
        jump = take(reader, 2);
        cursor->layer += jump;
    }
    if (cursor->layer >= MAX_LAYERS || cursor->tick >= INT32_MAX - 1)
        fail(reader, "a note lies beyond the last possible layer or tick");
    *note = note_new((int32_t)cursor->tick, 0, 0);
    for (const NbsField *field = reader->layout->note;
         field->width > 0 && field->since <= reader->song->storage->song.version; field++) {
        const uint32_t value = take(reader, field->width);
        note->field[field->field] =
            field->field == NOTE_PITCH ? (int32_t)sign_extend(value, field->width) : (int32_t)value;
    }
    return !reader->has_failed;
}

/*
 * A second note in one cell has a layer jump of 0, which ends the tick. Its instrument and key are
 * then taken for a jump of thousands of ticks, past the length that the header states.
 */
static bool is_false_jump(const SongStorage *form, int64_t from, int64_t to)
{
    enum { LOWEST_LIKELY_KEY = 9 };
    const int64_t key = (to - from) >> 8;
    return nbs_has_length(form->version) && from >= 0 && from <= form->stated_length &&
           to > form->stated_length && key >= LOWEST_LIKELY_KEY && key <= LAST_KEY &&
           to <= UINT16_MAX;
}

/* The first pass over the notes only counts, so that a wrong guess at the layout costs little. */
static void count_notes(Reader *reader)
{
    Buffer *counts = &reader->notes_by_layer;
    NoteCursor cursor = {.tick = -1};
    Note note;

    reader->part = "notes";
    reader->notes_start = reader->at;
    reader->song->storage->song.ticks = 0;
    while (take_note(reader, &cursor, &note)) {
        const size_t needed = ((size_t)cursor.layer + 1) * sizeof(uint32_t);
        buffer_repeat(counts, 0, needed > counts->size ? needed - counts->size : 0);
        if (counts->failed)
            return;
        BUFFER_ITEMS(counts, uint32_t)[cursor.layer]++;
        const int64_t before = (int64_t)reader->song->storage->song.ticks - 1;
        if (reader->doubled_tick == 0 &&
            is_false_jump(&reader->song->storage->song, before, cursor.tick))
            reader->doubled_tick = before + 1;
        reader->note_count++;
        reader->highest_id = MAX(reader->highest_id, note.field[NOTE_INSTRUMENT]);
        reader->song->storage->song.ticks = (uint32_t)cursor.tick + 1;
    }
}

static bool make_list(Reader *reader, Tag *list, const Shape *shape, uint32_t count)
{
    Arena *arena = &reader->song->arena;
    Tag plain;
    tag_set_items(list, arena_alloc_array(arena, count, (1 + shape->count) * sizeof(Tag)));
    if (!tag_items(list))
        return FAIL_MEMORY(reader->error);
    if (!shape_make(arena, shape, &plain, reader->error))
        return false;

    Tag *fields = tag_items(list) + count;
    for (list->count = 0; list->count < count; list->count++, fields += shape->count) {
        *tag_item(list, list->count) = plain;
        tag_set_items(tag_item(list, list->count),
                      memcpy(fields, tag_items(&plain), shape->count * sizeof(Tag)));
    }
    return true;
}

static bool is_at_end(const Reader *reader)
{
    return reader->at == reader->input.size;
}

static bool take_layers_and_customs(Reader *reader, Fit fit)
{
    enum { SMALLEST_LAYER = 4 };
    SongStorage *storage = &reader->song->storage->song;
    Tag *layers = song_layers(reader->song);
    Tag *customs = song_customs(reader->song);

    reader->part = "layers";
    storage->extent = is_at_end(reader) ? SONG_ENDS_AFTER_NOTES : SONG_ENDS_AFTER_LAYERS;
    if (reader->layout->has_bare_layers)
        storage->stated_layers = (uint16_t)take(reader, 2);
    if (fit != FIT_SALVAGE && !is_at_end(reader) &&
        storage->stated_layers > (reader->input.size - reader->at) / SMALLEST_LAYER) {
        fail(reader, "the file ends early, or counts more layers than it has");
        return false;
    }
    storage->layers =
        MAX(storage->stated_layers, (uint32_t)BUFFER_COUNT(&reader->notes_by_layer, uint32_t));
    if (!make_list(reader, layers, &layer_shape, storage->layers))
        return false;
    for (uint32_t i = 0; storage->extent != SONG_ENDS_AFTER_NOTES && i < storage->stated_layers;
         i++)
        take_record(reader, reader->layout->layer, tag_item(layers, i));
    if (is_at_end(reader))
        return true;

    reader->part = "custom instruments";
    storage->extent = SONG_IS_COMPLETE;
    if (!make_list(reader, customs, &custom_shape, take(reader, 1)))
        return false;
    tag_set_origin(customs, customs->count); /* see song/rules.c */
    for (uint32_t i = 0; i < customs->count; i++) {
        tag_set_origin(tag_item(customs, i), i + 1);
        take_record(reader, nbs_custom_fields, tag_item(customs, i));
    }
    return true;
}

static bool build_notes(Reader reader)
{
    Document *song = reader.song;
    Error ignored;

    /* One block wastes least. In it, each layer has its notes and then their fields. */
    const uint32_t *counts = BUFFER_ITEMS(&reader.notes_by_layer, uint32_t);
    Tag *room = arena_alloc_array(&song->arena, (size_t)reader.note_count,
                                  (1 + NOTE_FIELD_COUNT) * sizeof(Tag));
    if (!room)
        return FAIL_MEMORY(reader.error);
    for (uint32_t layer = 0; layer < BUFFER_COUNT(&reader.notes_by_layer, uint32_t); layer++) {
        tag_set_items(song_notes(song, layer), room);
        room += (size_t)counts[layer] * (1 + NOTE_FIELD_COUNT);
    }
    NoteCursor cursor = {.tick = -1};
    Note note;
    reader.at = reader.notes_start;
    reader.has_failed = false;
    reader.error = &ignored;
    for (uint64_t i = 0; i < reader.note_count && take_note(&reader, &cursor, &note); i++) {
        Tag *notes = song_notes(song, (uint32_t)cursor.layer);
        Tag *fields =
            tag_items(notes) + counts[cursor.layer] + (size_t)notes->count * NOTE_FIELD_COUNT;
        *tag_item(notes, notes->count++) = note_build(fields, note);
    }
    return true;
}

static void finish_song(const Reader *reader)
{
    Document *song = reader->song;
    SongStorage *storage = &song->storage->song;

    song->storage->trailing =
        bytes_from(reader->input, reader->has_failed ? reader->input.size : reader->at);
    if (reader->has_failed) {
        document_notice(song, "salvage stopped at %s", reader->error->message);
        song->storage->is_salvaged = true;
        storage->extent = SONG_IS_COMPLETE;
    }
    if (reader->doubled_tick > 0) {
        document_notice(song,
                        "warning: it seems damaged at tick %lld, as if by two notes in one cell; "
                        "what follows may be wrong",
                        (long long)reader->doubled_tick - 1);
        song->storage->is_salvaged = true;
    }
    if (storage->version == 0)
        storage->builtin_count =
            nbs_classic_builtin_count(reader->highest_id, song_customs(song)->count);
    *song_facts(song) =
        (SongFacts){tag_int(storage->builtin_count), storage->ticks > LAST_TICK + 1};

    if (reader->layout->oddity)
        document_notice(song,
                        "written by %s; an edit is saved in the released layout of version %d",
                        reader->layout->oddity, storage->version);
}

static bool read_layout(Document *song, Bytes input, const Layout *layout, Fit fit, Error *error)
{
    Reader reader = {song, layout, input, .error = error};
    arena_reset(&song->arena);
    if (!nbs_start_version(song, 0, error))
        return false;
    take_header(&reader);
    if (reader.has_failed)
        return false;
    count_notes(&reader);
    bool ok = buffer_ok(&reader.notes_by_layer, error) &&
              (!reader.has_failed || fit == FIT_SALVAGE) && take_layers_and_customs(&reader, fit);
    if (ok && fit == FIT_EXACT && !bytes_all_zero(bytes_from(input, reader.at)))
        fail(&reader, "other data follows");
    /* With so little to go on, and bytes left over, it is more likely some other file. */
    if (ok && fit == FIT_LOOSE && song->storage->song.version == 0 && reader.note_count == 0)
        fail(&reader, "other data follows a song without notes");
    ok = ok && (!reader.has_failed || fit == FIT_SALVAGE) && build_notes(reader);
    if (ok)
        finish_song(&reader);
    buffer_free(&reader.notes_by_layer);
    return ok;
}

bool nbs_read(Document *document, Bytes input, const ReadOptions *options, Fit fit, Error *error)
{
    if (read_layout(document, input, &layouts[0], fit, error))
        return song_text_decode(document, options->text_encoding, error);
    for (size_t i = 1; fit == FIT_EXACT && error->kind == ERROR_INVALID && i < COUNT_OF(layouts);
         i++) {
        Error other;
        if (read_layout(document, input, &layouts[i], fit, &other))
            return song_text_decode(document, options->text_encoding, error);
        if (other.kind != ERROR_INVALID)
            *error = other;
    }
    return false;
}

#include "command/tag/compare.h"

#include "format/detect.h"
#include "model/diff.h"
#include "model/snbt.h"
#include "session/call.h"
#include "session/signals.h"

typedef struct {
    Call *call;
    const Document *old;
    bool are_songs;
    uint64_t count;
} Report;

static const char *song_identity(const Place *list)
{
    return list->depth == NOTE_DEPTH - 1 ? note_shape.fields[NOTE_TICK].name : NULL;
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

static bool is_layer(const Report *report, const Place *place)
{
    return report->are_songs && place->depth == LAYER_DEPTH && place->parent->index == SONG_LAYERS;
}

static void put_value(const Report *report, const Document *document, const Place *place)
{
    const Tag value = place_value(place);
    Buffer *out = report->call->out;
    if (report->are_songs && place->depth == NOTE_DEPTH)
        put_note(out, document, &value);
    else if (is_layer(report, place)) /* its notes get lines of their own */
        snbt_write_compact(out,
                           &(Tag){.type = TAG_COMPOUND, .items = value.items, .count = LAYER_NOTES},
                           document_dialect(document));
    else if (value.type == TAG_SEALED)
        buffer_printf(out, "a chunk of %u stored bytes", value.count);
    else
        snbt_write_compact(out, &value, document_dialect(document));
}

/* The same custom instrument has another id in another version. */
static bool is_same_instrument(const Report *report, const Place *before, const Place *after)
{
    if (!report->are_songs || !before || !after || before->depth != NOTE_DEPTH + 1 ||
        before->index != NOTE_INSTRUMENT)
        return false;
    const int64_t index = before->tag->integer - song_first_custom(report->old);
    return index >= 0 && index == after->tag->integer - song_first_custom(report->call->document);
}

static bool print_difference(const Place *before, const Place *after, void *context, Error *error);

/* For a layer that is on one side only. */
static bool print_notes(Report *report, const Place *before, const Place *after, Error *error)
{
    const Place notes = place_item(after ? after : before, LAYER_NOTES);
    for (uint32_t i = 0; i < notes.tag->count; i++) {
        const Place note = place_item(&notes, i);
        if (!print_difference(before ? &note : NULL, after ? &note : NULL, report, error))
            return false;
    }
    return true;
}

static bool print_difference(const Place *before, const Place *after, void *context, Error *error)
{
    Report *report = context;
    const Call *call = report->call;
    const Place *place = after ? after : before;
    const bool has_colour = call->session->output.has_colour;
    int32_t tick = 0;
    uint32_t layer = 0;

    if (is_same_instrument(report, before, after))
        return true;
    buffer_puts(call->out, !has_colour ? ""
                           : !before   ? "\033[32m"
                           : !after    ? "\033[31m"
                                       : "\033[33m");
    buffer_puts(call->out, !before ? "+ " : !after ? "- " : "~ ");
    if (report->are_songs && song_locate_note(place, &tick, &layer)) {
        buffer_printf(call->out, "tick %d, layer %u: ", tick, layer);
        if (place->depth > NOTE_DEPTH)
            buffer_printf(call->out, "%s ", note_shape.fields[place->index].name);
    } else {
        call_put_path(call, call->out, place, after ? call->document->text : report->old->text);
        buffer_puts(call->out, " = ");
    }
    if (before)
        put_value(report, report->old, before);
    buffer_puts(call->out, before && after ? " -> " : "");
    if (after)
        put_value(report, call->document, after);
    buffer_puts(call->out, has_colour ? "\033[m\n" : "\n");
    report->count++;
    return signals_allow_work(error) &&
           (!is_layer(report, place) || print_notes(report, before, after, error));
}

static bool print_differences(Call *call, const Document *old, uint64_t *count)
{
    Report report = {call, old, document_is_song(old) && document_is_song(call->document), 0};
    const bool ok = diff_documents(&(Diff){old, call->document, print_difference, &report,
                                           report.are_songs ? song_identity : NULL},
                                   call->error);
    *count = report.count;
    return ok;
}

static bool compare_with(Call *call, const Document *old)
{
    uint64_t count = 0;
    if (!print_differences(call, old, &count))
        return false;
    call->session->outcome.has_found |= count > 0;
    if (count == 0)
        session_chat(call->session, "no differences");
    return true;
}

/* Without a file on disk, the comparison is with what was read, or with nothing. */
static bool read_unsaved_base(const OpenFile *file, Document **old, Error *error)
{
    if (file->is_on_disk)
        return file_read_again(file, old, error);
    if (file->document->original.data)
        return detect_and_borrow(buffer_bytes(&file->document->original), &file->options, old,
                                 error);
    *old = document_new();
    if (!*old)
        return FAIL_MEMORY(error);
    return !document_is_song(file->document) ||
           song_start(*old, file->document->storage.song.version, error);
}

static bool discard(void *context, Bytes bytes)
{
    (void)context, (void)bytes;
    return true;
}

bool compare_count_unsaved(const OpenFile *file, uint64_t *count, Error *error)
{
    Buffer nowhere = {.drain = discard};
    Call call = {.session = &(Session){.out = &nowhere},
                 .document = file->document,
                 .out = &nowhere,
                 .error = error};
    Document *old = NULL;

    const bool ok = read_unsaved_base(file, &old, error) && print_differences(&call, old, count);
    document_free(old);
    buffer_free(&nowhere);
    return ok;
}

bool compare_files(Session *session, const char *old_path, Error *error)
{
    Call call = {.session = session,
                 .document = session->file->document,
                 .out = session->out,
                 .error = error};
    OpenFile *old = NULL;
    if (!file_open(old_path, &(ReadOptions){.size_limit = call.document->size_limit}, &old, error))
        return FAIL_WITHIN(error, "%s", old_path);
    const bool ok = compare_with(&call, old->document);
    file_close(old);
    return ok;
}

bool compare_run(Call *call)
{
    const char *path = NULL;
    Document *old = NULL;
    if (call->count > 0)
        return call_file_name(call, call->arguments[0], &path) &&
               compare_files(call->session, path, call->error);
    const bool ok =
        read_unsaved_base(call->session->file, &old, call->error) && compare_with(call, old);
    document_free(old);
    return ok;
}

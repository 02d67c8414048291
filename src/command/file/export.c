/* The export command. */
#include "command/file/writing.h"
#include "format/detect.h"
#include "format/export/json.h"
#include "format/export/listing.h"
#include "format/export/wav.h"
#include "format/game_form.h"
#include "format/midi/midi.h"
#include "format/nbt/nbt.h"
#include "format/text/norbert.h"
#include "format/verify.h"
#include "model/snbt.h"
#include "session/call.h"
#include "session/scan.h"
#include "session/signals.h"

typedef enum {
    AS_SNBT,
    AS_NORBERT,
    AS_JSON,
    AS_TEXT,
    AS_RAW,
    AS_NBT,
    AS_MIDI,
    AS_WAV
} ExportFormat;

const char *const export_names[] = {"snbt", "norbert", "json", "text", "raw",
                                    "nbt",  "midi",    "wav",  NULL};

typedef struct {
    ExportFormat format;
    Dialect dialect;
    NorbertStyle norbert;
} Export;

static bool put_nbt(Buffer *out, const Tag *value, Dialect dialect, Error *error)
{
    Arena arena = {0};
    Tag root;
    bool ok = tag_copy(&arena, value, dialect.text,
                       nbt_text_encoding(ENCODING_BIG, dialect.is_extended), &root, error);
    root.name_size = 0;
    ok = ok && nbt_write_root(out, &root, error);
    arena_free(&arena);
    return ok;
}

static bool export_match(const Place *place, Buffer *out, unsigned worker, void *context,
                         Error *error)
{
    const Export *export = context;
    const Tag value = place_value(place);
    (void)worker;

    switch (export->format) {
    case AS_SNBT:
        snbt_write(out, &value,
                   &(SnbtStyle){export->dialect, SNBT_PRETTY, .indent = SNBT_USUAL_INDENT});
        buffer_put(out, '\n');
        return true;
    case AS_NORBERT:
        return norbert_print(out, &value, export->dialect, export->norbert, error);
    case AS_JSON:
        json_print(out, &value, export->dialect);
        return true;
    case AS_TEXT:
        listing_print(out, &value, export->dialect);
        return true;
    case AS_NBT:
        return put_nbt(out, &value, export->dialect, error);
    default:
        if (tag_kind(&value) < KIND_STRING || tag_has_items(&value))
            return FAIL(error, "raw is for arrays, strings and images, not this %s",
                        type_name(value.type)) ||
                   place_blame(place, export->dialect.text, error);
        buffer_put_bytes(out, tag_bytes(&value));
        return true;
    }
}

static bool export_song(Call *call, ExportFormat format)
{
    Encoded encoded = {0};
    if (!document_is_song(call->document) || call->count > 1)
        return FAIL(call->error, "%s is for a whole song", export_names[format]);
    if (format == AS_WAV)
        return wav_render(call->out, call->document, signals_stop(), call->error);
    const bool ok = midi_write(call->document, &call->document->storage, &encoded, call->error) &&
                    buffer_ok(&encoded.bytes, call->error);
    if (ok)
        buffer_put_bytes(call->out, buffer_bytes(&encoded.bytes));
    encoded_free(&encoded);
    return ok;
}

static bool write_export(Call *call, Export *export, uint64_t *count)
{
    *count = 1;
    if (export->format >= AS_MIDI)
        return export_song(call, export->format);
    if (!scan_matches(call, call->arguments[1], &(MatchVisitor){export_match, export, false},
                      count))
        return false;
    call_note_matches(call, *count);
    return true;
}

/* The form of the NBT file that is being replaced, or else the one that the game wants there. */
static void find_usual_form(const Call *call, const char *path, Document *exported, Storage *form)
{
    OpenFile *old = NULL;
    FilePath real_path;
    FilePath level;
    Error ignored;

    if (io_is_regular(path) &&
        file_open(path, &(ReadOptions){.size_limit = call->document->size_limit}, &old, &ignored) &&
        old->form.format == FORMAT_NBT) {
        form->wrapping.method = old->form.wrapping.method;
        form->nbt = old->form.nbt;
        if (!exported->storage.has_many_roots)
            tag_copy_name(&exported->arena, &exported->root, tag_name(&old->document->root),
                          &ignored);
    } else if (file_path_resolve(&real_path, path, &ignored) &&
               io_find_above(real_path.text, "level.dat", &level)) {
        game_form_at(real_path.text, &exported->root, form);
    }
    file_close(old);
}

static void warn_of_form(Call *call, const char *path, const Document *exported,
                         const Storage *form)
{
    Buffer why = {0};
    FilePath real_path;
    Error ignored;
    if (file_path_resolve(&real_path, path, &ignored) &&
        game_form_is_refused(real_path.text, &exported->root, form, &why))
        session_say(call->session, path, "%s", buffer_string(&why));
    buffer_free(&why);
}

/* Turns plain big-endian roots into the form that is asked for. `path` is NULL for the output. */
static bool convert_nbt(Call *call, const char *path, Buffer *bytes)
{
    const ReadOptions plain = {.choice = storage_choice_of(&(Storage){.format = FORMAT_NBT}),
                               .size_limit = SIZE_MAX / 2};
    SaveRequest request;
    Document *exported = NULL;
    Encoded encoded = {0};

    if (!writing_read_request(call, &request) ||
        !detect_and_read(bytes, &plain, &exported, call->error))
        return false;
    Storage form = exported->storage;
    if (path)
        find_usual_form(call, path, exported, &form);
    const bool ok = format_choose_storage(exported, NULL, &request.choice, &form, call->error) &&
                    format_write(exported, &form, &encoded, call->error) &&
                    verify_encoded(exported, &form, &encoded, call->error);
    if (ok && path)
        warn_of_form(call, path, exported, &form);
    buffer_put_bytes(&call->document->notices, buffer_bytes(&exported->notices));
    *bytes = encoded.bytes;
    encoded.bytes = (Buffer){0};
    encoded_free(&encoded);
    document_free(exported);
    return ok;
}

/* Gathers the whole export in `bytes`, which stay empty if nothing matched. */
static bool gather_export(Call *call, Export *export, const char *path, Buffer *bytes,
                          uint64_t *count)
{
    Buffer *out = call->out;
    call->out = bytes;
    const bool ok = write_export(call, export, count) && buffer_ok(bytes, call->error);
    call->out = out;
    return ok && (export->format != AS_NBT || *count == 0 || convert_nbt(call, path, bytes));
}

static bool produce_wav(Buffer *out, const void *song, Error *error)
{
    return wav_render(out, song, signals_stop(), error);
}

static bool export_to_file(Call *call, Export *export, const char *path)
{
    if (save_is_own_path(call->session->file, path))
        return FAIL(call->error, "an export cannot replace the file that it comes from");
    if (!writing_names_each_file(call, call_option(call, "output")))
        return false;
    if (export->format == AS_WAV && document_is_song(call->document) && call->count == 1)
        return writing_write_file(
            call, path, &(Contents){.produce = produce_wav, .context = call->document}, NULL);

    Buffer bytes = {0};
    uint64_t count = 0;
    const bool ok =
        gather_export(call, export, path, &bytes, &count) &&
        (count == 0 ||
         writing_write_file(call, path, &(Contents){.bytes = buffer_bytes(&bytes)}, NULL));
    buffer_free(&bytes);
    return ok;
}

static bool chooses_form(const Call *call)
{
    return call_has(call, "compression") || call_has(call, "encoding") || call_has(call, "root") ||
           call_has(call, "header");
}

static bool export_to_output(Call *call, Export *export)
{
    Buffer bytes = {0};
    uint64_t count = 0;

    if (export->format >= AS_RAW && !writing_allows_binary(call))
        return false;
    if (!chooses_form(call))
        return write_export(call, export, &count);
    const bool ok = gather_export(call, export, NULL, &bytes, &count);
    if (ok)
        buffer_put_bytes(call->out, buffer_bytes(&bytes));
    buffer_free(&bytes);
    return ok;
}

static bool run_export(Call *call)
{
    const char *path = "-";
    int format = 0;

    if (!call_choice(call, call->arguments[0], export_names, &format) ||
        (call_has(call, "output") && !call_file_name(call, call_option(call, "output"), &path)))
        return false;
    Export export = {(ExportFormat)format, call_dialect(call),
                     call_has(call, "slash") ? NORBERT_PROGRAM : NORBERT_SPECIFIED};
    if (call_has(call, "slash") && export.format != AS_NORBERT)
        return FAIL(call->error, "--slash is for norbert");
    if (chooses_form(call) && export.format != AS_NBT)
        return FAIL(call->error, "--compression, --encoding, --root and --header are for nbt");
    return strcmp(path, "-") == 0 ? export_to_output(call, &export)
                                  : export_to_file(call, &export, path);
}

static const Option export_options[] = {
    {"output", "FILE", .help = "write to this file; {} is this file's path without its extension"},
    {"slash", .help = "norbert as the real program writes it"},
    {"compression", "METHOD", "for nbt: none, gzip or zlib", compression_names},
    {"encoding", "ENCODING", "for nbt: big (Java), little (Bedrock) or varint", encoding_names},
    {"root", "ROOT", "for nbt: named or nameless", root_names},
    {"header", "VERSION", .help = "for nbt: none, or the version for Bedrock's level.dat header"},
    {"force", .help = "write over a read-only file, or one that a running game uses"},
    {0},
};

const Command export_commands[] = {
    {"export", "FORMAT [PATH]", "write as snbt, norbert, json, text, raw, nbt, midi or wav",
     READS_FILE, run_export, export_options},
    {0},
};

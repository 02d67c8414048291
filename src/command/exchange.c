/* Values going out and coming in: export, import and edit. */
#include "base/image.h"
#include "command/call.h"
#include "command/destination.h"
#include "command/editor.h"
#include "command/scan.h"
#include "command/writing.h"
#include "format/json.h"
#include "format/listing.h"
#include "format/midi.h"
#include "format/nbt.h"
#include "format/norbert.h"
#include "format/wav.h"
#include "model/snbt.h"
#include "model/value.h"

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
        return wav_render(call->out, call->document, call->error);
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

static bool export_to_file(Call *call, Export *export, const char *path)
{
    if (save_is_own_path(call->session->file, path))
        return FAIL(call->error, "an export cannot replace the file that it comes from");
    if (!writing_names_each_file(call, call_option(call, "output")))
        return false;

    Buffer *out = call->out;
    Encoded contents = {0};
    uint64_t count = 0;
    call->out = &contents.bytes;
    bool ok = write_export(call, export, &count) && buffer_ok(&contents.bytes, call->error);
    call->out = out;
    ok = ok &&
         (count == 0 || writing_write_file(
                            call, path, &(Contents){.bytes = buffer_bytes(&contents.bytes)}, NULL));
    encoded_free(&contents);
    return ok;
}

static bool run_export(Call *call)
{
    const char *path = "-";
    uint64_t count = 0;
    int format = 0;

    if (!call_choice(call, call->arguments[0], export_names, &format) ||
        (call_has(call, "output") && !call_file_name(call, call_option(call, "output"), &path)))
        return false;
    Export export = {(ExportFormat)format, call_dialect(call),
                     call_has(call, "slash") ? NORBERT_PROGRAM : NORBERT_SPECIFIED};
    if (call_has(call, "slash") && export.format != AS_NORBERT)
        return FAIL(call->error, "--slash is for norbert");
    if (strcmp(path, "-") != 0)
        return export_to_file(call, &export, path);
    return (export.format < AS_RAW || writing_allows_binary(call)) &&
           write_export(call, &export, &count);
}

static bool make_raw(Call *call, Bytes bytes, TagType type, Tag *value)
{
    const size_t stride = tag_stride(&(Tag){.type = (uint8_t)type});
    Buffer text = {0};

    if (bytes.size % stride != 0)
        return FAIL(call->error, "%zu bytes are not a whole number of %s values", bytes.size,
                    type_name(type_info(type)->element));
    if (type == TAG_IMAGE && bytes.size > 0 && !image_is_known(bytes))
        return FAIL(call->error, "this is not a PNG, JPEG, BMP, GIF or TIFF image");
    if (type == TAG_IP && bytes.size != 4 && bytes.size != 16)
        return FAIL(call->error, "an IP address has 4 or 16 bytes");
    if (type == TAG_STRING)
        text_convert(&text, bytes, TEXT_UTF8, call->document->text);
    const bool ok =
        buffer_ok(&text, call->error) &&
        tag_make_bytes(&call->document->arena, type,
                       type == TAG_STRING ? buffer_bytes(&text) : bytes, value, call->error);
    buffer_free(&text);
    return ok;
}

static bool read_document_value(Call *call, const char *path, Tag *value)
{
    OpenFile *file = NULL;
    const bool ok = file_open(path, &(ReadOptions){.size_limit = call->document->size_limit}, &file,
                              call->error) &&
                    document_unseal_all(file->document, &file->document->top, call->error) &&
                    tag_copy(&call->document->arena, &file->document->root, file->document->text,
                             call->document->text, value, call->error);
    file_close(file);
    return ok;
}

static bool read_raw_value(Call *call, const char *path, TagType type, Tag *value)
{
    Buffer bytes = {0};
    const bool ok = io_read_file(strcmp(path, "-") == 0 ? "/dev/stdin" : path,
                                 call->document->size_limit, &bytes, call->error) &&
                    make_raw(call, buffer_bytes(&bytes), type, value);
    buffer_free(&bytes);
    return ok;
}

/* An array, string or image takes the file's bytes, unless its name says that it holds a value. */
static bool read_value(Call *call, const char *path, TagType wanted, Tag *value)
{
    const TagKind kind = type_info(wanted)->kind;
    Format format = FORMAT_NBT;

    if (kind < KIND_STRING || kind > KIND_ARRAY)
        return call_has(call, "raw") ? read_raw_value(call, path, TAG_BYTE_ARRAY, value)
                                     : read_document_value(call, path, value);
    if (call_has(call, "raw") || !format_of_name(path, &format))
        return read_raw_value(call, path, wanted, value);

    const bool is_read = read_document_value(call, path, value);
    if (format == FORMAT_SNBT || format == FORMAT_NORBERT)
        return is_read && value_convert(&call->document->arena, value, wanted, call_dialect(call),
                                        value, call->error);
    /* Raw bytes can pass for NBT by chance, but hardly for a root of that very type. */
    if (is_read && value->type == wanted)
        return true;
    return (is_read || call->error->kind == ERROR_INVALID) &&
           read_raw_value(call, path, wanted, value);
}

static bool read_import(Call *call, TagType wanted, Tag *value)
{
    const char *path = NULL;
    return call_file_name(call, call->arguments[0], &path) &&
           (read_value(call, path, wanted, value) || FAIL_WITHIN(call->error, "%s", path));
}

static bool import_over(Call *call, const Place *place)
{
    Tag value;
    if (!document_unseal(call->document, place->tag, call->error) &&
        call->error->kind != ERROR_INVALID)
        return false;
    const Tag old = place_value(place);
    if (!read_import(call, old.type, &value))
        return false;
    if (old.type != TAG_SEALED && old.type != value.type)
        call_say(call, "the tag was of type %s, and is now of type %s", type_name(old.type),
                 type_name(value.type));
    else if (old.type == TAG_LIST && old.count > 0 && value.count > 0 &&
             old.item_type != value.item_type)
        call_say(call, "the list held %s values, and now holds %s values", type_name(old.item_type),
                 type_name(value.item_type));
    return edit_assign(&call->edit, place, value, call->error) || call_blame_place(call, place);
}

static bool import_at(Call *call, Destination destination, const void *context)
{
    const Tag *occupant = destination_occupant(destination);
    const Tag parent = place_value(destination.place);
    const bool is_item = destination.steps->kind != STEP_KEY && tag_is_sequence(&parent);
    Tag value;
    (void)context;

    if (occupant) {
        const Place place = place_of_child(destination.place, occupant);
        return import_over(call, &place);
    }
    if (!read_import(call, is_item ? tag_element_type(&parent) : TAG_END, &value))
        return false;
    edit_claim(&call->edit, &value);
    return destination_put(call, destination, &value, 1);
}

static bool import_over_siblings(Call *call, const Place *siblings, size_t count,
                                 const void *context)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        if (!import_over(call, &siblings[i]))
            return false;
    return true;
}

static bool run_import(Call *call)
{
    Path path;
    if (!call_path(call, call->arguments[1], &path))
        return false;
    const StepKind last = path.count > 0 ? path.steps[path.count - 1].kind : STEP_PARENT;
    if (last == STEP_KEY || last == STEP_ALL)
        return destination_each(call, call->arguments[1], import_at, NULL);
    return call_edit_matches(call, call->arguments[1], import_over_siblings, NULL);
}

static const Option export_options[] = {
    {"output", "FILE", .help = "write to this file; {} is this file's path without its extension"},
    {"slash", .help = "norbert as the real program writes it"},
    {"force", .help = "write over a read-only file, or one that a running game uses"},
    {0},
};

static const Option import_options[] = {
    {"raw", .help = "take the file's bytes, whatever its name"},
    {"force", .help = "allow extended tags, which the game refuses"},
    {0},
};

const Command exchange_commands[] = {
    {"export", "FORMAT [PATH]", "write as snbt, norbert, json, text, raw, nbt, midi or wav",
     READS_FILE, run_export, export_options},
    {"import", "FILE [PATH]", "take a value from a file", EDITS_FILE, run_import, import_options,
     "It replaces the tag at PATH, creates a missing key, or appends to LIST[]. An array,\nstring "
     "or image takes the file's bytes."},
    {"edit", "[PATH]", "edit a value as SNBT in $VISUAL or $EDITOR", EDITS_FILE, editor_run,
     import_options + 1},
    {0},
};

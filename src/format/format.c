#include "format/format.h"

#include "base/nearest.h"
#include "base/number.h"
#include "format/midi/midi.h"
#include "format/nbs/nbs.h"
#include "format/nbt/nbt.h"
#include "format/region/region.h"
#include "format/text/norbert.h"
#include "format/text/snbt_file.h"
#include "format/verify.h"
#include "model/snbt.h"
#include "song/song.h"

#include <stdio.h>

const char *const format_names[] = {"nbt", "nbs", "region", "snbt", "norbert", "midi", NULL};
const char *const compression_names[] = {"none", "gzip", "zlib", NULL};
const char *const encoding_names[] = {"big", "little", "varint", NULL};
const char *const root_names[] = {"named", "nameless", NULL};

const FormatInfo format_table[] = {
    [FORMAT_NBT] = {"NBT", "dat nbt dat_old dat_mcr schem schematic litematic mcstructure mclevel",
                    nbt_read, nbt_write, nbt_check_copy, .is_written_by_game = true},
    [FORMAT_NBS] = {"song", "nbs", nbs_read, nbs_write, nbs_check_copy},
    [FORMAT_REGION] = {"region", "mca mcr", region_read, region_write, region_check_copy,
                       .is_written_by_game = true},
    [FORMAT_SNBT] = {"SNBT", "snbt", snbt_file_read, snbt_file_write, verify_same_tags},
    [FORMAT_NORBERT] = {"norbert", "norbert", norbert_read, norbert_write, verify_same_tags},
    [FORMAT_MIDI] = {"MIDI", "mid midi", midi_read, midi_write},
};

static bool choose_word(const char *option, const char *const *words, Bytes value, int *index,
                        Error *error)
{
    return nearest_choose(value, words, index, error) || FAIL_WITHIN(error, "--%s", option);
}

bool storage_choice_set(StorageChoice *choice, const char *option, Bytes value, Error *error)
{
    int index = 0;
    int64_t number = 0;

    if (strcmp(option, "format") == 0) {
        choice->has_format = choose_word(option, format_names, value, &index, error);
        choice->format = (Format)index;
        return choice->has_format;
    }
    if (strcmp(option, "compression") == 0) {
        choice->has_compression = choose_word(option, compression_names, value, &index, error);
        choice->compression = (Compression)index;
        return choice->has_compression;
    }
    if (strcmp(option, "encoding") == 0) {
        choice->has_encoding = choose_word(option, encoding_names, value, &index, error);
        choice->encoding = (Encoding)index;
        return choice->has_encoding;
    }
    if (strcmp(option, "root") == 0) {
        choice->has_root = choose_word(option, root_names, value, &index, error);
        choice->root = (RootNaming)index;
        return choice->has_root;
    }
    const bool is_number = number_parse_integer(value, &number) && number >= 0;
    if (strcmp(option, "header") == 0) {
        choice->has_header = bytes_are(value, "none") || (is_number && number <= UINT32_MAX);
        choice->header = is_number ? number : NO_HEADER;
        return choice->has_header || FAIL(error, "--header takes none, or a version such as 10");
    }
    choice->has_song_version = is_number && number <= LAST_SONG_VERSION;
    choice->song_version = (uint8_t)number;
    return choice->has_song_version ||
           FAIL(error, "--nbs-version takes 0 to %d", LAST_SONG_VERSION);
}

StorageChoice storage_choice_of(const Storage *storage)
{
    const bool is_nbt = storage->format == FORMAT_NBT;
    return (StorageChoice){
        .has_format = true,
        .format = storage->format,
        .has_compression = true,
        .compression = storage->wrapping.method,
        .has_encoding = is_nbt,
        .encoding = storage->nbt.encoding,
        .has_root = is_nbt,
        .root = storage->nbt.root,
        .has_header = is_nbt,
        .header = storage->nbt.has_header ? (int64_t)storage->nbt.header_version : NO_HEADER,
    };
}

void encoded_add_loss(Encoded *encoded, LossKind kind, const char *format, ...)
{
    va_list arguments;
    encoded->is_lost[kind] = true;
    if (encoded->losses.size > 0)
        buffer_puts(&encoded->losses, ", ");
    va_start(arguments, format);
    buffer_vprintf(&encoded->losses, format, arguments);
    va_end(arguments);
}

bool siblings_add(Buffer *siblings, Bytes name, Bytes bytes, Error *error)
{
    Sibling sibling = {0};
    if (!buffer_reserve(siblings, sizeof sibling))
        return FAIL_MEMORY(error);
    snprintf(sibling.name, sizeof sibling.name, "%.*s", BYTES_ARGS(name));
    buffer_put_bytes(&sibling.bytes, bytes);
    BUFFER_PUSH(siblings, sibling);
    return buffer_ok(&sibling.bytes, error);
}

const Sibling *siblings_find(const Buffer *siblings, const char *name)
{
    for (size_t i = 0; i < siblings_count(siblings); i++)
        if (strcmp(siblings_at(siblings, i)->name, name) == 0)
            return siblings_at(siblings, i);
    return NULL;
}

bool siblings_read(const void *siblings, const char *name, Buffer *out, Error *error)
{
    const Sibling *sibling = siblings_find(siblings, name);
    if (!sibling)
        return FAIL_AS(error, ERROR_MISSING, "no such file");
    buffer_put_bytes(out, buffer_bytes(&sibling->bytes));
    return buffer_ok(out, error);
}

void siblings_free(Buffer *siblings)
{
    for (size_t i = 0; i < BUFFER_COUNT(siblings, Sibling); i++)
        buffer_free(&BUFFER_ITEMS(siblings, Sibling)[i].bytes);
    buffer_free(siblings);
}

void encoded_free(Encoded *encoded)
{
    siblings_free(&encoded->siblings);
    buffer_free(&encoded->bytes);
    buffer_free(&encoded->losses);
}

bool format_of_name(const char *name, Format *format)
{
    const char *dot = name ? strrchr(name, '.') : NULL;
    for (size_t i = 0; dot && i < COUNT_OF(format_table); i++) {
        for (Bytes rest = bytes_of(format_table[i].extensions); rest.size > 0;) {
            if (bytes_are_caseless(bytes_split(&rest, ' '), dot + 1)) {
                *format = (Format)i;
                return true;
            }
        }
    }
    return false;
}

bool format_name_misleads(const char *name, const char *original)
{
    static const char *const of_copies[] = {".bak", ".backup", ".old", ".orig",
                                            ".new", ".tmp",    ".copy"};
    const char *extension = strrchr(name, '.');
    Format format = FORMAT_NBT;

    if (!extension || extension == name || !is_letter(extension[1]) ||
        bytes_end_with(bytes_of(original), extension) || format_of_name(name, &format))
        return false;
    for (size_t i = 0; i < COUNT_OF(of_copies); i++)
        if (bytes_are_caseless(bytes_of(extension), of_copies[i]))
            return false;
    return true;
}

/* What the game expects of a file with that name, for a document that was in another format. */
static Storage usual_storage(const Document *document, Format format, const char *name)
{
    const Bytes path = bytes_of(name ? name : "");
    Storage storage = {format, .has_many_roots = document->storage.has_many_roots};

    storage.text = (TextStorage){.layout = SNBT_PRETTY, .indent = SNBT_USUAL_INDENT};
    storage.song =
        (SongStorage){USUAL_SONG_VERSION, .extent = SONG_IS_COMPLETE, .ticks = UINT32_MAX};
    if (document_is_song(document))
        storage.song = document->storage.song;
    if (bytes_end_with(path, ".mcstructure"))
        storage.nbt.encoding = ENCODING_LITTLE;
    else if (format == FORMAT_NBT && !bytes_are(path, "servers.dat") &&
             !bytes_are(path, "hotbar.nbt"))
        storage.wrapping.method = COMPRESSION_GZIP;
    return storage;
}

static bool choose_nbt_storage(const StorageChoice *choice, Storage *storage, Error *error)
{
    NbtStorage *nbt = &storage->nbt;
    if (storage->format != FORMAT_NBT)
        return !(choice->has_encoding || choice->has_root || choice->has_header) ||
               FAIL(error, "--encoding, --root and --header are for binary NBT");
    if (choice->has_encoding && choice->encoding != nbt->encoding)
        *nbt =
            (NbtStorage){choice->encoding, .root = nbt->root}; /* the header is Bedrock's alone */
    if (choice->has_root)
        nbt->root = choice->root;
    if (choice->has_header) {
        nbt->has_header = choice->header != NO_HEADER;
        nbt->header_version = (uint32_t)choice->header;
    }
    if (nbt->has_header && !choice->has_encoding)
        nbt->encoding = ENCODING_LITTLE;
    return !nbt->has_header || nbt->encoding == ENCODING_LITTLE ||
           FAIL(error, "Bedrock's header goes with --encoding little");
}

/* The export that the name's extension stands for, where that is no format of ours; or NULL. */
static const char *only_export_of_name(const char *name)
{
    const char *dot = name ? strrchr(name, '.') : NULL;
    if (dot && bytes_are_caseless(bytes_of(dot), ".json"))
        return "json";
    return dot && bytes_are_caseless(bytes_of(dot), ".wav") ? "wav" : NULL;
}

bool format_choose_storage(const Document *document, const char *name, const StorageChoice *choice,
                           Storage *storage, Error *error)
{
    const Format before = storage->format;
    const char *const only_export = only_export_of_name(name);
    Format format = before;

    if (choice->has_format)
        format = choice->format;
    else if (!format_of_name(name, &format) && only_export)
        return FAIL(error, "nbedit could not open that again; 'export --output FILE %s' writes one",
                    only_export);
    if (format != before) {
        const bool has_comments = storage->text.has_comments;
        *storage = usual_storage(document, format, name);
        storage->text.has_comments = has_comments;
    }
    if (format == FORMAT_NBT && format != before &&
        (choice->has_header || (choice->has_encoding && choice->encoding != ENCODING_BIG)))
        storage->wrapping.method = COMPRESSION_NONE;

    if (choice->has_compression && (format == FORMAT_REGION || format == FORMAT_MIDI))
        return FAIL(error, "--compression does not apply to a %s file", format_table[format].title);
    if (choice->has_compression && choice->compression != storage->wrapping.method)
        storage->wrapping = (Wrapping){.method = choice->compression};
    if (choice->has_song_version && format != FORMAT_NBS)
        return FAIL(error, "--nbs-version is for songs");
    if (choice->has_song_version && choice->song_version != storage->song.version) {
        storage->song =
            (SongStorage){choice->song_version, .extent = SONG_IS_COMPLETE, .ticks = UINT32_MAX};
        if (bytes_all_zero(storage->trailing)) /* only an old release's padding */
            storage->trailing.size = 0;
    }
    return choose_nbt_storage(choice, storage, error);
}

bool format_is_same_storage(const Storage *a, const Storage *b)
{
    return a->format == b->format && a->wrapping.method == b->wrapping.method &&
           a->compacts == b->compacts && a->nbt.encoding == b->nbt.encoding &&
           a->nbt.root == b->nbt.root && a->nbt.has_header == b->nbt.has_header &&
           a->nbt.header_version == b->nbt.header_version && a->song.version == b->song.version;
}

bool format_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    const bool converts = storage->format != document->storage.format;
    if (converts && !document_unseal_all(document, &document->top, error))
        return false;
    if (converts && !bytes_all_zero(bytes_trim(document->storage.trailing)))
        document_notice(document, "left out the %zu bytes that followed the data",
                        document->storage.trailing.size);
    if (storage->text.has_comments)
        encoded_add_loss(out, LOSS_COMMENTS, "the file's comments");
    if (!format_table[storage->format].write(document, storage, out, error) ||
        !buffer_ok(&out->bytes, error) || !buffer_ok(&out->losses, error))
        return false;
    if (storage->wrapping.method == COMPRESSION_NONE)
        return true;
    Buffer plain = out->bytes;
    out->bytes = (Buffer){0};
    const bool ok = compress_pack(&out->bytes, buffer_bytes(&plain), &storage->wrapping, error);
    buffer_free(&plain);
    return ok;
}

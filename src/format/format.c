#include "format/format.h"

#include "base/nearest.h"
#include "base/number.h"
#include "format/bedrock/database_rules.h"
#include "format/json/json.h"
#include "format/midi/midi.h"
#include "format/nbs/nbs.h"
#include "format/nbt/nbt.h"
#include "format/region/region.h"
#include "format/text/norbert.h"
#include "format/text/snbt_file.h"
#include "model/snbt.h"
#include "song/rules.h"
#include "song/song.h"

#include <stdio.h>

const char *const format_names[] = {"nbt",     "nbs",  "region",     "snbt",
                                    "norbert", "midi", "typed-json", NULL};
const char *const compression_names[] = {"none", "gzip", "zlib", "deflate", "double-gzip", NULL};
const char *const encoding_names[] = {"big", "little", "varint", NULL};
const char *const root_names[] = {"named", "nameless", NULL};

const FormatInfo format_table[] = {
    [FORMAT_NBT] = {"NBT", "dat nbt dat_old dat_mcr schem schematic litematic mcstructure mclevel",
                    nbt_read, nbt_write, nbt_check_copy, .is_written_by_game = true},
    [FORMAT_NBS] = {"song", "nbs", nbs_read, nbs_write, nbs_check_copy, .start = nbs_start,
                    .fit = nbs_fit},
    [FORMAT_REGION] = {"region", "mca mcr", region_read, region_write, region_check_copy,
                       .is_written_by_game = true, .can_be_compacted = true, .has_siblings = true},
    [FORMAT_SNBT] = {"SNBT", "snbt", snbt_file_read, snbt_file_write, verify_same_tags,
                     .is_text = true},
    [FORMAT_NORBERT] = {"norbert", "norbert", norbert_read, norbert_write, verify_same_tags,
                        .is_text = true},
    [FORMAT_MIDI] = {"MIDI", "mid midi rmi", midi_read, midi_write, .start = nbs_start,
                     .fit = nbs_fit, .saved_as = "nbs"},
    [FORMAT_TYPED_JSON] = {"typed JSON", "", typed_json_read, typed_json_write, verify_same_tags,
                           .is_text = true},
    [FORMAT_LEVELDB] = {"LevelDB", "", NULL, database_refuse_writing, .unchosen_name = "leveldb"},
};

const char *format_name(Format format)
{
    const char *name = format_table[format].unchosen_name;
    return name ? name : format_names[format];
}

static bool choose_word(const char *option, const char *const *words, Bytes value, int *index,
                        Error *error)
{
    return nearest_choose(value, words, index, error) || FAIL_WITHIN(error, "--%s", option);
}

bool storage_choice_has_option(const char *option)
{
    return bytes_fit_any_pattern(bytes_of(option),
                                 bytes_of("format compression encoding root header nbs-version"));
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
    Storage storage = {.format = format};

    storage.text = (TextStorage){.layout = SNBT_PRETTY, .indent = SNBT_USUAL_INDENT};
    storage.song =
        (SongStorage){USUAL_SONG_VERSION, .extent = SONG_IS_COMPLETE, .ticks = UINT32_MAX};
    if (document_is_song(document))
        storage.song = document->storage->song;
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

bool format_choose_storage(const Document *document, const char *name, const StorageChoice *choice,
                           Storage *storage, Error *error)
{
    const Format before = storage->format;
    Format format = before;

    if (choice->has_format)
        format = choice->format;
    else
        format_of_name(name, &format);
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

bool format_start_document(Format format, const char *name, const ReadOptions *options,
                           Document **document, Storage *form, Error *error)
{
    FormatStarter *start = format_table[format].start;
    StorageChoice chosen = options->choice;
    Format named = format;

    if (!chosen.has_format) {
        const bool is_named_as_text = format_of_name(name, &named) && format_table[named].is_text;
        chosen.format = !start && is_named_as_text ? named : format;
        chosen.has_format = true;
    }
    *form = (Storage){.format = FORMAT_MIDI}; /* anything else, so that the usual form is chosen */
    *document = storage_new_document(&(Storage){.format = format});
    if (!*document)
        return FAIL_MEMORY(error);
    return (!start || start(*document, options, error)) &&
           format_choose_storage(*document, name, &chosen, form, error);
}

Storage format_lossless_storage(const Document *document)
{
    Storage storage = *document->storage;
    storage.wrapping = (Wrapping){.method = COMPRESSION_NONE};
    if (format_table[storage.format].fit)
        format_table[storage.format].fit(document, &storage);
    return storage;
}

bool format_copy_nbt_form(Storage *form, const Storage *model)
{
    if (model->format != FORMAT_NBT)
        return false;
    form->wrapping.method = model->wrapping.method;
    form->nbt = model->nbt;
    return true;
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
    const bool converts = storage->format != document->storage->format;
    if (converts && !document_unseal_all(document, &document->top, error))
        return false;
    if (converts && !bytes_all_zero(bytes_trim(document->storage->trailing)))
        document_notice(document, "left out the %zu bytes that followed the data",
                        document->storage->trailing.size);
    if (storage->text.has_comments && storage->format != FORMAT_SNBT)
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

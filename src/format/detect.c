#include "format/detect.h"

#include "format/json/json.h"
#include "format/midi/midi.h"
#include "format/odd_file.h"
#include "format/region/region.h"
#include "format/text/norbert.h"

enum { CONVINCING_OFFSET = 12 }; /* a reader that got less far recognised nothing */

typedef struct {
    const ReadOptions *options;
    Bytes input;
    Wrapping wrapping;
    Document *document;
    bool has_hint;
    Format hint; /* what the name suggests */
    Error *error;
} Detector;

static bool attempt(Detector *detector, Format format, Fit fit, Error *error)
{
    Document *document = storage_new_document(&(Storage){format, .wrapping = detector->wrapping});
    if (!document)
        return FAIL_MEMORY(error);
    document->size_limit = read_size_limit(detector->options);
    if (!format_table[format].read(document, detector->input, detector->options, fit, error)) {
        document_free(document);
        return false;
    }
    detector->document = document;
    return true;
}

static bool can_salvage(Detector *detector, Format format)
{
    const bool has_any =
        attempt(detector, format, FIT_SALVAGE, &(Error){0}) &&
        (!tag_has_items(&detector->document->root) || detector->document->root.count > 0);
    document_free(detector->document);
    detector->document = NULL;
    return has_any;
}

/* Reads as one format, overlooking as little as will do. */
static bool read_as(Detector *detector, Format format)
{
    Error *error = detector->error;
    const bool is_binary = format == FORMAT_NBT || format == FORMAT_NBS;

    if (attempt(detector, format, FIT_EXACT, error) ||
        (is_binary && error->kind == ERROR_INVALID && attempt(detector, format, FIT_LOOSE, error)))
        return true;
    if (!is_binary || error->kind != ERROR_INVALID) {
        error_prefix_line(error);
        return false;
    }
    Error ignored;
    if (detector->options->salvages)
        return attempt(detector, format, FIT_SALVAGE, &ignored);
    if (detector->wrapping.method != COMPRESSION_NONE)
        error_append(error, " (offsets are in the inflated data)");
    if (can_salvage(detector, format))
        error_append(error, "; --salvage opens what can be read");
    return false;
}

/* No reading fits: blames the format that the name suggests, or else the one that got further. */
static bool explain_failure(Detector *detector, const Error *as_nbt, const Error *as_song)
{
    const char *kind = odd_file_name_kind(detector->input, NULL);
    if (kind || detector->input.size == 0)
        return FAIL(detector->error, "%s", kind ? kind : "the file is empty");
    if (bytes_all_zero(detector->input))
        return FAIL(detector->error,
                    "the file holds only zero bytes, as after a crash or a full disk");
    const bool is_hinted = detector->has_hint && detector->hint <= FORMAT_NBS;
    if (is_hinted && (detector->hint == FORMAT_NBT || as_nbt->offset < CONVINCING_OFFSET ||
                      as_song->offset >= as_nbt->offset))
        return read_as(detector, detector->hint);
    if (MAX(as_nbt->offset, as_song->offset) >= CONVINCING_OFFSET)
        return read_as(detector, as_song->offset > as_nbt->offset ? FORMAT_NBS : FORMAT_NBT);
    return FAIL(detector->error, "not NBT, a song, a region or MIDI (as NBT: %s)", as_nbt->message);
}

static bool read_text(Detector *detector)
{
    if (typed_json_detect(detector->input) &&
        !(detector->has_hint && detector->hint == FORMAT_SNBT))
        return read_as(detector, FORMAT_TYPED_JSON);
    const bool is_norbert = norbert_detect(detector->input) ||
                            (detector->has_hint && detector->hint == FORMAT_NORBERT &&
                             !is_one_of(bytes_at(bytes_trim(detector->input), 0), "{["));
    return read_as(detector, is_norbert ? FORMAT_NORBERT : FORMAT_SNBT);
}

static bool read_any(Detector *detector)
{
    const Bytes input = detector->input;
    const bool is_packed = detector->wrapping.method != COMPRESSION_NONE;
    const bool is_named_region = detector->has_hint && detector->hint == FORMAT_REGION;
    Error as_nbt = {0};
    Error as_song = {0};

    if (midi_detect(input))
        return read_as(detector, FORMAT_MIDI);
    if (bytes_at(input, 0) >= TAG_IMAGE_ARRAY && text_file_detect(input)) /* a byte order mark */
        return read_text(detector);
    if (!is_packed && is_named_region && region_detect(input) == REGION_CERTAIN)
        return read_as(detector, FORMAT_REGION);
    for (Fit fit = FIT_EXACT; fit <= FIT_LOOSE; fit++) {
        if (attempt(detector, FORMAT_NBT, fit, &as_nbt) ||
            (as_nbt.kind == ERROR_INVALID && attempt(detector, FORMAT_NBS, fit, &as_song)))
            return true;
        if (as_nbt.kind != ERROR_INVALID || as_song.kind != ERROR_INVALID) {
            *detector->error = as_nbt.kind != ERROR_INVALID ? as_nbt : as_song;
            return false;
        }
        if (!is_packed &&
            region_detect(input) >= (is_named_region ? REGION_POSSIBLE : REGION_CERTAIN))
            return read_as(detector, FORMAT_REGION);
        if (text_file_detect(input))
            return read_text(detector);
    }
    return explain_failure(detector, &as_nbt, &as_song);
}

static bool read_content(Detector *detector)
{
    const StorageChoice *choice = &detector->options->choice;
    if (choice->has_format)
        return read_as(detector, choice->format);
    if (choice->has_encoding || choice->has_root || choice->has_header)
        return read_as(detector, FORMAT_NBT);
    return read_any(detector);
}

static bool read_packed(Detector *detector, Buffer *inflated)
{
    const ReadOptions *options = detector->options;
    const Bytes packed = detector->input;
    Error damage;

    if (compress_unpack(inflated, packed, &detector->wrapping, read_size_limit(options), &damage)) {
        const bool is_packed_again = detector->wrapping.method == COMPRESSION_GZIP &&
                                     !options->choice.has_compression &&
                                     bytes_start_with(buffer_bytes(inflated), "\x1f\x8b\x08");
        if (is_packed_again) {
            detector->wrapping.method = COMPRESSION_DOUBLE_GZIP;
            return read_packed(detector, inflated);
        }
        detector->input = buffer_bytes(inflated);
        return read_content(detector);
    }
    /* Two bytes are weak evidence: a classic song's length can look like a zlib header. */
    const Wrapping wrapping = detector->wrapping;
    detector->wrapping = (Wrapping){.method = COMPRESSION_NONE};
    if (damage.kind == ERROR_INVALID && !options->choice.has_compression &&
        (wrapping.method == COMPRESSION_ZLIB || inflated->size == 0) && read_content(detector))
        return true;

    detector->wrapping = wrapping;
    detector->input = buffer_bytes(inflated);
    if (damage.kind == ERROR_INVALID && options->salvages && read_content(detector)) {
        document_notice(detector->document, "%s", damage.message);
        detector->document->storage->is_salvaged = true;
        return true;
    }
    *detector->error = damage;
    if (damage.kind == ERROR_INVALID && !options->salvages && inflated->size > 0) {
        Error content;
        if (!attempt(detector, FORMAT_NBT, FIT_EXACT, &content) &&
            content.offset >= CONVINCING_OFFSET)
            error_append(detector->error, "; in what was inflated, %s", content.message);
        document_free(detector->document);
        detector->document = NULL;
        if (can_salvage(detector, FORMAT_NBT) || can_salvage(detector, FORMAT_NBS))
            error_append(detector->error, "; --salvage opens what can be read");
    }
    return false;
}

/* Nothing announces it, so it is the last thing to try. */
static bool read_deflated(Detector *detector, Bytes file, Buffer *inflated)
{
    detector->wrapping = (Wrapping){COMPRESSION_DEFLATE};
    if (!compress_unpack(inflated, file, &detector->wrapping, read_size_limit(detector->options),
                         &(Error){0}) ||
        detector->wrapping.trailing.size > 0 || bytes_at(buffer_bytes(inflated), 0) != TAG_COMPOUND)
        return false;
    detector->input = buffer_bytes(inflated);
    return attempt(detector, FORMAT_NBT, FIT_EXACT, &(Error){0});
}

/* Replaces the error, if there is a better one. */
static void name_odd_file(Bytes file, const char *name, Error *error)
{
    const char *kind = odd_file_name_kind(file, name);
    const char *harm = odd_file_name_harm(file);

    if (kind)
        error_set(error, ERROR_INVALID, "%s", kind);
    else if (harm)
        error_set(error, ERROR_INVALID,
                  "this file was transferred or saved as text: %s; copy the original again in "
                  "binary mode",
                  harm);
}

bool detect_and_borrow(Bytes file, const ReadOptions *options, Document **document, Error *error)
{
    Detector detector = {options, file, .error = error};
    Buffer inflated = {0};

    detector.has_hint = format_of_name(options->name, &detector.hint);
    detector.wrapping.method =
        options->choice.has_compression ? options->choice.compression : compress_detect(file);
    bool ok = detector.wrapping.method == COMPRESSION_NONE ? read_content(&detector)
                                                           : read_packed(&detector, &inflated);
    if (!ok && error->kind == ERROR_INVALID && !options->choice.has_compression &&
        !(ok = read_deflated(&detector, file, &inflated)))
        name_odd_file(file, options->name, error);
    ok = ok && document_keep(detector.document, &inflated, error);
    if (ok)
        *document = detector.document;
    else
        document_free(detector.document);
    buffer_free(&inflated);
    return ok;
}

bool detect_and_read(Buffer *file, const ReadOptions *options, Document **document, Error *error)
{
    const bool ok = detect_and_borrow(buffer_bytes(file), options, document, error);
    if (ok) {
        (*document)->original = *file;
        *file = (Buffer){0};
    }
    buffer_free(file);
    return ok;
}

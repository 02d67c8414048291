#include "format/detect.h"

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

static const char *name_foreign_file(Bytes input)
{
    static const char *const signatures[][2] = {
        {"PK\3\4", "this is a ZIP archive; unpack it first"},
        {"\x89PNG", "this is a PNG image, not NBT or a song"},
        {"\xff\xd8\xff", "this is a JPEG image, not NBT or a song"},
        {"\177ELF", "this is a program, not NBT or a song"},
        {"\x28\xb5\x2f\xfd", "this is compressed with zstd; unpack it first"},
        {"\3757zXZ", "this is compressed with xz; unpack it first"},
    };
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (bytes_start_with(input, signatures[i][0]))
            return signatures[i][1];
    if (input.size == 0)
        return "the file is empty";
    return bytes_all_zero(input) ? "the file holds only zero bytes, as after a crash or a full disk"
                                 : NULL;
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
    error_append(error, "; --salvage opens what can be read");
    return false;
}

/* No reading fits: blames the format that the name suggests, or else the one that got further. */
static bool explain_failure(Detector *detector, const Error *as_nbt, const Error *as_song)
{
    const char *foreign = name_foreign_file(detector->input);
    if (foreign)
        return FAIL(detector->error, "%s", foreign);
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

    if (bytes_start_with(input, "MThd"))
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
        error_append(detector->error, "; --salvage opens what can be read");
    }
    return false;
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

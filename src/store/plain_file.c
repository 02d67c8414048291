#include "store/plain_file.h"

#include "format/detect.h"
#include "store/backup/backup.h"
#include "store/backup/mark.h"
#include "store/park.h"
#include "store/save.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *path;
    size_t limit;
    Buffer *record; /* of Sibling; may be NULL */
} SiblingSource;

static bool read_sibling(const void *context, const char *name, Buffer *out, Error *error)
{
    const SiblingSource *source = context;
    FilePath path;
    if (!file_path_beside(&path, source->path, name, error) ||
        !io_read_file(path.text, source->limit, out, error))
        return false;
    return !source->record ||
           siblings_add(source->record, bytes_of(name), buffer_bytes(out), error);
}

static bool read_document(const OpenFile *file, Buffer *bytes, Buffer *siblings,
                          Document **document, Error *error)
{
    const SiblingSource source = {file->real_path.text, read_size_limit(&file->options), siblings};
    ReadOptions options = file->options;
    options.name = file_path_name(file->path.text);
    options.read_sibling = file_has_path(file) ? read_sibling : NULL;
    options.sibling_context = &source;
    options.midi.is_provisional &= file->is_on_disk; /* a pipe cannot be read again */
    return detect_and_read(bytes, &options, document, error);
}

bool plain_file_read_kept(const OpenFile *file, Encoded *kept, Document **document, Error *error)
{
    const ReadOptions options = {file_path_name(file->real_path.text),
                                 .size_limit = file->options.size_limit,
                                 .text_encoding = file->options.text_encoding,
                                 .read_sibling = siblings_read, .sibling_context = &kept->siblings};
    return detect_and_read(&kept->bytes, &options, document, error);
}

static bool read_bytes(OpenFile *file, Buffer *bytes, Error *error)
{
    const char *path = file->path.text;
    if (strcmp(path, "-") == 0)
        return io_read_descriptor(STDIN_FILENO, read_size_limit(&file->options), bytes, error);
    if (file->opening.may_be_missing && !io_exists(path))
        return (buffer_reserve(bytes, 1) || FAIL_MEMORY(error)) &&
               file_path_resolve_planned(&file->real_path, path, error);
    if (!(file->opening.is_parked && park_file(path, read_size_limit(&file->options), bytes)) &&
        !io_read_file(path, read_size_limit(&file->options), bytes, error))
        return false;
    if (file->opening.is_parked)
        park_bytes(bytes);
    file->is_on_disk = io_is_regular(path);
    return !file->is_on_disk || file_path_resolve(&file->real_path, path, error);
}

/* When nothing of a file can be read, --salvage opens our newest backup of it instead. */
static bool fall_back_on_backup(OpenFile *file, Error *error)
{
    Buffer backups = {0};
    Encoded contents = {0};
    Error other;

    bool ok = backup_list(&backups, file->real_path.text, &other) && backups.size > 0;
    if (ok && !file->options.salvages)
        error_append(
            error,
            "; nbedit has a backup of it: with --salvage, 'restore --output %s' puts it back",
            file->path.text);
    ok = ok && file->options.salvages &&
         backup_read(
             BUFFER_ITEMS(&backups, KeptFile)[BUFFER_COUNT(&backups, KeptFile) - 1].path.text,
             &contents, &other) &&
         plain_file_read_kept(file, &contents, &file->document, &other) &&
         io_read_file(file->real_path.text, read_size_limit(&file->options), &file->saved, &other);
    if (ok) {
        file->document->storage->is_salvaged = true;
        document_notice(file->document, "nothing could be read (%s), so this is the newest backup",
                        error->message);
    }
    encoded_free(&contents);
    buffer_free(&backups);
    return ok;
}

static bool mention_cut_off_save(const OpenFile *file, Error *error)
{
    Buffer advice = {0};
    const bool was_cut_off = mark_explain(file->real_path.text, &advice);
    if (was_cut_off)
        error_prefix(error, "%s. As it is, it cannot be read", buffer_string(&advice));
    buffer_free(&advice);
    return was_cut_off;
}

static void mention_old_copy(const OpenFile *file, Error *error)
{
    FilePath old;
    Error ignored;
    if (file_path_format(&old, &ignored, "%s_old", file->path.text) && io_exists(old.text))
        error_append(error, "; the game's previous copy is %s", old.text);
}

static bool open_file(OpenFile *file, Error *error)
{
    Buffer bytes = {0};
    bool ok = read_bytes(file, &bytes, error) &&
              read_document(file, &bytes, &file->siblings, &file->document, error);
    if (!ok && error->kind == ERROR_INVALID && file_has_path(file)) {
        const bool was_cut_off = mention_cut_off_save(file, error);
        mention_old_copy(file, error);
        ok = (!was_cut_off || file->options.salvages) && fall_back_on_backup(file, error);
    }
    buffer_free(&bytes);
    return ok;
}

static bool read_again(const OpenFile *file, Document **document, Error *error)
{
    Buffer bytes = {0};
    if (!file->is_on_disk)
        return FAIL(error, "this document has no file yet");
    const bool ok =
        io_read_file(file->real_path.text, read_size_limit(&file->options), &bytes, error) &&
        read_document(file, &bytes, NULL, document, error);
    buffer_free(&bytes);
    return ok;
}

static bool has_changed_on_disk(const OpenFile *file)
{
    if (!file->is_on_disk)
        return file_has_path(file) && io_exists(file->real_path.text);
    for (size_t i = 0; i < BUFFER_COUNT(&file->siblings, Sibling); i++) {
        const Sibling *sibling = &BUFFER_ITEMS(&file->siblings, Sibling)[i];
        FilePath path;
        Error ignored;
        if (!file_path_beside(&path, file->real_path.text, sibling->name, &ignored) ||
            !io_file_holds(path.text, buffer_bytes(&sibling->bytes)))
            return true;
    }
    return !io_file_holds(file->real_path.text, file_known_bytes(file));
}

bool plain_file_encode_work(OpenFile *file, Encoded *work, Error *error)
{
    const Storage storage = format_lossless_storage(file->document);
    return format_write(file->document, &storage, work, error);
}

const StoreBackend plain_file_backend = {
    .open = open_file,
    .read_again = read_again,
    .has_changed_on_disk = has_changed_on_disk,
    .commit = save_file,
    .encode_work = plain_file_encode_work,
    .read_kept = plain_file_read_kept,
};

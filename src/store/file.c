#include "store/file.h"

#include "format/detect.h"
#include "model/edit.h"
#include "song/song.h"
#include "store/backup/backup.h"
#include "store/backup/mark.h"

#include <stdlib.h>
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
    return detect_and_read(bytes, &options, document, error);
}

static OpenFile *new_file(const char *path, Error *error)
{
    OpenFile *file = calloc(1, sizeof *file);
    if (!file) {
        error_set_memory(error);
        return NULL;
    }
    file->announcement = -1;
    file->copied_revision = file->recovery_revision = NO_REVISION;
    if (file_path_format(&file->path, error, "%s", path))
        return file;
    free(file);
    return NULL;
}

static bool read_bytes(OpenFile *file, Buffer *bytes, Error *error)
{
    const char *path = file->path.text;
    if (strcmp(path, "-") == 0)
        return io_read_descriptor(STDIN_FILENO, read_size_limit(&file->options), bytes, error);
    if (!io_read_file(path, read_size_limit(&file->options), bytes, error))
        return false;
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
        error_append(error, "; nbedit has a backup of it: open it with --salvage, then restore");
    ok = ok && file->options.salvages &&
         backup_read(
             BUFFER_ITEMS(&backups, KeptFile)[BUFFER_COUNT(&backups, KeptFile) - 1].path.text,
             &contents, &other) &&
         detect_and_read_with_siblings(&contents, file_path_name(file->real_path.text),
                                       file->options.size_limit, &file->document, &other) &&
         io_read_file(file->real_path.text, read_size_limit(&file->options), &file->saved, &other);
    if (ok) {
        file->document->storage.is_salvaged = true;
        document_notice(file->document, "nothing could be read (%s), so this is the newest backup",
                        error->message);
    }
    encoded_free(&contents);
    buffer_free(&backups);
    return ok;
}

bool file_was_cut_off(const char *real_path, Buffer *advice)
{
    Mark mark;
    if (!mark_find(real_path, &mark))
        return false;
    buffer_printf(advice,
                  "a save was cut off while it was overwriting this file in place, so it may be "
                  "damaged; 'revert' on %s puts back the backup",
                  strcmp(mark.real_path.text, real_path) == 0 ? "it" : mark.real_path.text);
    return true;
}

static bool mention_cut_off_save(const OpenFile *file, Error *error)
{
    Buffer advice = {0};
    const bool was_cut_off = file_was_cut_off(file->real_path.text, &advice);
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

bool file_open(const char *path, const ReadOptions *options, OpenFile **opened, Error *error)
{
    OpenFile *file = new_file(path, error);
    Buffer bytes = {0};

    if (!file)
        return false;
    file->options = *options;
    bool ok = read_bytes(file, &bytes, error) &&
              read_document(file, &bytes, &file->siblings, &file->document, error);
    if (!ok && error->kind == ERROR_INVALID && file_has_path(file)) {
        const bool was_cut_off = mention_cut_off_save(file, error);
        mention_old_copy(file, error);
        ok = (!was_cut_off || options->salvages) && fall_back_on_backup(file, error);
    }
    buffer_free(&bytes);
    if (!ok) {
        file_close(file);
        return false;
    }
    file->form = file->document->storage;
    *opened = file;
    return true;
}

bool file_create(const char *path, Format format, const StorageChoice *choice, OpenFile **created,
                 Error *error)
{
    if (io_exists(path))
        return FAIL(error, "the file exists; leave out --new to open it");
    OpenFile *file = new_file(path, error);
    if (!file)
        return false;
    StorageChoice chosen = *choice;
    chosen.has_format = format == FORMAT_NBS || choice->has_format;
    chosen.format = choice->has_format ? choice->format : format;
    if (!chosen.has_format && (!format_of_name(path, &chosen.format) ||
                               (chosen.format != FORMAT_SNBT && chosen.format != FORMAT_NORBERT)))
        chosen.format = FORMAT_NBT;
    chosen.has_format = true;
    file->form.format = FORMAT_MIDI; /* anything else, so that the usual storage is chosen */
    file->document = document_new();
    const bool ok =
        (file->document || FAIL_MEMORY(error)) &&
        (format != FORMAT_NBS || song_start(file->document, USUAL_SONG_VERSION, error)) &&
        (strcmp(path, "-") == 0 || file_path_resolve(&file->real_path, path, error)) &&
        format_choose_storage(file->document, file_path_name(path), &chosen, &file->form, error);
    if (!ok) {
        file_close(file);
        return false;
    }
    file->document->history.saved_revision = NO_REVISION;
    *created = file;
    return true;
}

void file_close(OpenFile *file)
{
    if (!file)
        return;
    if (file->announcement >= 0)
        close(file->announcement);
    document_free(file->document);
    buffer_free(&file->saved);
    siblings_free(&file->siblings);
    free(file);
}

bool file_read_again(const OpenFile *file, Document **document, Error *error)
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

bool file_changed_on_disk(const OpenFile *file)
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

#include "store/save.h"

#include "format/region.h"
#include "format/verify.h"
#include "song/instrument.h"
#include "store/lock.h"
#include "store/put.h"
#include "store/recovery.h"
#include "store/snapshot.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    OpenFile *file;
    const SaveRequest *request;
    FilePath target; /* resolved */
    bool is_own;
    Storage storage;
    Encoded encoded;
    Buffer dangers;     /* all that --force would override, so that it overrides nothing unsaid */
    const char *advice; /* for the first of them that has any */
    Error *error;
} Save;

bool save_is_own_path(const OpenFile *file, const char *path)
{
    struct stat own;
    struct stat other;
    FilePath resolved;
    Error ignored;
    if (stat(file->real_path.text, &own) == 0 && stat(path, &other) == 0)
        return own.st_dev == other.st_dev && own.st_ino == other.st_ino;
    return file_path_resolve(&resolved, path, &ignored) &&
           strcmp(resolved.text, file->real_path.text) == 0;
}

/* `advice` may be NULL. */
static void note_danger(Save *save, const char *danger, const char *advice)
{
    buffer_printf(&save->dangers, "%s%s", save->dangers.size > 0 ? ", and " : "", danger);
    save->advice = save->advice ? save->advice : advice;
}

static bool check_dangers(Save *save)
{
    const bool ok = buffer_ok(&save->dangers, save->error) &&
                    (save->dangers.size == 0 || save->request->forces ||
                     FAIL_AS(save->error, ERROR_NEEDS_FORCE, "%s; %s%s--force saves anyway",
                             buffer_string(&save->dangers), save->advice ? save->advice : "",
                             save->advice ? ", or " : ""));
    buffer_free(&save->dangers);
    return ok;
}

static bool choose_storage(Save *save, const char *name)
{
    const OpenFile *file = save->file;
    StorageChoice choice = save->request->choice;

    /* A new song has no version to keep, so it takes the one that it needs. */
    if (save->is_own && !file->is_on_disk && file->form.format == FORMAT_NBS &&
        !choice.has_song_version && !choice.has_format) {
        choice.has_song_version = true;
        choice.song_version = song_fitting_version(file->document);
    }
    save->storage = file->form;
    if (!format_choose_storage(file->document, name, &choice, &save->storage, save->error))
        return false;
    save->storage.compacts |= save->request->compacts;
    if (save->storage.compacts && save->storage.format != FORMAT_REGION)
        return FAIL(save->error, "--compact is for regions");
    if (file->form.format == FORMAT_MIDI && (save->is_own || save->storage.format == FORMAT_MIDI))
        return FAIL(save->error, "a song from MIDI needs a name of its own: save NAME.nbs");
    return !save->is_own || save->storage.format != FORMAT_MIDI ||
           FAIL(save->error, "MIDI cannot hold all of a song; save it under another name");
}

static bool encode(Save *save)
{
    const OpenFile *file = save->file;
    Document *document = file->document;
    const bool is_as_loaded = history_revision(&document->history) == 0 &&
                              document->original.data && !document->storage.is_salvaged &&
                              format_is_same_storage(&save->storage, &document->storage) &&
                              !region_has_external(document);

    if (is_as_loaded) {
        save->storage.text.has_comments = document->storage.text.has_comments;
        buffer_reserve(&save->encoded.bytes, document->original.size);
        buffer_put_bytes(&save->encoded.bytes, buffer_bytes(&document->original));
        return buffer_ok(&save->encoded.bytes, save->error);
    }
    if (!format_write(document, &save->storage, &save->encoded, save->error))
        return false;
    save->storage.text.has_comments = false;
    if (save->encoded.losses.size > 0) {
        note_danger(save, "saving would lose ", NULL);
        buffer_put_bytes(&save->dangers, buffer_bytes(&save->encoded.losses));
    }
    return verify_encoded(document, &save->storage, &save->encoded, save->error);
}

/* Whether a running game could write over what is saved at `target`. */
static bool is_game_in_the_way(const Save *save)
{
    const char *target = save->target.text;
    Format format = FORMAT_NBT;
    const bool is_the_games =
        io_exists(target) ||
        (format_of_name(target, &format) && (format == FORMAT_NBT || format == FORMAT_REGION));
    return is_the_games && lock_is_world_in_use(target);
}

static void survey_target(Save *save)
{
    if (is_game_in_the_way(save))
        note_danger(save, "the game has this world open, and would overwrite the edit",
                    "stop it first");
    if (io_exists(save->target.text) && access(save->target.text, W_OK) != 0)
        note_danger(save, "the file is read-only", NULL);
}

static void survey_own_file(Save *save)
{
    const OpenFile *file = save->file;
    if (!save->is_own || save->request->forces)
        return;
    if (file->form.is_salvaged)
        note_danger(save, "only part of this file could be read", "save it under a new name");
    if (file->form.format == FORMAT_REGION && save->storage.format != FORMAT_REGION)
        note_danger(save, "the file would no longer be a region, and could not be made one again",
                    "save it under a new name");
    if (file_changed_on_disk(file))
        note_danger(save, "the file has changed on disk since it was read",
                    "'diff' compares them and 'reload' takes it");
}

static bool has_unread_external(const Region *region)
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        if (region->chunks[slot].is_external && region->chunks[slot].damage)
            return true;
    return false;
}

/* A region's name says where it lies, and so what its external chunks are called. */
static void survey_region(Save *save, const Buffer *siblings)
{
    const Region *region = region_of(save->file->document);
    ChunkPosition stated;
    struct stat status;

    if (!region_corner_of_name(file_path_name(save->target.text), &stated)) {
        if (siblings->size > 0)
            note_danger(save, "a region finds its external chunks by its name",
                        "keep the r.X.Z. at the start of it");
    } else if (!save->is_own && (stated.x != region->corner.x || stated.z != region->corner.z)) {
        note_danger(
            save,
            "that is the name of another region, where every chunk would be in the wrong place",
            NULL);
    }
    if (siblings->size > 0 && stat(save->target.text, &status) == 0 && status.st_nlink > 1)
        note_danger(save, "the region's other hard links may be left without its external chunks",
                    NULL);
}

static bool check_is_safe(Save *save)
{
    survey_own_file(save);
    survey_target(save);
    if (save->storage.format == FORMAT_REGION) {
        survey_region(save, &save->encoded.siblings);
        if (!save->is_own && has_unread_external(region_of(save->file->document)))
            note_danger(save, "the copy would lack an external chunk that could not be read", NULL);
    }
    return check_dangers(save);
}

/* A copy beside the region that the game uses refers to that one's external chunks. */
static bool owns_siblings(const Save *save)
{
    const Document *document = save->file->document;
    FilePath rightful;
    Error ignored;
    if (!save->is_own || !document_is_region(document))
        return save->is_own;
    return !file_path_beside(&rightful, save->target.text,
                             region_game_name(region_of(document)).text, &ignored) ||
           !io_exists(rightful.text) || save_is_own_path(save->file, rightful.text);
}

/* Borrows `contents`. */
static Put put_of(const Save *save, const Encoded *contents)
{
    return (Put){
        .target = save->target.text,
        .bytes = buffer_bytes(&contents->bytes),
        .siblings = &contents->siblings,
        .former_siblings = save->is_own ? &save->file->siblings : NULL,
        .owns_siblings = owns_siblings(save),
        .forces = save->request->forces,
        .keeps_backup = save->request->keeps_backup,
        .document = save->file->document,
    };
}

/* A file is backed up on its first save, and again when --force may overwrite a stranger's work. */
static bool write_files(Save *save)
{
    OpenFile *file = save->file;
    const bool is_known = save->is_own && !save->request->forces; /* it has just been compared */
    bool has_backup = false;
    Put put = put_of(save, &save->encoded);

    if (is_known) {
        put.known = file_known_bytes(file);
        put.keeps_backup &= !file->has_backup;
    }
    const bool ok = put_file(&put, &has_backup, save->error);

    file->has_backup |= has_backup && save->is_own;
    if (ok && !put.owns_siblings && put.siblings->size > 0 &&
        strcmp(file_path_name(put.target), region_game_name(region_of(file->document)).text) != 0)
        document_notice(
            file->document,
            "the copy shares its .mcc files with any other of this region in that folder");
    return ok;
}

/* Remembers what the file's own path now holds. */
static void record_contents(Save *save)
{
    OpenFile *file = save->file;
    buffer_free(&file->saved);
    siblings_free(&file->siblings);
    file->saved = save->encoded.bytes;
    file->siblings = save->encoded.siblings;
    save->encoded.bytes = save->encoded.siblings = (Buffer){0};
    file->is_on_disk = true;
    file->form = save->storage;
    file->form.is_salvaged = false;
    file->options = (ReadOptions){.size_limit = file->options.size_limit};
    if (file->announcement >= 0) {
        close(file->announcement);
        file->announcement = lock_announce(file->real_path.text);
    }
}

static bool finish(Save *save, SaveOutcome *outcome)
{
    OpenFile *file = save->file;
    const bool is_homeless =
        !file_has_path(file) || file->form.format == FORMAT_MIDI || file->form.is_salvaged;
    const bool adopts = !save->is_own && is_homeless && save->storage.format != FORMAT_MIDI &&
                        io_is_regular(save->target.text);

    if (!save->is_own && !adopts) {
        file->copied_revision = history_revision(&file->document->history);
        *outcome = SAVE_WROTE_COPY;
        return true;
    }
    if (adopts) {
        if (!file_path_format(&file->path, save->error, "%s", save->request->path))
            return false;
        file->real_path = save->target;
    }
    record_contents(save);
    history_mark_saved(&file->document->history);
    recovery_discard(file);
    *outcome = SAVE_WROTE_FILE;
    return true;
}

static bool resolve_target(Save *save)
{
    const char *path = save->request->path;
    if (io_is_folder(path))
        return FAIL(save->error, "that is a folder; give the file a name");
    if (io_exists(path) && !io_is_regular(path))
        return file_path_format(&save->target, save->error, "%s", path);
    return file_path_resolve(&save->target, path, save->error);
}

static bool find_target(Save *save)
{
    const OpenFile *file = save->file;
    const char *path = save->request->path;
    save->is_own = !path || save_is_own_path(file, path);
    if (!save->is_own)
        return resolve_target(save);
    save->target = file->real_path;
    return file_has_path(file) ||
           FAIL(save->error, "this document has no file: save FILE, or save - for standard output");
}

static bool is_needed(const Save *save)
{
    const OpenFile *file = save->file;
    return !save->is_own || document_is_modified(file->document) ||
           !format_is_same_storage(&save->storage, &file->form) || file->form.is_salvaged ||
           (save->request->forces && file_changed_on_disk(file));
}

bool save_file(OpenFile *file, const SaveRequest *request, SaveOutcome *outcome, Error *error)
{
    Save save = {file, request, .error = error};
    *outcome = SAVE_NOT_NEEDED;
    if (!find_target(&save) ||
        !choose_storage(&save, save.is_own ? NULL : file_path_name(request->path)))
        return false;
    if (!is_needed(&save))
        return true;

    bool ok = encode(&save);
    const int lock = ok ? lock_for_saving(save.target.text) : -1;
    ok = ok && check_is_safe(&save);
    if (ok && !write_files(&save)) {
        ok = false;
        /*
         * The rename may have happened all the same; then those bytes are ours, not a stranger's.
         */
        if (save.is_own && io_file_holds(save.target.text, buffer_bytes(&save.encoded.bytes))) {
            record_contents(&save);
            file->document->history.saved_revision = NO_REVISION;
        }
    }
    if (lock >= 0)
        close(lock);
    ok = ok && finish(&save, outcome);
    buffer_free(&save.dangers);
    encoded_free(&save.encoded);
    return ok;
}

bool save_other(OpenFile *file, const SaveRequest *request, const Encoded *contents, Error *error)
{
    Save save = {file, request, .is_own = save_is_own_path(file, request->path), .error = error};
    bool has_backup = false;

    if (!resolve_target(&save))
        return false;
    survey_target(&save);
    if (document_is_region(file->document))
        survey_region(&save, &contents->siblings);
    if (!check_dangers(&save))
        return false;
    const Put put = put_of(&save, contents);
    return put_file(&put, &has_backup, error);
}

bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error)
{
    Save save = {file, request, .error = error};
    const bool ok = choose_storage(&save, NULL) && encode(&save) && check_dangers(&save) &&
                    (save.encoded.siblings.size == 0 ||
                     FAIL(error, "this region has external chunks, so it needs a folder"));
    *encoded = save.encoded;
    buffer_free(&save.dangers);
    if (ok)
        file->copied_revision = history_revision(&file->document->history);
    return ok;
}

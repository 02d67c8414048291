#include "store/save.h"

#include "format/game_form.h"
#include "format/region/region.h"
#include "format/verify.h"
#include "store/backup/backup.h"
#include "store/backup/recovery.h"
#include "store/lock.h"
#include "store/region_checks.h"
#include "store/write_files.h"

#include <unistd.h>

typedef struct {
    OpenFile *file;
    const SaveRequest *request;
    FilePath target; /* resolved */
    bool is_own;
    Storage storage;
    Encoded encoded;
    Refusals refusals;
    bool owns_siblings;
    bool is_open_for_writing;
    Buffer remarks; /* lines that are only true once it has been written */
    Error *error;
} Save;

static const char *named_target(const Save *save)
{
    return save->request->path ? save->request->path : save->file->path.text;
}

static bool choose_storage(Save *save, const char *name)
{
    const OpenFile *file = save->file;
    const StorageChoice *choice = &save->request->choice;
    const FormatInfo *from = &format_table[file->form.format];

    save->storage = file->form;
    if (save->is_own && !file->is_on_disk && from->fit) { /* a new file has no form to keep */
        from->fit(file->document, &save->storage);
        save->storage.wrapping = file->form.wrapping;
    }
    if (!format_choose_storage(file->document, name, choice, &save->storage, save->error))
        return false;

    const FormatInfo *to = &format_table[save->storage.format];
    save->storage.compacts |= save->request->compacts;
    if (save->storage.compacts && !to->can_be_compacted)
        return FAIL(save->error, "--compact is for regions");
    if (from->saved_as && (save->is_own || to->saved_as))
        return FAIL(save->error, "a song from %s needs a name of its own: save NAME.%s",
                    from->title, from->saved_as);
    if (save->is_own && to->saved_as)
        return FAIL(save->error, "%s cannot hold all of a song; save it under another name",
                    to->title);
    return true;
}

static bool encode(Save *save)
{
    Document *document = save->file->document;
    const bool is_as_loaded = history_revision(&document->history) == 0 &&
                              document->original.data && !document->storage->is_salvaged &&
                              format_is_same_storage(&save->storage, document->storage) &&
                              !region_has_external(document);

    if (is_as_loaded) {
        save->storage.text.has_comments = document->storage->text.has_comments;
        buffer_reserve(&save->encoded.bytes, document->original.size);
        buffer_put_bytes(&save->encoded.bytes, buffer_bytes(&document->original));
        return buffer_ok(&save->encoded.bytes, save->error);
    }
    if (!format_write(document, &save->storage, &save->encoded, save->error))
        return false;
    save->storage.text.has_comments &= !save->encoded.is_lost[LOSS_COMMENTS];
    if (save->encoded.losses.size > 0)
        refusals_add(&save->refusals, REFUSAL_LOSS, NULL, "saving would lose %s",
                     buffer_string(&save->encoded.losses));
    return verify_encoded(document, &save->storage, &save->encoded, save->error);
}

static void check_unchanged(const OpenFile *file, Refusals *refusals)
{
    if (file_changed_on_disk(file))
        refusals_add_changed(refusals, "file");
}

void save_foresee_refusals(const OpenFile *file, Refusals *refusals)
{
    Buffer remarks = {0};
    check_unchanged(file, refusals);
    refusals_check_target(refusals, file->path.text, file->real_path.text, &remarks);
    buffer_free(&remarks);
}

static void check_own_form(Save *save)
{
    const OpenFile *file = save->file;
    if (file->form.is_salvaged)
        refusals_add(&save->refusals, REFUSAL_SALVAGED, "save it under a new name",
                     "only part of this file could be read");
    region_write_check_form(file, &save->storage, &save->refusals);
}

static void check_own_file(Save *save)
{
    check_own_form(save);
    check_unchanged(save->file, &save->refusals);
}

/* `siblings` is NULL for what is not in the document's own format. */
static void check_target(Save *save, const Buffer *siblings)
{
    const RegionWrite region = {save->file, save->target.text, save->is_own, siblings};

    refusals_check_target(&save->refusals, named_target(save), save->target.text, &save->remarks);
    save->owns_siblings = region_write_owns_siblings(&region);
    if (siblings)
        region_write_check(&region, &save->refusals, &save->remarks);
}

static bool overcome_refusals(Save *save)
{
    return refusals_overcome(&save->refusals, save->request->force, &save->file->refusals,
                             &save->remarks, save->error);
}

static void remark_on_form(Save *save)
{
    const OpenFile *file = save->file;
    const char *name = file_path_name(save->target.text);
    Buffer *remarks = &save->remarks;

    if (!save->is_own && !save->request->choice.has_format &&
        format_name_misleads(name, file_path_name(file->path.text)))
        buffer_printf(remarks,
                      "%s is a %s file, whatever its name says; 'export' writes other kinds\n",
                      name, format_table[save->storage.format].title);
    const bool is_new_form = !save->is_own || !format_is_same_storage(&save->storage, &file->form);
    if (is_new_form &&
        game_form_is_refused(save->target.text, &file->document->root, &save->storage, remarks))
        buffer_put(remarks, '\n');
}

/* Borrows its arguments. */
static FileWrite describe_write(const Save *save, const Contents *contents, const Buffer *siblings)
{
    return (FileWrite){
        .journal = save->request->journal,
        .path = named_target(save),
        .real_path = save->target.text,
        .contents = contents,
        .siblings = siblings,
        .former_siblings = save->is_own ? &save->file->siblings : NULL,
        .removes_former_siblings = save->owns_siblings,
        .may_be_open =
            save->is_open_for_writing || refusals_have(&save->refusals, REFUSAL_GAME_RUNNING),
        .notices = &save->file->document->notices,
    };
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
    file->options = (ReadOptions){.size_limit = file->options.size_limit,
                                  .text_encoding = file->options.text_encoding};
    if (file->announcement >= 0) {
        close(file->announcement);
        file->announcement = lock_announce(file->real_path.text);
    }
}

/* A file is backed up once in a run, and again when a save is forced. */
static bool write_document(Save *save)
{
    OpenFile *file = save->file;
    Journal *journal = save->request->journal;
    const Contents contents = {.bytes = buffer_bytes(&save->encoded.bytes)};
    const bool is_again = save->is_own && file->saved_in_run == journal->serial;
    FileWrite write = describe_write(save, &contents, &save->encoded.siblings);
    bool has_changed = false;

    if (save->is_own && file->is_on_disk &&
        !refusals_have(&save->refusals, REFUSAL_CHANGED_ON_DISK))
        write.known = file_known_bytes(file);
    write.has_backup = is_again && !refusals_any(&save->refusals);
    const bool makes_folders = save->is_own && file->opening.may_be_missing;
    const bool ok = (!makes_folders || owner_make_folders(write.real_path, save->error)) &&
                    write_files(&write, &has_changed, save->error);
    if (has_changed && !is_again)
        journal_count_saved(journal, write.path);
    if (has_changed && save->is_own)
        file->saved_in_run = journal->serial;

    /* After a late failure, those bytes are ours and must not be taken for a stranger's. */
    if (!ok && has_changed && save->is_own && io_file_holds(write.real_path, contents.bytes)) {
        record_contents(save);
        file->document->history.saved_revision = NO_REVISION;
    }
    return ok;
}

static bool finish(Save *save, SaveOutcome *outcome)
{
    OpenFile *file = save->file;
    const bool is_dry = save->request->journal->is_dry;
    const bool takes_path = !save->is_own && file_needs_new_path(file) &&
                            !format_table[save->storage.format].saved_as && !is_dry &&
                            io_is_regular(save->target.text);

    *outcome = save->is_own || takes_path ? SAVE_WROTE_FILE : SAVE_WROTE_COPY;
    if (*outcome == SAVE_WROTE_COPY || is_dry) {
        file->copied_revision = history_revision(&file->document->history);
        return true;
    }
    if (takes_path) {
        if (!file_path_format(&file->path, save->error, "%s", save->request->path))
            return false;
        file->real_path = save->target;
    }
    record_contents(save);
    history_mark_saved(&file->document->history);
    recovery_discard(file);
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

    save->is_own = !path || file_is_at(file, path);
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
           (save->request->force != FORCE_NOTHING && file_changed_on_disk(file));
}

/* `lock` may be -1. Passes `ok` on. */
static bool end_save(Save *save, int lock, bool ok)
{
    if (lock >= 0)
        close(lock);
    if (ok)
        buffer_put_bytes(&save->file->document->notices, buffer_bytes(&save->remarks));
    buffer_free(&save->remarks);
    encoded_free(&save->encoded);
    return ok;
}

static int take_turn(Save *save)
{
    if (save->request->journal->is_dry)
        return -1;
    save->is_open_for_writing = lock_is_open_for_writing(save->target.text);
    const int lock = lock_for_saving(save->target.text);
    backup_drop_links(save->target.text);
    return lock;
}

/* As far as that can be told without trying. */
static bool could_write(const Save *save, uint64_t size)
{
    const char *target = save->target.text;
    FilePath folder;

    if (!file_path_folder(&folder, target, save->error))
        return false;
    while (save->file->opening.may_be_missing && !io_exists(folder.text))
        if (!file_path_folder(&folder, folder.text, save->error))
            return false;
    if (access(folder.text, W_OK) != 0 && access(target, W_OK) != 0)
        return FAIL(save->error, "cannot create a file in the folder");
    return io_check_room(folder.text, size, save->error);
}

bool save_file(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error)
{
    Save save = {file, request, .error = error};

    *result = (SaveResult){.outcome = SAVE_NOT_NEEDED};
    if (!find_target(&save) ||
        !choose_storage(&save, save.is_own ? NULL : file_path_name(request->path)))
        return false;
    if (!is_needed(&save))
        return true;
    if (!encode(&save))
        return end_save(&save, -1, false);
    result->size = save.encoded.bytes.size;

    const int lock = take_turn(&save);
    if (save.is_own)
        check_own_file(&save);
    const bool keeps_format = save.storage.format == file->document->storage->format;
    check_target(&save, keeps_format || format_table[save.storage.format].has_siblings
                            ? &save.encoded.siblings
                            : NULL);
    remark_on_form(&save);
    const bool ok =
        overcome_refusals(&save) &&
        (request->journal->is_dry ? could_write(&save, result->size) : write_document(&save)) &&
        finish(&save, &result->outcome);
    return end_save(&save, lock, ok);
}

static bool write_other(Save *save, const Contents *contents, const Buffer *siblings,
                        SaveResult *result)
{
    Journal *journal = save->request->journal;
    const FileWrite write = describe_write(save, contents, siblings);
    Fingerprint measured = {0};
    bool has_changed = false;

    const bool ok = journal->is_dry ? contents_write(contents, -1, &measured, save->error) &&
                                          could_write(save, measured.size)
                                    : write_files(&write, &has_changed, save->error);
    if (has_changed)
        journal_count_saved(journal, write.path);
    *result = (SaveResult){SAVE_WROTE_COPY, measured.size};
    return ok;
}

bool save_other(OpenFile *file, const SaveRequest *request, const Contents *contents,
                const Buffer *siblings, SaveResult *result, Error *error)
{
    Save save = {file, request, .is_own = file_is_at(file, request->path), .error = error};
    if (!resolve_target(&save))
        return false;

    const int lock = take_turn(&save);
    check_target(&save, siblings);
    const bool ok = overcome_refusals(&save) && write_other(&save, contents, siblings, result);
    return end_save(&save, lock, ok);
}

bool save_encode_entry(OpenFile *file, const SaveRequest *request, EntrySave *entry, Error *error)
{
    Save save = {file, request, .is_own = true, .error = error};
    bool ok = choose_storage(&save, NULL);
    const bool needs_saving = ok && is_needed(&save);

    if (needs_saving) {
        ok =
            encode(&save) && (save.encoded.siblings.size == 0 ||
                              FAIL(error, "this region has external chunks, so it needs a folder"));
        check_own_form(&save);
    }
    *entry = (EntrySave){needs_saving, save.storage, save.encoded, save.refusals};
    return ok;
}

bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error)
{
    Save save = {file, request, .error = error};
    const bool ok = choose_storage(&save, NULL) && encode(&save) && overcome_refusals(&save) &&
                    (save.encoded.siblings.size == 0 ||
                     FAIL(error, "this region has external chunks, so it needs a folder"));

    *encoded = save.encoded;
    save.encoded = (Encoded){0};
    return end_save(&save, -1, ok);
}

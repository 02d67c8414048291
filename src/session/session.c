#include "session/session.h"

#include "audio/player.h"
#include "game/player.h"
#include "session/signals.h"
#include "session/sound_bank.h"
#include "store/backup/mark.h"
#include "store/backup/recovery.h"
#include "store/folder.h"
#include "store/lock.h"
#include "world/roster.h"

#include <stdio.h>

#define KEPT_WORK "unsaved work was kept: 'recover' brings it back, 'recover --discard' drops it"

void session_close_all(Session *session)
{
    player_stop(session->player);
    for (size_t i = 0; i < session_file_count(session); i++)
        file_close(session_file_at(session, i));
    for (size_t i = 0; i < BUFFER_COUNT(&session->folders, Document *); i++)
        document_free(BUFFER_ITEMS(&session->folders, Document *)[i]);
    buffer_free(&session->files);
    buffer_free(&session->folders);
    session_select(session, NULL);
    session->folder = NULL;
    session->is_world_wide = session->is_ending = false;
}

void session_free(Session *session)
{
    session_close_all(session);
    player_free(session->player);
    sound_bank_free(session->sounds);
    buffer_free(&session->current_tag);
    clip_free(&session->clip);
}

static void say(Session *session, const char *subject, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

static void say(Session *session, const char *subject, const char *format, va_list arguments)
{
    char text[2 * sizeof(Error)]; /* on the stack, so that running out of memory can be said */
    Buffer *messages = session->messages;

    vsnprintf(text, sizeof text, format, arguments);
    if (!session_is_part(session))
        buffer_flush(session->out);
    const Session *outermost = session_is_part(session) ? session->parent : session;
    if (!outermost->frontend)
        buffer_puts(messages, "nbedit: ");
    if (subject && !(session->frontend && subject == session_subject(session))) {
        text_put_safe(messages, bytes_of(subject), TEXT_UTF8);
        buffer_puts(messages, ": ");
    }
    text_put_safe(messages, bytes_of(text), TEXT_UTF8);
    buffer_put(messages, '\n');
    buffer_flush(messages);
}

void session_say(Session *session, const char *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(session, subject, format, arguments);
    va_end(arguments);
}

void session_chat(Session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (session->frontend)
        say(session, NULL, format, arguments);
    va_end(arguments);
}

void session_say_notices(Session *session, const char *subject, Document *document)
{
    for (Bytes rest = buffer_bytes(&document->notices); rest.size > 0;) {
        const Bytes line = bytes_split(&rest, '\n');
        session_say(session, subject, "%.*s", (int)line.size, (const char *)line.data);
    }
    buffer_clear(&document->notices);
}

void session_fail(Session *session, const char *subject, const Error *error)
{
    session->outcome.has_failed = true;
    if (error->kind != ERROR_STOPPED || session->frontend)
        session_say(session, subject, "%s", error->message);
}

OpenFile *session_find_file(const Session *session, const char *path)
{
    for (size_t i = 0; i < session_file_count(session); i++)
        if (strcmp(session_file_at(session, i)->path.text, path) == 0)
            return session_file_at(session, i);
    return NULL;
}

/* Before 26.1, single player takes its player from level.dat and ignores the player's own file. */
static bool is_overridden_player(const OpenFile *file)
{
    FilePath path;
    FilePath server;
    OpenFile *level = NULL;
    Error ignored;

    if (!file_path_beside(&path, file->real_path.text, "", &ignored) ||
        !bytes_end_with(bytes_of(path.text), "/playerdata/") ||
        !file_path_beside(&server, path.text, "../../server.properties", &ignored) ||
        io_exists(server.text) || !file_path_beside(&path, path.text, "../level.dat", &ignored) ||
        !file_open(path.text, &(ReadOptions){0}, &level, &ignored))
        return false;
    const Tag *player = tag_lookup(&level->document->root, "Data.Player");
    Uuid theirs;
    Uuid ours;
    const bool knows_both = player && player_uuid(player, &theirs) &&
                            (player_uuid(&file->document->root, &ours) ||
                             roster_uuid_of_file(file_path_name(file->real_path.text), &ours));
    const bool is_same = player && (!knows_both || uuid_equal(&theirs, &ours));
    file_close(level);
    return is_same;
}

void session_warn_if_ignored(Session *session, const OpenFile *file)
{
    if (is_overridden_player(file))
        session_say(
            session, file->path.text,
            "in single player the game reads this player from Data.Player in level.dat instead");
}

static void warn_of_game(Session *session, const char *subject, const char *real_path)
{
    FilePath lock;
    if (lock_world_use(subject, real_path) == WORLD_IN_USE)
        session_say(session, subject, "the game has this world open%s, and will overwrite any edit",
                    io_find_above(real_path, "session.lock", &lock) ? " (session.lock)" : "");
}

static void warn_if_cut_off(Session *session, const char *path)
{
    Buffer advice = {0};
    FilePath resolved;
    Error ignored;
    if (file_path_resolve(&resolved, path, &ignored) && mark_explain(resolved.text, &advice))
        session_say(session, path, "%s", buffer_string(&advice));
    buffer_free(&advice);
}

static void warn_on_opening(Session *session, OpenFile *file)
{
    const char *name = file->path.text;
    KeptFile lost;

    session_say_notices(session, name, file->document);
    if (!file_has_path(file) || !session_warns_on_opening(session))
        return;
    warn_of_game(session, name, file->real_path.text);
    warn_if_cut_off(session, name);
    if (lock_is_open_elsewhere(file->real_path.text, file->announcement))
        session_say(session, name, "another nbedit has this file open");
    session_warn_if_ignored(session, file);
    file->has_kept_work = recovery_find(file, &lost);
    if (file->has_kept_work)
        session_say(session, name, KEPT_WORK);
}

bool session_add_file_quietly(Session *session, OpenFile *file, Error *error)
{
    session->files.failed = false;
    buffer_append(&session->files, &file, sizeof(OpenFile *));
    if (session->files.failed)
        file_close(file);
    return buffer_ok(&session->files, error);
}

bool session_add_file(Session *session, OpenFile *file, Error *error)
{
    if (!session_add_file_quietly(session, file, error))
        return false;
    warn_on_opening(session, file);
    if (session->frontend && !session->settings.is_read_only)
        file->announcement = lock_announce(file->real_path.text);
    return true;
}

OpenFile *session_find_same_file(const Session *session, const char *path)
{
    return file_find_among(&session->files, path);
}

bool session_get_file(Session *session, const char *path, OpenFile **file, Error *error)
{
    ReadOptions options = session->settings.read;
    options.jobs = session->settings.jobs;
    *file = session_find_same_file(session, path);
    return *file ||
           (file_open(path, &options, file, error) && session_add_file(session, *file, error));
}

static void warn_on_opening_folder(Session *session, const char *path, Document *listing)
{
    FilePath inside;
    FilePath resolved;
    Buffer paths = {0};
    Error ignored;

    session_say_notices(session, path, listing);
    if (file_path_format(&inside, &ignored, "%s/level.dat", path) &&
        file_path_resolve(&resolved, inside.text, &ignored))
        warn_of_game(session, path, resolved.text);
    if (kept_any(KEPT_RECOVERY) || kept_any(KEPT_MARKS))
        folder_gather_as(&listing->root, REACH_DATABASES_TOO, &paths);
    for (size_t i = 0; i < BUFFER_COUNT(&paths, const char *); i++) {
        const char *file = BUFFER_ITEMS(&paths, const char *)[i];
        warn_if_cut_off(session, file);
        if (recovery_is_kept_for(file))
            session_say(session, file, KEPT_WORK);
    }
    buffer_free(&paths);
}

static bool open_folder(Session *session, const char *path, Error *error)
{
    Document *listing = NULL;
    for (size_t i = 0; !listing && i < BUFFER_COUNT(&session->folders, Document *); i++)
        if (bytes_are(tag_name(&BUFFER_ITEMS(&session->folders, Document *)[i]->root), path))
            listing = BUFFER_ITEMS(&session->folders, Document *)[i];
    if (!listing) {
        if (!buffer_reserve(&session->folders, sizeof(Document *)))
            return FAIL_MEMORY(error);
        if (!folder_list(path, read_size_limit(&session->settings.read), &listing, error))
            return false;
        buffer_append(&session->folders, &listing, sizeof(Document *));
        warn_on_opening_folder(session, path, listing);
    }
    session->folder = &listing->root;
    session_select(session, NULL);
    return true;
}

bool session_open(Session *session, const char *path, Error *error)
{
    OpenFile *file = NULL;
    if (path_is_folder_of_files(path) ? !open_folder(session, path, error)
                                      : !session_get_file(session, path, &file, error))
        return FAIL_WITHIN(error, "%s", path);
    session_select(session, file);
    return true;
}

void session_leave_current_tag(Session *session)
{
    buffer_clear(&session->current_tag);
    session->has_lost_current_tag = false;
}

void session_select(Session *session, OpenFile *file)
{
    if (session->file != file)
        session_leave_current_tag(session);
    session->file = file;
}

void session_replace_file(Session *session, OpenFile *file, OpenFile *fresh)
{
    OpenFile **files = BUFFER_ITEMS(&session->files, OpenFile *);
    size_t kept = 0;

    for (size_t i = 0; i < session_file_count(session); i++)
        if (files[i] != file || fresh)
            files[kept++] = files[i] == file ? fresh : files[i];
    session->files.size = kept * sizeof(OpenFile *);
    if (session->file == file && document_is_modified(file->document) &&
        bytes_find(buffer_bytes(&session->current_tag), bytes_of("[")) != SIZE_MAX)
        session->has_lost_current_tag = true; /* the index may mean another item on disk */
    if (session->file == file && fresh)
        session->file = fresh;
    else if (session->file == file)
        session_select(session, session->folder || kept == 0 ? NULL : files[kept - 1]);
    if (fresh && file->announcement >= 0)
        fresh->announcement = lock_announce(fresh->real_path.text);
    if (session->frontend && session->frontend->forget_file)
        session->frontend->forget_file(session->frontend->context, file, fresh);
    player_stop(session->player);
    recovery_discard(file);
    file_close(file);
}

uint64_t session_revisions(const Session *session)
{
    uint64_t all = 0;
    for (size_t i = 0; i < session_file_count(session); i++) {
        const OpenFile *file = session_file_at(session, i);
        all += history_revision(&file->document->history) *
               bytes_hash(bytes_of(file->path.text), BYTES_HASH_SEED);
    }
    return all;
}

size_t session_count_modified(const Session *session)
{
    size_t count = 0;
    for (size_t i = 0; i < session_file_count(session); i++)
        count += document_is_modified(session_file_at(session, i)->document);
    return count;
}

bool session_has_unkept_work(const Session *session)
{
    for (size_t i = 0; i < session_file_count(session); i++)
        if (recovery_is_stale(session_file_at(session, i)))
            return true;
    return false;
}

void session_keep_recovery(Session *session)
{
    memory_set_limit(SIZE_MAX); /* a limit is no reason to lose work */
    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        Error error;
        if (!recovery_update(file, signals_must_exit() ? SYNC_NOW : SYNC_LATER, &error))
            session_say(session, file->path.text, "%s", error.message);
        file_rest(file);
    }
    memory_set_limit(session->settings.memory_limit);
}

void session_end(Session *session)
{
    if (!session->is_ending) {
        session_keep_recovery(session);
        return;
    }
    for (size_t i = 0; i < session_file_count(session); i++)
        recovery_discard(session_file_at(session, i));
}

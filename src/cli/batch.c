#include "cli/batch.h"

#include "cli/opening.h"
#include "session/call.h"
#include "session/each_file.h"
#include "session/signals.h"
#include "store/folder.h"
#include "world/world.h"

static void say_dropped_changes(Session *session)
{
    size_t count = 0;

    for (size_t i = 0; i < session_file_count(session); i++)
        count += file_has_unwritten_edits(session_file_at(session, i));
    if (session->is_world_wide && count > 1) {
        session_say(session, NULL,
                    "changes to %zu files were dropped; end with 'save' to keep them", count);
        return;
    }
    for (size_t i = 0; i < session_file_count(session); i++) {
        const OpenFile *file = session_file_at(session, i);
        if (file_has_unwritten_edits(file))
            session_say(session, file->path.text,
                        "changes were dropped; end with 'save' to keep them");
    }
}

static void run_scripts(Session *session, const Options *options)
{
    for (size_t i = 0; i < BUFFER_COUNT(&options->scripts, Script); i++)
        if (!script_run_and_report(session, BUFFER_ITEMS(&options->scripts, Script)[i]))
            return;
    say_dropped_changes(session);
}

static bool is_named(const Options *options, const OpenFile *file)
{
    for (size_t i = 0; i < options->path_count; i++)
        if (strcmp(options->paths[i], file->path.text) == 0)
            return true;
    return false;
}

static bool searches_databases(const Call *call)
{
    return call->command->searches_databases;
}

static void run_on_one_file(Session *part, size_t index, void *options)
{
    (void)index;
    part->only_searches = part->file->backend->read_database && !is_named(options, part->file);
    run_scripts(part, options);
}

static bool any_script_has(Session *session, const Options *options,
                           bool (*passes)(const Call *call))
{
    for (size_t i = 0; i < BUFFER_COUNT(&options->scripts, Script); i++)
        if (script_has(session, BUFFER_ITEMS(&options->scripts, Script)[i], passes))
            return true;
    return false;
}

static bool may_edit(const Call *call)
{
    return call->command->effect == EDITS_FILE || call->command->reach == REACH_WORLD_OR_FILE ||
           strcmp(call->command->name, "source") == 0;
}

static bool run_on_many(Session *session, Options *options, Error *error)
{
    const Script *scripts = BUFFER_ITEMS(&options->scripts, Script);
    const size_t count = BUFFER_COUNT(&options->scripts, Script);
    FolderReach reach = REACH_FILES_ONLY;
    const char *database = NULL;
    size_t skipped = 0;
    Buffer paths = {0};

    for (size_t i = 0; i < count; i++) /* so that a slip is said once, not for every file */
        if (!script_check(session, scripts[i], error))
            return false;
    if (any_script_has(session, options, searches_databases))
        reach = REACH_DATABASES_TOO;
    for (size_t i = 0; i < options->path_count; i++) {
        if (!path_is_folder_of_files(options->paths[i])) {
            buffer_append(&paths, &options->paths[i], sizeof(const char *));
        } else if (session_open(session, options->paths[i], error)) {
            folder_gather_as(session->folder, reach, &paths);
            database = database ? database : folder_find_database(session->folder);
            skipped += folder_count_skipped(session->folder);
        } else {
            session_fail(session, NULL, error);
        }
    }
    if (any_script_has(session, options, may_edit))
        folder_drop_repeats(&paths);
    each_file_run(session, &(EachFile){&paths, SESSION_PART_OF_BATCH, run_on_one_file, options},
                  &session->outcome);
    each_file_say_skipped(session, skipped);
    if (database && reach == REACH_FILES_ONLY && !session->outcome.has_matched &&
        (session->outcome.has_missed || session->outcome.has_failed))
        session_say(
            session, NULL,
            "players, chunks and entities are in %s, which this reaches only when it is named",
            database);
    buffer_free(&paths);
    return true;
}

/* Naming a dimension makes a command for each file into one for the world. */
static bool runs_once(const Call *call)
{
    const Reach reach = call->command->reach;
    return reach == REACH_WORLD || ((reach == REACH_EACH_FILE || reach == REACH_WORLD_OR_FILE) &&
                                    call_has(call, "dimension"));
}

static bool needs_one_file(const Call *call)
{
    return call->command->reach == REACH_CURRENT;
}

static bool names_folder(const Options *options)
{
    for (size_t i = 0; i < options->path_count; i++)
        if (path_is_folder_of_files(options->paths[i]))
            return true;
    return false;
}

static bool suits_world_or_file(const Call *call)
{
    return call->command->reach == REACH_WORLD_OR_FILE;
}

static bool names_world_folder(const Options *options)
{
    World world;

    for (size_t i = 0; i < options->path_count; i++)
        if (path_is_folder_of_files(options->paths[i]) &&
            world_find(options->paths[i], &world, &(Error){0}) && !world.is_in_side_folder)
            return true;
    return false;
}

static bool goes_to_place(const Call *call)
{
    return strcmp(call->command->name, "goto") == 0 || strcmp(call->command->name, "block") == 0;
}

/* There all chunks are in one file, so no others need to be tried. */
static bool names_bedrock_world(const Options *options)
{
    World world;
    return options->path_count == 1 && world_find(options->paths[0], &world, &(Error){0}) &&
           world.kind == WORLD_BEDROCK;
}

static bool is_in_earlier_world(const Options *options, size_t index)
{
    World world;
    World earlier;
    Error ignored;

    if (!world_find(options->paths[index], &world, &ignored))
        return false;
    for (size_t i = index; i-- > 0;)
        if (world_find(options->paths[i], &earlier, &ignored) &&
            io_is_same_file(world.root.text, earlier.root.text) &&
            dimension_equal(&world.dimension, &earlier.dimension))
            return true;
    return false;
}

/* Runs the scripts from start to end on each path, as a person would who had opened only that. */
static bool run_on_each_whole(Session *session, const Options *options, Error *error)
{
    const bool is_for_worlds = any_script_has(session, options, runs_once);

    for (size_t i = 0; i < BUFFER_COUNT(&options->scripts, Script); i++)
        if (!script_check(session, BUFFER_ITEMS(&options->scripts, Script)[i], error))
            return false;
    for (size_t i = 0; i < options->path_count && !*signals_stop(); i++) {
        if (is_for_worlds && is_in_earlier_world(options, i))
            continue;
        if (session_open(session, options->paths[i], error))
            run_scripts(session, options);
        else
            session_fail(session, NULL, error);
        session_close_all(session);
    }
    return true;
}

static void name_run(Journal *journal, const Options *options)
{
    Buffer name = {0};
    for (size_t i = 0; i < BUFFER_COUNT(&options->scripts, Script); i++) {
        const Script *script = &BUFFER_ITEMS(&options->scripts, Script)[i];
        buffer_puts(&name, i > 0 ? "; " : "");
        for (Bytes rest = text_head(bytes_trim(script->text), sizeof journal->command);
             rest.size > 0;) {
            buffer_put_bytes(&name, bytes_split(&rest, '\n'));
            buffer_puts(&name, rest.size > 0 ? "; " : "");
        }
    }
    journal_set_command(journal, buffer_bytes(&name));
    buffer_free(&name);
}

/* `*is_done` says that there were such commands, and no others. */
static bool run_before_opening(Session *session, Options *options, bool *is_done, Error *error)
{
    Script *scripts = BUFFER_ITEMS(&options->scripts, Script);
    bool ok = true;

    session->named = options->paths;
    session->named_count = options->path_count;
    *is_done = true;
    for (size_t i = 0; ok && *is_done && i < BUFFER_COUNT(&options->scripts, Script); i++) {
        ok = script_run_start(session, &scripts[i], error);
        *is_done = scripts[i].start == scripts[i].text.size;
    }
    *is_done = *is_done && session->moment > 0;
    session->named_count = 0;
    return ok;
}

bool batch_run(Session *session, Options *options, Error *error)
{
    bool is_done = false;
    for (size_t i = 0; i < options->path_count; i++)
        if (strcmp(options->paths[i], "-") == 0 &&
            (options->reads_script_from_input || options->scripts.size == 0))
            return FAIL(error, "standard input cannot hold both the file and the commands; give "
                               "those with -c or -p");
    if (options->scripts.size == 0 && !options_add_script_file(options, "-", error))
        return false;
    name_run(session->journal, options);
    if (!run_before_opening(session, options, &is_done, error))
        return false;
    if (is_done)
        return true;
    if ((options->path_count > 1 && any_script_has(session, options, runs_once)) ||
        (names_folder(options) && !options->creates &&
         (any_script_has(session, options, runs_once) ||
          any_script_has(session, options, needs_one_file) ||
          (any_script_has(session, options, suits_world_or_file) && names_world_folder(options)) ||
          (any_script_has(session, options, goes_to_place) && names_bedrock_world(options)))))
        return run_on_each_whole(session, options, error);
    if (options->path_count > 1 ||
        (options->path_count == 1 && path_is_folder_of_files(options->paths[0]) &&
         !options->creates))
        return run_on_many(session, options, error);
    if (!opening_open_paths(session, options, error))
        return false;
    run_scripts(session, options);
    return true;
}

/* The path on the command line that `revert` would find this run by, or else one of its files. */
static const char *find_path_to_revert(const Options *options, const Journal *journal)
{
    for (size_t i = 0; journal->saved > 0 && i < options->path_count; i++)
        if (file_path_is_within(journal->first_saved.text, options->paths[i]))
            return options->paths[i];
    return journal->first_saved.text;
}

void batch_say_unfinished(Session *session, const Options *options)
{
    const Journal *journal = session->journal;
    const size_t all = journal->saved + journal->unsaved;

    if (journal->saved > 0 && (!journal->keeps_backups || journal->descriptor < 0))
        session_say(session, NULL, "saved %zu of %zu file%s, with no backups to revert to",
                    journal->saved, all, plural(all));
    else if (journal->saved > 0)
        session_say(session, NULL, "saved %zu of %zu file%s; 'revert' on %s takes that back",
                    journal->saved, all, plural(all), find_path_to_revert(options, journal));
    else if (all > 1 && session->outcome.has_tried_saving && !journal->is_dry)
        session_say(session, NULL, "saved 0 of %zu files, so there is nothing to revert", all);
}

#include "store/database/db_revert.h"

#include "format/bedrock/digest_merge.h"
#include "store/database/db_folder.h"
#include "store/database/db_write.h"
#include "store/database/kept_keys.h"
#include "store/state.h"

typedef struct {
    const RunWrites *writes;
    Reading *reading;
    KeyChanges kept;    /* of every backup; sorted, so a key may come several times */
    KeyChanges changes; /* from what is there now to what was there before the run */
    RunFinding finding;
} Plan;

static const char *folder_of(const RunWrites *writes)
{
    return writes->changes->main;
}

/* Of two backups that have a key, the earlier counts. Borrows from `plan->kept`. */
static bool add_changes(Plan *plan, size_t first, Error *error)
{
    const KeyChanges earlier = plan->changes;
    Buffer fresh = {0};

    for (size_t i = first; i < key_changes_count(&plan->kept); i++)
        if (!key_changes_find(&earlier, key_changes_at(&plan->kept, i)->key))
            buffer_append(&fresh, key_changes_at(&plan->kept, i), sizeof(KeyChange));
    buffer_put_bytes(&plan->changes.list, buffer_bytes(&fresh));
    key_changes_sort(&plan->changes);
    const bool ok = buffer_ok(&fresh, error) && buffer_ok(&plan->changes.list, error);
    buffer_free(&fresh);
    return ok;
}

static bool read_backup(Plan *plan, const FileChange *write, Error *error)
{
    const size_t first = key_changes_count(&plan->kept);
    FilePath path;
    Buffer bytes = {0};
    bool ok = state_folder_for(&path, KEPT_BACKUPS, write->main, error) &&
              file_path_format(&path, error, "%s/%s", path.text, write->backup) &&
              io_read_file(path.text, SIZE_MAX, &bytes, error);

    if (ok && fingerprint_equal(fingerprint_of(buffer_bytes(&bytes)), write->after)) {
        ok = kept_keys_read(buffer_bytes(&bytes), &plan->kept, error) &&
             add_changes(plan, first, error);
    } else if (ok || error->kind == ERROR_MISSING) {
        plan->finding.lacks_backup = true;
        ok = true;
    }
    buffer_free(&bytes);
    return ok;
}

/* A run that was cut off may have left a key as any of its saves found it or made it. */
static bool was_left_by_run(const Plan *plan, const KeyChange *change)
{
    const KeyChange *first = key_changes_at(&plan->kept, 0);
    const KeyChange *end = first + key_changes_count(&plan->kept);
    const KeyChange *kept = key_changes_find(&plan->kept, change->key);

    while (kept > first && bytes_equal(kept[-1].key, change->key))
        kept--;
    for (; kept < end && bytes_equal(kept->key, change->key); kept++)
        if (key_value_equal(kept->before, change->before) ||
            key_value_equal(kept->after, change->before))
            return true;
    return false;
}

static bool make_plan(Plan *plan, Error *error)
{
    const RunWrites *writes = plan->writes;

    for (size_t i = 0; i < writes->count; i++)
        if (!writes->changes[i].sibling[0] && !read_backup(plan, &writes->changes[i], error))
            return false;
    if (!db_folder_read(folder_of(writes), DEFAULT_SIZE_LIMIT, &plan->reading, error))
        return false;
    if (leveldb_log_damage(plan->reading->db))
        return FAIL(error, "%s", leveldb_log_damage(plan->reading->db)->message);
    if (!reading_look_up(plan->reading, &plan->changes, error))
        return false;
    key_changes_sort(&plan->kept);
    key_changes_drop_idle(&plan->changes);
    for (size_t i = 0; i < key_changes_count(&plan->changes); i++) {
        KeyChange *change = key_changes_at(&plan->changes, i);
        if (was_left_by_run(plan, change))
            continue;
        plan->finding.has_changed_since = true;
        if (!digest_merge(change, key_changes_find(&plan->kept, change->key)->before,
                          &plan->changes.arena, error))
            return false;
    }
    plan->finding.needs_writing =
        plan->finding.lacks_backup || key_changes_count(&plan->changes) > 0;
    return true;
}

static void free_plan(Plan *plan)
{
    reading_close(plan->reading);
    key_changes_free(&plan->kept);
    key_changes_free(&plan->changes);
}

bool db_examine_run(const RunWrites *writes, RunFinding *finding, Error *error)
{
    Plan plan = {.writes = writes};
    const bool ok = make_plan(&plan, error);
    *finding = plan.finding;
    free_plan(&plan);
    return ok;
}

/*
 * The name of the run's log, if it wrote just one and nothing has happened to the folder since.
 * Without it the folder is what it was, to the byte.
 */
static const char *find_removable_log(const Plan *plan)
{
    const FileChange *save = plan->writes->changes;
    if (plan->writes->count != 2 || !save[1].sibling[0])
        return NULL;

    const Bytes state = buffer_bytes(&plan->reading->state);
    Buffer line = {0};
    reading_put_state(&line, save[1].sibling, save[1].after);
    const bool is_last = !line.failed && bytes_end_with(state, buffer_string(&line));
    const bool is_removable =
        is_last && fingerprint_equal(fingerprint_of(bytes_slice(state, 0, state.size - line.size)),
                                     save->before);
    buffer_free(&line);
    return is_removable ? save[1].sibling : NULL;
}

static bool carry_out(const Plan *plan, Error *error)
{
    const RunWrites *writes = plan->writes;
    const char *old_log = find_removable_log(plan);
    NewLog log = {0};
    const DbWrite write = {writes->journal, writes->path,   folder_of(writes),
                           plan->reading,   &plan->changes, old_log ? NULL : &log,
                           old_log,         writes->notices};
    bool has_changed = false;

    const bool ok = (old_log || reading_make_log(plan->reading, &plan->changes, &log, error)) &&
                    db_write(&write, &has_changed, error);
    buffer_free(&log.bytes);
    return ok;
}

bool db_take_back_run(const RunWrites *writes, Error *error)
{
    Plan plan = {.writes = writes};
    DbLocks locks = db_take_turn(folder_of(writes));

    db_lock_game(&locks, folder_of(writes));
    const bool ok =
        make_plan(&plan, error) &&
        ((!plan.finding.lacks_backup && (writes->forces || !plan.finding.has_changed_since)) ||
         FAIL(error, "another program changed the database meanwhile")) &&
        (!plan.finding.needs_writing || carry_out(&plan, error));
    db_unlock(locks);
    free_plan(&plan);
    return ok;
}

#include "session/group_edit.h"

#include <sys/stat.h>

enum { MOST_HELD = 32 << 20, SHARE_OF_LIMIT = 8 };

typedef struct {
    OpenFile *file;
    Edit edit;
    bool was_open;
    bool has_committed;
} Member;

static Member *member_at(const GroupEdit *group, size_t index)
{
    return &BUFFER_ITEMS(&group->members, Member)[index];
}

bool group_edit_should_park(GroupEdit *group, uint64_t size)
{
    const Session *session = group->call->session;

    for (size_t i = 0; group->members.size == 0 && i < session_file_count(session); i++) {
        const Buffer *original = &session_file_at(session, i)->document->original;
        group->held += original->is_mapped ? 0 : original->size;
    }
    group->held += size;
    return group->held > MIN((size_t)MOST_HELD, memory_limit() / SHARE_OF_LIMIT);
}

bool group_edit_add(GroupEdit *group, const char *path, const ReadOptions *options, OpenFile **file,
                    Edit **edit)
{
    Call *call = group->call;
    Member member = {.file = session_find_same_file(call->session, path)};
    struct stat status;
    const uint64_t size = stat(path, &status) == 0 ? (uint64_t)status.st_size : 0;
    const Opening opening = {group_edit_should_park(group, size), .may_be_missing = true};

    if (call->session->settings.is_read_only)
        return FAIL(call->error, "the world was opened read-only");
    if (!buffer_reserve(&group->members, sizeof member))
        return FAIL_MEMORY(call->error);
    member.was_open = member.file != NULL;
    if (!member.was_open && !(file_open_as(path, options, opening, &member.file, call->error) &&
                              session_add_file_quietly(call->session, member.file, call->error)))
        return FAIL_WITHIN(call->error, "%s", path);
    member.edit = edit_begin(member.file->document);
    member.edit.transaction.moment = call->session->moment;
    BUFFER_PUSH(&group->members, member);
    *file = member.file;
    *edit = &member_at(group, BUFFER_COUNT(&group->members, Member) - 1)->edit;
    return true;
}

static void take_back(Member *member)
{
    edit_rollback(&member->edit);
    if (!member->has_committed)
        return;
    history_undo(&member->file->document->history);
    history_forget_redo(&member->file->document->history);
}

bool group_edit_end(GroupEdit *group, bool ok)
{
    Call *call = group->call;
    const size_t count = BUFFER_COUNT(&group->members, Member);

    uint32_t changed = 0;

    for (size_t i = 0; i < count; i++)
        changed += !edit_is_empty(&member_at(group, i)->edit);
    for (size_t i = 0; ok && i < count; i++) {
        Member *member = member_at(group, i);
        const bool has_changes = !edit_is_empty(&member->edit);
        member->edit.transaction.others = changed - has_changes;
        ok = edit_commit(&member->edit, call->text, call->error) ||
             FAIL_WITHIN(call->error, "%s", member->file->path.text);
        member->has_committed = ok && has_changes;
    }
    for (size_t i = count; i-- > 0;) {
        Member *member = member_at(group, i);
        if (!ok)
            take_back(member);
        call->session->is_world_wide |= ok && member->has_committed;
        if (!member->was_open && !(ok && member->has_committed))
            session_replace_file(call->session, member->file, NULL);
    }
    buffer_free(&group->members);
    return ok;
}

#include "session/group_edit.h"

#include "store/park.h"

#include <sys/stat.h>

enum { MOST_HELD = 16 << 20, SHARE_OF_LIMIT = 8 };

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

/* Whether more bytes, of which it now takes note, should go to store/park.h. */
static bool should_park(GroupEdit *group, uint64_t size)
{
    const Session *session = group->call->session;

    for (size_t i = 0; group->members.size == 0 && i < session_file_count(session); i++) {
        const Buffer *original = &session_file_at(session, i)->document->original;
        group->held += original->is_mapped ? 0 : original->size;
    }
    group->held += size;
    return group->held > MIN((size_t)MOST_HELD, memory_limit() / SHARE_OF_LIMIT);
}

static bool make_room(GroupEdit *group)
{
    Call *call = group->call;
    if (call->session->settings.is_read_only)
        return FAIL(call->error, "the world was opened read-only");
    return buffer_reserve(&group->members, sizeof(Member)) || FAIL_MEMORY(call->error);
}

static Edit *add_member(GroupEdit *group, OpenFile *file, bool was_open)
{
    Member member = {file, edit_begin(file->document), was_open};
    member.edit.transaction.moment = group->call->session->moment;
    BUFFER_PUSH(&group->members, member);
    return &member_at(group, BUFFER_COUNT(&group->members, Member) - 1)->edit;
}

bool group_edit_add_open(GroupEdit *group, OpenFile *file, Edit **edit)
{
    if (!make_room(group))
        return false;
    *edit = add_member(group, file, true);
    return true;
}

bool group_edit_add(GroupEdit *group, const char *path, const ReadOptions *options, OpenFile **file,
                    Edit **edit)
{
    Call *call = group->call;
    struct stat status;
    const uint64_t size = stat(path, &status) == 0 ? (uint64_t)status.st_size : 0;
    const Opening opening = {should_park(group, size), .may_be_missing = true};

    *file = session_find_same_file(call->session, path);
    if (*file)
        return group_edit_add_open(group, *file, edit);
    if (!make_room(group))
        return false;
    if (!file_open_as(path, options, opening, file, call->error) ||
        !session_add_file_quietly(call->session, *file, call->error))
        return FAIL_WITHIN(call->error, "%s", path);
    *edit = add_member(group, *file, false);
    return true;
}

bool group_edit_adopt(GroupEdit *group, Document *region, Chunk *chunks, size_t count, Tag *tags,
                      Error *error)
{
    Buffer bytes = {0};
    size_t at = 0;

    buffer_reserve(&bytes, 1);
    for (size_t i = 0; i < count; i++)
        buffer_put_bytes(&bytes, chunks[i].payload);
    if (!buffer_ok(&bytes, error)) {
        buffer_free(&bytes);
        return false;
    }
    if (should_park(group, bytes.size))
        park_bytes(&bytes);
    for (size_t i = 0; i < count; at += chunks[i++].payload.size)
        chunks[i].payload.data = bytes.data + at;
    return document_keep(region, &bytes, error) && region_adopt(region, chunks, count, tags, error);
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

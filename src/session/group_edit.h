/* One edit across several files, which happens in all or none, and is one step of undo. */
#ifndef NBEDIT_SESSION_GROUP_EDIT_H
#define NBEDIT_SESSION_GROUP_EDIT_H

#include "format/region/region.h"
#include "session/command.h"

/* Start with only `call` set, and always finish with group_edit_end(). */
typedef struct {
    Call *call;
    Buffer members;
    uint64_t held; /* bytes of the session's files that are in memory */
} GroupEdit;

/*
 * Opens the file, unless it is open, and an edit of it, which lasts until the next call. A file
 * that is missing is empty. Errors name the file.
 */
bool group_edit_add(GroupEdit *group, const char *path, const ReadOptions *options, OpenFile **file,
                    Edit **edit);

/* The same for one that is open. */
bool group_edit_add_open(GroupEdit *group, OpenFile *file, Edit **edit);

/*
 * Makes sealed tags, without names, for a region of the group. It copies the payloads, to
 * store/park.h once the group holds much.
 */
bool group_edit_adopt(GroupEdit *group, Document *region, Chunk *chunks, size_t count, Tag *tags,
                      Error *error);

/* Commits if `ok`. If not, or if that fails, all is as it was, and so is the result false. */
bool group_edit_end(GroupEdit *group, bool ok);

#endif

#include "session/world_of.h"

#include "store/folder.h"

bool session_find_world_at(const Session *session, const char *path, World *world, Error *error)
{
    if (!world_find(path, world, error))
        return false;
    world->open_files = session_is_part(session) ? &session->parent->files : &session->files;
    world->size_limit = session->settings.read.size_limit;
    return true;
}

/* Only a listing's root and its files know their paths, so a folder's is found from a file's. */
static bool find_folder_path(const Tag *folder, FilePath *path, Error *error)
{
    size_t depth = 0;

    for (; !folder_entry_is_file(folder); depth++)
        folder = tag_item(folder, 0);
    bool ok = file_path_format(path, error, "%s", folder_entry_path(folder));
    while (ok && depth-- > 0)
        ok = file_path_folder(path, path->text, error);
    return ok;
}

bool session_find_world(const Session *session, World *world, Error *error)
{
    FilePath folder;

    if (session->file && file_has_path(session->file))
        return session_find_world_at(session, session->file->path.text, world, error);
    if (session->file || !session->folder)
        return FAIL_AS(error, ERROR_MISSING, "no world is open");
    return find_folder_path(session->folder, &folder, error) &&
           (session_find_world_at(session, folder.text, world, error) ||
            FAIL_WITHIN(error, "%s", folder.text));
}

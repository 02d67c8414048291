#include "tui/tabs.h"

#include "store/folder.h"
#include "tui/view.h"

#include <stdlib.h>

static void start_tab(Tui *tui, Tab *tab)
{
    Tab *current = tui->tab;
    tui->tab = tab;
    row_unfold_start(tab->file ? &tab->file->document->root : &tab->listing->root);
    view_start_tab(tui);
    tui->tab = current;
}

static void free_tab(const Tui *tui, Tab *tab)
{
    buffer_free(&tab->tree.cursor);
    buffer_free(&tab->tree.top);
    arena_free(&tab->tree.order_memory);
    view_free_states(tui, tab);
    free(tab);
}

static bool add_tab(Tui *tui, OpenFile *file, Document *listing, Error *error)
{
    Tab *tab = buffer_reserve(&tui->tabs, sizeof(Tab *)) ? calloc(1, sizeof *tab) : NULL;
    if (!tab)
        return FAIL_MEMORY(error);
    if (!view_make_states(tui, tab, error)) {
        free_tab(tui, tab);
        return false;
    }
    tab->file = file;
    tab->listing = listing;
    start_tab(tui, tab);
    buffer_append(&tui->tabs, &tab, sizeof(Tab *));
    tui->tab = tab;
    return true;
}

void tabs_free(Tui *tui)
{
    for (size_t i = 0; i < tabs_count(tui); i++)
        free_tab(tui, tabs_at(tui, i));
    buffer_free(&tui->tabs);
}

static bool add_folder_tabs(Tui *tui, Error *error)
{
    const Session *session = tui->session;
    size_t known = 0;
    for (size_t i = 0; i < tabs_count(tui); i++)
        known += tabs_at(tui, i)->listing != NULL;
    for (size_t i = known; i < BUFFER_COUNT(&session->folders, Document *); i++)
        if (!add_tab(tui, NULL, BUFFER_ITEMS(&session->folders, Document *)[i], error))
            return false;
    return true;
}

bool tabs_start(Tui *tui, Error *error)
{
    if (!add_folder_tabs(tui, error))
        return false;
    for (size_t i = 0; i < session_file_count(tui->session); i++)
        if (!add_tab(tui, session_file_at(tui->session, i), NULL, error))
            return false;
    tabs_follow_session(tui);
    return true;
}

bool tabs_open(Tui *tui, OpenFile *file, Error *error)
{
    session_select(tui->session, file);
    for (size_t i = 0; i < tabs_count(tui); i++) {
        if (tabs_at(tui, i)->file == file) {
            tui->tab = tabs_at(tui, i);
            return true;
        }
    }
    return add_tab(tui, file, NULL, error);
}

/* Appends the indices that lead from `folder` to the first file at or beneath `path`. */
static bool find_entry(const Tag *folder, const char *path, Buffer *indices)
{
    for (uint32_t i = 0; i < folder->count; i++) {
        const Tag *entry = tag_item(folder, i);
        BUFFER_PUSH(indices, i);
        if (folder_entry_is_file(entry) ? file_path_is_within(folder_entry_path(entry), path)
                                        : find_entry(entry, path, indices))
            return true;
        indices->size -= MIN(indices->size, sizeof i);
    }
    return false;
}

bool tabs_show_path(Tui *tui, const char *path)
{
    Buffer indices = {0};
    const bool is_found = tui->tab->listing && find_entry(&tui->tab->listing->root, path, &indices);

    if (is_found) {
        const Row *row = row_follow(tui, row_root(tui), row_trail(&indices));
        const char *below =
            folder_entry_is_file(row->entry) ? folder_entry_path(row->entry) + strlen(path) : "";
        for (; *below && row->parent; below++)
            row = *below == '/' ? row->parent : row;
        view_show_tree(tui);
        row_jump(tui, row);
    }
    buffer_free(&indices);
    return is_found;
}

static bool show_in_folder(Tui *tui, const OpenFile *file)
{
    Tab *current = tui->tab;
    bool is_found = false;

    for (size_t i = 0; i < tabs_count(tui); i++)
        if (tabs_at(tui, i)->file == file)
            return false;
    for (size_t i = 0; !is_found && i < tabs_count(tui); i++) {
        tui->tab = tabs_at(tui, i);
        is_found = tabs_show_path(tui, file->path.text);
    }
    tui->tab = is_found ? tui->tab : current;
    return is_found;
}

void tabs_follow_session(Tui *tui)
{
    Session *session = tui->session;
    Error error;

    if (session->file) {
        if (!(tui->tab && row_cursor(tui)->file == session->file) &&
            !show_in_folder(tui, session->file) && !tabs_open(tui, session->file, &error))
            session_fail(session, NULL, &error);
        return;
    }
    if (!add_folder_tabs(tui, &error))
        session_fail(session, NULL, &error);
    if (tui->tab && tui->tab->listing && tui->led_folder == session->folder)
        return;
    for (size_t i = 0; i < tabs_count(tui); i++) {
        if (tabs_at(tui, i)->listing && &tabs_at(tui, i)->listing->root == session->folder) {
            tui->tab = tabs_at(tui, i);
            view_show_tree(tui);
            tui->tab->tree.cursor.size = 0;
        }
    }
}

static bool is_in_current_tag(const Session *session, const Row *row)
{
    const Bytes directory = buffer_bytes(&session->current_tag);
    Buffer path = {0};
    bool is_inside = false;
    for (const Place *place = &row->place; !is_inside && place->parent; place = place->parent) {
        buffer_clear(&path);
        place_put_path(&path, place, row->file->document->text);
        is_inside = bytes_equal(buffer_bytes(&path), directory);
    }
    buffer_free(&path);
    return is_inside;
}

void tabs_lead_session(Tui *tui)
{
    const Row *row = row_cursor(tui);
    session_select(tui->session, row->file);
    /* Or a command would go to a tag that is nowhere in sight. */
    if (row->file && tui->session->current_tag.size > 0 && !is_in_current_tag(tui->session, row))
        session_leave_current_tag(tui->session);
    if (!row->file)
        tui->session->folder = row->entry;
    tui->led_folder = tui->session->folder;
    tui->led_file = row->file;
    view_settle(tui);
}

void tabs_forget_file(Tui *tui, const OpenFile *file, OpenFile *replacement)
{
    size_t kept = 0;
    for (size_t i = 0; i < tabs_count(tui); i++) {
        Tab *tab = tabs_at(tui, i);
        tab->tree.order_count = 0;
        view_forget_states(tui, tab);
        if (tab->file == file && !replacement) {
            tui->tab = tui->tab == tab ? NULL : tui->tab;
            free_tab(tui, tab);
            continue;
        }
        if (tab->file == file) {
            tab->file = replacement;
            if (replacement->document->rules == file->document->rules)
                row_unfold_start(&replacement->document->root);
            else
                start_tab(tui, tab);
        }
        BUFFER_ITEMS(&tui->tabs, Tab *)[kept++] = tab;
    }
    tui->tabs.size = kept * sizeof(Tab *);
    if (!tui->tab && kept > 0)
        tui->tab = tabs_at(tui, kept - 1);
    if (tui->tab && replacement && tui->tab->file == replacement)
        row_reveal(row_cursor(tui));
}

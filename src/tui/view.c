#include "tui/view.h"

#include <stdlib.h>

/* The first of the views that share a memory keeps it for all of them. */
static size_t find_keeper(const Tui *tui, const ViewMemory *memory)
{
    size_t index = 0;
    while (tui->views[index]->memory != memory)
        index++;
    return index;
}

void *view_state(const Tui *tui, const ViewMemory *memory)
{
    return tui->tab->states[find_keeper(tui, memory)];
}

bool view_make_states(const Tui *tui, Tab *tab, Error *error)
{
    for (size_t i = 0; tui->views[i]; i++) {
        const ViewMemory *memory = tui->views[i]->memory;
        if (!memory || find_keeper(tui, memory) != i)
            continue;
        tab->states[i] = calloc(1, memory->size);
        if (!tab->states[i])
            return FAIL_MEMORY(error);
    }
    return true;
}

void view_forget_states(const Tui *tui, const Tab *tab)
{
    for (size_t i = 0; tui->views[i]; i++)
        if (tab->states[i] && tui->views[i]->memory->forget)
            tui->views[i]->memory->forget(tab->states[i]);
}

void view_free_states(const Tui *tui, const Tab *tab)
{
    for (size_t i = 0; tui->views[i]; i++) {
        if (tab->states[i] && tui->views[i]->memory->end)
            tui->views[i]->memory->end(tab->states[i]);
        free(tab->states[i]);
    }
}

void view_start_tab(Tui *tui)
{
    const Tab *tab = tui->tab;
    Error ignored;

    for (size_t i = 0; tui->views[i]; i++)
        if (tab->states[i] && tui->views[i]->memory->start)
            tui->views[i]->memory->start(tui, tab->states[i]);
    view_show_tree(tui);
    const View *first =
        view_find(tui, row_root(tui), tab->listing ? OPENS_WITH_FOLDER : OPENS_AT_ONCE);
    if (first)
        view_switch(tui, first, &ignored);
}

const View *view_find(const Tui *tui, const Row *row, ViewOpening opening)
{
    for (size_t i = 1; tui->views[i]; i++)
        if (tui->views[i]->opening == opening && tui->views[i]->accepts(tui, row))
            return tui->views[i];
    return NULL;
}

/* Views of a tag take turns with each other, and views of the document with the tree. */
const View *view_next(Tui *tui)
{
    const Row *row = row_cursor(tui);
    const bool is_of_tag = tui->tab->view->opening == OPENS_WITH_ENTER;
    size_t count = 0;
    size_t current = 0;

    for (; tui->views[count]; count++)
        if (tui->views[count] == tui->tab->view)
            current = count;
    for (size_t step = 1; step < count; step++) {
        const View *view = tui->views[(current + step) % count];
        if ((view->opening == OPENS_WITH_ENTER) == is_of_tag && view->accepts(tui, row))
            return view;
    }
    return current == 0 ? NULL : tui->views[0];
}

bool view_switch(Tui *tui, const View *next, Error *error)
{
    const View *from = tui->tab->view;
    if (from->leave)
        from->leave(tui, next);
    tui->tab->view = next;
    if (!next->enter || next->enter(tui, from, error))
        return true;
    view_show_tree(tui);
    return false;
}

void view_settle(Tui *tui)
{
    if (!tui->tab->view->accepts(tui, row_cursor(tui)))
        view_show_tree(tui);
}

bool view_cancel(Tui *tui, Call *call)
{
    return view_switch(tui, tui->views[0], call->error);
}

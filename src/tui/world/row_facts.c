#include "tui/world/row_facts.h"

#include "base/calendar.h"
#include "base/number.h"
#include "game/hint.h"
#include "session/sizes.h"
#include "session/world_of.h"
#include "store/folder.h"
#include "world/atlas.h"
#include "world/chunk_facts.h"
#include "world/roster.h"

#include <sys/stat.h>

enum { REMEMBERED = 251, DATE_WITHOUT_SECONDS = 16 };

typedef struct {
    const Tag *tag; /* that it is about; NULL for none */
    PlayerName name;
    ChunkFacts facts;
} Remembered;

typedef struct {
    Remembered rows[REMEMBERED];
    uint64_t revisions;
    bool has_names;
    PlayerNames names;
    OpenFile *entities; /* the region of them that was last read, which is ours */
} FactsState;

static void forget(void *memory)
{
    FactsState *state = memory;
    memset(state->rows, 0, sizeof state->rows);
    file_close(state->entities);
    state->entities = NULL;
}

static void end(void *state)
{
    forget(state);
    player_names_free(&((FactsState *)state)->names);
}

const ViewMemory row_facts_memory = {sizeof(FactsState), .forget = forget, .end = end};

/* Gives the place for what is known of that tag, which may still be another's. */
static Remembered *recall(Tui *tui, const Tag *tag)
{
    FactsState *state = view_state(tui, &row_facts_memory);
    return &state->rows[(uintptr_t)tag / sizeof *tag % REMEMBERED];
}

void row_facts_refresh(Tui *tui)
{
    FactsState *state = view_state(tui, &row_facts_memory);
    const uint64_t revisions = session_revisions(tui->session);
    if (state->revisions != revisions)
        forget(state);
    state->revisions = revisions;
}

static PlayerName find_owner(Tui *tui, const char *path)
{
    FactsState *state = view_state(tui, &row_facts_memory);
    RosterEntry entry = {.path = path};
    const KnownName *known = NULL;
    Buffer notices = {0};
    World world;
    Error ignored;

    if (!roster_uuid_of_file(file_path_name(path), &entry.uuid) ||
        !session_find_world_at(tui->session, path, &world, &ignored))
        return entry.name;
    if (!state->has_names)
        player_names_read(&state->names, &world, &notices);
    state->has_names = true;
    buffer_free(&notices);
    if (player_names_of(&state->names, &entry.uuid, &known) > 0)
        return known->name;
    roster_read(&world, &entry, &ignored);
    return entry.name;
}

void row_facts_put_file(Tui *tui, const Row *row, Buffer *out)
{
    const char *path = folder_entry_path(row->entry);
    Remembered *remembered = recall(tui, row->entry);
    struct stat status;

    if (remembered->tag != row->entry)
        *remembered = (Remembered){row->entry, .name = find_owner(tui, path)};
    text_put_safe(out, bytes_of(remembered->name.text), TEXT_UTF8);
    buffer_puts(out, out->size > 0 ? "  " : "");
    if (stat(path, &status) != 0)
        return;
    if (!tui->tab->tree.shows_sizes)
        buffer_printf(out, "%9s  ", number_size_text(size_of_entry(row->entry)).text);
    buffer_printf(out, "%.*s", DATE_WITHOUT_SECONDS, calendar_local_time(status.st_mtime).text);
}

/* The region of entities that goes with one of land, or NULL. */
static const OpenFile *find_entities(Tui *tui, const OpenFile *land)
{
    FactsState *state = view_state(tui, &row_facts_memory);
    FilePath folder;
    FilePath path;
    Error ignored;

    if (!file_path_as_named(&path, land->path.text, &ignored) ||
        !file_path_folder(&folder, path.text, &ignored) ||
        strcmp(file_path_name(folder.text), chunk_folders[CHUNK_OF_LAND]) != 0 ||
        !file_path_beside(&path, folder.text, chunk_folders[CHUNK_OF_ENTITIES], &ignored) ||
        !file_path_format(&path, &ignored, "%s/%s", path.text, file_path_name(land->path.text)))
        return NULL;
    const OpenFile *open = session_find_same_file(tui->session, path.text);
    if (open || (state->entities && strcmp(state->entities->path.text, path.text) == 0))
        return open ? open : state->entities;
    file_close(state->entities);
    state->entities = NULL;
    file_open(path.text, &(ReadOptions){.choice = atlas_region_choice}, &state->entities, &ignored);
    return state->entities;
}

static ChunkFacts read_chunk(Tui *tui, const Row *row)
{
    Workspace workspace = {0};
    ChunkFacts facts = {.inhabited = -1, .entities = -1};
    Error error;
    Tag chunk;

    if (document_peek(row->file->document, row->place.tag, &workspace, &chunk, &error))
        facts = chunk_facts_of(&chunk);
    else
        row->place.tag->is_damaged = error.kind == ERROR_INVALID;
    const OpenFile *entities = facts.inhabited >= 0 ? find_entities(tui, row->file) : NULL;
    const Tag *apart =
        entities ? tag_child(&entities->document->root, tag_name(row->place.tag)) : NULL;
    if (apart && document_peek(entities->document, apart, &workspace, &chunk, &error))
        facts.entities = MAX(facts.entities, 0) + MAX(chunk_facts_of(&chunk).entities, 0);
    workspace_free(&workspace);
    return facts;
}

void row_facts_put_part(Tui *tui, const Row *row, Buffer *out)
{
    Remembered *remembered = recall(tui, row->place.tag);
    const ChunkFacts *facts = &remembered->facts;

    if (!document_is_region(row->file->document))
        return;
    if (remembered->tag != row->place.tag)
        *remembered = (Remembered){row->place.tag, .facts = read_chunk(tui, row)};
    if (facts->status[0] != '\0')
        buffer_printf(out, "%s  ", facts->status);
    if (facts->inhabited > 0) {
        hint_put_duration(out, facts->inhabited);
        buffer_puts(out, " inhabited  ");
    }
    if (facts->entities > 0)
        buffer_printf(out, "%lld entit%s  ", (long long)facts->entities,
                      facts->entities == 1 ? "y" : "ies");
}

void row_facts_put_whereabouts(Tui *tui, const Row *row, Buffer *out)
{
    FilePath folder;
    Error ignored;

    if (!row->file || !document_is_region(row->file->document) || !file_has_path(row->file) ||
        !file_path_as_named(&folder, row->file->path.text, &ignored) ||
        !file_path_folder(&folder, folder.text, &ignored))
        return;
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        if (strcmp(file_path_name(folder.text), chunk_folders[kind]) == 0) {
            const Dimension dimension = dimension_of_folder(folder.text);
            buffer_printf(out, "  %s %s %s/", dimension_name(&dimension), tui->theme.glyphs->dot,
                          chunk_folders[kind]);
        }
    }
}

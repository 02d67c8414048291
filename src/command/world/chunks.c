/* Chunks by area: chunks and delete-chunks. */
#include "base/number.h"
#include "command/world/bedrock_chunks.h"
#include "command/world/restore_chunks.h"
#include "command/world/selecting.h"
#include "session/group_edit.h"
#include "session/progress.h"
#include "session/signals.h"
#include "world/chunk_facts.h"

#include <inttypes.h>

static bool start(Call *call, const World *world, const Selection *selection, Atlas *atlas)
{
    return selecting_check_dimension(call, world, &selection->dimension) &&
           atlas_read(atlas, world, &selection->dimension, call->error);
}

static uint64_t stored_size(const Document *document, const Tag *chunk)
{
    const Chunk *stored = chunk ? region_stored_chunk(region_of(document), chunk) : NULL;
    return stored ? chunk_stored_size(stored) : 0;
}

static bool read_facts(const OpenRegion *region, unsigned slot, Workspace *workspace,
                       ChunkFacts *facts, Error *error)
{
    Tag chunk = {.type = TAG_COMPOUND};
    if (region->chunks[slot] &&
        !document_peek(region->loan.file->document, region->chunks[slot], workspace, &chunk, error))
        return false;
    *facts = chunk_facts_of(&chunk);
    return true;
}

static void put_facts(Buffer *out, const ChunkFacts *land, uint64_t size)
{
    buffer_printf(out, "%s  ", land->status[0] ? land->status : "-");
    if (land->inhabited >= 0)
        buffer_printf(out, "%" PRId64 " ticks inhabited  ", land->inhabited);
    else
        buffer_puts(out, "? ticks inhabited  ");
    buffer_printf(out, "%" PRIu64 " bytes  ", size);
}

static bool put_chunk(Buffer *out, const OpenRegion open[CHUNK_KIND_COUNT], unsigned slot,
                      Workspace *workspace, Error *error)
{
    ChunkFacts land;
    ChunkFacts apart;
    uint64_t size = 0;

    if (!read_facts(&open[CHUNK_OF_LAND], slot, workspace, &land, error)) {
        const Bytes reason = bytes_of(error->message);
        buffer_printf(out, "%s: ", part_trouble(error->message));
        text_put_safe(out, reason, TEXT_UTF8);
        return error->kind != ERROR_MEMORY;
    }
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++)
        if (open[kind].chunks[slot])
            size += stored_size(open[kind].loan.file->document, open[kind].chunks[slot]);
    put_facts(out, &land, size);
    if (!read_facts(&open[CHUNK_OF_ENTITIES], slot, workspace, &apart, error)) {
        buffer_puts(out, "? entities");
        return error->kind != ERROR_MEMORY;
    }
    buffer_printf(out, "%" PRId64 " entities", MAX(land.entities, 0) + MAX(apart.entities, 0));
    return true;
}

static bool list_region(const Atlas *atlas, const Task *task, Workspace *workspace, void *context,
                        Error *error)
{
    const Session *session = context;
    const AtlasRegion *region = atlas_at(atlas, task->index);
    OpenRegion open[CHUNK_KIND_COUNT] = {0};
    bool ok = true;

    for (ChunkKind kind = 0; ok && kind < CHUNK_KIND_COUNT; kind++)
        ok = atlas_open(atlas, region, kind, &open[kind], error);
    for (unsigned slot = 0; ok && slot < REGION_SLOTS; slot++) {
        const Tag *chunk = open[CHUNK_OF_LAND].chunks[slot];
        if (!chunk || !slots_have(&region->selected, slot))
            continue;
        const OpenFile *file = open[CHUNK_OF_LAND].loan.file;
        const Place place = place_of_child(&file->document->top, chunk);
        buffer_puts(task->out, chunk_name(slot_position(region->corner, slot)).text);
        if (session->output.has_locations)
            result_put_place(task->out, &place, (Location){.file = file->path.text});
        buffer_puts(task->out, "  ");
        ok = put_chunk(task->out, open, slot, workspace, error);
        buffer_put(task->out, '\n');
    }
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++)
        loan_end(&open[kind].loan);
    return ok;
}

static uint64_t count_selected_land(const Atlas *atlas)
{
    uint64_t count = 0;
    for (size_t i = 0; i < atlas_count(atlas); i++)
        count += slots_count(slots_in_both(atlas_at(atlas, i)->selected,
                                           &atlas_at(atlas, i)->present[CHUNK_OF_LAND]));
    return count;
}

static bool list_chunks(Call *call, const World *world, const Selection *selection)
{
    Atlas atlas = {0};
    bool ok = start(call, world, selection, &atlas);

    for (size_t i = 0; i < atlas_count(&atlas); i++)
        atlas_at(&atlas, i)->selected = atlas_at(&atlas, i)->present[CHUNK_OF_LAND];
    ok = ok && selecting_apply(call, selection, &atlas) &&
         (call_has(call, "count") || selecting_visit(call, &atlas, list_region, call->session));
    if (ok && call_has(call, "count"))
        buffer_printf(call->out, "%" PRIu64 "\n", count_selected_land(&atlas));
    if (ok)
        call_note_matches(call, count_selected_land(&atlas));
    atlas_free(&atlas);
    return ok;
}

typedef struct {
    GroupEdit group;
    uint64_t size;
    uint64_t without_land;
} Deletion;

static bool delete_from(Deletion *deletion, const Atlas *atlas, const AtlasRegion *region,
                        ChunkKind kind)
{
    Call *call = deletion->group.call;
    const ReadOptions options = {.choice = atlas_region_choice,
                                 .size_limit = atlas->world->size_limit};
    uint32_t gone[REGION_SLOTS];
    size_t count = 0;
    bool is_compacted = false;
    OpenFile *file = NULL;
    Edit *edit = NULL;
    FilePath path;

    if (!atlas_path(atlas, kind, region->corner, &path, call->error) ||
        !group_edit_add(&deletion->group, path.text, &options, &file, &edit) ||
        !atlas_check_unchanged(region, kind, file, call->error))
        return false;
    const Document *document = file->document;
    for (uint32_t i = 0; i < document->root.count; i++) {
        const Tag *chunk = tag_item(&document->root, i);
        unsigned slot = 0;
        if (region_slot_of_name(region_of(document), tag_name(chunk), &slot) &&
            slots_have(&region->selected, slot)) {
            deletion->size += stored_size(document, chunk);
            gone[count++] = i;
        }
    }
    if (!edit_remove(edit, &document->top, gone, count, call->error) ||
        !region_request_compacting(edit, &is_compacted, call->error))
        return false;
    if (!is_compacted)
        session_say(call->session, path.text, "it keeps its size, as a damaged chunk stays in it");
    file_rest(file);
    return true;
}

static bool delete_selected(Deletion *deletion, const Atlas *atlas)
{
    Call *call = deletion->group.call;
    Progress progress = progress_start(call->session, atlas_count(atlas));
    bool ok = true;

    for (size_t i = 0; ok && i < atlas_count(atlas); i++) {
        const AtlasRegion *region = atlas_at(atlas, i);
        deletion->without_land +=
            slots_count(slots_without(region->selected, &region->present[CHUNK_OF_LAND]));
        ok = signals_allow_work(call->error);
        for (ChunkKind kind = 0; ok && kind < CHUNK_KIND_COUNT; kind++)
            if (slots_count(slots_in_both(region->selected, &region->present[kind])) > 0)
                ok = delete_from(deletion, atlas, region, kind);
        progress_show(&progress, i);
    }
    progress_show(&progress, atlas_count(atlas));
    return group_edit_end(&deletion->group, ok);
}

static void say_deleted(Call *call, const Deletion *deletion, uint64_t count, const char *dimension)
{
    Buffer more = {0};

    call_note_matches(call, count + deletion->without_land);
    if (deletion->without_land > 0)
        buffer_printf(&more, ", and the entities or poi of %" PRIu64 " that had no land",
                      deletion->without_land);
    if (count + deletion->without_land > 0 || !call->session->frontend)
        session_say(call->session, NULL, "deleted %" PRIu64 " chunk%s of the %s%s: %s", count,
                    plural(count), dimension, buffer_string(&more),
                    number_size_text(deletion->size).text);
    buffer_free(&more);
}

static bool delete_chunks(Call *call, const World *world, const Selection *selection)
{
    Atlas atlas = {0};
    Deletion deletion = {.group = {.call = call}};

    bool ok = start(call, world, selection, &atlas);
    for (size_t i = 0; i < atlas_count(&atlas); i++)
        atlas_at(&atlas, i)->selected = atlas_occupied(atlas_at(&atlas, i));
    const uint64_t all = count_selected_land(&atlas);
    ok = ok && selecting_apply(call, selection, &atlas) && delete_selected(&deletion, &atlas);
    if (ok)
        say_deleted(call, &deletion, count_selected_land(&atlas),
                    dimension_name(&selection->dimension));
    if (ok && selection->has_time_limit && !selection->has_area && !selection->has_circle &&
        all > 0 && count_selected_land(&atlas) == all)
        session_say(call->session, NULL,
                    "warning: that is all of its land, as no chunk was lived in for so long");
    atlas_free(&atlas);
    return ok;
}

typedef bool ChunkAction(Call *call, const World *world, const Selection *selection);

static bool run_in_edition(Call *call, ChunkAction *in_java, ChunkAction *in_bedrock)
{
    World world;
    Selection selection;
    return selecting_find_world(call, &world) && selecting_read(call, &world, &selection) &&
           (world.kind == WORLD_BEDROCK ? in_bedrock : in_java)(call, &world, &selection);
}

static bool has_selection(Call *call)
{
    return selecting_is_given(call) ||
           FAIL(call->error, "say which chunks, with --area, --radius or --inhabited-below; "
                             "--dimension alone is all of that dimension");
}

static bool run_chunks(Call *call)
{
    return run_in_edition(call, list_chunks, bedrock_chunks_list);
}

static bool run_delete_chunks(Call *call)
{
    return has_selection(call) && run_in_edition(call, delete_chunks, bedrock_chunks_delete);
}

static bool run_restore_chunks(Call *call)
{
    return has_selection(call) && run_in_edition(call, restore_chunks_run, bedrock_chunks_restore);
}

static const Option list_options[] = {
    {"count", .help = "print only how many"}, SELECTION_OPTIONS, {0}};
static const Option delete_options[] = {SELECTION_OPTIONS, {0}};
static const Option restore_options[] = {
    SELECTION_OPTIONS,
    {"force", .help = "also from a newer version; pass over damaged ones"},
    {0},
};

const Command chunk_area_commands[] = {
    {"chunks", "", "list chunks, with status, time inhabited, size and entities", USES_SESSION,
     run_chunks, list_options, .reach = REACH_WORLD},
    {"delete-chunks", "", "delete chunks with their entities and poi, to be generated anew",
     USES_SESSION, run_delete_chunks, delete_options,
     "'chunks' with the same options lists them first. The save gives the space back.",
     .reach = REACH_WORLD},
    {"restore-chunks", "WORLD", "make chunks what they are in a backup of the world", USES_SESSION,
     run_restore_chunks, restore_options, "What the backup does not have there is deleted.",
     .reach = REACH_WORLD},
    {0},
};

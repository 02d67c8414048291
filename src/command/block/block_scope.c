#include "command/block/block_scope.h"

#include "command/world/selecting.h"
#include "session/signals.h"
#include "session/world_of.h"

static bool read_selection(Call *call, const World *world, const BlockPosition *block,
                           Selection *selection)
{
    if (!selecting_read(call, world, selection))
        return false;
    if (block)
        *selection = (Selection){selection->dimension,
                                 .has_area = true,
                                 .area = {block->x, block->z, block->x, block->z},
                                 .has_heights = true,
                                 .bottom = block->y,
                                 .top = block->y};
    selection->is_of_blocks = true;
    return true;
}

/* A margin is the only reason to look at regions outside the selection. */
static bool select_chunks(BlockScope *scope)
{
    const Selection *selection = &scope->selection;
    Atlas *atlas = &scope->terrain.atlas;
    SlotSet all;

    memset(&all, UINT8_MAX, sizeof all);
    for (size_t i = 0; i < atlas_count(atlas); i++) {
        AtlasRegion *region = atlas_at(atlas, i);
        if (!scope->terrain.file &&
            (selection->margin > 0 ||
             slots_count(selection_by_place(selection, region->corner, all)) > 0) &&
            !atlas_read_region(atlas, region, scope->call->error))
            return false;
        region->selected = region->present[CHUNK_OF_LAND];
    }
    scope->progress = progress_start(scope->call->session, atlas_count(atlas));
    return selecting_apply(scope->call, selection, atlas);
}

static bool find_dimension(BlockScope *scope, const BlockPosition *block)
{
    Call *call = scope->call;
    const Dimension *dimension = &scope->selection.dimension;
    OpenFile *database = NULL;
    World world;

    scope->kind = SCOPE_DIMENSION;
    if (session_is_part(call->session))
        return FAIL(call->error, "--dimension is for a whole world, so give it with -c or -s");
    if (!selecting_find_world(call, &world))
        return call->document && call->error->kind == ERROR_MISSING &&
               FAIL(call->error, "%s is for worlds, regions, structures and schematics",
                    call->command->name);
    if (!read_selection(call, &world, block, &scope->selection))
        return false;
    if (world.kind != WORLD_BEDROCK)
        return selecting_check_dimension(call, &world, dimension) &&
               terrain_of_java(&scope->terrain, &world, dimension, call->error) &&
               select_chunks(scope);
    if (!selecting_get_database(call, &world, &database) ||
        !terrain_of_bedrock(&scope->terrain, database, dimension, call->error))
        return false;
    session_say_notices(call->session, database->path.text, database->document);
    return select_chunks(scope);
}

static bool refuse_chunk_options(const BlockScope *scope)
{
    return !(scope->selection.has_time_limit || scope->selection.margin > 0) ||
           FAIL(scope->call->error,
                "--inhabited-below and --margin are for a world; give --dimension too");
}

static bool holds_block(const Document *region, const BlockPosition *block)
{
    const ChunkName name = chunk_name((ChunkPosition){block->x >> 4, block->z >> 4});
    return region_slot_of_name(region_of(region), bytes_of(name.text), &(unsigned){0});
}

bool block_scope_find(Call *call, const BlockPosition *block, BlockScope *scope)
{
    Session *session = call->session;
    const Document *document = call->document;
    const bool is_part = session_is_part(session);
    World world = {WORLD_LOOSE_REGIONS, .dimension = {OVERWORLD_ID}};

    *scope = (BlockScope){call, .workspaces = workspaces_new(session->settings.jobs)};
    if (!scope->workspaces)
        return FAIL_MEMORY(call->error);
    if (!document || call_has(call, "dimension") || selecting_map_area(call).is_of_world)
        return find_dimension(scope, block);
    if (volume_format_of(&document->root)) {
        scope->kind = SCOPE_SCHEMATIC;
        return read_selection(call, &world, block, &scope->selection) &&
               refuse_chunk_options(scope);
    }
    if (!document_is_region(document))
        return is_part || find_dimension(scope, block);
    const bool has_world = session_find_world(session, &world, &(Error){0});
    if (has_world && !is_part && block &&
        (world.own_kind != CHUNK_OF_LAND || !holds_block(document, block)))
        return find_dimension(scope, block);
    if (has_world && !is_part && world.own_kind != CHUNK_OF_LAND)
        return FAIL(
            call->error,
            "this file has no blocks; name the one in region/, or give --dimension for all of one");
    if (has_world && is_part)
        world.open_files = &session->files; /* other threads have the others */
    scope->kind = SCOPE_REGION;
    return read_selection(call, &world, block, &scope->selection) && refuse_chunk_options(scope) &&
           terrain_of_region(&scope->terrain, session->file, has_world ? &world : NULL,
                             call->error) &&
           select_chunks(scope);
}

void block_scope_free(BlockScope *scope)
{
    if (scope->kind == SCOPE_DIMENSION && scope->progress.session)
        progress_show(&scope->progress, scope->progress.count);
    if (scope->workspaces)
        workspaces_free(scope->workspaces, scope->call->session->settings.jobs);
    terrain_free(&scope->terrain);
}

bool visited_pass_over(const VisitedVolume *visited, Error *error)
{
    Buffer *messages = visited->task->messages;

    if (error->kind != ERROR_INVALID || visited->scope->kind == SCOPE_SCHEMATIC)
        return false;
    visited->scope->damaged++;
    buffer_printf(messages, "skipped %s chunk %.*s: %s\n", part_trouble(error->message),
                  BYTES_ARGS(tag_name(visited->place->tag)), error->message);
    return true;
}

typedef struct {
    BlockScope *scope;
    const VolumeVisitor *visitor;
    const AtlasRegion *region;
    OpenRegion open;
} RegionVisit;

static bool visit_chunk(const RegionVisit *visit, unsigned slot, const Task *task)
{
    Workspace *workspace = &visit->scope->workspaces[task->worker];
    const Terrain *terrain = &visit->scope->terrain;
    const OpenFile *file = visit->open.loan.file;
    Place place = place_of_child(terrain->file ? &terrain->holder : &file->document->top,
                                 visit->open.chunks[slot]);
    Tag chunk;
    Volume volume = {.root = &chunk, .arena = &workspace->arena, .dimension = &terrain->dimension};
    const VisitedVolume visited = {visit->scope, &volume, &place, file, slot, task};

    arena_reset(&workspace->arena);
    if (!document_peek(file->document, place.tag, workspace, &chunk, task->error) ||
        !volume_open(&volume, task->error))
        return task->error->kind == ERROR_MISSING || visited_pass_over(&visited, task->error);
    place.tag = &chunk;
    return !volume.format->is_chunk ||
           visit->visitor->visit(&visited, visit->visitor->context, task->error);
}

/* Those of one x lie together in a Bedrock database. */
static bool visit_column(void *context, const Task *task)
{
    const RegionVisit *visit = context;
    bool ok = signals_allow_work(task->error);

    for (unsigned slot = (unsigned)task->index; ok && slot < REGION_SLOTS; slot += REGION_WIDTH)
        if (visit->open.chunks[slot] && slots_have(&visit->region->selected, slot))
            ok = visit_chunk(visit, slot, task);
    return ok;
}

static bool visit_open_region(RegionVisit *visit)
{
    const VolumeVisitor *visitor = visit->visitor;
    Call *call = visit->scope->call;
    const unsigned jobs = call->session->settings.jobs;
    OpenFile *file = visit->open.loan.file;
    const bool ok =
        (!visitor->start_region || visitor->start_region(visit->region, visitor->context)) &&
        parallel_run(&(Parallel){REGION_WIDTH, jobs, visit, visit_column, NULL, NULL, call->out,
                                 &file->document->notices, call->error});

    session_say_notices(call->session, file->path.text, file->document);
    return ok && (!visitor->end_region ||
                  visitor->end_region(visit->region, &visit->open, visitor->context));
}

bool block_scope_visit_regions(BlockScope *scope, size_t first, size_t end,
                               const VolumeVisitor *visitor)
{
    bool ok = true;

    for (size_t i = first; ok && i < end; i++) {
        RegionVisit visit = {scope, visitor, atlas_at(&scope->terrain.atlas, i)};
        if (slots_count(visit.region->selected) == 0)
            continue;
        ok = terrain_open_region(&scope->terrain, i, &visit.open, scope->call->error) &&
             visit_open_region(&visit);
        loan_end(&visit.open.loan);
        if (scope->kind == SCOPE_DIMENSION)
            progress_show(&scope->progress, i);
    }
    return ok;
}

bool block_scope_visit(BlockScope *scope, const VolumeVisitor *visitor)
{
    Call *call = scope->call;

    if (scope->kind != SCOPE_SCHEMATIC)
        return block_scope_visit_regions(scope, 0, atlas_count(&scope->terrain.atlas), visitor);
    Volume volume = {.root = &call->document->root, .arena = &call->scratch};
    const Task task = {.out = call->out, .messages = &call->document->notices};
    return volume_open(&volume, call->error) &&
           visitor->visit(&(VisitedVolume){scope, &volume, &call->document->top,
                                           call->session->file, 0, &task},
                          visitor->context, call->error);
}

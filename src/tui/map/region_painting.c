#include "tui/map/region_painting.h"

#include "format/nbt/nbt.h"
#include "store/backends.h"

/* A region that the session has open is read inside the gate, and any other is ours alone. */
typedef struct {
    const PaintingJob *job;
    ChunkPosition corner;
    Dimension dimension;
    OpenRegion open;
    bool is_unreadable;
} Source;

static bool open_source(Source *source, const PaintingJob *job, ChunkKind kind)
{
    const Terrain *terrain = job->terrain;
    FilePath path = {""};
    Error error;

    *source = (Source){job};
    if (!gate_enter(job->gate, job->era))
        return false;
    const ReadOptions options = {.choice = atlas_region_choice,
                                 .size_limit = terrain->world.size_limit};
    source->corner = atlas_at(&terrain->atlas, job->region)->corner;
    source->dimension = terrain->dimension;
    if (terrain->file && kind == CHUNK_OF_LAND) {
        terrain_open_region(terrain, job->region, &source->open, &error);
    } else if (!terrain->file && terrain->atlas.folders[kind].text[0] != '\0' &&
               atlas_path(&terrain->atlas, kind, source->corner, &path, &error)) {
        source->open.loan.file = file_find_among(terrain->world.open_files, path.text);
        if (source->open.loan.file && document_is_region(source->open.loan.file->document))
            region_index_chunks(source->open.loan.file->document, source->open.chunks);
    }
    gate_leave(job->gate);
    if (source->open.loan.file || path.text[0] == '\0' || !io_exists(path.text))
        return true;
    source->open.loan.is_ours = file_open(path.text, &options, &source->open.loan.file, &error);
    source->is_unreadable = !source->open.loan.is_ours;
    if (source->open.loan.is_ours)
        region_index_chunks(source->open.loan.file->document, source->open.chunks);
    return true;
}

static void close_source(const Source *source)
{
    if (source->open.loan.is_ours)
        file_close(source->open.loan.file);
}

static bool enter(const Source *source)
{
    const PaintingJob *job = source->job;
    return source->open.loan.is_ours ? job->gate->era == job->era : gate_enter(job->gate, job->era);
}

static void leave(const Source *source)
{
    if (!source->open.loan.is_ours)
        gate_leave(source->job->gate);
}

static bool peek(const Source *source, Easel *easel, unsigned slot, Tag *chunk, Error *error)
{
    if (!source->open.loan.file)
        return FAIL_AS(error, ERROR_MISSING, "there is no such region");
    arena_reset(&easel->workspace.arena);
    return document_peek(source->open.loan.file->document, source->open.chunks[slot],
                         &easel->workspace, chunk, error);
}

Selection map_style_selection(MapStyle style)
{
    return (Selection){
        .has_heights = style.has_height, .bottom = style.height, .top = style.height};
}

/* A chunk without blocks is no failure, and leaves `volume` without a format. */
static bool add_chunk(const Source *source, Easel *easel, const Tag *chunk, const Surface *surface,
                      Volume *volume, Error *error)
{
    const Selection selection = map_style_selection(source->job->style);

    *volume =
        (Volume){.root = chunk, .arena = &easel->workspace.arena, .dimension = &source->dimension};
    return volume_open(volume, error)
               ? surface_add_volume(surface, volume, &selection, &easel->colours, error)
               : error->kind == ERROR_MISSING;
}

static void fill_chunk(const Tile *tile, unsigned slot, MapPixel pixel)
{
    tile_fill(tile, (int32_t)(slot % REGION_WIDTH * SECTION_SIDE),
              (int32_t)(slot / REGION_WIDTH * SECTION_SIDE), SECTION_SIDE, pixel);
}

/* The order in which a Bedrock database has them. */
static unsigned nth_slot(unsigned n)
{
    return n % REGION_WIDTH * REGION_WIDTH + n / REGION_WIDTH;
}

/* Where a pixel is many chunks, a few of them stand for all. */
static bool is_sampled(const Tile *tile, unsigned slot)
{
    const unsigned step = 1U << MAX(tile->level - CHUNK_LEVEL - 1, 0);
    const unsigned x = slot % REGION_WIDTH;
    const unsigned z = slot / REGION_WIDTH;
    return (x % step == 0 && z % step == 0) ||
           tile_pixel(tile, x * SECTION_SIDE >> tile->level, z * SECTION_SIDE >> tile->level)
                   ->kind == PIXEL_NOTHING;
}

static bool is_known_to_be_damaged(const Source *source, unsigned slot)
{
    const Document *document = source->open.loan.file->document;
    const Tag *chunk = source->open.chunks[slot];
    return chunk->type == TAG_SEALED && document->rules->known_damage &&
           document->rules->known_damage(document, chunk);
}

static bool paint_terrain(const Source *source, Easel *easel, const Tile *tile)
{
    buffer_clear(&easel->cells);
    buffer_repeat(&easel->cells, 0, sizeof(SurfaceCell) * REGION_BLOCKS * REGION_BLOCKS);
    const Surface surface = {BUFFER_ITEMS(&easel->cells, SurfaceCell), (int32_t)tile->west,
                             (int32_t)tile->north, REGION_BLOCKS, REGION_BLOCKS};

    for (unsigned n = 0; n < REGION_SLOTS && !easel->cells.failed; n++) {
        const unsigned slot = nth_slot(n);
        Error error;
        Tag chunk;
        if (!source->open.chunks[slot])
            continue;
        if (!enter(source))
            return false;
        const bool is_sound = is_sampled(tile, slot) ? peek(source, easel, slot, &chunk, &error) &&
                                                           add_chunk(source, easel, &chunk,
                                                                     &surface, &(Volume){0}, &error)
                                                     : !is_known_to_be_damaged(source, slot);
        leave(source);
        fill_chunk(tile, slot, (MapPixel){.kind = is_sound ? PIXEL_BARE : PIXEL_DAMAGED});
    }
    if (!easel->cells.failed)
        tile_add_surface(tile, &surface);
    return true;
}

/* Adds to each chunk's pixel. */
static bool weigh_chunks(const Source *source, Easel *easel, MapPixel pixels[REGION_SLOTS])
{
    const Measure measure = source->job->style.measure;

    for (unsigned n = 0; n < REGION_SLOTS; n++) {
        MapPixel *pixel = &pixels[nth_slot(n)];
        Tag chunk;
        if (!source->open.chunks[nth_slot(n)])
            continue;
        if (!enter(source))
            return false;
        const bool is_read = peek(source, easel, nth_slot(n), &chunk, &(Error){0});
        const uint64_t weight = !is_read             ? 0
                                : measure == BY_SIZE ? nbt_payload_size(&chunk)
                                                     : weight_of_chunk(&chunk, measure);
        leave(source);
        pixel->kind = is_read && pixel->kind != PIXEL_DAMAGED ? PIXEL_WEIGHT : PIXEL_DAMAGED;
        pixel->value = (uint32_t)MIN(pixel->value + MIN(weight, UINT32_MAX), UINT32_MAX);
    }
    return true;
}

static bool paint_weights(const Source *land, Easel *easel, const Tile *tile)
{
    MapPixel pixels[REGION_SLOTS] = {{0}};
    bool ok = weigh_chunks(land, easel, pixels);

    if (ok && land->job->style.measure == BY_ENTITIES) {
        Source entities;
        ok = open_source(&entities, land->job, CHUNK_OF_ENTITIES) &&
             weigh_chunks(&entities, easel, pixels);
        close_source(&entities);
    }
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        fill_chunk(tile, slot, pixels[slot]);
    return ok;
}

bool paint_region(const PaintingJob *job, Easel *easel, Tile *tile)
{
    Source land;
    bool ok = open_source(&land, job, CHUNK_OF_LAND);

    if (ok && tile_start(tile, (int64_t)land.corner.x * SECTION_SIDE,
                         (int64_t)land.corner.z * SECTION_SIDE, REGION_BLOCKS, REGION_BLOCKS,
                         job->level)) {
        if (land.is_unreadable)
            tile_fill(tile, 0, 0, REGION_BLOCKS, (MapPixel){.kind = PIXEL_DAMAGED});
        ok = (job->style.is_weighed ? paint_weights : paint_terrain)(&land, easel, tile);
    }
    close_source(&land);
    return ok;
}

static void describe_column(const Source *source, Easel *easel, unsigned slot, BlockPosition at,
                            ColumnFacts *facts)
{
    const MapStyle *style = &source->job->style;
    const BlockState *state = NULL;
    SurfaceCell cell = {0};
    Volume volume;
    Error error;
    Tag chunk;

    facts->is_damaged =
        !peek(source, easel, slot, &chunk, &error) ||
        !add_chunk(source, easel, &chunk, &(Surface){&cell, at.x, at.z, 1, 1}, &volume, &error);
    if (facts->is_damaged) {
        buffer_printf(&facts->text, "%s: ", part_trouble(error.message));
        text_put_safe(&facts->text, bytes_of(error.message), TEXT_UTF8);
        return;
    }
    facts->height = at.y = style->has_height ? style->height : cell.height;
    facts->has_block = volume.format && (style->has_height || cell.colour != MAP_NO_COLOUR) &&
                       volume_get_block(&volume, at, &state, &error) && state;
    if (facts->has_block) {
        text_put_safe(&facts->text, block_short_name(state->name), TEXT_UTF8);
        buffer_puts(&facts->text, "  ");
    }
    if (volume.format && volume.format->put_biome)
        volume.format->put_biome(&volume, at, &facts->text);
    buffer_puts(&facts->text, volume.format && volume.is_unfinished ? "  unfinished" : "");
}

bool look_at_column(const PaintingJob *job, Easel *easel, int32_t x, int32_t z, ColumnFacts *facts)
{
    const unsigned slot =
        (unsigned)((z >> 4 & (REGION_WIDTH - 1)) * REGION_WIDTH + (x >> 4 & (REGION_WIDTH - 1)));
    Source land;
    const bool ok = open_source(&land, job, CHUNK_OF_LAND) && enter(&land);

    if (ok && land.open.chunks[slot])
        describe_column(&land, easel, slot, (BlockPosition){x, 0, z}, facts);
    else
        buffer_puts(&facts->text,
                    land.is_unreadable ? "its region cannot be read" : "not generated");
    if (ok)
        leave(&land);
    close_source(&land);
    return ok;
}

void easel_free(Easel *easel)
{
    workspace_free(&easel->workspace);
    buffer_free(&easel->cells);
}

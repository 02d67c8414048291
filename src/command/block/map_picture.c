#include "command/block/map_picture.h"

#include "command/block/block_scope.h"
#include "command/block/scaled_picture.h"
#include "session/current_tag.h"
#include "session/matching.h"
#include "session/signals.h"
#include "world/blocks/surface.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    BAND_LENGTH = REGION_WIDTH * SECTION_SIDE,
    JAVA_PIXELS = MAP_COLOUR_COUNT * MAP_SHADES,
};

static bool next_item_row(void *rest, const uint8_t **row, Error *error)
{
    Bytes *next = rest; /* its size is that of a row */
    (void)error;
    *row = next->data;
    next->data += next->size;
    return true;
}

static bool write_item(Call *call, const Tag *colors, const Exporter *exporter, Buffer *out)
{
    Bytes row = {colors->data, colors->count / MAP_SIDE};
    uint32_t palette[MAP_PIXELS];

    map_fill_palette(palette);
    return write_scaled(call, exporter, out,
                        &(Picture){MAP_SIDE, MAP_SIDE, row.size == MAP_SIDE ? palette : NULL,
                                   COUNT_OF(palette), next_item_row, &row});
}

/* At that tag, or in it as a map's file or its entry in a database has it. */
static const Tag *find_item(const Tag *tag)
{
    const Tag *places[] = {tag, tag_lookup(tag, "colors"), tag_lookup(tag, "data.colors")};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (map_is_picture(places[i]))
            return places[i];
    return NULL;
}

/* It holds one row of regions at a time. */
typedef struct {
    BlockScope scope;
    BlockArea bounds;
    Surface band; /* the row before its cells is the last of the band before */
    Buffer cells;
    uint8_t *row;
    int32_t next_z;
    size_t next_region;
    ColourMemory *colours; /* for each worker */
} Painting;

static void widen(BlockArea *bounds, int64_t x, int64_t z, int32_t side)
{
    bounds->west = (int32_t)MIN(bounds->west, MAX(x, INT32_MIN));
    bounds->north = (int32_t)MIN(bounds->north, MAX(z, INT32_MIN));
    bounds->east = (int32_t)MAX(bounds->east, MIN(x + side - 1, INT32_MAX - BAND_LENGTH));
    bounds->south = (int32_t)MAX(bounds->south, MIN(z + side - 1, INT32_MAX - BAND_LENGTH));
}

static bool find_schematic_bounds(Call *call, BlockArea *bounds)
{
    Volume volume = {.root = &call->document->root, .arena = &call->scratch};
    BlockPosition low;
    BlockPosition high;

    if (!volume_open(&volume, call->error))
        return false;
    if (volume_find_bounds(&volume, &low, &high))
        *bounds = (BlockArea){low.x, low.z, high.x, high.z};
    return true;
}

/* An area or a radius is drawn whole, and so is a region. Otherwise it is what has blocks. */
static bool find_bounds(const BlockScope *scope, BlockArea *bounds)
{
    const Selection *selection = &scope->selection;
    const BlockCircle *circle = &selection->circle;
    const Atlas *atlas = &scope->terrain.atlas;

    *bounds = (BlockArea){INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    if (selection->has_area && !selection->is_outside) {
        *bounds = selection->area;
    } else if (selection->has_circle && !selection->is_outside) {
        widen(bounds, (int64_t)circle->x - circle->radius, (int64_t)circle->z - circle->radius, 1);
        widen(bounds, (int64_t)circle->x + circle->radius, (int64_t)circle->z + circle->radius, 1);
    } else if (scope->kind == SCOPE_SCHEMATIC) {
        return find_schematic_bounds(scope->call, bounds);
    } else {
        for (size_t i = 0; i < atlas_count(atlas) * REGION_SLOTS; i++) {
            const AtlasRegion *region = atlas_at(atlas, i / REGION_SLOTS);
            const ChunkPosition at = slot_position(region->corner, i % REGION_SLOTS);
            if (scope->kind == SCOPE_REGION || slots_have(&region->selected, i % REGION_SLOTS))
                widen(bounds, (int64_t)at.x * SECTION_SIDE, (int64_t)at.z * SECTION_SIDE,
                      SECTION_SIDE);
        }
    }
    return true;
}

static bool paint_volume(const VisitedVolume *visited, void *context, Error *error)
{
    const Painting *painting = context;
    return surface_add_volume(&painting->band, visited->volume, &visited->scope->selection,
                              &painting->colours[visited->task->worker], error) ||
           visited_pass_over(visited, error);
}

static bool paint_band(Painting *painting)
{
    const VolumeVisitor visitor = {paint_volume, painting};
    const Atlas *atlas = &painting->scope.terrain.atlas;
    const int32_t z = painting->next_z;
    Surface *band = &painting->band;
    const size_t row_size = (size_t)band->width * sizeof(SurfaceCell);
    size_t first = painting->next_region;

    memmove(painting->cells.data, painting->cells.data + (size_t)band->length * row_size, row_size);
    band->north = z;
    band->length = MIN(painting->bounds.south - z + 1, BAND_LENGTH - (z & (BAND_LENGTH - 1)));
    memset(band->cells, 0, (size_t)band->length * row_size);
    if (painting->scope.kind == SCOPE_SCHEMATIC)
        return block_scope_visit(&painting->scope, &visitor);
    while (first < atlas_count(atlas) && atlas_at(atlas, first)->corner.z + REGION_WIDTH <= z >> 4)
        first++;
    for (painting->next_region = first; painting->next_region < atlas_count(atlas) &&
                                        atlas_at(atlas, painting->next_region)->corner.z <= z >> 4;)
        painting->next_region++;
    return block_scope_visit_regions(&painting->scope, first, painting->next_region, &visitor);
}

static bool next_painted_row(void *context, const uint8_t **row, Error *error)
{
    Painting *painting = context;
    const Surface *band = &painting->band;

    if (!signals_allow_work(error) ||
        (painting->next_z == band->north + band->length && !paint_band(painting)))
        return false;
    const int32_t z = painting->next_z++;
    const SurfaceCell *cells = band->cells + (size_t)(z - band->north) * (size_t)band->width;
    for (int32_t x = 0; x < band->width; x++)
        painting->row[x] = surface_pixel(cells[x], &cells[x - band->width], band->west + x, z);
    *row = painting->row;
    return true;
}

static bool selects_no_land(const BlockScope *scope)
{
    for (size_t i = 0; i < atlas_count(&scope->terrain.atlas); i++)
        if (slots_count(atlas_at(&scope->terrain.atlas, i)->selected) > 0)
            return false;
    return scope->kind == SCOPE_DIMENSION;
}

static bool write_painting(Painting *painting, const Exporter *exporter, Buffer *out)
{
    Call *call = painting->scope.call;
    const BlockArea *bounds = &painting->bounds;
    const int64_t width = (int64_t)bounds->east - bounds->west + 1;
    const int64_t length = (int64_t)bounds->south - bounds->north + 1;
    uint32_t palette[MAP_PIXELS];

    if (width <= 0 || length <= 0 || selects_no_land(&painting->scope))
        return session_is_part(call->session) ||
               FAIL_AS(call->error, ERROR_MISSING, "there are no blocks to draw");
    if (MAX(width, length) > LONGEST_PICTURE_SIDE)
        return FAIL_AS(call->error, ERROR_LIMIT,
                       "the picture would be %" PRId64 " by %" PRId64
                       " pixels; choose less with --area or --radius",
                       width, length);
    buffer_repeat(&painting->cells, 0,
                  (size_t)(width * (MIN(length, BAND_LENGTH) + 1)) * sizeof(SurfaceCell));
    painting->row = arena_alloc(&call->scratch, (size_t)width);
    painting->colours = calloc(call->session->settings.jobs, sizeof(ColourMemory));
    if (painting->cells.failed || !painting->row || !painting->colours)
        return FAIL_MEMORY(call->error);
    painting->band = (Surface){BUFFER_ITEMS(&painting->cells, SurfaceCell) + width, bounds->west,
                               bounds->north, (int32_t)width, 0};
    painting->next_z = bounds->north;
    map_fill_palette(palette);
    return write_scaled(call, exporter, out,
                        &(Picture){(uint32_t)width, (uint32_t)length, palette, JAVA_PIXELS,
                                   next_painted_row, painting});
}

bool map_picture_write(Call *call, Bytes path, const Exporter *exporter, Buffer *out)
{
    const Place *place = NULL;
    Painting painting = {0};

    if (path.size > 0 && !call->document)
        return FAIL(call->error, "a path is for a map item, so name its file");
    if (call->document &&
        !(path.size > 0 ? call_match_one(call, path, &place) &&
                              document_unseal(call->document, place->tag, call->error)
                        : current_tag_find(call, &place)))
        return false;
    if (place && find_item(place->tag))
        return write_item(call, find_item(place->tag), exporter, out);
    if (path.size > 0)
        return FAIL_AT(call, place, "this is no map item");
    const bool ok = block_scope_find(call, NULL, &painting.scope) &&
                    find_bounds(&painting.scope, &painting.bounds) &&
                    write_painting(&painting, exporter, out);
    block_scope_free(&painting.scope);
    buffer_free(&painting.cells);
    free(painting.colours);
    return ok;
}

#include "world/blocks/surface.h"

enum {
    DEEPEST = 10,
    ROOF_HEIGHT = 127,
    /* The depth of a cell that has no colour yet, on the way down through a roof. */
    OVER_ROOF = 0,
    IN_ROOF = 1,
    UNDER_ROOF = 2,
};

typedef struct {
    const Surface *surface;
    Volume *volume;
    const Selection *selection;
    ColourMemory *colours;
    bool has_roof;
} Viewer;

/* The part of a box that lies on the surface, counted from the box's corner. */
typedef struct {
    int32_t west;
    int32_t north;
    int32_t east; /* past the end, as is the next */
    int32_t south;
} Footprint;

static Footprint footprint_of(const Surface *surface, const Box *box)
{
    const int64_t west = (int64_t)surface->west - box->corner.x;
    const int64_t north = (int64_t)surface->north - box->corner.z;
    return (Footprint){(int32_t)CLAMP(west, 0, box->size.x), (int32_t)CLAMP(north, 0, box->size.z),
                       (int32_t)CLAMP(west + surface->width, 0, box->size.x),
                       (int32_t)CLAMP(north + surface->length, 0, box->size.z)};
}

static SurfaceCell *cell_at(const Surface *surface, const Box *box, int32_t x, int32_t z)
{
    return &surface->cells[(size_t)(box->corner.z + z - surface->north) * (size_t)surface->width +
                           (size_t)(box->corner.x + x - surface->west)];
}

/* Whether a block at that height could change it. */
static bool is_open_at(SurfaceCell cell, int32_t y)
{
    return cell.colour == MAP_NO_COLOUR || y > cell.height ||
           (cell.colour == MAP_WATER && cell.depth < DEEPEST && cell.height - cell.depth <= y);
}

/* `colours` has one more than the palette, for an empty place. Returns whether it is still open. */
static bool look_down(const Viewer *viewer, const Box *box, const uint8_t *colours, bool takes_all,
                      int32_t x, int32_t z)
{
    SurfaceCell *cell = cell_at(viewer->surface, box, x, z);
    const size_t layer = (size_t)box->size.x * (size_t)box->size.z;
    const BlockIndex *column = box->indices + (size_t)z * (size_t)box->size.x + (size_t)x;
    SurfaceCell seen = *cell;

    for (int32_t y = box_last(box).y; y >= box->corner.y && is_open_at(seen, y); y--) {
        uint8_t colour =
            colours[MIN(column[(size_t)(y - box->corner.y) * layer], box->palette_count)];
        if (!takes_all &&
            !selection_has_block(viewer->selection,
                                 (BlockPosition){box->corner.x + x, y, box->corner.z + z}))
            colour = MAP_NO_COLOUR;
        if (viewer->has_roof && seen.colour == MAP_NO_COLOUR && seen.depth != UNDER_ROOF)
            seen.depth = colour != MAP_NO_COLOUR                        ? IN_ROOF
                         : seen.depth == IN_ROOF || y < ROOF_HEIGHT - 4 ? UNDER_ROOF
                                                                        : OVER_ROOF;
        else if (colour != MAP_NO_COLOUR && (seen.colour == MAP_NO_COLOUR || y > seen.height))
            seen =
                (SurfaceCell){(int16_t)CLAMP(y, INT16_MIN, INT16_MAX), colour, colour == MAP_WATER};
        else if (colour == MAP_WATER && seen.height - seen.depth == y)
            seen.depth++;
    }
    *cell = seen;
    return is_open_at(seen, box->corner.y - 1);
}

static bool choose_colours(const Viewer *viewer, const Box *box, uint8_t *colours)
{
    const Selection *selection = viewer->selection;
    const bool is_one_height = selection->has_heights && selection->bottom == selection->top;
    bool has_any = false;

    for (uint32_t i = 0; i < box->palette_count; i++) {
        const BlockColour own =
            block_colour(viewer->colours, viewer->volume->format->edition, &box->palette[i]);
        colours[i] = own.is_clear && !is_one_height ? MAP_NO_COLOUR : own.colour;
        has_any |= colours[i] != MAP_NO_COLOUR;
    }
    colours[box->palette_count] = MAP_NO_COLOUR;
    return has_any;
}

/* `*is_open` says whether anything under it could show. */
static bool add_box(const Viewer *viewer, Box *box, bool *is_open, Error *error)
{
    const Footprint footprint = footprint_of(viewer->surface, box);
    const Coverage coverage = box_coverage(box, viewer->selection);

    *is_open = true;
    if (box->is_variant || coverage == COVERS_NONE || footprint.west >= footprint.east ||
        footprint.north >= footprint.south || (viewer->has_roof && box->corner.y > ROOF_HEIGHT))
        return true;
    if (!volume_read_palette(viewer->volume, box, error))
        return false;
    uint8_t *colours = arena_alloc(viewer->volume->arena, (size_t)box->palette_count + 1);
    if (!colours)
        return FAIL_MEMORY(error);
    if (!choose_colours(viewer, box, colours) && !viewer->has_roof)
        return true;
    if (!volume_read_blocks(viewer->volume, box, error))
        return false;
    *is_open = false;
    for (int32_t z = footprint.north; z < footprint.south; z++)
        for (int32_t x = footprint.west; x < footprint.east; x++)
            *is_open |= look_down(viewer, box, colours, coverage == COVERS_ALL, x, z);
    return true;
}

/* A loose region does not say its dimension. */
static bool has_roof(Volume *volume)
{
    const BlockState *state = NULL;

    if (volume->dimension && strcmp(volume->dimension->id, OVERWORLD_ID) != 0)
        return strcmp(volume->dimension->id, NETHER_ID) == 0;
    Box *box = volume->boxes->corner.y == 0 && volume->count > ROOF_HEIGHT / SECTION_SIDE
                   ? &volume->boxes[ROOF_HEIGHT / SECTION_SIDE]
                   : NULL;
    return box && box->tag && volume_get_block(volume, box_last(box), &state, &(Error){0}) &&
           state && bytes_are(block_short_name(state->name), "bedrock");
}

/* Where there is no hollow under the roof, the rock itself shows. */
static void fill_solid_columns(const Viewer *viewer)
{
    const Box *box = viewer->volume->boxes;
    const Footprint footprint = footprint_of(viewer->surface, box);
    const uint8_t rock = map_colour_named(bytes_of("nether"));

    for (int32_t z = footprint.north; z < footprint.south; z++) {
        for (int32_t x = footprint.west; x < footprint.east; x++) {
            SurfaceCell *cell = cell_at(viewer->surface, box, x, z);
            if (cell->colour == MAP_NO_COLOUR && cell->depth == IN_ROOF)
                *cell = (SurfaceCell){ROOF_HEIGHT, rock, 0};
        }
    }
}

bool surface_add_volume(const Surface *surface, Volume *volume, const Selection *selection,
                        ColourMemory *colours, Error *error)
{
    const bool is_chunk = volume->format->is_chunk;
    const Viewer viewer = {surface, volume, selection, colours,
                           is_chunk && !selection->has_heights && has_roof(volume)};
    bool is_open = true;

    for (uint32_t i = volume->count; i-- > 0 && (is_open || !is_chunk);)
        if (!add_box(&viewer, &volume->boxes[i], &is_open, error))
            return false;
    if (viewer.has_roof)
        fill_solid_columns(&viewer);
    return true;
}

uint8_t surface_pixel(SurfaceCell cell, const SurfaceCell *north, int32_t x, int32_t z)
{
    const int murk = cell.depth + 2 * ((x ^ z) & 1); /* the game's maps chequer it so */
    const int rise = north && north->colour != MAP_NO_COLOUR ? cell.height - north->height : 0;
    const int slope = cell.colour == MAP_WATER ? (murk < 5) - (murk > 9) : rise;
    const MapShade shade = slope > 0 ? SHADE_HIGH : slope < 0 ? SHADE_LOW : SHADE_LEVEL;

    return cell.colour == MAP_NO_COLOUR ? 0 : (uint8_t)(cell.colour * MAP_SHADES + shade);
}

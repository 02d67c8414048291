#include "tui/map/map_marks.h"

#include "base/clock.h"
#include "tui/world/world_draw.h"

#include <math.h>

enum { LONGEST_LABEL_WIDTH = 16, MOST_DRAWN_HITS = 1 << 18 };

static const double time_slice = 0.005;

void map_marks_start(MapMarks *marks, const World *world)
{
    Buffer notices = {0};
    Error ignored;

    map_marks_free(marks);
    if (!world || world->kind > WORLD_BEDROCK)
        return;
    marks->has_spawn = teleport_find_spawn(world, &marks->spawn, &ignored);
    roster_list(&marks->roster, world, &notices, &ignored);
    buffer_free(&notices);
}

bool map_marks_work(MapMarks *marks, const World *world)
{
    const double deadline = clock_seconds() + time_slice;
    const size_t before = marks->next_player;

    while (marks->next_player < roster_count(&marks->roster) && clock_seconds() < deadline)
        roster_read(world, roster_at(&marks->roster, marks->next_player++), &(Error){0});
    return marks->next_player > before;
}

static bool is_in_terrain(const char *path, const Terrain *terrain, const OpenFile *file)
{
    if (!terrain || terrain->file)
        return strcmp(path, (terrain ? terrain->file : file)->path.text) == 0;
    const Dimension dimension = dimension_of_file(path);
    return dimension_equal(&dimension, &terrain->dimension);
}

void map_marks_note_hits(MapMarks *marks, const Tui *tui, const Terrain *terrain,
                         const OpenFile *file)
{
    const Results *results = &tui->results;
    const char *last_path = "";
    bool is_here = false;

    if (marks->hits_serial == results->serial)
        return;
    marks->hits_serial = results->serial;
    marks->current_hit = 0;
    buffer_clear(&marks->hits);
    for (size_t i = 0; i < BUFFER_COUNT(&results->results, Result); i++) {
        const Location *location = &BUFFER_ITEMS(&results->results, Result)[i].location;
        const char *path = location->file         ? location->file
                           : results->source.file ? results->source.file->path.text
                                                  : NULL;
        if (!location->has_block || !path)
            continue;
        if (strcmp(path, last_path) != 0)
            is_here = is_in_terrain(path, terrain, file);
        last_path = path;
        const bool is_in_group =
            !terrain || !terrain->file || terrain->holder.depth == 0 ||
            (location->trail.depth > 0 && location->trail.indices[0] == terrain->holder.index);
        if (is_here && is_in_group)
            buffer_append(&marks->hits, &(MapHit){location->block, location}, sizeof(MapHit));
    }
}

bool map_marks_step_hit(MapMarks *marks, int direction, BlockPosition *hit)
{
    const size_t count = BUFFER_COUNT(&marks->hits, MapHit);

    if (count == 0)
        return false;
    marks->current_hit = direction > 0            ? marks->current_hit % count + 1
                         : marks->current_hit > 1 ? marks->current_hit - 1
                                                  : count;
    *hit = BUFFER_ITEMS(&marks->hits, MapHit)[marks->current_hit - 1].block;
    return true;
}

bool map_marks_choose_hit(MapMarks *marks, const Location *location)
{
    for (size_t i = 0; i < BUFFER_COUNT(&marks->hits, MapHit); i++) {
        if (BUFFER_ITEMS(&marks->hits, MapHit)[i].result == location) {
            marks->current_hit = i + 1;
            return true;
        }
    }
    return false;
}

static Look mark_look(const Theme *theme, uint32_t foreground, uint32_t background)
{
    return (Look){theme_nearest_colour(theme, foreground), theme_nearest_colour(theme, background),
                  .is_bold = true, .is_reversed = theme->colours == 0};
}

/* Many fall on one cell, and drawing is the slow part. */
static void draw_hits(const MapMarks *marks, const Canvas *canvas, const Theme *theme,
                      const int32_t *height)
{
    const size_t count = BUFFER_COUNT(&marks->hits, MapHit);
    Buffer is_drawn = {0};
    Pen pen;

    buffer_repeat(&is_drawn, 0,
                  count > 0 ? (size_t)canvas->area.width * (size_t)canvas->area.height : 0);
    for (size_t i = 0; !is_drawn.failed && i < count; i += 1 + count / MOST_DRAWN_HITS) {
        const BlockPosition hit = BUFFER_ITEMS(&marks->hits, MapHit)[i].block;
        if ((height && hit.y != *height) || !canvas_pen_at(canvas, theme, hit.x, hit.z, &pen))
            continue;
        uint8_t *cell = &is_drawn.data[(pen.y - canvas->area.top) * canvas->area.width + pen.x];
        if (!*cell)
            pen_look(&pen, mark_look(theme, 0xffffff, 0xd000d0), bytes_of("*"));
        *cell = true;
    }
    buffer_free(&is_drawn);
}

static void draw_labelled(const Canvas *canvas, const Theme *theme, int64_t x, int64_t z, Look look,
                          Bytes label)
{
    Pen pen;
    if (canvas_pen_at(canvas, theme, x, z, &pen))
        pen_look(
            &pen, look,
            pen_fit(theme, label,
                    canvas->zoom > CHUNK_LEVEL ? 1 : MIN(pen.right - pen.x, LONGEST_LABEL_WIDTH)));
}

void map_marks_draw(const MapMarks *marks, const Canvas *canvas, const Theme *theme,
                    const Dimension *dimension, const int32_t *height)
{
    Buffer label = {0};

    draw_hits(marks, canvas, theme, height);
    if (marks->has_spawn && dimension_equal(&marks->spawn.dimension, dimension))
        draw_labelled(canvas, theme, (int64_t)floor(marks->spawn.at[0]),
                      (int64_t)floor(marks->spawn.at[2]), mark_look(theme, 0xffffff, 0xc02020),
                      bytes_of("^spawn"));
    for (size_t i = marks->next_player; i-- > 0;) { /* the last to have played go on top */
        const RosterEntry *entry = roster_at(&marks->roster, i);
        if (!entry->has_position || !dimension_equal(&entry->dimension, dimension))
            continue;
        buffer_clear(&label);
        buffer_put(&label, '@');
        world_put_player_name(&label, entry);
        draw_labelled(canvas, theme, entry->position.x, entry->position.z,
                      mark_look(theme, 0x000000, 0xffffff), buffer_bytes(&label));
    }
    buffer_free(&label);
}

void map_marks_free(MapMarks *marks)
{
    roster_free(&marks->roster);
    buffer_free(&marks->hits);
    *marks = (MapMarks){0};
}

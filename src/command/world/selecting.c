#include "command/world/selecting.h"

#include "base/number.h"
#include "session/current_tag.h"
#include "session/matching.h"
#include "session/progress.h"
#include "session/signals.h"
#include "session/world_of.h"
#include "world/bedrock.h"
#include "world/chunk_facts.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { FARTHEST_BLOCK = 1 << 30, WIDEST_MARGIN = 1 << 20, MOST_NUMBERS = 6 };

const char *const dimension_choices[] = {"overworld", "nether", "end", NULL};

bool selecting_get_database(Call *call, const World *world, OpenFile **file)
{
    FilePath path;
    return world_path(world, "db", &path, call->error) &&
           (session_get_file(call->session, path.text, file, call->error) ||
            FAIL_WITHIN(call->error, "%s", path.text));
}

bool selecting_find_world(Call *call, World *world)
{
    const Frontend *frontend = call->session->frontend;
    const Place *place = NULL;
    OpenFile *database = NULL;

    if (!session_find_world(call->session, world, call->error))
        return false;
    if (world->kind != WORLD_BEDROCK)
        return true;
    if (!selecting_get_database(call, world, &database))
        return false;
    if (database != call->session->file)
        return true;
    if (frontend && frontend->add_cursor ? call_match_one(call, bytes_of("@"), &place)
                                         : current_tag_find(call, &place))
        bedrock_dimension_at(place, &world->dimension);
    return true;
}

bool selecting_read_coordinate(Call *call, size_t argument, int32_t *block)
{
    double value = 0;
    const bool ok =
        call_real(call, call->arguments[argument], -FARTHEST_BLOCK, FARTHEST_BLOCK, &value);
    *block = (int32_t)floor(value);
    return ok;
}

bool selecting_read_position(Call *call, BlockPosition *block)
{
    return selecting_read_coordinate(call, 0, &block->x) &&
           selecting_read_coordinate(call, 1, &block->y) &&
           selecting_read_coordinate(call, 2, &block->z);
}

bool selecting_read_dimension(Call *call, Dimension *dimension)
{
    Bytes name;
    return !call_has(call, "dimension") ||
           (call_text(call, call_option(call, "dimension"), &name) &&
            dimension_parse(name, dimension, call->error));
}

/* Takes what the game's F3 screen shows, fractions and all. Returns how many, or 0. */
static size_t read_blocks(Call *call, const char *option, int32_t blocks[MOST_NUMBERS])
{
    size_t count = 0;
    Bytes rest;

    if (!call_text(call, call_option(call, option), &rest) || bytes_end_with(rest, ","))
        return 0;
    for (double value = 0; rest.size > 0; blocks[count++] = (int32_t)floor(value))
        if (count == MOST_NUMBERS ||
            !number_parse_real(bytes_trim(bytes_split(&rest, ',')), PRECISION_DOUBLE, &value) ||
            fabs(value) > FARTHEST_BLOCK)
            return 0;
    return count;
}

static bool read_area(Call *call, Selection *selection)
{
    int32_t at[MOST_NUMBERS];
    const size_t count = read_blocks(call, "area", at);
    const size_t half = count / 2;

    if (count != 4 && count != 6)
        return FAIL(call->error,
                    "--area takes X1,Z1,X2,Z2 or X1,Y1,Z1,X2,Y2,Z2 in blocks, not '%.*s'",
                    BYTES_ARGS(call_option(call, "area")));
    selection->has_heights = count == 6;
    selection->bottom = MIN(at[1], at[half + 1]);
    selection->top = MAX(at[1], at[half + 1]);
    selection->area = (BlockArea){MIN(at[0], at[half]), MIN(at[half - 1], at[count - 1]),
                                  MAX(at[0], at[half]), MAX(at[half - 1], at[count - 1])};
    return true;
}

static bool read_circle(Call *call, BlockCircle *circle)
{
    int32_t at[MOST_NUMBERS];
    if (read_blocks(call, "radius", at) != 3 || at[2] < 0)
        return FAIL(call->error, "--radius takes X,Z,R in blocks, not '%.*s'",
                    BYTES_ARGS(call_option(call, "radius")));
    *circle = (BlockCircle){at[0], at[1], at[2]};
    return true;
}

static bool read_time(Call *call, int64_t *ticks)
{
    static const struct {
        const char *suffix;
        double ticks;
    } units[] = {{"s", 20}, {"m", 1200}, {"min", 1200}, {"h", 72000}, {"d", 1728000}, {"", 1}};
    static const double longest = 1e12;
    Bytes text;

    if (!call_text(call, call_option(call, "inhabited-below"), &text))
        return false;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        double value = 0;
        if (bytes_end_with(text, units[i].suffix) &&
            number_parse_real(bytes_trim(bytes_slice(text, 0, text.size - strlen(units[i].suffix))),
                              PRECISION_DOUBLE, &value) &&
            value >= 0 && value <= longest) {
            *ticks = (int64_t)llround(value * units[i].ticks);
            return true;
        }
    }
    return FAIL(call->error,
                "--inhabited-below takes a time such as 30s, 5m or 2h, or ticks, not '%.*s'",
                BYTES_ARGS(text));
}

MapArea selecting_map_area(const Call *call)
{
    const Frontend *frontend = call->session->frontend;
    return frontend && frontend->get_map_area ? frontend->get_map_area(frontend->context)
                                              : (MapArea){0};
}

bool selecting_read(Call *call, const World *world, Selection *selection)
{
    const Frontend *frontend = call->session->frontend;
    const MapArea map = selecting_map_area(call);
    int64_t margin = 0;

    *selection =
        (Selection){world->dimension, call_has(call, "area"), call_has(call, "radius"),
                    call_has(call, "outside"), .has_time_limit = call_has(call, "inhabited-below")};
    if (map.is_marked && !selection->has_area && !selection->has_circle) {
        selection->has_area = true;
        selection->area = map.area;
        selection->has_heights = map.has_height;
        selection->bottom = selection->top = map.height;
    }
    if (frontend && frontend->get_dimension)
        frontend->get_dimension(frontend->context, &selection->dimension);
    if (selection->has_time_limit && world->kind == WORLD_BEDROCK)
        return FAIL(call->error, "Bedrock does not record how long a chunk was inhabited");
    if (selection->is_outside && !selection->has_area && !selection->has_circle)
        return FAIL(call->error, "--outside needs --area or --radius");
    const bool ok = selecting_read_dimension(call, &selection->dimension) &&
                    (!call_has(call, "area") || read_area(call, selection)) &&
                    (!selection->has_circle || read_circle(call, &selection->circle)) &&
                    (!selection->has_time_limit || read_time(call, &selection->inhabited_below)) &&
                    (!call_has(call, "margin") ||
                     call_integer(call, call_option(call, "margin"), 0, WIDEST_MARGIN, &margin));
    selection->margin = (int32_t)margin;
    return ok;
}

bool selecting_is_given(const Call *call)
{
    return call_has(call, "dimension") || call_has(call, "area") || call_has(call, "radius") ||
           call_has(call, "inhabited-below") || selecting_map_area(call).is_marked;
}

bool selecting_check_dimension(Call *call, const World *world, const Dimension *dimension)
{
    Buffer dimensions = {0};
    FilePath folder;
    Error ignored;

    if (world_has_dimension(world, dimension) ||
        (world_dimension_folder(world, dimension, &folder, &ignored) && io_is_folder(folder.text)))
        return true;
    world_list_dimensions(world, &dimensions, &ignored);
    error_set(call->error, ERROR_MISSING, "%s has no dimension %s", world->root.text,
              dimension->id);
    for (size_t i = 0; i < BUFFER_COUNT(&dimensions, Dimension); i++)
        error_append(call->error, "%s%s", i == 0 ? "; it has " : ", ",
                     dimension_name(&BUFFER_ITEMS(&dimensions, Dimension)[i]));
    buffer_free(&dimensions);
    return false;
}

void selecting_say_restored(Call *call, const Dimension *dimension, RestoreTally tally)
{
    Buffer text = {0};

    call_note_matches(call, tally.restored + tally.deleted + tally.same);
    buffer_printf(&text, "restored %" PRIu64 " chunk%s of the %s", tally.restored,
                  plural(tally.restored), dimension_name(dimension));
    if (tally.deleted > 0)
        buffer_printf(&text, ", and deleted %" PRIu64 " that the backup does not have",
                      tally.deleted);
    if (tally.same > 0)
        buffer_printf(&text, "; %" PRIu64 " already %s the same", tally.same,
                      tally.same == 1 ? "was" : "were");
    session_say(call->session, NULL, "%s", buffer_string(&text));
    buffer_free(&text);
}

typedef struct {
    const Atlas *atlas;
    RegionVisitor *visit;
    void *context;
    Workspace *workspaces;
    Progress progress;
} Visit;

static bool visit_region(void *context, const Task *task)
{
    const Visit *visit = context;

    return signals_allow_work(task->error) &&
           (slots_count(atlas_at(visit->atlas, task->index)->selected) == 0 ||
            visit->visit(visit->atlas, task, &visit->workspaces[task->worker], visit->context,
                         task->error));
}

bool selecting_visit(Call *call, const Atlas *atlas, RegionVisitor *visitor, void *context)
{
    Session *session = call->session;
    const unsigned jobs = session->settings.jobs;
    Visit visit = {atlas, visitor, context, workspaces_new(jobs),
                   progress_start(session, atlas_count(atlas))};

    if (!visit.workspaces)
        return FAIL_MEMORY(call->error);
    const bool ok =
        parallel_run(&(Parallel){atlas_count(atlas), jobs, &visit, visit_region, progress_report,
                                 &visit.progress, call->out, session->messages, call->error});
    progress_show(&visit.progress, atlas_count(atlas));
    workspaces_free(visit.workspaces, jobs);
    return ok;
}

typedef struct {
    int64_t limit;
    atomic_size_t unmeasured;
} TimeLimit;

static bool keep_briefly_inhabited(const Atlas *atlas, const Task *task, Workspace *workspace,
                                   void *context, Error *error)
{
    TimeLimit *time = context;
    AtlasRegion *region = atlas_at(atlas, task->index);
    OpenRegion land;
    bool ok = atlas_open(atlas, region, CHUNK_OF_LAND, &land, error);

    for (unsigned slot = 0; ok && slot < REGION_SLOTS; slot++) {
        int64_t inhabited = -1;
        Tag chunk;
        if (!slots_have(&region->selected, slot))
            continue;
        if (land.chunks[slot] &&
            document_peek(land.loan.file->document, land.chunks[slot], workspace, &chunk, error))
            inhabited = chunk_facts_of(&chunk).inhabited;
        else
            ok = !land.chunks[slot] || error->kind != ERROR_MEMORY;
        time->unmeasured += land.chunks[slot] && inhabited < 0;
        if (inhabited < 0 || inhabited >= time->limit)
            slots_remove(&region->selected, slot);
    }
    loan_end(&land.loan);
    return ok;
}

bool selecting_apply(Call *call, const Selection *selection, Atlas *atlas)
{
    TimeLimit time = {.limit = selection->inhabited_below};

    for (size_t i = 0; i < atlas_count(atlas); i++) {
        AtlasRegion *region = atlas_at(atlas, i);
        region->selected = selection_by_place(selection, region->corner, region->selected);
    }
    if (selection->has_time_limit && !selecting_visit(call, atlas, keep_briefly_inhabited, &time))
        return false;
    const size_t unmeasured = time.unmeasured;
    if (unmeasured > 0)
        session_say(call->session, NULL, "left out %zu chunk%s whose time inhabited cannot be read",
                    unmeasured, plural(unmeasured));
    return selection_keep_margin(atlas, selection->margin, call->error);
}

/* What the commands for worlds share: the current world, the selection options, and choosing. */
#ifndef NBEDIT_COMMAND_WORLD_SELECTING_H
#define NBEDIT_COMMAND_WORLD_SELECTING_H

#include "base/parallel.h"
#include "session/call.h"
#include "world/selection.h"

/* Ends with NULL. */
extern const char *const dimension_choices[];

/* clang-format off */
#define DIMENSION_OPTION \
    {"dimension", "NAME", "overworld, nether, end or mod:name", dimension_choices}
#define SELECTION_OPTIONS \
    DIMENSION_OPTION, \
    {"area", "X1,Z1,X2,Z2", .help = "between those blocks; heights may be given too"}, \
    {"radius", "X,Z,R", .help = "within R blocks of that one"}, \
    {"outside", .help = "the opposite of the area or radius"}, \
    {"inhabited-below", "TIME", .help = "where players spent less than 30s, 5m, 2h or N ticks"}, \
    {"margin", "N", .help = "not within N chunks of land that is not selected"}
/* clang-format on */

/* The world that holds the current file or folder. Bedrock's database is then open. */
bool selecting_find_world(Call *call, World *world);

/* Of a Bedrock world. */
bool selecting_get_database(Call *call, const World *world, OpenFile **file);

/* What --dimension names; `*dimension` is left as it is without that option. */
bool selecting_read_dimension(Call *call, Dimension *dimension);

/* Takes what the game's F3 screen shows, fractions and all. A position is the first three. */
bool selecting_read_coordinate(Call *call, size_t argument, int32_t *block);
bool selecting_read_position(Call *call, BlockPosition *block);

MapArea selecting_map_area(const Call *call);

/* A rectangle that is marked on the map stands for --area. */
bool selecting_read(Call *call, const World *world, Selection *selection);

/* Whether any option was given that narrows it down from nothing. */
bool selecting_is_given(const Call *call);

/* An error that lists those it has, unless the world has that dimension or a folder for it. */
bool selecting_check_dimension(Call *call, const World *world, const Dimension *dimension);

/* Narrows each region's `selected`, which starts as the candidates, to the selection. */
bool selecting_apply(Call *call, const Selection *selection, Atlas *atlas);

/* In chunks. */
typedef struct {
    uint64_t restored;
    uint64_t deleted;
    uint64_t same;
} RestoreTally;

void selecting_say_restored(Call *call, const Dimension *dimension, RestoreTally tally);

/* Runs on any thread, and changes nothing but its own region and workspace. */
typedef bool RegionVisitor(const Atlas *atlas, const Task *task, Workspace *workspace,
                           void *context, Error *error);

/* Visits each region that has a selection, on all cores, showing progress. Output keeps order. */
bool selecting_visit(Call *call, const Atlas *atlas, RegionVisitor *visit, void *context);

#endif

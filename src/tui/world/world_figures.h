/* What the overview shows of a world. The slow figures are worked out a little at a time. */
#ifndef NBEDIT_TUI_WORLD_WORLD_FIGURES_H
#define NBEDIT_TUI_WORLD_WORLD_FIGURES_H

#include "session/session.h"
#include "store/lock.h"
#include "world/atlas.h"
#include "world/roster.h"

typedef struct {
    Dimension dimension;
    bool is_counted;
    bool is_unreadable;
    uint64_t chunks;
    uint64_t size;
} DimensionFigures;

/* Zero is no world. It must not move, as it points into itself. */
typedef struct {
    bool is_world;
    Session *session;
    World world;
    bool has_players; /* Bedrock's are listed later, as that needs its database */
    Buffer settings;  /* one line, safe to show */
    Buffer edition;
    WorldUse use;
    Roster roster;
    Buffer dimensions; /* of DimensionFigures */

    /* How far the work has got. */
    size_t next_player;
    size_t next_dimension;
    size_t next_region;
    bool has_atlas;
    Atlas atlas;
    DimensionFigures counting;
} WorldFigures;

/* Does only what is quick. It is no world unless `path` is the root of one. */
void world_figures_start(WorldFigures *figures, Session *session, const char *path,
                         const char *dot);

/* After a change: has them all worked out again. The old ones stand until then. */
void world_figures_renew(WorldFigures *figures, const char *dot);

/* Takes one small step. False if there was none left. */
bool world_figures_advance(WorldFigures *figures);
void world_figures_free(WorldFigures *figures);

static inline size_t world_figures_count_dimensions(const WorldFigures *figures)
{
    return BUFFER_COUNT(&figures->dimensions, DimensionFigures);
}

static inline DimensionFigures *world_figures_dimension(const WorldFigures *figures, size_t index)
{
    return &BUFFER_ITEMS(&figures->dimensions, DimensionFigures)[index];
}

#endif

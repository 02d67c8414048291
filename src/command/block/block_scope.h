/* Which blocks a command means, and going through them on all cores. */
#ifndef NBEDIT_COMMAND_BLOCK_BLOCK_SCOPE_H
#define NBEDIT_COMMAND_BLOCK_BLOCK_SCOPE_H

#include "base/parallel.h"
#include "session/command.h"
#include "session/progress.h"
#include "world/blocks/volume.h"
#include "world/terrain.h"

typedef enum {
    SCOPE_NOTHING, /* one of many files, which has no blocks */
    SCOPE_SCHEMATIC,
    SCOPE_REGION,
    SCOPE_DIMENSION,
} BlockScopeKind;

/* It must not move. Free it whatever happens. */
typedef struct {
    Call *call;
    BlockScopeKind kind;
    Selection selection;
    Terrain terrain;       /* of a region or a dimension, with what is selected */
    Workspace *workspaces; /* for each thread */
    Progress progress;
    atomic_size_t damaged; /* chunks that were passed over */
} BlockScope;

/* The current schematic or region, or else the world. `block` is the selection, if it is given. */
bool block_scope_find(Call *call, const BlockPosition *block, BlockScope *scope);
void block_scope_free(BlockScope *scope);

/* A chunk, or the schematic. */
typedef struct {
    BlockScope *scope;
    Volume *volume;
    const Place *place; /* whose tag is the volume's root */
    const OpenFile *file;
    unsigned slot;
    const Task *task;
} VisitedVolume;

/* Only `visit` is required. It runs on any thread, and the others on the caller's. */
typedef struct {
    bool (*visit)(const VisitedVolume *visited, void *context, Error *error);
    void *context;
    bool (*start_region)(const AtlasRegion *region, void *context);
    bool (*end_region)(const AtlasRegion *region, const OpenRegion *land, void *context);
} VolumeVisitor;

/* Output keeps its order. */
bool block_scope_visit(BlockScope *scope, const VolumeVisitor *visitor);

/* Only the regions from `first` to before `end`. */
bool block_scope_visit_regions(BlockScope *scope, size_t first, size_t end,
                               const VolumeVisitor *visitor);

/* After a volume could not be read: true, with a notice, if it is a damaged chunk among others. */
bool visited_pass_over(const VisitedVolume *visited, Error *error);

#endif

/*
 * Edits of a region's chunks that are made on any thread, and packed there. The region gets them
 * sealed, so that an edit of a whole world holds little in memory.
 */
#ifndef NBEDIT_COMMAND_BLOCK_REGION_REWRITE_H
#define NBEDIT_COMMAND_BLOCK_REGION_REWRITE_H

#include "session/group_edit.h"

/* Zero is empty. */
typedef struct {
    Chunk chunks[REGION_SLOTS];
    Buffer payloads[REGION_SLOTS]; /* empty for a chunk that has not changed */
} RegionRewrite;

/* Each thread needs its own. Zero is ready for use. */
typedef struct {
    ChunkPacker packer;
    Workspace reading; /* for the caller too, between edits */
} Rewriter;

/* `draft` is a chunk in a document of its own. */
typedef bool DraftEditor(Edit *edit, const Place *draft, void *context, Error *error);

/*
 * `contents` is what peeking at the region's chunk in that slot gave. It is spoilt if it was
 * sealed.
 */
bool rewrite_chunk(RegionRewrite *rewrite, Rewriter *rewriter, const Document *region,
                   unsigned slot, const Tag *own, const Tag *contents, DraftEditor *editor,
                   void *context, Error *error);

bool rewrite_is_empty(const RegionRewrite *rewrite);

/* Puts them in the region that is being edited. */
bool rewrite_apply(RegionRewrite *rewrite, GroupEdit *group, Edit *edit, Error *error);

void rewrite_clear(RegionRewrite *rewrite);
void rewriter_free(Rewriter *rewriter);

#endif

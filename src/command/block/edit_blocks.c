/* Changing blocks: set-block and replace-block. */
#include "command/block/block_scope.h"
#include "command/block/block_warnings.h"
#include "command/block/region_rewrite.h"
#include "command/world/selecting.h"
#include "world/blocks/poi.h"
#include "world/blocks/replacing.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    ReplacementTally blocks;
    uint64_t chunks; /* that change */
    uint64_t unfinished;
    uint64_t too_old;
    const char *why_too_old;
    int32_t version;
} EditTally;

typedef struct {
    EditTally tally;
    Rewriter rewriter;
} EditWorker;

typedef struct {
    Call *call;
    BlockScope scope;
    Replacement replacement;
    GroupEdit group;
    Edit *database_edit;
    EditWorker *workers;

    /* Of the region at hand. */
    OpenRegion poi;
    RegionRewrite rewrites[CHUNK_KIND_COUNT];
    bool is_due[REGION_SLOTS]; /* in a database, whose chunks only its own thread may edit */
} BlockEdit;

static void add_tally(EditTally *sum, const EditTally *more)
{
    sum->blocks.matched += more->blocks.matched;
    sum->blocks.changed += more->blocks.changed;
    sum->blocks.left += more->blocks.left;
    sum->blocks.entities_removed += more->blocks.entities_removed;
    sum->blocks.has_removed_light |= more->blocks.has_removed_light;
    sum->blocks.has_met_new_name |= more->blocks.has_met_new_name;
    sum->chunks += more->chunks;
    sum->unfinished += more->unfinished;
    sum->too_old += more->too_old;
    sum->why_too_old = more->why_too_old ? more->why_too_old : sum->why_too_old;
    sum->version = MAX(sum->version, more->version);
}

typedef struct {
    Volume *volume;
    ReplacementTally *tally;
} ChangedVolume;

static bool edit_land(Edit *edit, const Place *draft, void *context, Error *error)
{
    const ChangedVolume *changed = context;
    return volume_write(changed->volume, edit, draft, changed->tally, error);
}

static bool edit_poi(Edit *edit, const Place *draft, void *volume, Error *error)
{
    return poi_invalidate(edit, draft, volume, error);
}

/* The game makes a damaged chunk of poi anew. */
static bool rewrite_java_chunk(BlockEdit *edit, const VisitedVolume *visited,
                               ReplacementTally *tally, Error *error)
{
    Rewriter *rewriter = &edit->workers[visited->task->worker].rewriter;
    const Document *land = visited->file->document;
    const Tag *own_poi = edit->poi.chunks[visited->slot];
    Tag poi;

    if (!rewrite_chunk(&edit->rewrites[CHUNK_OF_LAND], rewriter, land, visited->slot,
                       tag_item(&land->root, visited->place->index), visited->place->tag, edit_land,
                       &(ChangedVolume){visited->volume, tally}, error))
        return false;
    if (!own_poi)
        return true;
    const Document *region = edit->poi.loan.file->document;
    return document_peek(region, own_poi, &rewriter->reading, &poi, error)
               ? rewrite_chunk(&edit->rewrites[CHUNK_OF_POI], rewriter, region, visited->slot,
                               own_poi, &poi, edit_poi, visited->volume, error)
               : error->kind == ERROR_INVALID;
}

static bool store_volume(BlockEdit *edit, const VisitedVolume *visited, ReplacementTally *tally,
                         Error *error)
{
    if (edit->scope.kind == SCOPE_SCHEMATIC)
        return volume_write(visited->volume, &edit->call->edit, visited->place, tally, error);
    if (document_is_region(visited->file->document))
        return rewrite_java_chunk(edit, visited, tally, error);
    edit->is_due[visited->slot] = true;
    return true;
}

static bool edit_volume(const VisitedVolume *visited, void *context, Error *error)
{
    BlockEdit *edit = context;
    Volume *volume = visited->volume;
    EditTally own = {0};

    if (!volume_replace(volume, &edit->replacement, &own.blocks, error))
        return visited_pass_over(visited, error);
    if (own.blocks.changed > 0 &&
        (volume->too_old || (volume->is_unfinished && !call_has(edit->call, "force"))))
        own = (EditTally){.blocks.has_met_new_name = own.blocks.has_met_new_name,
                          .unfinished = !volume->too_old,
                          .too_old = volume->too_old != NULL,
                          .why_too_old = volume->too_old};
    own.version = volume->version;
    own.chunks = own.blocks.changed > 0;
    if (own.chunks > 0 && !store_volume(edit, visited, &own.blocks, error))
        return false;
    add_tally(&edit->workers[visited->task->worker].tally, &own);
    return true;
}

static bool start_region(const AtlasRegion *region, void *context)
{
    BlockEdit *edit = context;
    return atlas_open(&edit->scope.terrain.atlas, region, CHUNK_OF_POI, &edit->poi,
                      edit->call->error);
}

/* A file that was only borrowed for reading is now opened for good. */
static bool apply_rewrite(BlockEdit *edit, ChunkKind kind, const Loan *loan)
{
    const Session *session = edit->call->session;
    Error *error = edit->call->error;
    OpenFile *file = loan->file;
    Edit *own = NULL;

    if (rewrite_is_empty(&edit->rewrites[kind]))
        return true;
    if (loan->is_ours && session->mode == SESSION_PART_OF_COMMAND)
        return FAIL(error, "its poi must change too, so open this world on its own");
    if (loan->is_ours
            ? !group_edit_add(&edit->group, file->path.text, &loan->file->options, &file, &own)
            : !group_edit_add_open(&edit->group, file, &own))
        return false;
    if (loan->is_ours && !bytes_equal(file_known_bytes(file), file_known_bytes(loan->file)))
        return FAIL(error, "%s changed while it was being read; stop the game first",
                    file->path.text);
    const bool ok = rewrite_apply(&edit->rewrites[kind], &edit->group, own, error);
    file_rest(file);
    return ok;
}

static bool edit_bedrock_chunk(BlockEdit *edit, Tag *chunk)
{
    const Terrain *terrain = &edit->scope.terrain;
    const Place place = place_of_child(&terrain->holder, chunk);
    Error *error = edit->call->error;
    Arena *arena = &edit->workers->rewriter.reading.arena;
    Volume volume = {.root = chunk, .arena = arena, .dimension = &terrain->dimension};

    arena_reset(arena);
    return (edit->database_edit ||
            group_edit_add_open(&edit->group, terrain->file, &edit->database_edit)) &&
           ((document_unseal(terrain->file->document, chunk, error) &&
             volume_open(&volume, error) &&
             volume_replace(&volume, &edit->replacement, &(ReplacementTally){0}, error) &&
             volume_write(&volume, edit->database_edit, &place, &edit->workers->tally.blocks,
                          error)) ||
            FAIL_WITHIN(error, "chunk %.*s", BYTES_ARGS(tag_name(chunk))));
}

static void forget_region(BlockEdit *edit)
{
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++)
        rewrite_clear(&edit->rewrites[kind]);
    loan_end(&edit->poi.loan);
    memset(edit->is_due, 0, sizeof edit->is_due);
}

static bool end_region(const AtlasRegion *region, const OpenRegion *land, void *context)
{
    BlockEdit *edit = context;
    bool ok = apply_rewrite(edit, CHUNK_OF_LAND, &land->loan) &&
              apply_rewrite(edit, CHUNK_OF_POI, &edit->poi.loan);

    (void)region;
    for (unsigned slot = 0; ok && slot < REGION_SLOTS; slot++)
        ok = !edit->is_due[slot] || edit_bedrock_chunk(edit, land->chunks[slot]);
    forget_region(edit);
    return ok;
}

static bool accept_skipping(Call *call, const EditTally *tally)
{
    Error problem;

    if (tally->too_old == 0)
        return true;
    if (tally->blocks.matched == 0)
        return FAIL(call->error, "%s", tally->why_too_old);
    error_set(&problem, ERROR_INVALID, "%" PRIu64 " of the chunks would stay as they are: %s",
              tally->too_old, tally->why_too_old);
    return call_confirm(call, problem.message, "Change the others?");
}

static bool check_block_was_set(const BlockEdit *edit, BlockPosition at, const EditTally *tally)
{
    Call *call = edit->call;

    if (tally->blocks.matched > 0 || session_is_part(call->session))
        return true;
    if (tally->unfinished > 0)
        return FAIL_AS(call->error, ERROR_NEEDS_FORCE,
                       "the game has not finished chunk %d,%d, and may write over it; --force goes "
                       "ahead anyway",
                       at.x >> 4, at.z >> 4);
    if (edit->scope.damaged > 0)
        return FAIL(call->error, "chunk %d,%d is damaged", at.x >> 4, at.z >> 4);
    return FAIL_AS(call->error, ERROR_MISSING, "%d %d %d is outside %s", at.x, at.y, at.z,
                   edit->scope.kind == SCOPE_SCHEMATIC
                       ? "the schematic"
                       : "the land that has been generated, or its height");
}

static void say_outcome(const BlockEdit *edit, const EditTally *tally)
{
    Call *call = edit->call;
    const ReplacementTally *blocks = &tally->blocks;
    const BlockScopeKind kind = edit->scope.kind;
    const char *subject = kind == SCOPE_DIMENSION ? NULL : session_subject(call->session);
    Buffer text = {0};

    buffer_printf(&text, "replaced %" PRIu64 " block%s", blocks->changed, plural(blocks->changed));
    if (kind != SCOPE_SCHEMATIC && tally->chunks > 0)
        buffer_printf(&text, " in %" PRIu64 " chunk%s", tally->chunks, plural(tally->chunks));
    if (kind == SCOPE_DIMENSION)
        buffer_printf(&text, " of the %s", dimension_name(&edit->scope.selection.dimension));
    if (blocks->left > 0)
        buffer_printf(&text, "; left %" PRIu64 ", as the game has no such block", blocks->left);
    if (blocks->entities_removed > 0)
        buffer_printf(&text, "; removed %" PRIu64 " block %s", blocks->entities_removed,
                      blocks->entities_removed == 1 ? "entity with its contents"
                                                    : "entities with their contents");
    if (tally->unfinished > 0)
        buffer_printf(&text, "; skipped %" PRIu64 " unfinished chunk%s, which --force includes",
                      tally->unfinished, plural(tally->unfinished));
    if (tally->too_old > 0)
        buffer_printf(&text, "; skipped %" PRIu64 " too old to edit", tally->too_old);
    if (blocks->has_removed_light && kind != SCOPE_SCHEMATIC)
        buffer_puts(&text, "; their light may linger in the chunks around");
    if (blocks->entities_removed + tally->unfinished > 0 ||
        (edit->replacement.old ? blocks->matched > 0 || !session_is_part(call->session)
                               : call->session->frontend != NULL))
        session_say(call->session, subject, "%s", buffer_string(&text));
    buffer_free(&text);
    if (blocks->changed > 0 && !block_has_stars(edit->replacement.new))
        block_warn_of_state(&edit->scope, edit->replacement.new, tally->version,
                            blocks->has_met_new_name);
    else if (edit->replacement.old && blocks->matched + tally->unfinished == 0)
        block_warn_of_pattern(&edit->scope, edit->replacement.old);
}

static bool edit_scope(BlockEdit *edit, const BlockPosition *block)
{
    Call *call = edit->call;
    const bool is_schematic = edit->scope.kind == SCOPE_SCHEMATIC;
    EditTally tally = {0};
    bool ok = (!is_schematic || call_begin_edit(call)) &&
              block_scope_visit(&edit->scope,
                                &(VolumeVisitor){edit_volume, edit, start_region, end_region});

    forget_region(edit);
    for (unsigned i = 0; i < call->session->settings.jobs; i++) {
        add_tally(&tally, &edit->workers[i].tally);
        rewriter_free(&edit->workers[i].rewriter);
    }
    ok = ok && accept_skipping(call, &tally) &&
         (!block || check_block_was_set(edit, *block, &tally));
    ok = is_schematic ? ok && call_commit(call) : group_edit_end(&edit->group, ok);
    edit_rollback(&call->edit);
    if (ok)
        say_outcome(edit, &tally);
    if (ok)
        call_note_matches(call, tally.blocks.matched);
    return ok;
}

/* One of `old` and `block` is NULL. */
static bool edit_blocks(Call *call, const BlockState *old, const BlockPosition *block)
{
    BlockState new;
    Bytes text;

    if (!call_text(call, call->arguments[call->count - 1], &text) ||
        !block_state_parse(&call->scratch, text, old, &new, call->error))
        return false;
    BlockEdit *edit = calloc(1, sizeof *edit);
    EditWorker *workers = calloc(call->session->settings.jobs, sizeof *workers);
    bool ok = (edit && workers) || FAIL_MEMORY(call->error);
    if (ok) {
        edit->call = edit->group.call = call;
        edit->replacement = (Replacement){&edit->scope.selection, old, &new};
        edit->workers = workers;
        ok = block_scope_find(call, block, &edit->scope) && edit_scope(edit, block);
        block_scope_free(&edit->scope);
    }
    free(workers);
    free(edit);
    return ok;
}

static bool run_set_block(Call *call)
{
    BlockPosition at;
    return selecting_read_position(call, &at) && edit_blocks(call, NULL, &at);
}

static bool run_replace_block(Call *call)
{
    BlockState old;
    Bytes text;
    return call_text(call, call->arguments[0], &text) &&
           block_pattern_parse(&call->scratch, text, &old, call->error) &&
           edit_blocks(call, &old, NULL);
}

static const Option set_options[] = {
    DIMENSION_OPTION, {"force", .help = "also in a chunk that the game has not finished"}, {0}};
static const Option replace_options[] = {
    SELECTION_OPTIONS, {"force", .help = "also in unfinished chunks; pass over too old ones"}, {0}};

const Command block_edit_commands[] = {
    {"set-block", "X Y Z STATE", "change one block", USES_SESSION, run_set_block, set_options,
     .reach = REACH_WORLD_OR_FILE},
    {"replace-block", "OLD-STATE NEW-STATE", "change all such blocks", USES_SESSION,
     run_replace_block, replace_options,
     "Within a family, such as stairs, the properties that the new state leaves out are kept. A * "
     "in the new name is what the old one's * stands for.",
     .reach = REACH_WORLD_OR_FILE},
    {0},
};

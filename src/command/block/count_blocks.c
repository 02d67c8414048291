/* Reading blocks: blocks and find-block. */
#include "base/number.h"
#include "command/block/block_scope.h"
#include "command/block/block_warnings.h"
#include "command/world/selecting.h"
#include "world/blocks/materials.h"

#include <inttypes.h>

static bool count_volume(const VisitedVolume *visited, void *materials, Error *error)
{
    return materials_add_volume(&((Materials *)materials)[visited->task->worker], visited->volume,
                                &visited->scope->selection, error) ||
           visited_pass_over(visited, error);
}

static bool run_blocks(Call *call)
{
    const unsigned jobs = call->session->settings.jobs;
    Materials *each = arena_alloc_array(&call->scratch, jobs, sizeof *each);
    BlockScope scope;

    if (!each)
        return FAIL_MEMORY(call->error);
    for (unsigned i = 0; i < jobs; i++)
        each[i] = (Materials){.by_state = call_has(call, "states")};
    bool ok = block_scope_find(call, NULL, &scope) &&
              block_scope_visit(&scope, &(VolumeVisitor){count_volume, each});
    block_scope_free(&scope);
    for (unsigned i = 1; i < jobs; i++) {
        ok = ok && materials_add_all(each, &each[i], call->error);
        materials_free(&each[i]);
    }
    const Material *sorted = materials_sort(each);
    for (size_t i = 0; ok && i < each->count; i++)
        buffer_printf(call->out, "%" PRIu64 " %.*s\n", sorted[i].count, (int)sorted[i].text.size,
                      (const char *)sorted[i].text.data);
    if (ok)
        call_note_matches(call, each->count);
    materials_free(each);
    return ok;
}

typedef struct {
    BlockState pattern;
    bool only_counts;
    bool has_locations;
    _Atomic uint64_t count;
} BlockSearch;

static void put_hit(const BlockSearch *search, const VisitedVolume *visited, BlockPosition at,
                    const BlockState *state)
{
    Buffer *out = visited->task->out;

    number_put_signed(out, at.x);
    buffer_put(out, ' ');
    number_put_signed(out, at.y);
    buffer_put(out, ' ');
    number_put_signed(out, at.z);
    if (search->has_locations)
        result_put_place(
            out, visited->place,
            (Location){visited->file->path.text, .has_block = true, .is_block = true, .block = at});
    buffer_put(out, ' ');
    block_state_put(out, state, PROPERTIES_AS_STORED);
    buffer_put(out, '\n');
}

/* In steps of a fixed length, which the compiler turns into vector instructions. */
enum { STEP = 64 };

static bool step_has_any(const BlockIndex *indices, BlockIndex lowest, BlockIndex span)
{
    BlockIndex found = 0;
    for (size_t i = 0; i < STEP; i++)
        found |= (BlockIndex)(indices[i] - lowest) <= span;
    return found;
}

static bool search_box(BlockSearch *search, const VisitedVolume *visited, Box *box, Error *error)
{
    const Selection *selection = &visited->scope->selection;
    Volume *volume = visited->volume;
    BlockIndex lowest = NO_BLOCK;
    BlockIndex highest = 0;
    uint64_t count = 0;

    if (!volume_read_palette(volume, box, error))
        return false;
    bool *fits = arena_alloc(volume->arena, box->palette_count);
    if (!fits)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < box->palette_count; i++) {
        fits[i] = block_fits(volume->format->edition, &box->palette[i], &search->pattern);
        lowest = fits[i] ? MIN(lowest, (BlockIndex)i) : lowest;
        highest = fits[i] ? (BlockIndex)i : highest;
    }
    if (lowest > highest || !volume_read_blocks(volume, box, error))
        return lowest > highest;
    for (size_t start = 0, total = box_count(box); start < total; start += STEP) {
        if (start + STEP <= total &&
            !step_has_any(box->indices + start, lowest, (BlockIndex)(highest - lowest)))
            continue;
        for (size_t i = start; i < MIN(start + STEP, total); i++) {
            const BlockIndex index = box->indices[i];
            if (index > highest || !fits[index] ||
                !selection_has_block(selection, box_position(box, i)))
                continue;
            count++;
            if (!search->only_counts)
                put_hit(search, visited, box_position(box, i), &box->palette[index]);
        }
    }
    search->count += count;
    return true;
}

static bool search_volume(const VisitedVolume *visited, void *search, Error *error)
{
    const Volume *volume = visited->volume;

    for (Box *box = volume->boxes; box < volume->boxes + volume->count; box++)
        if (!box->is_variant && box_coverage(box, &visited->scope->selection) != COVERS_NONE &&
            !search_box(search, visited, box, error))
            return visited_pass_over(visited, error);
    return true;
}

static bool run_find_block(Call *call)
{
    BlockSearch search = {.only_counts = call_has(call, "count"),
                          .has_locations = call->session->output.has_locations};
    BlockScope scope;
    Bytes text;

    if (!call_text(call, call->arguments[0], &text) ||
        !block_pattern_parse(&call->scratch, text, &search.pattern, call->error))
        return false;
    const bool ok = block_scope_find(call, NULL, &scope) &&
                    block_scope_visit(&scope, &(VolumeVisitor){search_volume, &search});
    if (ok && search.only_counts && scope.kind != SCOPE_NOTHING)
        buffer_printf(call->out, "%" PRIu64 "\n", (uint64_t)search.count);
    if (ok && search.count == 0)
        block_warn_of_pattern(&scope, &search.pattern);
    block_scope_free(&scope);
    if (ok)
        call_note_matches(call, search.count);
    return ok;
}

static const Option blocks_options[] = {
    {"states", .help = "count each state of a block apart"}, SELECTION_OPTIONS, {0}};
static const Option find_options[] = {
    {"count", .help = "print only how many"}, SELECTION_OPTIONS, {0}};

const Command block_count_commands[] = {
    {"blocks", "", "list the materials of a world, region or schematic", USES_SESSION, run_blocks,
     blocks_options, .reach = REACH_WORLD_OR_FILE},
    {"find-block", "STATE", "list where such blocks are", USES_SESSION, run_find_block,
     find_options, "STATE is such as diamond_ore, *_ore or oak_stairs[facing=north].",
     .reach = REACH_WORLD_OR_FILE},
    {0},
};

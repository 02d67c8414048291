#include "command/world/top.h"

#include "format/bedrock/database_rules.h"
#include "format/nbt/nbt.h"
#include "format/region/region.h"
#include "game/weight.h"
#include "session/call.h"
#include "session/scan.h"

#include <inttypes.h>

enum { USUAL_LIMIT = 10, LARGEST_LIMIT = 1 << 24 };
_Static_assert((int)MEASURE_COUNT <= (int)RANKING_LISTS, "each measure has a list");

/* The lines of all files are printed together, so each names its own. */
static void put_line(Call *call, Buffer *out, const Place *chunk, ChunkPosition at, uint64_t weight,
                     Measure measure)
{
    static const char *const units[MEASURE_COUNT] = {"bytes", "entities", "block entities",
                                                     "ticks inhabited"};
    const Session *session = call->session;

    if (session_is_part(session)) {
        text_put_safe(out, bytes_of(session->file->path.text), TEXT_UTF8);
        buffer_puts(out, ": ");
    }
    if (session->output.has_locations)
        result_put_place(out, chunk, (Location){.file = session->file->path.text});
    if (chunk->depth > 1)
        buffer_printf(out, "%.*s.", BYTES_ARGS(tag_name(chunk->parent->tag)));
    buffer_printf(out, "%d,%d  %" PRIu64 " %s  at x %" PRId64 " z %" PRId64 "\n", at.x, at.z,
                  weight, units[measure], (int64_t)at.x * 16, (int64_t)at.z * 16);
}

typedef struct {
    uint64_t *weights;
    Measure measure;
} Scales;

/* A Bedrock chunk is stored as many records, so its size is that of the NBT that it is shown as. */
static bool weigh_chunk(const ScannedPart *chunk, void *context, Error *error)
{
    const Scales *scales = context;
    const Tag *tag = chunk->place->tag;

    (void)error;
    if (chunk->damage)
        return scan_pass_over(chunk);
    scales->weights[chunk->task->index] = scales->measure != BY_SIZE
                                              ? weight_of_chunk(tag, scales->measure)
                                          : chunk->size > 0 ? chunk->size
                                                            : nbt_entry_size(tag) - tag->name_size;
    return true;
}

static bool rank_chunks(Call *call, const Place *holder, Measure measure, size_t limit,
                        Rankings *rankings)
{
    uint64_t *weights = scan_room_for_parts_of(call, holder, sizeof *weights);
    Ranked *ranked = scan_room_for_parts_of(call, holder, sizeof *ranked);
    Buffer line = {0};
    size_t count = 0;
    bool ok =
        weights && ranked && scan_parts_of(call, holder, weigh_chunk, &(Scales){weights, measure});

    for (uint32_t i = 0; ok && i < holder->tag->count; i++) {
        const Place chunk = place_item(holder, i);
        ChunkPosition at = {0, 0};
        if (weights[i] == 0)
            continue;
        chunk_position_parse(tag_name(chunk.tag), &at);
        buffer_clear(&line);
        put_line(call, &line, &chunk, at, weights[i], measure);
        const Bytes kept = {arena_copy(&call->scratch, buffer_bytes(&line)), line.size};
        ranked[count++] = (Ranked){weights[i], call->session->file->path.text,
                                   (int64_t)at.z * ((int64_t)1 << 32) + at.x, kept};
        ok = (kept.data && !line.failed) || FAIL_MEMORY(call->error);
    }
    buffer_free(&line);
    return ok && rankings_add(rankings, measure, limit, ranked, count, call->error);
}

static bool rank_document(Call *call, Measure measure, size_t limit, Rankings *rankings)
{
    if (document_is_region(call->document))
        return rank_chunks(call, &call->document->top, measure, limit, rankings);
    for (Group group = GROUP_OVERWORLD; group <= GROUP_END; group++) {
        const Place dimension = database_group(call->document, group);
        if (!document_unseal(call->document, dimension.tag, call->error) ||
            !rank_chunks(call, &dimension, measure, limit, rankings))
            return false;
    }
    return true;
}

bool top_run(Call *call)
{
    int measure = BY_SIZE;
    int64_t limit = USUAL_LIMIT;

    if (call_has(call, "by") &&
        !call_choice(call, call_option(call, "by"), measure_names, &measure))
        return false;
    if (call->count > 0 && !call_integer(call, call->arguments[0], 1, LARGEST_LIMIT, &limit))
        return false;
    if (!document_is_region(call->document) && !document_is_database(call->document))
        return session_is_part(call->session) ||
               FAIL(call->error, "top is for regions, and folders that have some");

    Rankings own = RANKINGS_INITIALIZER;
    const bool ok = rank_document(call, (Measure)measure, (size_t)limit,
                                  call->session->rankings ? call->session->rankings : &own);
    rankings_print(&own, call->out);
    rankings_free(&own);
    return ok;
}

/* A region: up to 1,024 chunks, each stored on its own. */
#include "kind/kind.h"

#include "format/region/region.h"
#include "kind/world_check.h"
#include "session/scan.h"
#include "session/world_of.h"
#include "world/atlas.h"
#include "world/chunk_fit.h"

#include <inttypes.h>
#include <stdio.h>

/* A damaged chunk counts none. */
static bool count_tags(const ScannedPart *chunk, void *counts, Error *error)
{
    (void)error;
    ((uint64_t *)counts)[chunk->task->index] =
        chunk->damage ? 0 : tag_survey(chunk->place->tag).tags;
    return true;
}

static bool describe(Call *call)
{
    const uint32_t chunks = call->document->root.count;
    uint64_t *counts = scan_room_for_each_part(call, sizeof *counts);
    uint64_t tags = 0;
    uint32_t damaged = 0;
    uint32_t unsupported = 0;

    if (!counts || !scan_parts(call, count_tags, counts))
        return false;
    for (uint32_t i = 0; i < chunks; i++) {
        tags += counts[i];
        const Chunk *stored =
            region_stored_chunk(region_of(call->document), tag_item(&call->document->root, i));
        const bool is_unsupported = counts[i] == 0 && stored && part_is_unsupported(stored->damage);
        unsupported += is_unsupported;
        damaged += counts[i] == 0 && !is_unsupported;
    }
    buffer_printf(call->out, "chunks: %u\ndamaged: %u\ntags: %" PRIu64 "\n", chunks, damaged, tags);
    if (unsupported > 0)
        buffer_printf(call->out, "unsupported: %u\n", unsupported);
    return true;
}

typedef struct {
    Checker *checkers;
    bool needs_land;
    SlotSet land;
} RegionCheck;

static bool check_chunk(const ScannedPart *chunk, void *context, Error *error)
{
    const RegionCheck *shared = context;
    Checker *checker = &shared->checkers[chunk->task->worker];
    const Region *region = region_of(checker->document);
    const Place *place = chunk->place;
    unsigned slot = 0;
    const int overlap =
        region_origin_slot(place->tag, &slot) ? region_find_overlap(region, slot) : -1;
    ChunkPosition named;
    ChunkPosition stated;

    checker->out = chunk->task->out;
    if (overlap >= 0)
        checker_report(checker, place, "its sectors overlap those of chunk %d,%d",
                       region_slot_position(region, (unsigned)overlap).x,
                       region_slot_position(region, (unsigned)overlap).z);
    if (chunk->damage) {
        checker_report(checker, place, "%s: %s%s", part_trouble(chunk->damage), chunk->damage,
                       checker->world && !part_is_unsupported(chunk->damage)
                           ? "; restore-chunks or delete-chunks mends that"
                           : "");
        return true;
    }
    if (chunk->warning)
        checker_report(checker, place, "%s", chunk->warning);
    if (chunk_position_parse(tag_name(place->tag), &named) &&
        chunk_stated_position(place->tag, &stated) && (named.x != stated.x || named.z != stated.z))
        checker_report(checker, place, "in the wrong slot: it says that it is chunk %d,%d",
                       stated.x, stated.z);
    if (shared->needs_land)
        world_check_has_land(checker, place, &shared->land);
    return checker_check_root(checker, place, error);
}

static bool check(Call *call, Checker *checker)
{
    const unsigned jobs = call->session->settings.jobs;
    Checker *checkers = arena_alloc_array(&call->scratch, jobs, sizeof *checkers);
    if (!checkers)
        return FAIL_MEMORY(call->error);
    /* The game itself leaves files so, which is why it is no finding. */
    if (file_known_bytes(call->session->file).size % SECTOR_SIZE != 0)
        call_say(call, "its last sector is not padded to 4 KiB, which some programs cannot read; "
                       "saving a change pads it");
    for (unsigned i = 0; i < jobs; i++)
        checkers[i] = *checker;
    RegionCheck shared = {.checkers = checkers};
    shared.needs_land =
        checker->world && world_check_find_land(checker->world, call->session->file, &shared.land);
    const bool ok = scan_parts(call, check_chunk, &shared);
    for (unsigned i = 0; i < jobs; i++)
        checker->has_found |= checkers[i].has_found;
    return ok;
}

/* Chunks go by slot: a region under another name may not know where it lies. */
static bool name_as_in(const Document *document, Document *source, Error *error)
{
    for (uint32_t i = 0; i < source->root.count; i++) {
        Tag *chunk = tag_item(&source->root, i);
        const ChunkName name =
            chunk_name(region_slot_position(region_of(document), chunk->origin - 1U));
        if (!tag_copy_name(&source->arena, chunk, bytes_of(name.text), error))
            return false;
    }
    return true;
}

static bool copy_chunk(Edit *edit, Document *source, Tag *chunk, bool *is_whole, Error *error)
{
    Document *document = edit->document;
    Tag *own = tag_child(&document->root, tag_name(chunk));
    Tag copy;

    if (own && tag_identical(own, chunk))
        return true;
    if (!document_unseal(source, chunk, error)) {
        document_notice(document, "left out damaged chunk %.*s: %s", BYTES_ARGS(tag_name(chunk)),
                        error->message);
        *is_whole = false;
        return error->kind == ERROR_INVALID;
    }
    if (!tag_copy(&document->arena, chunk, source->text, document->text, &copy, error))
        return false;
    if (!own)
        return edit_insert(edit, &document->top, document->root.count, copy, error);
    const Place place = place_of_child(&document->top, own);
    return (document_unseal(document, own, error) || error->kind == ERROR_INVALID) &&
           edit_assign(edit, &place, copy, error);
}

static bool copy_from(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    const Document *document = edit->document;
    uint32_t gone[REGION_SLOTS];
    size_t count = 0;

    *is_whole = true;
    if (!name_as_in(document, source, error))
        return false;
    for (uint32_t i = 0; i < document->root.count; i++)
        if (!tag_child(&source->root, tag_name(tag_item(&document->root, i))))
            gone[count++] = i;
    if (!edit_remove(edit, &document->top, gone, count, error))
        return false;
    for (uint32_t i = 0; i < source->root.count; i++)
        if (!copy_chunk(edit, source, tag_item(&source->root, i), is_whole, error))
            return false;
    return true;
}

static void put_form(Buffer *out, const OpenFile *file, const char *dot)
{
    const uint32_t count = file->document->root.count;
    buffer_printf(out, "region %s %u chunk%s", dot, count, plural(count));
}

static bool name_part(const Tag *chunk, PartName *name)
{
    ChunkPosition position;
    if (!chunk_stated_position(chunk, &position))
        return false;
    snprintf(name->text, sizeof name->text, "%s", chunk_name(position).text);
    return true;
}

/* Whether that folder of the file's dimension has any of those chunks, when the file holds land. */
static bool is_kept_in(const Call *call, const World *world, ChunkKind kind, const Place *chunks,
                       size_t count)
{
    const char *own = call->session->file->path.text;
    FilePath folders[CHUNK_KIND_COUNT];
    FilePath path;
    SlotSet kept;
    Error ignored;

    if (!world_chunk_folders(world, &world->dimension, folders, &ignored) ||
        folders[kind].text[0] == '\0' || !file_path_folder(&path, own, &ignored) ||
        !io_is_same_file(path.text, folders[CHUNK_OF_LAND].text) ||
        !file_path_format(&path, &ignored, "%s/%s", folders[kind].text, file_path_name(own)))
        return false;
    /* In a run over many files, another thread may be editing that one. */
    World on_disk = *world;
    on_disk.open_files = session_is_part(call->session) ? NULL : world->open_files;
    if (!region_read_slots(&on_disk, path.text, &kept, &ignored))
        return false;
    for (size_t i = 0; i < count; i++) {
        unsigned slot = 0;
        if (region_slot_of_name(region_of(call->document), tag_name(chunks[i].tag), &slot) &&
            slots_have(&kept, slot))
            return true;
    }
    return false;
}

static void report_removal(Call *call, const Place *chunks, size_t count)
{
    World world;
    const bool has_world = session_find_world(call->session, &world, &(Error){0});
    const bool has_entities =
        has_world && is_kept_in(call, &world, CHUNK_OF_ENTITIES, chunks, count);
    const bool has_poi = has_world && is_kept_in(call, &world, CHUNK_OF_POI, chunks, count);

    if (count > 1)
        buffer_printf(&call->report, "removed %zu chunks", count);
    else if (has_entities || has_poi || call->session->frontend)
        buffer_printf(&call->report, "removed chunk %.*s", BYTES_ARGS(tag_name(chunks->tag)));
    if (has_entities || has_poi)
        buffer_printf(
            &call->report,
            ", but %s what was there, to appear in the new land; delete-chunks removes it all",
            !has_poi       ? "entities/ keeps"
            : has_entities ? "entities/ and poi/ keep"
                           : "poi/ keeps");
}

const DocumentKind region_kind = {&region_rules,
                                  describe,
                                  check,
                                  copy_from,
                                  put_form,
                                  .name_part = name_part,
                                  .check_part = chunk_check_fit,
                                  .report_removal = report_removal};

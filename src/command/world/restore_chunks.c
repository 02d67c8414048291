#include "command/world/restore_chunks.h"

#include "command/world/selecting.h"
#include "game/version.h"
#include "session/group_edit.h"
#include "session/progress.h"
#include "session/signals.h"

#include <inttypes.h>
#include <stdio.h>

/* What reading all that is selected of one region of the backup found. */
typedef struct {
    int32_t newest_version;
    SlotSet damaged;
    ChunkKind damaged_kind;
    unsigned damaged_slot;
} Inspection;

typedef struct {
    Call *call;
    GroupEdit group;
    World world;
    World backup;
    Atlas atlas;
    Atlas source;    /* the backup's, with the same regions and the same selection */
    SlotSet changed; /* in the region at hand */
    uint64_t restored;
    uint64_t deleted;
} Restoration;

static bool inspect_region(const Atlas *source, const Task *task, Workspace *workspace,
                           void *inspections, Error *error)
{
    const AtlasRegion *region = atlas_at(source, task->index);
    Inspection *inspection = &((Inspection *)inspections)[task->index];
    bool ok = true;

    for (ChunkKind kind = 0; ok && kind < CHUNK_KIND_COUNT; kind++) {
        OpenRegion open;
        ok = atlas_open(source, region, kind, &open, error);
        for (unsigned slot = 0; ok && slot < REGION_SLOTS; slot++) {
            Tag chunk;
            if (!open.chunks[slot] || !slots_have(&region->selected, slot))
                continue;
            if (document_peek(open.loan.file->document, open.chunks[slot], workspace, &chunk,
                              error)) {
                inspection->newest_version = MAX(inspection->newest_version, version_of(&chunk));
                continue;
            }
            ok = error->kind != ERROR_MEMORY;
            inspection->damaged_kind = kind;
            inspection->damaged_slot = slot;
            slots_add(&inspection->damaged, slot);
        }
        loan_end(&open.loan);
    }
    return ok;
}

/* The game upgrades an older chunk, but cannot read a newer one. */
static bool accept_version(Restoration *restoration, int32_t newest)
{
    const int32_t own = world_version(&restoration->world);
    Buffer problem = {0};

    newest = MAX(newest, world_version(&restoration->backup));
    if (newest <= own || restoration->world.kind != WORLD_JAVA)
        return true;
    buffer_puts(&problem, "the backup is from ");
    version_put_name(&problem, newest);
    buffer_puts(&problem, ", a newer version than this world's");
    buffer_puts(&problem, own > 0 ? " " : "");
    version_put_name(&problem, own);
    const bool ok = call_confirm(restoration->call, buffer_string(&problem), "Restore anyway?");
    buffer_free(&problem);
    return ok;
}

/* A place is restored in all three folders or in none. */
static bool pass_over_damage(Restoration *restoration, const Inspection *inspections)
{
    Call *call = restoration->call;
    char problem[512] = "";
    uint64_t count = 0;

    for (size_t i = 0; i < atlas_count(&restoration->atlas); i++) {
        AtlasRegion *region = atlas_at(&restoration->atlas, i);
        const Inspection *found = &inspections[i];
        FilePath path;
        count += slots_count(found->damaged);
        region->selected = slots_without(region->selected, &found->damaged);
        if (slots_count(found->damaged) > 0 && atlas_path(&restoration->source, found->damaged_kind,
                                                          region->corner, &path, call->error))
            snprintf(problem, sizeof problem, "%.400s: chunk %s is damaged%s", path.text,
                     chunk_name(slot_position(region->corner, found->damaged_slot)).text,
                     count > 1 ? ", and so are others" : "");
    }
    if (count == 0)
        return true;
    if (!call_confirm(call, problem, "Restore the rest?"))
        return false;
    session_say(call->session, NULL, "left %" PRIu64 " chunk%s alone: %s", count, plural(count),
                problem);
    return true;
}

static bool inspect_backup(Restoration *restoration)
{
    Call *call = restoration->call;
    const size_t count = atlas_count(&restoration->atlas);
    Inspection *inspections = arena_alloc_array(&call->scratch, count, sizeof *inspections);
    int32_t newest = 0;

    if (!inspections)
        return FAIL_MEMORY(call->error);
    for (size_t i = 0; i < count; i++) {
        inspections[i] = (Inspection){0};
        atlas_at(&restoration->source, i)->selected = atlas_at(&restoration->atlas, i)->selected;
    }
    if (!selecting_visit(call, &restoration->source, inspect_region, inspections))
        return false;
    for (size_t i = 0; i < count; i++)
        newest = MAX(newest, inspections[i].newest_version);
    return accept_version(restoration, newest) && pass_over_damage(restoration, inspections);
}

static bool is_same_chunk(const Document *document, const Tag *own, const Chunk *wanted)
{
    const Chunk *stored = region_stored_chunk(region_of(document), own);
    return stored && (own->type == TAG_SEALED || own->stamp == 0) && !stored->damage &&
           stored->method == wanted->method && stored->used_sectors <= stored->sector_count &&
           bytes_equal(stored->payload, wanted->payload);
}

/* The chunks of one file that are to come from the backup. */
typedef struct {
    Chunk chunks[REGION_SLOTS];
    unsigned slots[REGION_SLOTS];
    size_t count;
} Arrivals;

static bool put_arrivals(Restoration *restoration, Edit *edit, Arrivals *arrivals)
{
    Error *error = restoration->call->error;
    Document *document = edit->document;
    Tag tags[REGION_SLOTS];

    if (!group_edit_adopt(&restoration->group, document, arrivals->chunks, arrivals->count, tags,
                          error))
        return false;
    for (size_t i = 0; i < arrivals->count; i++) {
        const ChunkName name =
            chunk_name(region_slot_position(region_of(document), arrivals->slots[i]));
        if (!tag_copy_name(&document->arena, &tags[i], bytes_of(name.text), error) ||
            !edit_insert(edit, &document->top, document->root.count, tags[i], error))
            return false;
    }
    return true;
}

static bool replace_chunks(Restoration *restoration, Edit *edit, const SlotSet *selected,
                           const OpenRegion *backup)
{
    const Document *document = edit->document;
    const Region *source = backup->loan.file ? region_of(backup->loan.file->document) : NULL;
    SlotSet wanted = *selected;
    uint32_t gone[REGION_SLOTS];
    size_t gone_count = 0;
    Arrivals arrivals = {0};

    for (uint32_t i = 0; i < document->root.count; i++) {
        const Tag *own = tag_item(&document->root, i);
        unsigned slot = 0;
        if (!region_slot_of_name(region_of(document), tag_name(own), &slot) ||
            !slots_have(selected, slot))
            continue;
        if (source && backup->chunks[slot] && is_same_chunk(document, own, &source->chunks[slot])) {
            slots_remove(&wanted, slot);
        } else {
            gone[gone_count++] = i;
            slots_add(&restoration->changed, slot);
        }
    }
    for (unsigned slot = 0; source && slot < REGION_SLOTS; slot++) {
        if (!backup->chunks[slot] || !slots_have(&wanted, slot))
            continue;
        arrivals.chunks[arrivals.count] = source->chunks[slot];
        arrivals.slots[arrivals.count++] = slot;
        slots_add(&restoration->changed, slot);
    }
    return edit_remove(edit, &document->top, gone, gone_count, restoration->call->error) &&
           (arrivals.count == 0 || put_arrivals(restoration, edit, &arrivals));
}

static bool restore_file(Restoration *restoration, size_t index, ChunkKind kind)
{
    Error *error = restoration->call->error;
    const AtlasRegion *region = atlas_at(&restoration->atlas, index);
    const AtlasRegion *theirs = atlas_at(&restoration->source, index);
    const SlotSet involved = slots_in_either(region->present[kind], &theirs->present[kind]);
    const ReadOptions options = {.choice = atlas_region_choice,
                                 .size_limit = restoration->world.size_limit};
    OpenRegion backup;
    OpenFile *file = NULL;
    Edit *edit = NULL;
    FilePath path;

    if (slots_count(slots_in_both(involved, &region->selected)) == 0 ||
        restoration->atlas.folders[kind].text[0] == '\0')
        return true;
    const bool ok =
        atlas_open(&restoration->source, theirs, kind, &backup, error) &&
        (!backup.loan.file || atlas_check_unchanged(theirs, kind, backup.loan.file, error)) &&
        atlas_path(&restoration->atlas, kind, region->corner, &path, error) &&
        group_edit_add(&restoration->group, path.text, &options, &file, &edit) &&
        atlas_check_unchanged(region, kind, file, error) &&
        replace_chunks(restoration, edit, &region->selected, &backup);
    loan_end(&backup.loan);
    if (ok)
        file_rest(file);
    return ok;
}

static bool restore_selected(Restoration *restoration)
{
    Call *call = restoration->call;
    const size_t count = atlas_count(&restoration->atlas);
    Progress progress = progress_start(call->session, count);
    bool ok = true;

    for (size_t i = 0; ok && i < count; i++) {
        const SlotSet *land = &atlas_at(&restoration->source, i)->present[CHUNK_OF_LAND];
        restoration->changed = (SlotSet){{0}};
        ok = signals_allow_work(call->error);
        for (ChunkKind kind = 0; ok && kind < CHUNK_KIND_COUNT; kind++)
            ok = restore_file(restoration, i, kind);
        restoration->restored += slots_count(slots_in_both(restoration->changed, land));
        restoration->deleted += slots_count(slots_without(restoration->changed, land));
        progress_show(&progress, i);
    }
    progress_show(&progress, count);
    return group_edit_end(&restoration->group, ok);
}

/* A wrong path must not pass for a backup in which those chunks were never generated. */
static bool open_backup(Restoration *restoration, const Selection *selection)
{
    Call *call = restoration->call;
    World *backup = &restoration->backup;
    Atlas *source = &restoration->source;
    const char *path = NULL;

    if (!call_file_name(call, call->arguments[0], &path))
        return false;
    if (!io_is_folder(path))
        return FAIL(call->error, "%s: %s", path,
                    io_exists(path) ? "name the folder of a world, unpacked" : "no such folder");
    if (!world_find(path, backup, call->error))
        return FAIL_WITHIN(call->error, "%s", path);
    backup->size_limit = restoration->world.size_limit;
    if (backup->kind == WORLD_BEDROCK)
        return FAIL(call->error, "%s is a Bedrock world", path);
    if (backup->kind == WORLD_LOOSE_REGIONS && restoration->world.kind != WORLD_LOOSE_REGIONS)
        return FAIL(call->error,
                    "%s has only region files; name a world, or a folder with region/ in it", path);
    if (!dimension_equal(&backup->dimension, &selection->dimension) &&
        !dimension_equal(&backup->dimension, &(Dimension){OVERWORLD_ID}))
        return FAIL(call->error,
                    "%s holds the %s, and the selection is in the %s; give --dimension", path,
                    dimension_name(&backup->dimension), dimension_name(&selection->dimension));
    if (!atlas_read(source, backup, &selection->dimension, call->error))
        return false;
    if (io_is_same_file(source->folders[CHUNK_OF_LAND].text,
                        restoration->atlas.folders[CHUNK_OF_LAND].text))
        return FAIL(call->error, "%s is this world itself, or lies in it and is no world", path);
    if (atlas_count(source) == 0)
        return FAIL(call->error, "%s has no chunks of the %s; delete-chunks deletes them here too",
                    path, dimension_name(&selection->dimension));
    return strcmp(source->extension, restoration->atlas.extension) == 0 ||
           FAIL(call->error, "%s has .%s regions, and this world .%s", path, source->extension,
                restoration->atlas.extension);
}

static bool select_in_both(Restoration *restoration, const Selection *selection)
{
    Call *call = restoration->call;

    if (!atlas_extend(&restoration->atlas, &restoration->source, call->error) ||
        !atlas_extend(&restoration->source, &restoration->atlas, call->error))
        return false;
    for (size_t i = 0; i < atlas_count(&restoration->atlas); i++) {
        const SlotSet theirs = atlas_occupied(atlas_at(&restoration->source, i));
        AtlasRegion *region = atlas_at(&restoration->atlas, i);
        region->selected = slots_in_either(atlas_occupied(region), &theirs);
    }
    return selecting_apply(call, selection, &restoration->atlas);
}

/* A copy of region/ alone is a common kind of backup, and says nothing of what lived there. */
static void mention_lost_entities(const Restoration *restoration)
{
    const char *folder = restoration->source.folders[CHUNK_OF_ENTITIES].text;
    uint64_t count = 0;

    for (size_t i = 0; i < atlas_count(&restoration->atlas); i++) {
        const AtlasRegion *region = atlas_at(&restoration->atlas, i);
        count += slots_count(slots_in_both(region->selected, &region->present[CHUNK_OF_ENTITIES]));
    }
    if (count > 0 && !io_is_folder(folder))
        session_say(restoration->call->session, NULL,
                    "there is no %s, so the entities that %" PRIu64
                    " chunk%s had there are deleted",
                    folder, count, plural(count));
}

static void say_restored(const Restoration *restoration, const Dimension *dimension)
{
    RestoreTally tally = {restoration->restored, restoration->deleted, 0};

    for (size_t i = 0; i < atlas_count(&restoration->atlas); i++)
        tally.same += slots_count(atlas_at(&restoration->atlas, i)->selected);
    tally.same -= tally.restored + tally.deleted;
    selecting_say_restored(restoration->call, dimension, tally);
    mention_lost_entities(restoration);
}

bool restore_chunks_run(Call *call, const World *world, const Selection *selection)
{
    Restoration restoration = {call, {.call = call}, .world = *world};
    const bool ok =
        atlas_read(&restoration.atlas, &restoration.world, &selection->dimension, call->error) &&
        open_backup(&restoration, selection) && select_in_both(&restoration, selection) &&
        inspect_backup(&restoration) && restore_selected(&restoration);

    if (ok)
        say_restored(&restoration, &selection->dimension);
    atlas_free(&restoration.atlas);
    atlas_free(&restoration.source);
    return ok;
}

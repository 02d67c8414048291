#include "command/world/bedrock_chunks.h"

#include "base/number.h"
#include "format/bedrock/chunk_copy.h"
#include "format/nbt/nbt.h"
#include "session/group_edit.h"
#include "session/signals.h"
#include "world/bedrock.h"

#include <inttypes.h>

/* One dimension of a database, and what is selected there. */
typedef struct {
    OpenFile *file;
    Place chunks;
    Atlas atlas;
    Workspace workspace;
} Land;

static bool read_land(Call *call, const Selection *selection, Land *land)
{
    return bedrock_find_chunks(land->file->document, &selection->dimension, &land->chunks,
                               call->error) &&
           atlas_of_chunks(land->chunks.tag, &land->atlas, call->error);
}

/* `other` has more chunks that can be selected, and may be NULL. */
static bool select_land(Call *call, const World *world, const Selection *selection,
                        const Atlas *other, Land *land)
{
    if (!selecting_get_database(call, world, &land->file) || !read_land(call, selection, land) ||
        (other && !atlas_extend(&land->atlas, other, call->error)))
        return false;
    session_say_notices(call->session, land->file->path.text, land->file->document);
    for (size_t i = 0; i < atlas_count(&land->atlas); i++) {
        AtlasRegion *region = atlas_at(&land->atlas, i);
        const AtlasRegion *theirs = other ? atlas_find(other, region->corner) : NULL;
        region->selected = slots_in_either(atlas_occupied(region),
                                           &(theirs ? theirs : region)->present[CHUNK_OF_LAND]);
    }
    return selecting_apply(call, selection, &land->atlas);
}

static void land_free(Land *land)
{
    atlas_free(&land->atlas);
    workspace_free(&land->workspace);
}

static bool peek(Land *land, const Tag *sealed, Tag *chunk, Error *error)
{
    return document_peek(land->file->document, sealed, &land->workspace, chunk, error);
}

/* A save must know every key that it replaces, and cannot take a damaged table away. */
static bool peek_for_replacing(Land *land, const Tag *sealed, Tag *chunk, Error *error)
{
    const bool is_read = peek(land, sealed, chunk, error);

    if (is_read && !land->workspace.warning)
        return true;
    if (is_read)
        error_set(error, ERROR_INVALID, "%s", land->workspace.warning);
    if (error->kind == ERROR_INVALID)
        error_append(error, "; damage in a database cannot be mended by area, so bring all of db/ "
                            "back from a backup");
    return FAIL_WITHIN(error, "chunk %.*s", BYTES_ARGS(tag_name(sealed)));
}

static bool put_line(Call *call, Land *land, const Place *place)
{
    Buffer *out = call->out;
    Tag chunk;

    buffer_put_bytes(out, tag_name(place->tag));
    if (call->session->output.has_locations)
        result_put_place(out, place, (Location){.file = land->file->path.text});
    if (!peek(land, place->tag, &chunk, call->error)) {
        buffer_puts(out, "  damaged: ");
        text_put_safe(out, bytes_of(call->error->message), TEXT_UTF8);
        buffer_put(out, '\n');
        return call->error->kind == ERROR_INVALID;
    }
    const Tag *state = tag_lookup(&chunk, "finalized_state");
    const Tag *entities = tag_lookup(&chunk, "entities");
    const int stage = state && state->type == TAG_BYTE_ARRAY ? bytes_at(tag_bytes(state), 0) : -1;
    buffer_printf(out, "  %s  ? ticks inhabited  %" PRIu64 " bytes  %u entities\n",
                  stage < 0                  ? "-"
                  : stage == FULLY_GENERATED ? "full"
                                             : "partial",
                  nbt_payload_size(&chunk), entities ? entities->count : 0);
    return signals_allow_work(call->error);
}

bool bedrock_chunks_list(Call *call, const World *world, const Selection *selection)
{
    Land land = {0};
    uint32_t count = 0;
    bool ok = select_land(call, world, selection, NULL, &land);

    for (uint32_t i = 0; ok && i < land.chunks.tag->count; i++) {
        const Place chunk = place_item(&land.chunks, i);
        if (!bedrock_is_selected(&land.atlas, chunk.tag))
            continue;
        count++;
        ok = call_has(call, "count") || put_line(call, &land, &chunk);
    }
    if (ok && call_has(call, "count"))
        buffer_printf(call->out, "%u\n", count);
    if (ok)
        call_note_matches(call, count);
    land_free(&land);
    return ok;
}

/* The edit is one of a group, so that a plain save and undo reach it from any file of the world. */
bool bedrock_chunks_delete(Call *call, const World *world, const Selection *selection)
{
    GroupEdit group = {.call = call};
    Land land = {0};
    Buffer gone = {0};
    Edit *edit = NULL;
    uint64_t size = 0;
    bool ok = select_land(call, world, selection, NULL, &land) &&
              group_edit_add_open(&group, land.file, &edit);

    for (uint32_t i = 0; ok && i < land.chunks.tag->count; i++) {
        Tag chunk;
        if (!bedrock_is_selected(&land.atlas, tag_item(land.chunks.tag, i)))
            continue;
        BUFFER_PUSH(&gone, i);
        ok = signals_allow_work(call->error) &&
             peek_for_replacing(&land, tag_item(land.chunks.tag, i), &chunk, call->error);
        size += ok ? nbt_payload_size(&chunk) : 0;
    }
    const size_t count = BUFFER_COUNT(&gone, uint32_t);
    ok = group_edit_end(&group, ok && buffer_ok(&gone, call->error) &&
                                    edit_remove(edit, &land.chunks, BUFFER_ITEMS(&gone, uint32_t),
                                                count, call->error));
    if (ok) {
        call_note_matches(call, count);
        session_say(
            call->session, NULL,
            "deleted %zu chunk%s of the %s: %s uncompressed; the game gives the space back in time",
            count, plural(count), dimension_name(&selection->dimension),
            number_size_text(size).text);
    }
    buffer_free(&gone);
    land_free(&land);
    return ok;
}

typedef struct {
    Call *call;
    Land land;
    Land backup;
    Buffer gone;     /* of uint32_t */
    Buffer arrivals; /* of Tag, in the world's arena */
    ChunkSource source;
    size_t recalled; /* entities */
    size_t same;
    size_t deleted;
} Restoration;

static bool open_backup(Restoration *restoration, const World *world, const Selection *selection)
{
    Call *call = restoration->call;
    const char *path = NULL;
    World backup;
    Loan loan;

    if (!call_file_name(call, call->arguments[0], &path))
        return false;
    if (!io_exists(path) || !world_find(path, &backup, call->error) || backup.kind != WORLD_BEDROCK)
        return FAIL(call->error, "%s is no Bedrock world", path);
    if (io_is_same_file(backup.root.text, world->root.text))
        return FAIL(call->error, "%s is this world itself, or lies in it and is no world", path);
    backup.size_limit = world->size_limit;
    if ((bedrock_compare_versions(&backup, world) > 0 &&
         !call_confirm(call, "the backup is from a newer version than this world's",
                       "Restore anyway?")) ||
        !world_borrow_database(&backup, &loan, call->error))
        return false;
    restoration->backup.file = loan.file;
    restoration->source =
        bedrock_is_same_world(world, &backup) ? FROM_SAME_WORLD : FROM_OTHER_WORLD;
    const Buffer *notices = &loan.file->document->notices;
    if (!read_land(call, selection, &restoration->backup))
        return FAIL_WITHIN(call->error, "%s", path);
    if (notices->size >
        0) /* such as of damage, which would pass for chunks that it does not have */
        return FAIL(call->error, "%s cannot be relied on: %.*s", path,
                    BYTES_ARGS(bytes_trim(buffer_bytes(notices))));
    return restoration->backup.chunks.tag->count > 0 ||
           FAIL(call->error, "%s has no chunks of the %s; delete-chunks deletes them here too",
                path, dimension_name(&selection->dimension));
}

static bool is_same_as_own(Land *land, const Tag *wanted)
{
    const Tag *own = tag_child(land->chunks.tag, tag_name(wanted));
    Tag chunk;
    return own && peek(land, own, &chunk, &(Error){0}) && tag_identical(&chunk, wanted);
}

/* What is the same in both leaves the selection. */
static bool gather_arrivals(Restoration *restoration)
{
    Land *land = &restoration->land;
    Land *backup = &restoration->backup;
    Document *document = land->file->document;
    Error *error = restoration->call->error;

    for (uint32_t i = 0; i < backup->chunks.tag->count; i++) {
        const Tag *sealed = tag_item(backup->chunks.tag, i);
        Tag chunk;
        if (!bedrock_is_selected(&land->atlas, sealed))
            continue;
        if (!signals_allow_work(error))
            return false;
        if (!peek(backup, sealed, &chunk, error))
            return FAIL_WITHIN(error, "%s: chunk %.*s", backup->file->path.text,
                               BYTES_ARGS(tag_name(sealed)));
        if (is_same_as_own(land, &chunk)) {
            bedrock_unselect(&land->atlas, sealed);
            restoration->same++;
            continue;
        }
        Tag copy;
        if (!chunk_copy(document, backup->file->document, restoration->source, &chunk, &copy,
                        error))
            return false;
        BUFFER_PUSH(&restoration->arrivals, copy);
    }
    return buffer_ok(&restoration->arrivals, error);
}

static bool replace_chunks(Restoration *restoration, Edit *edit)
{
    const Place *chunks = &restoration->land.chunks;
    Error *error = restoration->call->error;

    for (uint32_t i = 0; i < chunks->tag->count; i++) {
        const Tag *own = tag_item(chunks->tag, i);
        if (!bedrock_is_selected(&restoration->land.atlas, own))
            continue;
        if (!peek_for_replacing(&restoration->land, own, &(Tag){0}, error))
            return false;
        BUFFER_PUSH(&restoration->gone, i);
        restoration->deleted += !tag_child(restoration->backup.chunks.tag, tag_name(own));
    }
    bool ok = buffer_ok(&restoration->gone, error) &&
              edit_remove(edit, chunks, BUFFER_ITEMS(&restoration->gone, uint32_t),
                          BUFFER_COUNT(&restoration->gone, uint32_t), error) &&
              chunk_copy_recall_entities(edit, BUFFER_ITEMS(&restoration->arrivals, Tag),
                                         BUFFER_COUNT(&restoration->arrivals, Tag),
                                         &restoration->recalled, error);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&restoration->arrivals, Tag); i++)
        ok = edit_insert(edit, chunks, chunks->tag->count,
                         BUFFER_ITEMS(&restoration->arrivals, Tag)[i], error);
    return ok;
}

bool bedrock_chunks_restore(Call *call, const World *world, const Selection *selection)
{
    GroupEdit group = {.call = call};
    Restoration restoration = {.call = call};
    Edit *edit = NULL;
    const bool ok = group_edit_end(
        &group,
        open_backup(&restoration, world, selection) &&
            select_land(call, world, selection, &restoration.backup.atlas, &restoration.land) &&
            group_edit_add_open(&group, restoration.land.file, &edit) &&
            gather_arrivals(&restoration) && replace_chunks(&restoration, edit));

    if (ok)
        selecting_say_restored(call, &selection->dimension,
                               (RestoreTally){BUFFER_COUNT(&restoration.arrivals, Tag),
                                              restoration.deleted, restoration.same});
    if (ok && restoration.recalled > 0)
        session_say(call->session, NULL, "took back %zu %s that had left since",
                    restoration.recalled, restoration.recalled == 1 ? "entity" : "entities");
    land_free(&restoration.land);
    land_free(&restoration.backup);
    file_close(restoration.backup.file);
    buffer_free(&restoration.gone);
    buffer_free(&restoration.arrivals);
    return ok;
}

/* Places in a world: goto, block and top. */
#include "command/world/selecting.h"
#include "command/world/top.h"
#include "format/region/region.h"
#include "game/weight.h"
#include "session/call.h"
#include "session/world_of.h"
#include "store/folder.h"
#include "world/bedrock.h"
#include "world/blocks/volume.h"
#include "world/dimension.h"

#include <stdio.h>

static bool try_region(FilePath *path, const char *folder, const char *below, ChunkPosition chunk)
{
    Error ignored;
    return (file_path_format(path, &ignored, "%s%sr.%d.%d.mca", folder, below, chunk.x >> 5,
                             chunk.z >> 5) &&
            io_exists(path->text)) ||
           (file_path_format(path, &ignored, "%s%sr.%d.%d.mcr", folder, below, chunk.x >> 5,
                             chunk.z >> 5) &&
            io_exists(path->text));
}

static bool try_world(FilePath *path, const char *folder, ChunkPosition chunk)
{
    return try_region(path, folder, "", chunk) || try_region(path, folder, "region/", chunk) ||
           try_region(path, folder, "dimensions/minecraft/overworld/region/", chunk);
}

/* Looks beside the current file, and then in the overworld of the open folders. */
static bool find_region_file(const Session *session, ChunkPosition chunk, FilePath *path)
{
    FilePath folder;
    Error ignored;

    if (session->file && file_path_beside(&folder, session->file->path.text, "", &ignored) &&
        try_world(path, folder.text, chunk))
        return true;
    if (session->file && document_is_region(session->file->document))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(&session->folders, Document *); i++) {
        const Bytes name = tag_name(&BUFFER_ITEMS(&session->folders, Document *)[i]->root);
        if (file_path_format(&folder, &ignored, "%.*s%s", (int)name.size, (const char *)name.data,
                             bytes_end_with(name, "/") ? "" : "/") &&
            try_world(path, folder.text, chunk))
            return true;
    }
    return false;
}

static bool holds_position(const OpenFile *file, Bytes name)
{
    unsigned slot = 0;
    return file && document_is_region(file->document) &&
           region_slot_of_name(region_of(file->document), name, &slot);
}

/* The overworld if the listing has any of it, or if it has several others; else the one it has. */
static Dimension usual_dimension_in(const Tag *listing)
{
    const Dimension overworld = {OVERWORLD_ID};
    Dimension only = overworld;
    Buffer paths = {0};
    bool has_any = false;

    folder_gather(listing, &paths);
    for (size_t i = 0; i < BUFFER_COUNT(&paths, const char *); i++) {
        const char *path = BUFFER_ITEMS(&paths, const char *)[i];
        if (!region_corner_of_name(file_path_name(path), &(ChunkPosition){0}))
            continue;
        const Dimension dimension = dimension_of_file(path);
        only = has_any && !dimension_equal(&dimension, &only) ? overworld : dimension;
        has_any = true;
        if (dimension_equal(&only, &overworld))
            break;
    }
    buffer_free(&paths);
    return only;
}

/* A place is in one dimension, though a folder may hold many. A file that was named is meant. */
static bool is_in_meant_dimension(const Session *session)
{
    const Session *parent = session->parent;
    const char *path = session->file->path.text;
    bool was_named = true;

    for (size_t i = 0; parent && i < BUFFER_COUNT(&parent->folders, Document *); i++) {
        const Tag *listing = &BUFFER_ITEMS(&parent->folders, Document *)[i]->root;
        if (!file_path_is_within(path, folder_name(listing)))
            continue;
        const Dimension own = dimension_of_file(path);
        const Dimension meant = usual_dimension_in(listing);
        if (dimension_equal(&own, &meant))
            return true;
        was_named = false;
    }
    return was_named;
}

static bool report_no_region(Call *call, ChunkPosition chunk)
{
    return FAIL_AS(call->error, ERROR_MISSING, "there is no region r.%d.%d.mca for that place",
                   chunk.x >> 5, chunk.z >> 5);
}

static bool find_in_named_dimension(Call *call, ChunkPosition chunk, FilePath *path)
{
    World world;
    FilePath folders[CHUNK_KIND_COUNT];
    Dimension dimension;

    if (session_is_part(call->session))
        return FAIL(call->error, "--dimension is for a whole world, so give it with -c or -s");
    if (!selecting_find_world(call, &world) || !selecting_read_dimension(call, &dimension) ||
        !selecting_check_dimension(call, &world, &dimension) ||
        !world_chunk_folders(&world, &dimension, folders, call->error) ||
        !file_path_format(path, call->error, "%s/", folders[world.own_kind].text))
        return false;
    const FilePath folder = *path;
    call->session->is_world_wide = true;
    return try_region(path, folder.text, "", chunk) || report_no_region(call, chunk);
}

/*
 * In a run over many files only the region that has the chunk answers; for the rest `*chunk` is
 * NULL.
 */
static bool find_chunk(Call *call, int32_t x, int32_t z, OpenFile **file, Tag **chunk)
{
    Session *session = call->session;
    const ChunkPosition position = {x >> 4, z >> 4};
    const ChunkName name = chunk_name(position);
    FilePath path;

    *file = session->file;
    *chunk = NULL;
    const bool names_dimension = call_has(call, "dimension");
    if (names_dimension || !holds_position(*file, bytes_of(name.text)) ||
        !is_in_meant_dimension(session)) {
        if (session_is_part(session) && !names_dimension)
            return true;
        if (names_dimension
                ? !find_in_named_dimension(call, position, &path)
                : !find_region_file(session, position, &path) && !report_no_region(call, position))
            return false;
        if (!session_get_file(session, path.text, file, call->error))
            return FAIL_WITHIN(call->error, "%s", path.text);
    }
    *chunk = tag_child(&(*file)->document->root, bytes_of(name.text));
    if (!*chunk)
        return session_is_part(session) ||
               FAIL_AS(call->error, ERROR_MISSING, "chunk %s has not been generated", name.text);
    return document_unseal((*file)->document, *chunk, call->error) ||
           FAIL_WITHIN(call->error, "chunk %s", name.text);
}

static bool is_in_bedrock_world(const Session *session)
{
    World world;
    return !session_is_part(session) && session_find_world(session, &world, &(Error){0}) &&
           world.kind == WORLD_BEDROCK;
}

static bool find_bedrock_chunk(Call *call, ChunkPosition position, OpenFile **file,
                               Dimension *dimension, Place places[2])
{
    const Frontend *frontend = call->session->frontend;
    const ChunkName name = chunk_name(position);
    World world;

    if (!selecting_find_world(call, &world))
        return false;
    *dimension = world.dimension;
    if (frontend && frontend->get_dimension)
        frontend->get_dimension(frontend->context, dimension);
    if (!selecting_read_dimension(call, dimension) || !selecting_get_database(call, &world, file) ||
        !bedrock_find_chunks((*file)->document, dimension, &places[0], call->error))
        return false;
    session_say_notices(call->session, (*file)->path.text,
                        (*file)->document); /* such as of damage */
    if (!tag_child(places[0].tag, bytes_of(name.text)))
        return FAIL_AS(call->error, ERROR_MISSING, "chunk %s has not been generated", name.text);
    places[1] = place_of_key(&places[0], name.text);
    return document_unseal((*file)->document, places[1].tag, call->error);
}

static bool go_to_bedrock_chunk(Call *call, ChunkPosition position)
{
    OpenFile *file = NULL;
    Dimension dimension;
    Place places[2];

    if (!find_bedrock_chunk(call, position, &file, &dimension, places))
        return false;
    call_note_matches(call, 1);
    session_select(call->session, file);
    call->document = file->document;
    return call_enter(call, &places[1]);
}

static bool run_goto(Call *call)
{
    int32_t x = 0;
    int32_t z = 0;
    OpenFile *file = NULL;
    Tag *chunk = NULL;

    if (!selecting_read_coordinate(call, 0, &x) || !selecting_read_coordinate(call, 1, &z))
        return false;
    if (is_in_bedrock_world(call->session))
        return go_to_bedrock_chunk(call, (ChunkPosition){x >> 4, z >> 4});
    if (!find_chunk(call, x, z, &file, &chunk))
        return false;
    call_note_matches(call, chunk != NULL);
    if (!chunk) {
        call->session->is_ending = true; /* the commands that follow are for the chunk */
        return true;
    }
    session_select(call->session, file);
    call->document = file->document;
    const Place place = place_of_child(&file->document->top, chunk);
    return call_enter(call, &place);
}

/* `*root` is NULL in a run over many files, for those that do not have the place. */
static bool find_holder_of_block(Call *call, BlockPosition at, Dimension *dimension, Tag **root)
{
    OpenFile *file = NULL;
    Place places[2];

    if (call->document && volume_format_of(&call->document->root) && !call_has(call, "dimension") &&
        !(session_is_part(call->session) && call->session->parent->folder)) {
        *root = &call->document->root;
        return true;
    }
    if (!is_in_bedrock_world(call->session))
        return find_chunk(call, at.x, at.z, &file, root);
    if (!find_bedrock_chunk(call, (ChunkPosition){at.x >> 4, at.z >> 4}, &file, dimension, places))
        return false;
    *root = places[1].tag;
    return true;
}

static bool run_block(Call *call)
{
    static const char empty_place[] = GAME_NAMESPACE "structure_void";
    const BlockState *state = &air_state;
    Dimension dimension = {OVERWORLD_ID};
    BlockPosition at;
    Tag *root = NULL;

    if (!selecting_read_position(call, &at) || !find_holder_of_block(call, at, &dimension, &root))
        return false;
    Volume volume = {.root = root, .arena = &call->scratch, .dimension = &dimension};
    bool is_found = root && volume_open(&volume, call->error);
    const bool is_past_height =
        is_found && volume.format->is_chunk &&
        (at.y < volume.boxes->corner.y || at.y > box_last(&volume.boxes[volume.count - 1]).y);
    is_found = is_found && (is_past_height || volume_get_block(&volume, at, &state, call->error));
    if (root && !is_found &&
        !(session_is_part(call->session) && call->error->kind == ERROR_MISSING))
        return false;
    call_note_matches(call, is_found);
    if (is_found)
        block_state_put(call->out, state ? state : &(BlockState){bytes_of(empty_place)},
                        PROPERTIES_AS_STORED);
    buffer_repeat(call->out, '\n', is_found);
    return true;
}

static const Option top_options[] = {
    {"by", "MEASURE", "size, entities, block-entities or inhabited", measure_names}, {0}};

static const Option place_options[] = {DIMENSION_OPTION, {0}};

const Command place_commands[] = {
    {"goto", "X Z", "go to the chunk that holds those block coordinates", USES_SESSION, run_goto,
     place_options,
     .details = "In a batch run over many files, the commands after it run only where it arrived."},
    {"block", "X Y Z", "print the block state there", USES_SESSION, run_block, place_options},
    {"top", "[N]", "list the heaviest chunks of all the files, for finding lag", READS_FILE,
     top_run, top_options, "The size is that of a chunk's NBT, inflated.",
     .searches_databases = true},
    {0},
};

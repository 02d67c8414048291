#include "tui/world/world_figures.h"

#include "game/hint.h"
#include "model/value.h"
#include "session/world_of.h"
#include "world/bedrock.h"

#include <sys/stat.h>

/* Appends what the first of `paths` that leads anywhere means, or else its value. */
static void put_setting(Buffer *out, Document *document, const char *label, const char *paths,
                        const char *dot)
{
    Arena arena = {0};
    Matches matches = {.arena = &arena};
    const Dialect dialect = document_dialect(document);
    Error ignored;

    for (Bytes rest = bytes_of(paths); rest.size > 0 && matches_count(&matches) == 0;) {
        Path path;
        if (path_parse(&arena, bytes_split(&rest, ' '), dialect, &path, &ignored))
            match_walk(&(Walk){document, matches_add, &matches, NULL, true}, &document->top, &path,
                       &ignored);
    }
    if (matches_count(&matches) > 0) {
        if (out->size > 0)
            buffer_printf(out, " %s ", dot);
        buffer_puts(out, label);
        const size_t start = out->size;
        const Tag value = place_value(matches_at(&matches, 0));
        hint_put(out, matches_at(&matches, 0), dialect);
        if (out->size == start && tag_kind(&value) < KIND_ARRAY)
            value_put_raw(out, &value, dialect);
    }
    matches_free(&matches);
    arena_free(&arena);
}

static void read_settings(WorldFigures *figures, const char *dot)
{
    Buffer *out = &figures->settings;
    FilePath path;
    Error error;
    Loan loan;

    buffer_clear(out);
    buffer_clear(&figures->edition);
    if (!world_borrow_level(&figures->world, &loan, &error)) {
        text_put_safe(out, bytes_of(error.message), TEXT_UTF8);
        return;
    }
    Document *level = loan.file->document;
    figures->use = lock_world_use(loan.file->path.text, loan.file->real_path.text);
    hint_put_edition(&figures->edition, &level->root);
    put_setting(out, level, "", "Data.LevelName LevelName", dot);
    put_setting(out, level, "", "Data.GameType GameType", dot);
    put_setting(out, level, "", "Data.difficulty_settings.difficulty Data.Difficulty Difficulty",
                dot);
    put_setting(out, level, "seed ", "Data.WorldGenSettings.seed Data.RandomSeed RandomSeed", dot);
    loan_end(&loan);
    if (world_path(&figures->world, "data/minecraft/world_gen_settings.dat", &path, &error) &&
        world_borrow(&figures->world, path.text, NULL, &loan, &error))
        put_setting(out, loan.file->document, "seed ", "data.seed", dot);
    loan_end(&loan);
}

void world_figures_start(WorldFigures *figures, Session *session, const char *path, const char *dot)
{
    World *world = &figures->world;
    Buffer dimensions = {0};
    Buffer notices = {0};
    Error ignored;

    figures->is_world = session_find_world_at(session, path, world, &ignored) &&
                        world->kind <= WORLD_BEDROCK && io_is_same_file(world->root.text, path);
    if (!figures->is_world)
        return;
    figures->session = session;
    figures->has_players = world->kind == WORLD_JAVA;
    if (figures->has_players)
        roster_list(&figures->roster, world, &notices, &ignored);
    world_list_dimensions(world, &dimensions, &ignored);
    for (size_t i = 0; i < BUFFER_COUNT(&dimensions, Dimension); i++) {
        const DimensionFigures uncounted = {.dimension = BUFFER_ITEMS(&dimensions, Dimension)[i]};
        BUFFER_PUSH(&figures->dimensions, uncounted);
    }
    buffer_free(&dimensions);
    buffer_free(&notices);
    world_figures_renew(figures, dot);
}

void world_figures_renew(WorldFigures *figures, const char *dot)
{
    read_settings(figures, dot);
    figures->next_player = figures->next_dimension = 0;
    figures->has_atlas = false;
}

static void count_region(WorldFigures *figures, AtlasRegion *region)
{
    Error ignored;

    atlas_read_region(&figures->atlas, region, &ignored);
    figures->counting.chunks += slots_count(region->present[CHUNK_OF_LAND]);
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        struct stat status;
        FilePath path;
        if (atlas_path(&figures->atlas, kind, region->corner, &path, &ignored) &&
            stat(path.text, &status) == 0)
            figures->counting.size += (uint64_t)status.st_size;
    }
}

/* It stays open in the session, so that all that follows is read from one opening. */
static Document *open_database(WorldFigures *figures)
{
    OpenFile *file = NULL;
    FilePath path;
    Error error;

    if (world_path(&figures->world, "db", &path, &error) &&
        session_get_file(figures->session, path.text, &file, &error))
        return file->document;
    if (!figures->has_players)
        session_say(figures->session, "db", "%s", error.message);
    return NULL;
}

static void count_in_database(WorldFigures *figures, DimensionFigures *shown)
{
    Document *database = open_database(figures);
    Place chunks;

    shown->is_counted =
        database && bedrock_find_chunks(database, &shown->dimension, &chunks, &(Error){0});
    shown->is_unreadable = !shown->is_counted;
    shown->chunks = shown->is_counted ? chunks.tag->count : 0;
    figures->next_dimension++;
}

static void advance_dimension(WorldFigures *figures)
{
    DimensionFigures *shown = world_figures_dimension(figures, figures->next_dimension);

    if (figures->world.kind == WORLD_BEDROCK) {
        count_in_database(figures, shown);
    } else if (!figures->has_atlas) {
        atlas_free(&figures->atlas);
        atlas_list(&figures->atlas, &figures->world, &shown->dimension, &(Error){0});
        figures->counting = (DimensionFigures){shown->dimension, .is_counted = true};
        figures->next_region = 0;
        figures->has_atlas = true;
    } else if (figures->next_region < atlas_count(&figures->atlas)) {
        count_region(figures, atlas_at(&figures->atlas, figures->next_region++));
    } else {
        *shown = figures->counting;
        figures->has_atlas = false;
        figures->next_dimension++;
    }
}

/* Players and regions take turns, so that thousands of one do not hold up the other. */
bool world_figures_advance(WorldFigures *figures)
{
    const bool has_player = figures->next_player < roster_count(&figures->roster);
    const bool has_dimension = figures->next_dimension < world_figures_count_dimensions(figures);

    if (!figures->has_players) {
        Buffer notices = {0};
        const bool is_open = open_database(figures) != NULL;
        figures->has_players = true;
        if (is_open)
            roster_list(&figures->roster, &figures->world, &notices, &(Error){0});
        buffer_free(&notices);
        return true;
    }
    if (has_player)
        roster_read(&figures->world, roster_at(&figures->roster, figures->next_player++),
                    &(Error){0});
    /* Listing a database's chunks reads all of it in one step, so there the players come first. */
    if (has_dimension && !(has_player && figures->world.kind == WORLD_BEDROCK))
        advance_dimension(figures);
    return has_player || has_dimension;
}

void world_figures_free(WorldFigures *figures)
{
    buffer_free(&figures->settings);
    buffer_free(&figures->edition);
    buffer_free(&figures->dimensions);
    roster_free(&figures->roster);
    atlas_free(&figures->atlas);
}

#include "world/world.h"

#include "format/region/region.h"
#include "game/version.h"
#include "store/archive/archive_path.h"
#include "store/backends.h"

#include <sys/stat.h>

enum { DEEPEST_DIMENSION = 5 };

/* Bukkit keeps these two in worlds of their own, beside the main one. */
static const struct {
    const char *id;
    const char *suffix;
    const char *folder;
} split_dimensions[] = {{NETHER_ID, "_nether", "DIM-1"}, {END_ID, "_the_end", "DIM1"}};

static bool join(FilePath *path, const char *folder, const char *name, Error *error)
{
    return file_path_format(path, error, bytes_end_with(bytes_of(folder), "/") ? "%s%s" : "%s/%s",
                            folder, name);
}

static bool holds(const char *folder, const char *name)
{
    FilePath path;
    Error ignored;
    return join(&path, folder, name, &ignored) && io_exists(path.text);
}

/* A folder by its absolute name, which says what it is, and as the user would spell it. */
typedef struct {
    FilePath absolute;
    FilePath spelled;
} Folder;

static const char *name_of(const Folder *folder)
{
    return file_path_name(folder->absolute.text);
}

static bool go_up(Folder *folder)
{
    FilePath *spelled = &folder->spelled;
    const char *name = file_path_name(spelled->text);
    Error ignored;

    if (folder->absolute.text[1] == '\0' ||
        !file_path_folder(&folder->absolute, folder->absolute.text, &ignored))
        return false;
    const bool ok = strcmp(spelled->text, ".") == 0 ? file_path_format(spelled, &ignored, "..")
                    : strcmp(name, ".") == 0 || strcmp(name, "..") == 0
                        ? join(spelled, spelled->text, "..", &ignored)
                        : file_path_folder(spelled, spelled->text, &ignored);
    if (!ok || !io_is_same_file(spelled->text, folder->absolute.text))
        *spelled = folder->absolute;
    return true;
}

static bool start_at(const char *path, Folder *folder, Error *error)
{
    if (!file_path_as_named(&folder->absolute, path, error) ||
        !file_path_format(&folder->spelled, error, "%s", path))
        return false;
    for (size_t size = strlen(path); size > 1 && path[size - 1] == '/'; size--)
        folder->spelled.text[size - 1] = '\0';
    return io_is_folder(path) || go_up(folder);
}

static bool is_chunk_folder(const Folder *folder, ChunkKind *found)
{
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        if (strcmp(name_of(folder), chunk_folders[kind]) == 0) {
            *found = kind;
            return true;
        }
    }
    return false;
}

static bool is_dimension(const Folder *folder)
{
    const char *path = folder->absolute.text;
    Folder above = *folder;
    go_up(&above); /* to the namespace */
    const bool has_id = go_up(&above) && strcmp(name_of(&above), "dimensions") == 0;
    return has_id || holds(path, "level.dat") || holds(path, "region") ||
           (bytes_start_with(bytes_of(name_of(folder)), "DIM") &&
            dimension_parse(bytes_of(name_of(folder)), &(Dimension){{0}}, &(Error){0}));
}

static bool is_region_name(const char *name)
{
    return region_corner_of_name(name, &(ChunkPosition){0}) &&
           (bytes_end_with(bytes_of(name), ".mca") || bytes_end_with(bytes_of(name), ".mcr"));
}

/* Stops at the first, as an empty region is only a header. */
static bool note_chunks(const char *folder, const char *name, void *has_chunks, Error *error)
{
    FilePath path;
    struct stat status;
    *(bool *)has_chunks = is_region_name(name) && join(&path, folder, name, error) &&
                          stat(path.text, &status) == 0 &&
                          status.st_size > (off_t)HEADER_SECTORS * SECTOR_SIZE;
    return !*(bool *)has_chunks;
}

static bool note_region(const char *folder, const char *name, void *has_region, Error *error)
{
    (void)folder, (void)error;
    *(bool *)has_region = is_region_name(name);
    return !*(bool *)has_region;
}

static bool has_land(const char *dimension)
{
    FilePath land;
    Error ignored;
    bool has_chunks = false;
    if (join(&land, dimension, "region", &ignored))
        io_list_folder(land.text, note_chunks, &has_chunks, &ignored);
    return has_chunks;
}

/* From a dimension's folder to its world's. */
static void climb_to_root(Folder *folder, const Dimension *dimension)
{
    Folder above = *folder;

    if (holds(folder->absolute.text, "level.dat"))
        return;
    if (bytes_start_with(bytes_of(name_of(folder)), "DIM")) {
        go_up(folder);
        return;
    }
    for (int i = 0; i < DEEPEST_DIMENSION && strchr(dimension->id, ':') && go_up(&above); i++) {
        if (i > 0 && strcmp(name_of(&above), "dimensions") == 0 && go_up(&above)) {
            *folder = above;
            return;
        }
    }
}

/* From one of Bukkit's worlds to the main one. */
static bool step_to_main_world(World *world, const Folder *root, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(split_dimensions); i++) {
        const char *suffix = split_dimensions[i].suffix;
        const FilePath *own =
            bytes_end_with(bytes_of(root->spelled.text), suffix) ? &root->spelled : &root->absolute;
        FilePath main = *own;
        if (!bytes_end_with(bytes_of(own->text), suffix) || holds(own->text, "region") ||
            !holds(own->text, split_dimensions[i].folder))
            continue;
        main.text[strlen(main.text) - strlen(suffix)] = '\0';
        if (!holds(main.text, "level.dat"))
            continue;
        world->root = main;
        if (strcmp(world->own.text, root->spelled.text) != 0)
            return true;
        return dimension_parse(bytes_of(split_dimensions[i].id), &world->dimension, error) &&
               join(&world->own, root->spelled.text, split_dimensions[i].folder, error);
    }
    return true;
}

static bool find_as_named(const char *path, World *world, Error *error)
{
    Folder folder;
    bool has_region = false;

    *world = (World){WORLD_LOOSE_REGIONS, .dimension = {OVERWORLD_ID}};
    if (!start_at(path, &folder, error))
        return false;
    world->root = world->own = folder.spelled;
    if (!is_dimension(&folder) && is_chunk_folder(&folder, &world->own_kind)) {
        go_up(&folder);
    } else {
        if (!is_dimension(&folder))
            io_list_folder(folder.absolute.text, note_region, &has_region, &(Error){0});
        if (has_region)
            return true;
        world->is_in_side_folder = !is_dimension(&folder);
        while (!is_dimension(&folder))
            if (!go_up(&folder))
                return FAIL_AS(error, ERROR_MISSING,
                               "this is in no world; name the folder that holds level.dat");
    }
    world->own = folder.spelled;
    world->dimension = dimension_of_folder(folder.absolute.text);
    climb_to_root(&folder, &world->dimension);
    world->root = folder.spelled;
    world->kind = !holds(folder.absolute.text, "level.dat")   ? WORLD_WITHOUT_LEVEL
                  : holds(folder.absolute.text, "db/CURRENT") ? WORLD_BEDROCK
                                                              : WORLD_JAVA;
    return step_to_main_world(world, &folder, error);
}

static bool has_server_around(const char *root)
{
    FilePath folder;
    FilePath path;
    Error ignored;

    for (size_t i = 0; i < COUNT_OF(split_dimensions); i++)
        if (file_path_format(&path, &ignored, "%s%s", root, split_dimensions[i].suffix) &&
            io_exists(path.text))
            return true;
    return file_path_folder(&folder, root, &ignored) &&
           (holds(folder.text, "server.properties") || holds(folder.text, "usercache.json"));
}

/* A world may link to a folder elsewhere, so the way that the user took counts first. */
bool world_find(const char *path, World *world, Error *error)
{
    ArchivePath zipped;
    FilePath real;
    World behind;
    Error ignored;

    if (archive_path_split(path, &zipped)) {
        *world = (World){
            WORLD_BEDROCK, zipped.archive, zipped.archive, {OVERWORLD_ID}, .own = zipped.archive};
        return true;
    }
    const bool is_found = find_as_named(path, world, error);
    const bool is_whole = is_found && world->kind <= WORLD_BEDROCK;

    if (!is_whole && file_path_resolve(&real, path, &ignored) &&
        find_as_named(real.text, &behind, &ignored) && (!is_found || behind.kind < world->kind))
        *world = behind;
    else if (!is_found)
        return false;
    world->home = world->root;
    if (file_path_as_named(&real, world->root.text, &ignored) && io_is_link(real.text) &&
        !has_server_around(real.text))
        return file_path_resolve(&world->home, real.text, error);
    return true;
}

bool world_path(const World *world, const char *below, FilePath *path, Error *error)
{
    return join(path, world->root.text, below, error);
}

bool world_borrow(const World *world, const char *path, const StorageChoice *choice, Loan *loan,
                  Error *error)
{
    const ReadOptions options = {.choice = choice ? *choice : (StorageChoice){0},
                                 .size_limit = world->size_limit};

    *loan = (Loan){.file = world->open_files ? file_find_among(world->open_files, path) : NULL};
    loan->is_ours = !loan->file;
    return loan->file || file_open(path, &options, &loan->file, error) ||
           FAIL_WITHIN(error, "%s", path);
}

bool world_borrow_level(const World *world, Loan *loan, Error *error)
{
    FilePath path;
    *loan = (Loan){0};
    return world_path(world, "level.dat", &path, error) &&
           world_borrow(world, path.text, NULL, loan, error);
}

bool world_borrow_database(const World *world, Loan *loan, Error *error)
{
    FilePath path;
    *loan = (Loan){0};
    return world_path(world, "db", &path, error) &&
           world_borrow(world, path.text, NULL, loan, error);
}

void loan_end(Loan *loan)
{
    if (loan->is_ours)
        file_close(loan->file);
    else if (loan->file && loan->file->opening.is_parked)
        file_rest(loan->file);
    *loan = (Loan){0};
}

int32_t world_version(const World *world)
{
    Loan level;
    const int32_t version = world_borrow_level(world, &level, &(Error){0})
                                ? version_of(&level.file->document->root)
                                : 0;
    loan_end(&level);
    return version;
}

bool world_is_on_server(const World *world)
{
    FilePath root;
    FilePath settings;
    Error ignored;
    return file_path_as_named(&root, world->home.text, &ignored) &&
           file_path_beside(&settings, root.text, "server.properties", &ignored) &&
           io_exists(settings.text);
}

static bool folder_by_id(const World *world, const Dimension *dimension, FilePath *folder,
                         Error *error)
{
    Bytes name = bytes_of(dimension->id);
    const Bytes space = bytes_split(&name, ':');
    return world_path(world, "dimensions", folder, error) &&
           file_path_format(folder, error, "%s/%.*s/%.*s", folder->text, BYTES_ARGS(space),
                            BYTES_ARGS(name));
}

static bool vanilla_folder(const World *world, const Dimension *dimension, FilePath *folder,
                           Error *error)
{
    int32_t number = 0;
    FilePath modern;

    if (!dimension_number(dimension, &number))
        return folder_by_id(world, dimension, folder, error);
    *folder = world->root;
    if (number != 0 && !(world_path(world, "DIM", folder, error) &&
                         file_path_format(folder, error, "%s%d", folder->text, number)))
        return false;
    if (!strchr(dimension->id, ':'))
        return true;
    if (!folder_by_id(world, dimension, &modern, error))
        return false;
    const bool has_old = holds(folder->text, "region");
    const bool has_modern = holds(modern.text, "region");
    if (has_old != has_modern ? has_modern : world_version(world) >= VERSION_26_1)
        *folder = modern;
    return true;
}

static bool bukkit_folder(const World *world, const Dimension *dimension, FilePath *folder)
{
    FilePath root = world->home;
    Error ignored;

    if (file_path_name(root.text)[0] == '.' &&
        !file_path_as_named(&root, world->home.text, &ignored))
        return false;
    for (size_t i = 0; i < COUNT_OF(split_dimensions); i++)
        if (strcmp(dimension->id, split_dimensions[i].id) == 0)
            return file_path_format(folder, &ignored, "%s%s/%s", root.text,
                                    split_dimensions[i].suffix, split_dimensions[i].folder) &&
                   io_is_folder(folder->text);
    return false;
}

void world_list_siblings(const World *world, Buffer *paths)
{
    for (size_t i = 0; i < COUNT_OF(split_dimensions); i++) {
        Dimension dimension;
        FilePath folder;
        Error ignored;
        if (dimension_parse(bytes_of(split_dimensions[i].id), &dimension, &ignored) &&
            bukkit_folder(world, &dimension, &folder) &&
            file_path_folder(&folder, folder.text, &ignored))
            BUFFER_PUSH(paths, folder);
    }
}

bool world_dimension_folder(const World *world, const Dimension *dimension, FilePath *folder,
                            Error *error)
{
    FilePath beside;

    if (dimension_equal(dimension, &world->dimension) &&
        (strcmp(world->own.text, world->root.text) != 0 || world->kind == WORLD_LOOSE_REGIONS)) {
        *folder = world->own;
        return true;
    }
    if (!vanilla_folder(world, dimension, folder, error))
        return false;
    if (!bukkit_folder(world, dimension, &beside))
        return true;
    if (!has_land(folder->text))
        *folder = beside;
    else if (has_land(beside.text) && !io_is_same_file(folder->text, beside.text))
        return FAIL(error, "both %s and %s hold the %s; open the one that you mean", folder->text,
                    beside.text, dimension_name(dimension));
    return true;
}

bool world_chunk_folders(const World *world, const Dimension *dimension,
                         FilePath folders[CHUNK_KIND_COUNT], Error *error)
{
    FilePath folder;

    if (!world_dimension_folder(world, dimension, &folder, error))
        return false;
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        if (world->kind == WORLD_LOOSE_REGIONS)
            folders[kind] = kind == CHUNK_OF_LAND ? folder : (FilePath){""};
        else if (!join(&folders[kind], folder.text, chunk_folders[kind], error))
            return false;
    }
    return true;
}

typedef struct {
    Buffer *dimensions;
    int depth;
} Listing;

static void add_dimension(Buffer *dimensions, Dimension dimension)
{
    for (size_t i = 0; i < BUFFER_COUNT(dimensions, Dimension); i++)
        if (dimension_equal(&BUFFER_ITEMS(dimensions, Dimension)[i], &dimension))
            return;
    BUFFER_PUSH(dimensions, dimension);
}

static bool list_dimensions_in(const char *folder, const char *name, void *context, Error *error)
{
    const Listing *listing = context;
    FilePath path;

    if (listing->depth == 0 && strcmp(name, "dimensions") != 0 &&
        !bytes_start_with(bytes_of(name), "DIM"))
        return true;
    if (!join(&path, folder, name, error))
        return false;
    if (holds(path.text, "region")) {
        add_dimension(listing->dimensions, dimension_of_folder(path.text));
        return true;
    }
    return listing->depth == DEEPEST_DIMENSION || !io_is_folder(path.text) ||
           io_list_folder(path.text, list_dimensions_in,
                          &(Listing){listing->dimensions, listing->depth + 1}, error);
}

bool world_list_dimensions(const World *world, Buffer *dimensions, Error *error)
{
    static const int32_t numbers[] = {0, -1, 1};

    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const Dimension dimension = dimension_of_number(numbers[i]);
        FilePath folder;
        if (world->kind == WORLD_BEDROCK ||
            !world_dimension_folder(world, &dimension, &folder, error) ||
            holds(folder.text, "region"))
            add_dimension(dimensions, dimension);
    }
    return io_list_folder(world->root.text, list_dimensions_in, &(Listing){dimensions, 0}, error) &&
           buffer_ok(dimensions, error);
}

static bool is_listed_in(const World *world, const char *file, const char *keys, const char *id)
{
    FilePath path;
    Loan loan = {0};
    Error ignored;
    const Tag *listed = world_path(world, file, &path, &ignored) &&
                                world_borrow(world, path.text, NULL, &loan, &ignored)
                            ? tag_lookup(&loan.file->document->root, keys)
                            : NULL;
    const bool is_listed = listed && tag_child(listed, bytes_of(id));
    loan_end(&loan);
    return is_listed;
}

bool world_has_dimension(const World *world, const Dimension *dimension)
{
    FilePath folder;
    int32_t number = 0;

    if (dimension_number(dimension, &number) && number >= -1 && number <= 1)
        return true;
    if (world->kind == WORLD_BEDROCK)
        return false;
    return is_listed_in(world, "level.dat", "Data.WorldGenSettings.dimensions", dimension->id) ||
           is_listed_in(world, "data/minecraft/world_gen_settings.dat", "data.dimensions",
                        dimension->id) ||
           (world_dimension_folder(world, dimension, &folder, &(Error){0}) &&
            has_land(folder.text));
}

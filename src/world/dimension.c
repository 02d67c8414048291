#include "world/dimension.h"

#include "world/chunk_fit.h"

#include <stdio.h>

static bool is_world(const char *folder)
{
    FilePath level;
    Error ignored;
    return file_path_format(&level, &ignored, "%s/level.dat", folder) && io_exists(level.text);
}

/* "dimensions/NAMESPACE/NAME", where the name may have slashes of its own. */
static bool find_id(const char *folder, Dimension *dimension)
{
    FilePath above;
    Error ignored;

    for (bool ok = file_path_format(&above, &ignored, "%s", folder);
         ok && above.text[1] != '\0' && !is_world(above.text);
         ok = file_path_folder(&above, above.text, &ignored)) {
        const size_t size = strlen(above.text);
        const char *slash = folder[size] == '/' ? strchr(folder + size + 1, '/') : NULL;
        if (!slash || strcmp(file_path_name(above.text), "dimensions") != 0)
            continue;
        snprintf(dimension->id, sizeof dimension->id, "%.*s:%.100s",
                 (int)MIN(slash - folder - (ptrdiff_t)size - 1, 50), folder + size + 1, slash + 1);
        return true;
    }
    return false;
}

Dimension dimension_of_folder(const char *folder)
{
    Dimension dimension = {OVERWORLD_ID};
    FilePath own;
    Error ignored;

    if (!file_path_as_named(&own, folder, &ignored))
        return dimension;
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        if (strcmp(file_path_name(own.text), chunk_folders[kind]) == 0) {
            file_path_folder(&own, own.text, &ignored);
            break;
        }
    }
    const char *name = file_path_name(own.text);
    if (strcmp(name, "DIM-1") == 0)
        return (Dimension){NETHER_ID};
    if (strcmp(name, "DIM1") == 0)
        return (Dimension){END_ID};
    if (!find_id(own.text, &dimension) && bytes_start_with(bytes_of(name), "DIM") &&
        !is_world(own.text))
        snprintf(dimension.id, sizeof dimension.id, "%.150s", name);
    return dimension;
}

Dimension dimension_of_file(const char *path)
{
    FilePath folder;
    Error ignored;
    return dimension_of_folder(file_path_folder(&folder, path, &ignored) ? folder.text : ".");
}

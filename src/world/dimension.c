#include "world/dimension.h"

#include "base/number.h"
#include "world/chunk_fit.h"

#include <inttypes.h>
#include <stdio.h>

static const struct {
    const char *id;
    const char *name;
    int32_t number;
} vanilla[] = {{OVERWORLD_ID, "overworld", 0}, {NETHER_ID, "nether", -1}, {END_ID, "end", 1}};

static bool parse_number(Bytes name, int64_t *number)
{
    return bytes_start_with(name, "DIM") && number_parse_integer(bytes_from(name, 3), number) &&
           *number >= INT32_MIN && *number <= INT32_MAX;
}

/* An id becomes a path, so it must not lead out of the world. */
static bool is_id(Bytes name)
{
    Bytes path = name;
    const Bytes space = bytes_split(&path, ':');

    for (size_t i = 0; i < name.size; i++)
        if (!is_letter(name.data[i]) && !is_digit(name.data[i]) && i != space.size &&
            !is_one_of(name.data[i], i < space.size ? "_-." : "_-./"))
            return false;
    return space.size > 0 && path.size > 0 && bytes_find(name, bytes_of("..")) == SIZE_MAX;
}

bool dimension_parse(Bytes name, Dimension *dimension, Error *error)
{
    int64_t number = 0;

    for (size_t i = 0; i < COUNT_OF(vanilla); i++) {
        if (bytes_are_caseless(name, vanilla[i].name) ||
            bytes_are(name, strchr(vanilla[i].id, ':') + 1)) {
            *dimension = dimension_of_number(vanilla[i].number);
            return true;
        }
    }
    if (parse_number(name, &number))
        *dimension = dimension_of_number(number);
    else if (is_id(name) && name.size < sizeof dimension->id)
        snprintf(dimension->id, sizeof dimension->id, "%.*s", (int)name.size,
                 (const char *)name.data);
    else
        return FAIL(error, "expected overworld, nether, end or an id such as mod:name, not '%.*s'",
                    BYTES_ARGS(name));
    return true;
}

const char *dimension_name(const Dimension *dimension)
{
    for (size_t i = 0; i < COUNT_OF(vanilla); i++)
        if (strcmp(dimension->id, vanilla[i].id) == 0)
            return vanilla[i].name;
    return dimension->id;
}

Dimension dimension_of_number(int64_t number)
{
    Dimension dimension;
    snprintf(dimension.id, sizeof dimension.id, "DIM%" PRId64, number);
    for (size_t i = 0; i < COUNT_OF(vanilla); i++)
        if (number == vanilla[i].number)
            snprintf(dimension.id, sizeof dimension.id, "%s", vanilla[i].id);
    return dimension;
}

bool dimension_number(const Dimension *dimension, int32_t *number)
{
    int64_t own = 0;
    bool has_number = parse_number(bytes_of(dimension->id), &own);

    for (size_t i = 0; i < COUNT_OF(vanilla); i++) {
        if (strcmp(dimension->id, vanilla[i].id) == 0) {
            own = vanilla[i].number;
            has_number = true;
        }
    }
    *number = (int32_t)own;
    return has_number;
}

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

#include "world/player_names.h"

#include "base/library.h"
#include "base/text_file.h"

#include <stdlib.h>

#ifdef HAVE_JANSSON
#include <jansson.h>

/* clang-format off */
#define JSON_FUNCTIONS(EACH) \
    EACH(json_, loadb) EACH(json_, delete) EACH(json_, array_size) EACH(json_, array_get) \
    EACH(json_, string_value) EACH(json_, object_get) EACH(json_, object_iter) \
    EACH(json_, object_iter_next) EACH(json_, object_iter_key) EACH(json_, object_iter_value)
/* clang-format on */

static LIBRARY_TABLE(JSON_FUNCTIONS) json;
DEFINE_LIBRARY_LOADER(load_jansson, json, JSON_FUNCTIONS, "libjansson.so.4", "libjansson.4.dylib")
#endif

#ifdef HAVE_LIBMD
#include <md5.h>

#define MD5_FUNCTIONS(EACH) EACH(MD5, Init) EACH(MD5, Update) EACH(MD5, Final)

static LIBRARY_TABLE(MD5_FUNCTIONS) md5;
DEFINE_LIBRARY_LOADER(load_md, md5, MD5_FUNCTIONS, "libmd.so.0", "libmd.so", "libmd.dylib")
#endif

enum { LARGEST_LIST = 64 << 20, FOLDERS_ABOVE = 2 };

PlayerName player_name_from(Bytes text)
{
    PlayerName name = {{0}};
    text = text_head(text, sizeof name.text - 1);
    if (text.size > 0)
        memcpy(name.text, text.data, text.size);
    return name;
}

#ifdef HAVE_JANSSON
static void add_name(PlayerNames *names, const char *uuid, const char *name)
{
    KnownName known = {.rank = BUFFER_COUNT(&names->known, KnownName)};
    if (!uuid || !name || name[0] == '\0' || !uuid_parse(bytes_of(uuid), &known.uuid))
        return;
    known.name = player_name_from(bytes_of(name));
    BUFFER_PUSH(&names->known, known);
}

/* A list of {name, uuid}; or Forge's one object, from UUIDs to names. */
static bool parse_list(PlayerNames *names, Bytes text, Error *error)
{
    if (!load_jansson())
        return FAIL(error, "jansson is not installed");
    json_error_t problem;
    json_t *list = json.loadb((const char *)text.data, text.size, 0, &problem);

    if (!list)
        return FAIL(error, "line %d: %s", problem.line, problem.text);
    for (size_t i = 0; i < json.array_size(list); i++)
        add_name(names, json.string_value(json.object_get(json.array_get(list, i), "uuid")),
                 json.string_value(json.object_get(json.array_get(list, i), "name")));
    for (void *entry = json.object_iter(list); entry; entry = json.object_iter_next(list, entry))
        add_name(names, json.object_iter_key(entry),
                 json.string_value(json.object_iter_value(entry)));
    json.delete(list);
    return true;
}
#else
static bool parse_list(PlayerNames *names, Bytes text, Error *error)
{
    (void)names, (void)text;
    return FAIL(error, "this nbedit was built without jansson");
}
#endif

static void read_list(PlayerNames *names, const char *path, Buffer *notices)
{
    Buffer bytes = {0};
    Buffer text = {0};
    TextForm form;
    Error error;
    const bool ok = io_read_file(path, LARGEST_LIST, &bytes, &error) &&
                    text_file_decode(&text, buffer_bytes(&bytes), &form, &error) &&
                    (bytes_trim(buffer_bytes(&text)).size == 0 ||
                     parse_list(names, buffer_bytes(&text), &error));

    if (!ok)
        buffer_printf(notices, "%s: no names taken from it: %s\n", path, error.message);
    buffer_free(&bytes);
    buffer_free(&text);
}

static int compare_known(const void *left, const void *right)
{
    const KnownName *a = left;
    const KnownName *b = right;
    const int order = memcmp(a->uuid.bytes, b->uuid.bytes, UUID_SIZE);
    return order != 0 ? order : (a->rank > b->rank) - (a->rank < b->rank);
}

/* A server keeps them beside the world, and the game above saves/. */
void player_names_read(PlayerNames *names, const World *world, Buffer *notices)
{
    static const char *const lists[] = {"usercache.json", "usernamecache.json", "ops.json",
                                        "whitelist.json"};
    FilePath inner;
    Error ignored;
    bool ok = file_path_as_named(&inner, world->home.text, &ignored);

    for (int above = 0; ok && above < FOLDERS_ABOVE; above++) {
        for (size_t i = 0; i < COUNT_OF(lists); i++) {
            FilePath path;
            if (file_path_beside(&path, inner.text, lists[i], &ignored) && io_is_regular(path.text))
                read_list(names, path.text, notices);
        }
        ok = file_path_folder(&inner, inner.text, &ignored);
    }
    if (names->known.size > 0)
        qsort(names->known.data, BUFFER_COUNT(&names->known, KnownName), sizeof(KnownName),
              compare_known);
}

void player_names_free(PlayerNames *names)
{
    buffer_free(&names->known);
}

size_t player_names_of(const PlayerNames *names, const Uuid *uuid, const KnownName **first)
{
    const KnownName *all = BUFFER_ITEMS(&names->known, KnownName);
    const size_t count = BUFFER_COUNT(&names->known, KnownName);
    size_t start = 0;
    size_t end = count;

    while (start < end) {
        const size_t middle = start + (end - start) / 2;
        if (memcmp(all[middle].uuid.bytes, uuid->bytes, UUID_SIZE) < 0)
            start = middle + 1;
        else
            end = middle;
    }
    while (end < count && uuid_equal(&all[end].uuid, uuid))
        end++;
    *first = end > start ? &all[start] : NULL;
    return end - start;
}

bool player_offline_uuid(Bytes name, Uuid *uuid)
{
#ifdef HAVE_LIBMD
    const Bytes prefix = bytes_of("OfflinePlayer:");
    MD5_CTX sum;

    if (!load_md())
        return false;
    md5.Init(&sum);
    md5.Update(&sum, prefix.data, prefix.size);
    md5.Update(&sum, name.data, name.size);
    md5.Final(uuid->bytes, &sum);
    uuid->bytes[6] = (uint8_t)((uuid->bytes[6] & 0x0f) | 0x30);
    uuid->bytes[8] = (uint8_t)((uuid->bytes[8] & 0x3f) | 0x80);
    return true;
#else
    (void)name, (void)uuid;
    return false;
#endif
}

#include "store/sounds/sound_source.h"

#include "format/json/json.h"

#include <glob.h>
#include <stdlib.h>

enum { LARGEST_FILE = 64 << 20, HASH_DIGITS = 40 };

static bool fail_missing(Error *error)
{
    return FAIL_AS(error, ERROR_MISSING, "no such file");
}

typedef struct {
    Bytes wanted;
    FilePath found;
} NameSearch;

static bool note_if_alike(const char *folder, const char *name, void *context, Error *error)
{
    NameSearch *search = context;
    return search->found.text[0] || !bytes_are_caseless(search->wanted, name) ||
           file_path_format(&search->found, error, "%s/%s", folder, name);
}

/* Each step is looked up among the names that are there, so none can be "..". */
static bool find_below(const char *folder, Bytes steps, FilePath *path)
{
    Error ignored;
    bool ok = file_path_format(path, &ignored, "%s", folder);

    while (ok && steps.size > 0) {
        NameSearch search = {bytes_split(&steps, '/')};
        ok = io_list_folder(path->text, note_if_alike, &search, &ignored) && search.found.text[0];
        *path = search.found;
    }
    return ok;
}

static bool read_from_folder(const SoundSource *source, Bytes name, Buffer *out, Error *error)
{
    FilePath path;
    FilePath real_path;
    FilePath real_folder;

    if (!find_below(source->path.text, name, &path) || !io_is_regular(path.text))
        return fail_missing(error);
    return file_path_resolve(&real_path, path.text, error) &&
           file_path_resolve(&real_folder, source->path.text, error) &&
           (file_path_is_within(real_path.text, real_folder.text) ||
            FAIL(error, "it is a link that leads out of the sounds folder")) &&
           io_read_file(real_path.text, LARGEST_FILE, out, error);
}

static bool read_from_zip(const SoundSource *source, Bytes name, Buffer *out, Error *error)
{
    for (size_t i = 0; i < zipped_count(source->zip); i++) {
        const char *entry = zipped_name(source->zip, i);
        Bytes contents;
        if (!bytes_start_with(bytes_of(entry), source->top) ||
            !bytes_are_caseless(name, entry + strlen(source->top)))
            continue;
        if (!zipped_read(source->zip, entry, &contents, error))
            return false;
        buffer_clear(out);
        buffer_put_bytes(out, contents);
        return buffer_ok(out, error);
    }
    return fail_missing(error);
}

static bool read_named(SoundSource *source, Bytes name, Buffer *out, Error *error)
{
    return source->zip ? read_from_zip(source, name, out, error)
                       : read_from_folder(source, name, out, error);
}

static bool note_index(const char *folder, const char *name, void *context, Error *error)
{
    SoundSource *source = context;
    FilePath path;
    Tag index = {0};

    if (!bytes_end_with(bytes_of(name), ".json"))
        return true;
    if (!file_path_format(&path, error, "%s/%s", folder, name) ||
        !tag_copy_name(&source->arena, &index, bytes_of(path.text), error))
        return false;
    BUFFER_PUSH(&source->indexes, index);
    return true;
}

/* One that cannot be read has no objects. */
static const Tag *objects_of(SoundSource *source, Tag *index)
{
    Buffer text = {0};
    Error ignored;

    if (index->type == TAG_END &&
        !(io_read_file((const char *)index->name, LARGEST_FILE, &text, &ignored) &&
          json_parse(&source->arena, buffer_bytes(&text), index, &ignored)))
        *index = tag_int(0);
    buffer_free(&text);
    return tag_lookup_as(index, "objects", TAG_COMPOUND);
}

static bool is_hash(const Tag *hash)
{
    for (uint32_t i = 0; hash && i < hash->count; i++)
        if (hex_value(hash->data[i]) < 0)
            return false;
    return hash && hash->count == HASH_DIGITS;
}

/* Indexes' ids do not sort by age, and one may list an object that was never fetched. */
static bool read_object(SoundSource *source, Bytes asset, Buffer *out, Error *error)
{
    for (size_t i = BUFFER_COUNT(&source->indexes, Tag); i-- > 0;) {
        const Tag *objects = objects_of(source, &BUFFER_ITEMS(&source->indexes, Tag)[i]);
        const Tag *hash = tag_lookup_as(tag_child(objects, asset), "hash", TAG_STRING);
        FilePath path;
        if (is_hash(hash) &&
            file_path_format(&path, error, "%s/objects/%.2s/%.*s", source->path.text,
                             (const char *)hash->data, BYTES_ARGS(tag_bytes(hash))) &&
            io_is_regular(path.text))
            return io_read_file(path.text, LARGEST_FILE, out, error);
    }
    return fail_missing(error);
}

/* `name` is what follows minecraft/sounds/. */
static bool read_asset(SoundSource *source, Bytes name, Buffer *out, Error *error)
{
    Buffer asset = {0};

    buffer_puts(&asset,
                source->kind == SOURCE_GAME ? "minecraft/sounds/" : "assets/minecraft/sounds/");
    for (size_t i = 0; i < name.size; i++)
        buffer_put(&asset, to_lower(name.data[i]));
    const bool ok =
        buffer_ok(&asset, error) && (source->kind == SOURCE_GAME ? read_object : read_named)(
                                        source, buffer_bytes(&asset), out, error);
    buffer_free(&asset);
    return ok;
}

bool sound_source_read_builtin(SoundSource *source, const Builtin *builtin, Buffer *out,
                               Error *error)
{
    FilePath name;

    if (source->kind != SOURCE_FOLDER)
        return file_path_format(&name, error, "note/%s.ogg", builtin->asset) &&
               read_asset(source, bytes_of(name.text), out, error);
    return (file_path_format(&name, error, "%s.ogg", builtin->studio_file) &&
            read_named(source, bytes_of(name.text), out, error)) ||
           (error->kind == ERROR_MISSING &&
            file_path_format(&name, error, "%s.wav", builtin->studio_file) &&
            read_named(source, bytes_of(name.text), out, error));
}

static bool stays_inside(Bytes name)
{
    const bool is_absolute = bytes_at(name, 0) == '/' || bytes_at(name, 1) == ':';
    while (name.size > 0)
        if (bytes_are(bytes_split(&name, '/'), ".."))
            return false;
    return !is_absolute;
}

/* Note Block Studio copies the game's sounds into a folder called minecraft. */
bool sound_source_read_custom(SoundSource *source, Bytes name, Buffer *out, Error *error)
{
    Buffer slashed = {0};

    for (size_t i = 0; i < name.size; i++)
        buffer_put(&slashed, name.data[i] == '\\' ? '/' : name.data[i]);
    Bytes rest = buffer_bytes(&slashed);
    bool ok = stays_inside(rest) || FAIL(error, "its name leads out of the sounds folder");
    if (ok && source->kind == SOURCE_FOLDER)
        ok = read_named(source, rest, out, error);
    else if (ok)
        ok = bytes_are_caseless(bytes_split(&rest, '/'), "minecraft")
                 ? read_asset(source, rest, out, error)
                 : fail_missing(error);
    buffer_free(&slashed);
    return ok;
}

static bool open_zip(SoundSource *source, Error *error)
{
    if (!zipped_open(source->path.text, DEFAULT_SIZE_LIMIT, &source->zip, error))
        return false;
    source->top = "";
    for (size_t i = 0; i < zipped_count(source->zip); i++) {
        const Bytes name = bytes_of(zipped_name(source->zip, i));
        source->kind = bytes_start_with(name, "assets/") ? SOURCE_PACK : source->kind;
        source->top = bytes_start_with(name, "sounds/") ? "sounds/" : source->top;
    }
    source->top = source->kind == SOURCE_PACK ? "" : source->top;
    return true;
}

bool sound_source_open(SoundSource *source, const char *path, Error *error)
{
    static const struct {
        const char *sign; /* a folder below */
        size_t steps_up;  /* from it to the source */
        SourceKind kind;
    } layouts[] = {{"indexes", 1, SOURCE_GAME},          {"assets/indexes", 1, SOURCE_GAME},
                   {"assets/minecraft", 2, SOURCE_PACK}, {"minecraft/sounds", 3, SOURCE_PACK},
                   {"data/sounds", 0, SOURCE_FOLDER},    {"sounds", 0, SOURCE_FOLDER}};
    FilePath real_path;
    FilePath sign;

    *source = (SoundSource){SOURCE_FOLDER};
    if (!io_exists(path))
        return FAIL_AS(error, ERROR_MISSING, "there is no folder of sounds at %s", path);
    if (!file_path_resolve(&real_path, path, error))
        return false;
    source->path = real_path;
    if (!io_is_folder(path))
        return open_zip(source, error) || FAIL_WITHIN(error, "%s", path);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        if (!find_below(real_path.text, bytes_of(layouts[i].sign), &sign) ||
            !io_is_folder(sign.text))
            continue;
        source->kind = layouts[i].kind;
        source->path = sign;
        for (size_t up = 0; up < layouts[i].steps_up; up++)
            file_path_folder(&source->path, source->path.text, error);
        return source->kind != SOURCE_GAME || io_list_folder(sign.text, note_index, source, error);
    }
    return true;
}

void sound_source_close(SoundSource *source)
{
    zipped_close(source->zip);
    arena_free(&source->arena);
    buffer_free(&source->indexes);
}

const char *sound_source_title(const SoundSource *source)
{
    static const char *const titles[] = {[SOURCE_GAME] = "the game's sounds",
                                         [SOURCE_PACK] = "a resource pack's sounds",
                                         [SOURCE_FOLDER] = "the sounds"};
    return titles[source->kind];
}

static void list_matches(Buffer *paths, const char *base, const char *pattern)
{
    Buffer whole = {0};
    glob_t found = {0};

    for (; base && *base; base++)
        buffer_printf(&whole, "%s%c", is_one_of(*base, "*?[\\") ? "\\" : "", *base);
    buffer_printf(&whole, "/%s", pattern);
    if (base && !whole.failed && glob(buffer_string(&whole), 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            buffer_append(paths, found.gl_pathv[i], strlen(found.gl_pathv[i]) + 1);
    globfree(&found);
    buffer_free(&whole);
}

#define STUDIO "*[Nn]ote*[Bb]lock*[Ss]tudio*/[Dd]ata/[Ss]ounds"

void sound_source_list_usual(Buffer *paths)
{
    static const char *const at_home[] = {
        ".minecraft/assets",
        ".var/app/com.mojang.Minecraft/.minecraft/assets",
        "Library/Application Support/minecraft/assets",
        ".local/share/PrismLauncher/assets",
        ".var/app/org.prismlauncher.PrismLauncher/data/PrismLauncher/assets",
        "Library/Application Support/PrismLauncher/assets",
        ".local/share/multimc/assets",
        STUDIO,
        ".config/" STUDIO,
        "Library/Application Support/" STUDIO,
        ".wine/drive_c/users/*/" STUDIO,
    };
    static const char *const on_windows[] = {"*/AppData/Roaming/.minecraft/assets",
                                             "*/AppData/Roaming/PrismLauncher/assets",
                                             ("*/" STUDIO)};

    list_matches(paths, getenv("XDG_DATA_HOME"), "PrismLauncher/assets");
    for (size_t i = 0; i < COUNT_OF(at_home); i++)
        list_matches(paths, getenv("HOME"), at_home[i]);
    for (size_t i = 0; i < COUNT_OF(on_windows); i++)
        list_matches(paths, "/mnt/c/Users", on_windows[i]);
}

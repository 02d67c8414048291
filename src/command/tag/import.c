/* Values coming in: import and edit. */
#include "base/image.h"
#include "command/tag/external_editor.h"
#include "format/json/json.h"
#include "kind/kinds.h"
#include "model/value.h"
#include "session/destination.h"
#include "session/matching.h"

static bool make_raw(Call *call, Bytes bytes, TagType type, Tag *value)
{
    const size_t stride = tag_stride(&(Tag){.type = (uint8_t)type});
    Buffer text = {0};

    if (bytes.size % stride != 0)
        return FAIL(call->error, "%zu bytes are not a whole number of %s values", bytes.size,
                    type_name(type_info(type)->element));
    if (type == TAG_IMAGE && bytes.size > 0 && !image_is_known(bytes))
        return FAIL(call->error, "this is not a PNG, JPEG, BMP, GIF or TIFF image");
    if (type == TAG_IP && bytes.size != 4 && bytes.size != 16)
        return FAIL(call->error, "an IP address has 4 or 16 bytes");
    if (type == TAG_STRING)
        text_convert(&text, bytes, TEXT_UTF8, call->document->text);
    const bool ok =
        buffer_ok(&text, call->error) &&
        tag_make_bytes(&call->document->arena, type,
                       type == TAG_STRING ? buffer_bytes(&text) : bytes, value, call->error);
    buffer_free(&text);
    return ok;
}

typedef struct {
    const char *path;
    OpenFile *file; /* once it has been read as a document */
} Source;

static bool open_source(Call *call, Source *source)
{
    return source->file || file_open(source->path,
                                     &(ReadOptions){.size_limit = call->document->size_limit,
                                                    .takes_plain_json = true},
                                     &source->file, call->error);
}

/* What another region has at `path`, which leads into a chunk. */
static bool find_counterpart(Call *call, Document *other, const Path *path, const Place **place)
{
    Matches matches = {.arena = &call->scratch};
    const bool ok = match_walk(&(Walk){other, matches_add, &matches, NULL, false}, &other->top,
                               path, call->error) &&
                    matches_keep(&matches, 0, place, call->error);
    matches_free(&matches);
    return ok;
}

/* `target` is where the value goes; it is NULL for a new item of a list. */
static bool read_document_value(Call *call, Source *source, const Path *target, const Tag *old,
                                Tag *value)
{
    if (!open_source(call, source))
        return false;
    Document *other = source->file->document;
    const Place *place = &other->top;
    if (other->storage->text.is_plain_json)
        return json_make_like(&call->document->arena, &other->root, old, call_dialect(call), value,
                              call->error);
    if (target && document_is_container(other) && other->rules == call->document->rules &&
        !find_counterpart(call, other, target, &place))
        return false;
    if (!document_unseal_all(other, place, call->error))
        return false;
    const Tag found = place_value(place);
    return tag_copy(&call->document->arena, &found, other->text, call->document->text, value,
                    call->error);
}

static bool read_raw_value(Call *call, const char *path, TagType type, Tag *value)
{
    Buffer bytes = {0};
    const bool ok = io_read_file(strcmp(path, "-") == 0 ? "/dev/stdin" : path,
                                 call->document->size_limit, &bytes, call->error) &&
                    make_raw(call, buffer_bytes(&bytes), type, value);
    buffer_free(&bytes);
    return ok;
}

/* An array, string or image takes the file's bytes, unless its name says that it holds a value. */
static bool read_value(Call *call, Source *source, const Path *target, const Tag *old, Tag *value)
{
    const char *path = source->path;
    const TagType wanted = old->type;
    const TagKind kind = type_info(wanted)->kind;
    Format format;

    if (kind < KIND_STRING || kind > KIND_ARRAY)
        return call_has(call, "raw") ? read_raw_value(call, path, TAG_BYTE_ARRAY, value)
                                     : read_document_value(call, source, target, old, value);
    if (kind == KIND_ARRAY && !call_has(call, "raw") && bytes_end_with(bytes_of(path), ".json") &&
        read_document_value(call, source, target, old, value) && value->type == wanted)
        return true;
    if (call_has(call, "raw") || !format_of_name(path, &format))
        return read_raw_value(call, path, wanted, value);

    const bool is_read = read_document_value(call, source, target, old, value);
    if (format_table[format].is_text)
        return is_read && value_convert(&call->document->arena, value, wanted, call_dialect(call),
                                        value, call->error);
    /* Raw bytes can pass for NBT by chance, but hardly for a root of that very type. */
    if (is_read && value->type == wanted)
        return true;
    return (is_read || call->error->kind == ERROR_INVALID) &&
           read_raw_value(call, path, wanted, value);
}

/* The path to `place`, and on from there by `more`. */
static bool path_to(Call *call, const Place *place, const Step *more, size_t count, Path *path)
{
    Step *steps = arena_alloc_array(&call->scratch, place->depth + count, sizeof *steps);
    if (!steps)
        return FAIL_MEMORY(call->error);
    *path = (Path){ORIGIN_ROOT, steps, place->depth + count};
    for (size_t i = 0; i < count; i++)
        steps[place->depth + i] = more[i];
    for (; place->parent; place = place->parent)
        steps[place->depth - 1] = place->parent->tag->type == TAG_COMPOUND
                                      ? (Step){STEP_KEY, .key = tag_name(place->tag)}
                                      : (Step){STEP_INDEX, .index = place->index};
    return true;
}

static bool check_parts(Call *call, const Path *target, const Tag *value)
{
    const OpenFile *file = call->session->file;
    const DocumentKind *kind = kind_of(call->document);
    if (!target || !kind->check_part || call_has(call, "force"))
        return true;
    const size_t depth = document_part_depth(call->document);
    const Step *last = target->count == depth ? &target->steps[depth - 1] : NULL;
    bool fits =
        !last || last->kind != STEP_KEY || kind->check_part(file, last->key, value, call->error);
    for (uint32_t i = 0;
         fits && target->count + 1 == depth && value->type == TAG_COMPOUND && i < value->count; i++)
        fits =
            kind->check_part(file, tag_name(tag_item(value, i)), tag_item(value, i), call->error);
    if (!fits && call->error->kind == ERROR_NEEDS_FORCE)
        error_append(call->error, "; --force takes it anyway");
    return fits;
}

static bool read_import(Call *call, Source *source, const Path *target, const Tag *old, Tag *value)
{
    return (read_value(call, source, target, old, value) && check_parts(call, target, value)) ||
           FAIL_WITHIN(call->error, "%s", source->path);
}

static bool import_over(Call *call, Source *source, const Place *place)
{
    Path target;
    Tag value;
    if (!document_unseal(call->document, place->tag, call->error) &&
        call->error->kind != ERROR_INVALID)
        return false;
    const Tag old = place_value(place);
    if (!path_to(call, place, NULL, 0, &target) ||
        !read_import(call, source, &target, &old, &value))
        return false;
    if (old.type != TAG_SEALED && old.type != value.type)
        call_say(call, "the tag was of type %s, and is now of type %s", type_name(old.type),
                 type_name(value.type));
    else if (old.type == TAG_LIST && old.count > 0 && value.count > 0 &&
             old.item_type != value.item_type)
        call_say(call, "the list held %s values, and now holds %s values", type_name(old.item_type),
                 type_name(value.item_type));
    return edit_assign(&call->edit, place, value, call->error) || call_blame_place(call, place);
}

static bool import_at(Call *call, Destination destination, const void *context)
{
    const Tag *occupant = destination_occupant(destination);
    const Tag parent = place_value(destination.place);
    const bool is_item = destination.steps->kind != STEP_KEY && tag_is_sequence(&parent);
    Source *source = *(Source *const *)context;
    const bool ends_with_key = destination.steps[destination.count - 1].kind == STEP_KEY;
    const Tag like = is_item && parent.count > 0
                         ? tag_element(&parent, parent.count - 1)
                         : (Tag){.type = (uint8_t)(is_item ? tag_element_type(&parent) : TAG_END)};
    Path target;
    Tag value;

    if (occupant) {
        const Place place = place_of_child(destination.place, occupant);
        return import_over(call, source, &place);
    }
    if (!path_to(call, destination.place, destination.steps, destination.count, &target) ||
        !read_import(call, source, ends_with_key ? &target : NULL, &like, &value))
        return false;
    edit_claim(&call->edit, &value);
    return destination_put(call, destination, &value, 1);
}

static bool import_over_siblings(Call *call, const Place *siblings, size_t count,
                                 const void *context)
{
    for (size_t i = 0; i < count; i++)
        if (!import_over(call, *(Source *const *)context, &siblings[i]))
            return false;
    return true;
}

/* Whether one part is being imported at the root of a container; then `name` is its own. */
static bool is_part_for_root(Call *call, Source *source, PartName *name)
{
    const DocumentKind *kind = kind_of(call->document);
    const Place *place = NULL;
    return kind->name_part && !call_has(call, "raw") &&
           call_match_one(call, call->arguments[1], &place) && !place->parent &&
           open_source(call, source) && kind->name_part(&source->file->document->root, name);
}

static bool import_from(Call *call, Source *source)
{
    PartName own;
    Path path;
    if (!call_path(call, call->arguments[1], &path))
        return false;
    if (path.count == 0 && is_part_for_root(call, source, &own)) {
        const Step step = {STEP_KEY, .key = bytes_of(own.text)};
        return import_at(call, (Destination){&call->document->top, &step, 1}, &source);
    }
    const StepKind last = path.count > 0 ? path.steps[path.count - 1].kind : STEP_PARENT;
    if (last == STEP_KEY || last == STEP_ALL)
        return destination_each(call, call->arguments[1], import_at, &source);
    return call_edit_matches(call, call->arguments[1], import_over_siblings, &source);
}

static bool run_import(Call *call)
{
    Source source = {0};
    const bool ok =
        call_file_name(call, call->arguments[0], &source.path) && import_from(call, &source);
    file_close(source.file);
    return ok;
}

static const Option import_options[] = {
    {"raw", .help = "take the file's bytes, whatever its name"},
    {"force", .help = "allow extended tags, and chunks that do not belong"},
    {0},
};
static const Option edit_options[] = {
    {"force", .help = "allow extended tags, which the game refuses"}, {0}};

const Command import_commands[] = {

    {"import", "FILE [PATH]", "take a value from a file", EDITS_FILE, run_import, import_options,
     "It replaces the tag at PATH, creates a missing key, or appends to LIST[]. An array,\nstring "
     "or image takes the file's bytes."},
    {"edit", "[PATH]", "edit a value as SNBT in $VISUAL or $EDITOR", EDITS_FILE,
     external_editor_run, edit_options},
    {0},
};

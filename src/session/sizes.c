#include "session/sizes.h"

#include "format/nbt/nbt.h"
#include "session/scan.h"
#include "store/folder.h"

#include <stdlib.h>
#include <sys/stat.h>

static bool measure_part(const ScannedPart *part, void *sizes, Error *error)
{
    Tag root = *part->place->tag;
    (void)error;
    root.name_size = 0;
    ((uint64_t *)sizes)[part->task->index] = part->damage ? root.count : nbt_entry_size(&root);
    return true;
}

static bool measure_groups(Call *call, const Place *root, uint64_t *sizes)
{
    for (uint32_t i = 0; i < root->tag->count; i++) {
        const Place group = place_item(root, i);
        if (!document_unseal(call->document, group.tag, call->error))
            return place_blame(&group, call->document->text, call->error);
        uint64_t *parts = scan_room_for_parts_of(call, &group, sizeof *parts);
        if (!parts || !scan_parts_of(call, &group, measure_part, parts))
            return false;
        sizes[i] = 0;
        for (uint32_t j = 0; j < group.tag->count; j++)
            sizes[i] += parts[j];
    }
    return true;
}

bool sizes_of_children(Call *call, const Place *place, uint64_t *sizes)
{
    const Tag *tag = place->tag;

    if (document_holds_parts(call->document, place))
        return scan_parts_of(call, place, measure_part, sizes);
    if (document_is_above_parts(call->document, place))
        return measure_groups(call, place, sizes);
    for (uint32_t i = 0; i < tag->count; i++)
        sizes[i] = tag->type == TAG_COMPOUND ? nbt_entry_size(tag_item(tag, i))
                                             : nbt_payload_size(tag_item(tag, i));
    return true;
}

static bool add_size(const char *folder, const char *name, void *total, Error *error)
{
    struct stat status;
    FilePath path;

    if (file_path_format(&path, error, "%s/%s", folder, name) && stat(path.text, &status) == 0 &&
        S_ISREG(status.st_mode))
        *(uint64_t *)total += (uint64_t)status.st_size;
    return true;
}

/* A database is one entry, but a folder of files. */
static uint64_t size_of_document(const char *path)
{
    struct stat status;
    uint64_t size = 0;

    if (stat(path, &status) != 0)
        return 0;
    if (!S_ISDIR(status.st_mode))
        return (uint64_t)status.st_size;
    io_list_folder(path, add_size, &size, &(Error){0});
    return size;
}

uint64_t size_of_entry(const Tag *entry)
{
    uint64_t size = 0;

    if (folder_entry_is_file(entry))
        return size_of_document(folder_entry_path(entry));
    for (uint32_t i = 0; i < entry->count; i++)
        size += size_of_entry(tag_item(entry, i));
    return size;
}

static int compare_sizes(const void *left, const void *right)
{
    const uint64_t *a = *(const uint64_t *const *)left;
    const uint64_t *b = *(const uint64_t *const *)right;
    return *a != *b ? (*a < *b) - (*a > *b) : (a > b) - (a < b);
}

bool sizes_put_in_order(const uint64_t *sizes, uint32_t count, uint32_t *order, Error *error)
{
    const uint64_t **sorted = (const uint64_t **)calloc((size_t)count + 1, sizeof *sorted);

    if (!sorted)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = &sizes[i];
    qsort((void *)sorted, count, sizeof *sorted, compare_sizes);
    for (uint32_t i = 0; i < count; i++)
        order[i] = (uint32_t)(sorted[i] - sizes);
    free((void *)sorted);
    return true;
}

#include "store/region_checks.h"

#include "format/region/region.h"

#include <sys/stat.h>

bool region_write_owns_siblings(const RegionWrite *write)
{
    if (!document_is_region(write->file->document))
        return write->is_own;

    const RegionName name = region_game_name(region_of(write->file->document));
    FilePath rightful;
    Error ignored;
    return write->is_own &&
           (!file_path_beside(&rightful, write->real_path, name.text, &ignored) ||
            !io_exists(rightful.text) || io_is_same_file(write->real_path, rightful.text));
}

/* A region's name says where it lies, and so what its external chunks are called. */
static void check_name(const RegionWrite *write, ChunkPosition corner, Refusals *refusals)
{
    ChunkPosition stated;
    if (!region_corner_of_name(file_path_name(write->real_path), &stated)) {
        if (siblings_count(write->siblings) > 0)
            refusals_add(refusals, REFUSAL_WRONG_NAME, "keep the r.X.Z. at the start of it",
                         "a region finds its external chunks by its name");
    } else if (!write->is_own && (stated.x != corner.x || stated.z != corner.z)) {
        refusals_add(refusals, REFUSAL_WRONG_NAME, NULL,
                     "that is the name of another region, where every chunk would be in the wrong "
                     "place");
    }
}

static void check_siblings_are_free(const RegionWrite *write, Refusals *refusals)
{
    const char *first = NULL;
    size_t others = 0;

    for (size_t i = 0; i < siblings_count(write->siblings); i++) {
        const Sibling *sibling = siblings_at(write->siblings, i);
        FilePath path;
        Error ignored;
        if (!file_path_beside(&path, write->real_path, sibling->name, &ignored) ||
            !io_exists(path.text) || io_file_holds(path.text, buffer_bytes(&sibling->bytes)))
            continue;
        others += first != NULL;
        first = first ? first : sibling->name;
    }
    if (first)
        refusals_add(refusals, REFUSAL_FOREIGN_SIBLING, "save into another folder",
                     "this would also overwrite %s%s, which is another region's", first,
                     others > 0 ? " and more" : "");
}

static bool has_unread_external(const Region *region)
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        if (region->chunks[slot].is_external && region->chunks[slot].damage)
            return true;
    return false;
}

void region_write_check_form(const OpenFile *file, const Storage *form, Refusals *refusals)
{
    if (file->form.format == FORMAT_REGION && form->format != FORMAT_REGION)
        refusals_add(refusals, REFUSAL_NO_LONGER_A_REGION, "save it under a new name",
                     "the file would no longer be a region");
}

void region_write_check(const RegionWrite *write, Refusals *refusals, Buffer *notices)
{
    ChunkPosition corner;
    struct stat status;

    if (!region_corner_of_document(write->file->document, &corner))
        return;
    check_name(write, corner, refusals);
    if (!document_is_region(write->file->document))
        return;
    const Region *region = region_of(write->file->document);
    if (!write->is_own && has_unread_external(region))
        refusals_add(refusals, REFUSAL_UNREAD_SIBLING, NULL,
                     "the copy would lack an external chunk that could not be read");
    if (siblings_count(write->siblings) == 0)
        return;
    if (stat(write->real_path, &status) == 0 && status.st_nlink > 1)
        refusals_add(refusals, REFUSAL_HARD_LINKS, NULL,
                     "the region's other hard links may be left without its external chunks");
    if (region_write_owns_siblings(write))
        return;
    check_siblings_are_free(write, refusals);
    if (strcmp(file_path_name(write->real_path), region_game_name(region).text) != 0)
        buffer_puts(
            notices,
            "the copy shares its .mcc files with any other of this region in that folder\n");
}

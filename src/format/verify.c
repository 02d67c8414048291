#include "format/verify.h"

#include "format/detect.h"
#include "format/region/region.h"
#include "song/rules.h"
#include "song/song.h"

bool verify_encoded(Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error)
{
    CopyChecker *check_copy = format_table[storage->format].check_copy;
    if (!check_copy)
        return true;

    ChunkPosition corner;
    const RegionName name =
        region_corner_of_document(document, &corner) ? region_name_at(corner) : (RegionName){""};
    const ReadOptions options = {
        name.text,
        storage_choice_of(storage),
        .size_limit = SIZE_MAX / 2,
        .text_encoding = document_is_song(document) ? song_facts(document)->code_page : NULL,
        .read_sibling = siblings_read,
        .sibling_context = &encoded->siblings};
    Document *copy = NULL;
    const bool ok = detect_and_borrow(buffer_bytes(&encoded->bytes), &options, &copy, error) &&
                    check_copy(&(Verification){document, encoded, copy}, error);
    document_free(copy);
    return ok || (error->kind != ERROR_MEMORY &&
                  FAIL_WITHIN(error, "not saved, as the result would not read back the same"));
}

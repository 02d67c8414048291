#include "store/verify.h"

#include "format/detect.h"
#include "format/region.h"
#include "model/diff.h"
#include "song/song.h"

#include <stdio.h>

static bool read_sibling(const void *context, const char *name, Buffer *out, Error *error)
{
    const Sibling *sibling = siblings_find(&((const Encoded *)context)->siblings, name);
    if (!sibling)
        return FAIL_AS(error, ERROR_MISSING, "no such file");
    buffer_put_bytes(out, buffer_bytes(&sibling->bytes));
    return buffer_ok(out, error);
}

typedef struct {
    const Document *document;
    const Document *copy;
    bool has_losses;
} Comparison;

/* Ids move when a song changes version, and what --force gave up is gone. */
static bool is_expected(const Comparison *comparison, const Place *before, const Place *after)
{
    const bool is_song = document_is_song(comparison->copy);
    /* A chunk that was damaged all along, such as one cut short, may now be followed by others. */
    if (before && after && before->tag && before->tag->type == TAG_SEALED &&
        after->tag->type == TAG_SEALED) {
        Workspace workspace = {0};
        Tag contents;
        Error ignored;
        const bool was_sound =
            document_peek(comparison->document, before->tag, &workspace, &contents, &ignored);
        workspace_free(&workspace);
        return !was_sound;
    }
    /* Without a root of another type beside it, a root reads back with no wrapper. */
    if (comparison->document->storage.has_mixed_roots &&
        !tag_is_mixed_list(&comparison->document->root))
        return true;
    if (comparison->has_losses && (is_song || comparison->copy->storage.format == FORMAT_REGION))
        return true;
    if (!is_song || !document_is_song(comparison->document))
        return is_song;
    return before && after && before->tag && after->tag &&
           bytes_are(tag_name(before->tag), note_shape.fields[NOTE_INSTRUMENT].name) &&
           before->tag->integer - song_first_custom(comparison->document) ==
               after->tag->integer - song_first_custom(comparison->copy);
}

static bool report(const Place *before, const Place *after, void *context, Error *error)
{
    const Comparison *comparison = context;
    const Place *place = before ? before : after;
    if (is_expected(comparison, before, after))
        return true;
    error_set(error, ERROR_INVALID, "differs");
    return place_blame(place, comparison->document->text, error);
}

bool verify_encoded(const Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error)
{
    const RegionName name =
        document_is_region(document) ? region_game_name(region_of(document)) : (RegionName){""};
    const bool is_nbt = storage->format == FORMAT_NBT;
    const ReadOptions options = {
        name.text,
        {.has_format = true,
         .format = storage->format,
         .has_compression = true,
         .compression = storage->wrapping.method,
         .has_encoding = is_nbt,
         .encoding = storage->nbt.encoding,
         .has_root = is_nbt,
         .root = storage->nbt.root,
         .has_header = is_nbt,
         .header = storage->nbt.has_header ? (int64_t)storage->nbt.header_version : NO_HEADER},
        .size_limit = SIZE_MAX / 8,
        .read_sibling = read_sibling,
        .sibling_context = encoded,
    };
    Document *copy = NULL;

    if (storage->format == FORMAT_MIDI) /* an export, which is not meant to come back the same */
        return true;
    bool ok = detect_and_borrow(buffer_bytes(&encoded->bytes), &options, &copy, error);
    if (ok) {
        Comparison comparison = {document, copy, encoded->losses.size > 0};
        Tag one_root = copy->root; /* a list of one root reads back as that root */
        if (storage->has_many_roots && document->root.count == 1 && is_nbt)
            copy->root =
                (Tag){.type = TAG_LIST, .item_type = one_root.type, .items = &one_root, .count = 1};
        ok = diff_documents(&(Diff){document, copy, report, &comparison, NULL}, error);
    }
    document_free(copy);
    return ok || (error->kind != ERROR_MEMORY &&
                  FAIL_WITHIN(error, "not saved, as the result would not read back the same"));
}

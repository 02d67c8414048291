/* Documents written out in a test, and places in them. */
#include "support.h"

#include "model/match.h"

Document *document_of_snbt(const char *snbt)
{
    Document *document = storage_new_document(&(Storage){.format = FORMAT_NBT});
    Error error;

    ck_assert_ptr_nonnull(document);
    SnbtReader reader = {&document->arena, document_dialect(document), SNBT_TYPED,
                         .text = bytes_of(snbt)};
    ASSERT_OK(snbt_read_all(&reader, NULL, &document->root, &error));
    return document;
}

const Place *place_at(Document *document, const char *text)
{
    Matches matches = {.arena = &document->arena};
    const Place *place = NULL;
    Error error;
    Path path;

    ASSERT_OK(
        path_parse(&document->arena, bytes_of(text), document_dialect(document), &path, &error));
    ASSERT_OK(match_walk(&(Walk){document, matches_add, &matches, NULL, false}, &document->top,
                         &path, &error));
    ASSERT_OK(matches_keep(&matches, 0, &place, &error));
    matches_free(&matches);
    return place;
}

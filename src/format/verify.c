#include "format/verify.h"

#include "format/detect.h"
#include "format/region/region.h"
#include "model/diff.h"

typedef struct {
    const Verification *verification;
    DifferenceFilter *is_expected;
} Comparison;

static bool report(const Place *before, const Place *after, void *context, Error *error)
{
    const Comparison *comparison = context;
    if (comparison->is_expected && comparison->is_expected(comparison->verification, before, after))
        return true;
    error_set(error, ERROR_INVALID, "differs");
    return place_blame(before ? before : after, comparison->verification->document->text, error);
}

bool verify_tags(const Verification *verification, DifferenceFilter *is_expected, Error *error)
{
    Comparison comparison = {verification, is_expected};
    return diff_documents(
        &(Diff){verification->document, verification->copy, report, &comparison, NULL}, error);
}

bool verify_same_tags(const Verification *verification, Error *error)
{
    return verify_tags(verification, NULL, error);
}

bool verify_encoded(Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error)
{
    CopyChecker *check_copy = format_table[storage->format].check_copy;
    if (!check_copy)
        return true;

    const RegionName name =
        document_is_region(document) ? region_game_name(region_of(document)) : (RegionName){""};
    const ReadOptions options = {name.text, storage_choice_of(storage), .size_limit = SIZE_MAX / 2,
                                 .read_sibling = siblings_read,
                                 .sibling_context = &encoded->siblings};
    Document *copy = NULL;
    const bool ok = detect_and_borrow(buffer_bytes(&encoded->bytes), &options, &copy, error) &&
                    check_copy(&(Verification){document, encoded, copy}, error);
    document_free(copy);
    return ok || (error->kind != ERROR_MEMORY &&
                  FAIL_WITHIN(error, "not saved, as the result would not read back the same"));
}

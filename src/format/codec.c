#include "format/codec.h"

#include "model/diff.h"

#include <stdio.h>

void encoded_add_loss(Encoded *encoded, LossKind kind, const char *format, ...)
{
    va_list arguments;
    encoded->is_lost[kind] = true;
    if (encoded->losses.size > 0)
        buffer_puts(&encoded->losses, ", ");
    va_start(arguments, format);
    buffer_vprintf(&encoded->losses, format, arguments);
    va_end(arguments);
}

bool siblings_add(Buffer *siblings, Bytes name, Bytes bytes, Error *error)
{
    Sibling sibling = {0};
    if (!buffer_reserve(siblings, sizeof sibling))
        return FAIL_MEMORY(error);
    snprintf(sibling.name, sizeof sibling.name, "%.*s", BYTES_ARGS(name));
    buffer_put_bytes(&sibling.bytes, bytes);
    BUFFER_PUSH(siblings, sibling);
    return buffer_ok(&sibling.bytes, error);
}

const Sibling *siblings_find(const Buffer *siblings, const char *name)
{
    for (size_t i = 0; i < siblings_count(siblings); i++)
        if (strcmp(siblings_at(siblings, i)->name, name) == 0)
            return siblings_at(siblings, i);
    return NULL;
}

bool siblings_read(const void *siblings, const char *name, Buffer *out, Error *error)
{
    const Sibling *sibling = siblings_find(siblings, name);
    if (!sibling)
        return FAIL_AS(error, ERROR_MISSING, "no such file");
    buffer_put_bytes(out, buffer_bytes(&sibling->bytes));
    return buffer_ok(out, error);
}

void siblings_free(Buffer *siblings)
{
    for (size_t i = 0; i < BUFFER_COUNT(siblings, Sibling); i++)
        buffer_free(&BUFFER_ITEMS(siblings, Sibling)[i].bytes);
    buffer_free(siblings);
}

void encoded_free(Encoded *encoded)
{
    siblings_free(&encoded->siblings);
    buffer_free(&encoded->bytes);
    buffer_free(&encoded->losses);
}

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

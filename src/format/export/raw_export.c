/* The very bytes of an array, a string or an image. */
#include "format/export/exporter.h"

static bool write_tag(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    (void)request;
    if (tag_kind(tag) < KIND_STRING || tag_has_items(tag))
        return FAIL(error, "raw is for arrays, strings and images, not this %s",
                    type_name(tag->type));
    buffer_put_bytes(out, tag_bytes(tag));
    return true;
}

const Exporter raw_exporter = {"raw", "the bytes of an array, a string or an image",
                               .is_binary = true, .write_tag = write_tag};

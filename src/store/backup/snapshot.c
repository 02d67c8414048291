#include "store/backup/snapshot.h"

#include "format/nbt/nbt.h"
#include "store/backup/record.h"

enum { SNAPSHOT_VERSION = 1 };
#define ROOT_NAME "nbedit snapshot"

static bool produce(Buffer *out, const void *context, Error *error)
{
    const Snapshot *snapshot = context;

    record_begin(out, ROOT_NAME);
    record_put_int(out, "version", SNAPSHOT_VERSION);
    record_put_string(out, "path", snapshot->real_path);
    record_put_long(out, "base", snapshot->base);
    record_begin(out, "siblings");
    for (size_t i = 0; i < siblings_count(snapshot->siblings); i++) {
        const Sibling *sibling = siblings_at(snapshot->siblings, i);
        record_put_bytes(out, sibling->name, buffer_bytes(&sibling->bytes));
    }
    record_end(out);
    record_put_bytes(out, "data", snapshot->data);
    record_end(out);
    return buffer_ok(out, error);
}

bool snapshot_write(const char *path, const Snapshot *snapshot, Syncing syncing, Error *error)
{
    if (snapshot->data.size > MAX_COUNT)
        return FAIL(error, "the file is too large");
    return replace_private(path, &(Contents){.produce = produce, .context = snapshot}, syncing,
                           error);
}

static bool copy_contents(const Tag *root, Encoded *contents, uint64_t *base, Error *error)
{
    const Tag *siblings = record_field(root, "siblings", TAG_COMPOUND);
    const Tag *data = record_field(root, "data", TAG_BYTE_ARRAY);
    const Tag *hash = record_field(root, "base", TAG_LONG);
    if (!siblings || !data || !hash)
        return FAIL(error, "it is damaged");

    for (uint32_t i = 0; i < siblings->count; i++) {
        const Tag *sibling = tag_item(siblings, i);
        if (sibling->type != TAG_BYTE_ARRAY ||
            bytes_find(tag_name(sibling), bytes_of("/")) != SIZE_MAX)
            return FAIL(error, "it is damaged");
        if (!siblings_add(&contents->siblings, tag_name(sibling), tag_bytes(sibling), error))
            return false;
    }
    if (base)
        *base = hash->bits;
    buffer_put_bytes(&contents->bytes, tag_bytes(data));
    return buffer_ok(&contents->bytes, error);
}

bool snapshot_read(const char *path, Encoded *contents, uint64_t *base, Error *error)
{
    Workspace workspace = {0};
    Tag root;
    size_t used = 0;
    const bool ok =
        io_read_file(path, SIZE_MAX, &workspace.bytes, error) &&
        nbt_read_compound(&workspace.arena, buffer_bytes(&workspace.bytes), &root, &used, error) &&
        record_check_version(&root, ROOT_NAME, SNAPSHOT_VERSION, error) &&
        copy_contents(&root, contents, base, error);
    workspace_free(&workspace);
    return ok || FAIL_WITHIN(error, "%s", path);
}

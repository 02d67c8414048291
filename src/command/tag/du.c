/* The du command. */
#include "format/nbt/nbt.h"
#include "session/matching.h"
#include "session/script.h"
#include "session/sizes.h"
#include "store/folder.h"

#include <inttypes.h>

typedef struct {
    uint64_t *sizes;
    uint32_t *order;
} Sizes;

static bool make_room(Call *call, uint32_t count, Sizes *sizes)
{
    *sizes = (Sizes){arena_alloc_array(&call->scratch, count, sizeof *sizes->sizes),
                     arena_alloc_array(&call->scratch, count, sizeof *sizes->order)};
    return (sizes->sizes && sizes->order) || FAIL_MEMORY(call->error);
}

static bool list_folder(Call *call, const Tag *folder)
{
    Sizes sizes;

    if (!make_room(call, folder->count, &sizes))
        return false;
    for (uint32_t i = 0; i < folder->count; i++)
        sizes.sizes[i] = size_of_entry(tag_item(folder, i));
    if (!sizes_put_in_order(sizes.sizes, folder->count, sizes.order, call->error))
        return false;
    for (uint32_t i = 0; i < folder->count; i++) {
        const Tag *entry = tag_item(folder, sizes.order[i]);
        const bool is_file = folder_entry_is_file(entry);
        if (is_file && call->session->output.has_locations)
            result_put_location(call->out, &(Location){.file = folder_entry_path(entry)});
        buffer_printf(call->out, "%" PRIu64 "\t", sizes.sizes[sizes.order[i]]);
        text_put_safe(call->out, tag_name(entry), TEXT_UTF8);
        buffer_puts(call->out, is_file ? "\n" : "/\n");
    }
    return true;
}

static void put_line(Call *call, const Place *place, uint64_t size)
{
    call_locate(call, call->out, place);
    buffer_printf(call->out, "%" PRIu64 "\t", size);
    call_put_path(call, call->out, place, call->document->text);
    buffer_put(call->out, '\n');
}

static bool list_children(Call *call, const Place *place)
{
    Sizes sizes;

    if (!document_unseal(call->document, place->tag, call->error))
        return call_blame_place(call, place);
    if (!place->tag || !tag_has_items(place->tag)) {
        const Tag value = place_value(place);
        put_line(call, place, nbt_payload_size(&value));
        return true;
    }
    const uint32_t count = place->tag->count;
    if (!make_room(call, count, &sizes) || !sizes_of_children(call, place, sizes.sizes) ||
        !sizes_put_in_order(sizes.sizes, count, sizes.order, call->error))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const Place child = place_item(place, sizes.order[i]);
        put_line(call, &child, sizes.sizes[sizes.order[i]]);
    }
    return true;
}

static bool run_du(Call *call)
{
    Matches matches = {0};
    Path path;

    if (!call->document && !call->session->folder)
        return FAIL(call->error, "no file is open");
    if (!call->document)
        return call->count == 0 ? list_folder(call, call->session->folder)
                                : script_run_on_folder(call);
    bool ok = call_path(call, call->arguments[0], &path) && call_match(call, &path, &matches);
    for (size_t i = 0; ok && i < matches_count(&matches); i++)
        ok = list_children(call, matches_at(&matches, i));
    matches_free(&matches);
    return ok;
}

const Command du_commands[] = {
    {"du", "[PATH]", "print the size of each child, largest first", USES_SESSION, run_du,
     .details = "In bytes of uncompressed NBT; for a folder, of its files on disk.",
     .reach = REACH_CURRENT},
    {0},
};

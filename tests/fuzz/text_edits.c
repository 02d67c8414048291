#include "text_edits.h"

#include "format/json/json.h"
#include "format/text/snbt_file.h"
#include "model/edit.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEEPEST = 6, MOST_VISITED = 8 };

static uint32_t next_below(uint64_t *state, uint32_t limit)
{
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)(*state >> 33) % limit;
}

/* Takes a child out, and puts it back elsewhere: here, or in a compound beside it. */
static bool move_child(Edit *edit, const Place *place, uint64_t *state, Error *error)
{
    const uint32_t from = next_below(state, place->tag->count);
    Tag moved = tag_element(place->tag, from);

    if (!edit_remove(edit, place, &from, 1, error))
        return false;
    const Place beside = place_child(place, 0);
    const bool goes_in = place->tag->count > 0 && beside.tag && beside.tag->type == TAG_COMPOUND;
    const Place *target = goes_in ? &beside : place;
    if (next_below(state, 2))
        return true;
    if (next_below(state, 3) == 0 &&
        !tag_copy(&edit->document->arena, &moved, TEXT_UTF8, TEXT_UTF8, &moved, error))
        return false;
    return edit_insert(edit, target, next_below(state, target->tag->count + 1), moved, error);
}

static bool edit_under(Edit *edit, const Place *place, uint64_t *state, Error *error)
{
    const Tag value = place_value(place);

    if (tag_kind(&value) < KIND_ARRAY)
        return !type_is_number(value.type) || type_is_extended(value.type) ||
               next_below(state, 3) > 0 ||
               edit_replace(edit, place, tag_from_bits(value.type, *state >> 40), error);
    if (!place->tag)
        return true;
    for (uint32_t i = 0; place->depth < DEEPEST && i < MIN(value.count, (uint32_t)MOST_VISITED);
         i++) {
        const Place child = place_child(place, i);
        if (!edit_under(edit, &child, state, error))
            return false;
    }
    return value.count == 0 || next_below(state, 2) || move_child(edit, place, state, error);
}

/* Only the meaning of FTB's words can hang on the rest of the file. */
static void require_splice(Document *document)
{
    Buffer text = {0};
    SnbtSourceText source;
    SnbtSourceText read_back;
    Error error;

    snbt_source_read(&source, tag_bytes(&document->source_text), &error);
    const bool is_spliced = snbt_file_splice(document, &text, &read_back, &error) && text.size > 0;
    if (!is_spliced && !source.is_ftb && !read_back.is_ftb &&
        document->storage->text.layout != SNBT_FTB) {
        fputs("the edits could not be spliced\n", stderr);
        abort();
    }
    snbt_source_free(&source);
    snbt_source_free(&read_back);
    buffer_free(&text);
}

void fuzz_edit_text(Document *document, Bytes input)
{
    uint64_t state = bytes_hash(input, BYTES_HASH_SEED);
    Edit edit = edit_begin(document);
    Error error;

    if (edit_under(&edit, &document->top, &state, &error) &&
        edit_commit(&edit, (Bytes){0}, &error) && document->storage->format == FORMAT_SNBT)
        require_splice(document);
    edit_rollback(&edit);
}

bool fuzz_plain_json(const Tag *like, Bytes input)
{
    Arena arena = {0};
    Error error;
    Tag json;
    Tag value;
    const bool ok = json_parse(&arena, input, &json, &error) &&
                    json_make_like(&arena, &json, like, (Dialect){TEXT_UTF8}, &value, &error);

    if (ok && value.type != like->type)
        abort();
    arena_free(&arena);
    return ok;
}

/* Saving a norbert file: the lines of its source, but for those of what was edited. */
#include "format/text/norbert.h"

#include "format/text/source_text.h"
#include "model/align.h"

/* A tree as our own lines, in the order of its leaves. */
typedef struct {
    Buffer text;
    Buffer origins; /* of uint32_t */
    Bytes *lines;
    uint32_t count;
} Printed;

/* What becomes of a line of the source. */
typedef struct {
    Bytes text;    /* without its line feed */
    uint32_t leaf; /* in the old tree, or UNPAIRED for a blank line */
    bool is_kept;
    uint32_t first; /* the new leaves that go in its place, which are neighbours */
    uint32_t count;
} SourceLine;

typedef struct {
    Arena arena;
    Printed old;
    Printed new;
    SourceLine *lines; /* by number; 0 is a place before the first */
    uint32_t line_count;
    Error *error;
} Splicer;

static uint32_t *origins_of(const Printed *printed)
{
    return BUFFER_ITEMS(&printed->origins, uint32_t);
}

static NorbertStyle style_of(const Storage *storage)
{
    return storage->text.uses_slash ? NORBERT_SLASHED : NORBERT_SPECIFIED;
}

static bool print(Splicer *splicer, const Document *document, const Storage *storage,
                  Printed *printed)
{
    if (!norbert_print_noting(&printed->text, &document->root, document_dialect(document),
                              style_of(storage), &printed->origins, splicer->error) ||
        !buffer_ok(&printed->text, splicer->error) || !buffer_ok(&printed->origins, splicer->error))
        return false;
    printed->count = (uint32_t)BUFFER_COUNT(&printed->origins, uint32_t);
    printed->lines = arena_alloc_array(&splicer->arena, printed->count, sizeof(Bytes));
    Bytes rest = buffer_bytes(&printed->text);
    for (uint32_t i = 0; printed->lines && i < printed->count; i++)
        printed->lines[i] = bytes_split(&rest, '\n');
    return printed->lines || FAIL_MEMORY(splicer->error);
}

/* The caller frees the document in any case. */
static bool read_again(Bytes text, Document **document, Error *error)
{
    *document = storage_new_document(&(Storage){.format = FORMAT_NORBERT});
    return *document ? norbert_read(*document, text, &(ReadOptions){0}, FIT_EXACT, error)
                     : FAIL_MEMORY(error);
}

static bool list_lines(Splicer *splicer, Bytes source)
{
    for (Bytes rest = source; rest.size > 0; bytes_split(&rest, '\n'))
        splicer->line_count++;
    splicer->lines =
        arena_alloc_array(&splicer->arena, (size_t)splicer->line_count + 1, sizeof(SourceLine));
    if (!splicer->lines)
        return FAIL_MEMORY(splicer->error);
    for (uint32_t i = 0; i <= splicer->line_count; i++)
        splicer->lines[i] = (SourceLine){i > 0 ? bytes_split(&source, '\n') : (Bytes){0}, UNPAIRED};
    for (uint32_t i = 0; i < splicer->old.count; i++)
        if (origins_of(&splicer->old)[i] > 0)
            splicer->lines[origins_of(&splicer->old)[i]].leaf = i;
    return true;
}

static NorbertLine parts_of(Bytes text)
{
    NorbertLine line = {0};
    norbert_split_line(text, &line);
    return line;
}

static bool claim(Splicer *splicer, uint32_t number)
{
    const bool is_free = number <= splicer->line_count && splicer->lines[number].leaf != UNPAIRED &&
                         !splicer->lines[number].is_kept;
    if (is_free)
        splicer->lines[number].is_kept = true;
    return is_free;
}

/*
 * Leaves each new leaf with a line of its own, or 0. One that has lost its origin goes by its path.
 */
static bool pair_lines(Splicer *splicer)
{
    const Printed *both[] = {&splicer->new, &splicer->old};
    uint32_t *origins = origins_of(&splicer->new);
    uint32_t *partners = arena_alloc_array(&splicer->arena, splicer->new.count, sizeof *partners);
    Sequence paths[COUNT_OF(both)];

    for (size_t side = 0; side < COUNT_OF(both); side++) {
        uint64_t *keys = arena_alloc_array(&splicer->arena, both[side]->count, sizeof *keys);
        if (!keys || !partners)
            return FAIL_MEMORY(splicer->error);
        for (uint32_t i = 0; i < both[side]->count; i++)
            keys[i] = bytes_hash(parts_of(both[side]->lines[i]).path, BYTES_HASH_SEED);
        paths[side] = (Sequence){keys, both[side]->count};
    }
    if (!align_any_order(&splicer->arena, paths[0], paths[1], partners, splicer->error))
        return false;
    for (uint32_t i = 0; i < splicer->new.count; i++)
        origins[i] = claim(splicer, origins[i]) ? origins[i] : 0;
    for (uint32_t i = 0; i < splicer->new.count; i++)
        if (origins[i] == 0 && partners[i] != UNPAIRED &&
            claim(splicer, origins_of(&splicer->old)[partners[i]]))
            origins[i] = origins_of(&splicer->old)[partners[i]];
    return true;
}

static bool is_reordered(const Splicer *splicer)
{
    for (uint32_t i = 0, next = 0; i < splicer->new.count; i++) {
        const uint32_t leaf = splicer->lines[origins_of(&splicer->new)[i]].leaf;
        if (leaf < next)
            return true;
        next = leaf == UNPAIRED ? next : leaf + 1;
    }
    return false;
}

/* A new leaf follows the one before it. The others keep their lines, or fill them in turn. */
typedef enum { ORDER_OF_SOURCE, ORDER_OF_TREE } Order;

static void place_leaves(Splicer *splicer, Order order)
{
    uint32_t at = 0;

    for (uint32_t i = 0; i <= splicer->line_count; i++)
        splicer->lines[i].first = splicer->lines[i].count = 0;
    for (uint32_t i = 0; i < splicer->new.count; i++) {
        const uint32_t own = origins_of(&splicer->new)[i];
        if (own > 0) {
            for (at = order == ORDER_OF_SOURCE ? own : at + 1; !splicer->lines[at].is_kept;)
                at++;
            splicer->lines[at].first = i;
        }
        splicer->lines[at].count++;
    }
}

static void put_between(Buffer *out, const uint8_t *start, const uint8_t *end)
{
    buffer_append(out, start, (size_t)(end - start));
}

/* In the spacing of `model`, and in its very words where those still hold. */
static void put_line(Buffer *out, const Splicer *splicer, Bytes line, const SourceLine *model)
{
    const NorbertLine new = parts_of(line);
    const NorbertLine old = parts_of(splicer->old.lines[model->leaf]);
    const NorbertLine spelled = parts_of(model->text);
    const bool keeps_type = bytes_equal(new.type, old.type);
    const Bytes trimmed = bytes_trim(spelled.value);
    const bool has_padding = trimmed.size > 0 && !bytes_are(old.type, "TAG_String");

    put_between(out, model->text.data,
                spelled.path.size > 0 ? spelled.path.data : model->text.data);
    buffer_put_bytes(out, bytes_equal(new.path, old.path) ? spelled.path : new.path);
    put_between(out,
                spelled.path.size > 0 ? spelled.path.data + spelled.path.size : model->text.data,
                spelled.type.data);
    buffer_put_bytes(out, keeps_type ? spelled.type : new.type);
    buffer_put(out, ')');
    if (keeps_type && bytes_equal(new.value, old.value)) {
        buffer_put_bytes(out, spelled.value);
    } else if (has_padding && !bytes_are(new.type, "TAG_String")) {
        put_between(out, spelled.value.data, trimmed.data);
        buffer_put_bytes(out, bytes_trim(new.value));
        put_between(out, trimmed.data + trimmed.size, spelled.value.data + spelled.value.size);
    } else {
        buffer_put_bytes(out, new.value);
    }
    buffer_repeat(out, '\r', bytes_end_with(model->text, "\r"));
}

static void put_lines(Buffer *out, const Splicer *splicer, Bytes source)
{
    const SourceLine *model = &splicer->lines[origins_of(&splicer->old)[0]];

    for (uint32_t number = 0; number <= splicer->line_count; number++) {
        const SourceLine *line = &splicer->lines[number];
        if (number > 0 && line->leaf == UNPAIRED) {
            buffer_put_bytes(out, line->text);
            buffer_put(out, '\n');
        }
        for (uint32_t i = line->first; i < line->first + line->count; i++) {
            const uint32_t own = origins_of(&splicer->new)[i];
            model = own > 0 ? &splicer->lines[own] : model;
            put_line(out, splicer, splicer->new.lines[i], model);
            buffer_put(out, '\n');
        }
    }
    out->size -= out->size > 0 && !bytes_end_with(source, "\n");
}

/*
 * Lines may come in any order but for a list's, so an edit can leave the source's order unreadable.
 */
static bool splice(Splicer *splicer, Document *document, Bytes source, Buffer *out)
{
    Document *old = NULL;
    bool ok = read_again(source, &old, splicer->error) &&
              print(splicer, old, document->storage, &splicer->old) &&
              print(splicer, document, document->storage, &splicer->new) &&
              list_lines(splicer, source) && pair_lines(splicer);
    bool is_right = false;

    document_free(old);
    if (!ok || origins_of(&splicer->old)[0] == 0)
        return ok;
    for (Order order = is_reordered(splicer) ? ORDER_OF_TREE : ORDER_OF_SOURCE;
         !is_right && order <= ORDER_OF_TREE; order++) {
        Document *copy = NULL;
        place_leaves(splicer, order);
        put_lines(out, splicer, source);
        is_right = read_again(buffer_bytes(out), &copy, &(Error){0}) &&
                   source_text_is_right(document, &copy->root);
        document_free(copy);
        if (!is_right)
            buffer_clear(out);
    }
    return true;
}

bool norbert_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    const Bytes source = source_text_of(document, FORMAT_NORBERT);
    Splicer splicer = {.error = error};
    Buffer text = {0};
    const bool ok =
        (source.size == 0 || splice(&splicer, document, source, &text)) &&
        (text.size > 0 || norbert_print(&text, &document->root, document_dialect(document),
                                        style_of(storage), error)) &&
        buffer_ok(&text, error);

    text_file_encode(&out->bytes, buffer_bytes(&text), storage->text.form);
    buffer_free(&text);
    buffer_free(&splicer.old.text);
    buffer_free(&splicer.old.origins);
    buffer_free(&splicer.new.text);
    buffer_free(&splicer.new.origins);
    arena_free(&splicer.arena);
    return ok;
}

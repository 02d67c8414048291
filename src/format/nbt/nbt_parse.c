#include "format/nbt/nbt_parse.h"

#include "format/nbt/nbt.h"
#include "format/nbt/nbt_skim.h"

#include <inttypes.h>

/* The HOT routines are inlined into one copy for Java's encoding and one for the others. */
#define COLD static __attribute__((cold, noinline))

enum {
    LONGEST_UNPREPARED = 8192,
    SHORTEST_LAZY_LIST = 8,
    SMALLEST_LAZY = 5 * sizeof(Tag), /* less is as quick to build as to put off */
    MOST_MISSES = 8,                 /* items that were skimmed in vain, before a list gives up */
};

static bool read_big_container(NbtParser *parser, Tag *tag, uint32_t depth);
static bool read_other_container(NbtParser *parser, Tag *tag, uint32_t depth);

HOT size_t left(const NbtParser *parser)
{
    return (size_t)(parser->end - parser->at);
}

COLD bool ends_early(NbtParser *parser, size_t wanted)
{
    return FAIL(parser->error, "the data ends early: %zu byte%s needed, %zu left", wanted,
                plural(wanted), left(parser));
}

COLD bool unknown_type(NbtParser *parser, unsigned id)
{
    parser->at--;
    return FAIL(parser->error, "unknown tag type %u", id);
}

static bool read_varint(NbtParser *parser, size_t width, uint64_t *value)
{
    *value = 0;
    for (unsigned shift = 0; shift < 8 * width; shift += 7) {
        if (left(parser) == 0)
            return ends_early(parser, 1);
        const uint64_t group = *parser->at & 0x7f;
        if (shift + 7 > 8 * width && group >> (8 * width - shift) != 0)
            break;
        *value |= group << shift;
        if (!(*parser->at++ & 0x80))
            return true;
    }
    return FAIL(parser->error, "a varint is too long");
}

HOT bool read_fixed(NbtParser *parser, Encoding encoding, size_t width, uint64_t *bits)
{
    if (left(parser) < width)
        return ends_early(parser, width);
    *bits = encoding == ENCODING_BIG ? load_big(parser->at, width) : load_little(parser->at, width);
    parser->at += width;
    return true;
}

HOT bool read_number(NbtParser *parser, Encoding encoding, TagType type, size_t width,
                     uint64_t *bits)
{
    if (encoding != ENCODING_VARINT || !nbt_is_varint(type))
        return read_fixed(parser, encoding, width, bits);
    const bool ok = read_varint(parser, width, bits);
    *bits = *bits >> 1 ^ (0 - (*bits & 1));
    return ok;
}

HOT bool read_signed(NbtParser *parser, Encoding encoding, TagType type, size_t width, Tag *tag)
{
    uint64_t bits = 0;
    const bool ok = read_number(parser, encoding, type, width, &bits);
    tag->integer = sign_extend(bits, width);
    return ok;
}

HOT bool take_bytes(NbtParser *parser, size_t size, const uint8_t **bytes)
{
    if (left(parser) < size)
        return ends_early(parser, size);
    *bytes = parser->at;
    parser->at += size;
    return true;
}

HOT bool read_string(NbtParser *parser, Encoding encoding, Bytes *string)
{
    uint64_t size = 0;
    if (!(encoding == ENCODING_VARINT ? read_varint(parser, 4, &size)
                                      : read_fixed(parser, encoding, 2, &size)))
        return false;
    if (size > MAX_STRING_SIZE)
        return FAIL(parser->error, "a string of %" PRIu64 " bytes is too long", size);
    string->size = (size_t)size;
    return take_bytes(parser, string->size, &string->data);
}

HOT bool read_count(NbtParser *parser, Encoding encoding, uint32_t *count)
{
    Tag number;
    if (!read_signed(parser, encoding, TAG_INT, 4, &number))
        return false;
    if (number.integer < 0 || (uint64_t)number.integer > left(parser))
        return FAIL(parser->error,
                    "a count of %" PRId64 " does not fit the %zu bytes that are left",
                    number.integer, left(parser));
    *count = (uint32_t)number.integer;
    return true;
}

HOT void borrow(Tag *tag, const uint8_t *bytes)
{
    memcpy(&tag->data, &bytes, sizeof bytes); /* an edit copies it first */
}

static bool read_array(NbtParser *parser, Tag *tag)
{
    const Encoding encoding = parser->form.encoding;
    const size_t width = tag_stride(tag);
    const uint8_t *bytes = NULL;

    if (!read_count(parser, encoding, &tag->count))
        return false;
    if (encoding == ENCODING_BIG || width == 1) {
        const bool ok = take_bytes(parser, size_times(tag->count, width), &bytes);
        borrow(tag, bytes);
        return ok;
    }
    tag->data = arena_alloc_array(parser->arena, tag->count, width);
    if (!tag->data)
        return FAIL_MEMORY(parser->error);
    for (uint32_t i = 0; i < tag->count; i++) {
        uint64_t bits = 0;
        if (!read_number(parser, parser->form.has_fixed_arrays ? ENCODING_LITTLE : encoding,
                         tag_element_type(tag), width, &bits))
            return false;
        store_big(tag->data + i * width, width, bits);
    }
    return true;
}

static bool read_extended(NbtParser *parser, Tag *tag, uint32_t depth)
{
    uint64_t bits = 0;
    parser->saw_extended = true;
    if (tag_kind(tag) == KIND_LIST)
        return read_other_container(parser, tag, MIN(depth, MAX_DEPTH - 1U));
    if (tag_kind(tag) != KIND_INTEGER)
        return read_array(parser, tag) &&
               (tag->type != TAG_IP || tag->count == 4 || tag->count == 16 ||
                FAIL(parser->error, "an IP address cannot have %u bytes", tag->count));
    if (!read_fixed(parser, parser->form.encoding, type_table[tag->type].width, &bits))
        return false;
    tag->bits = tag_from_bits(tag->type, bits).bits;
    return true;
}

HOT bool read_payload(NbtParser *parser, Encoding encoding, Tag *tag, uint32_t depth)
{
    Bytes string = {0};
    switch (tag->type) {
    case TAG_BYTE:
        return read_signed(parser, encoding, TAG_BYTE, 1, tag);
    case TAG_SHORT:
        return read_signed(parser, encoding, TAG_SHORT, 2, tag);
    case TAG_INT:
        return read_signed(parser, encoding, TAG_INT, 4, tag);
    case TAG_LONG:
        return read_signed(parser, encoding, TAG_LONG, 8, tag);
    case TAG_FLOAT:
        return read_fixed(parser, encoding, 4, &tag->bits);
    case TAG_DOUBLE:
        return read_fixed(parser, encoding, 8, &tag->bits);
    case TAG_STRING:
        if (!read_string(parser, encoding, &string))
            return false;
        borrow(tag, string.data);
        tag->count = (uint32_t)string.size;
        return true;
    case TAG_LIST:
    case TAG_COMPOUND:
        return encoding == ENCODING_BIG ? read_big_container(parser, tag, depth)
                                        : read_other_container(parser, tag, depth);
    case TAG_BYTE_ARRAY:
    case TAG_INT_ARRAY:
    case TAG_LONG_ARRAY:
        return read_array(parser, tag);
    default:
        return read_extended(parser, tag, depth);
    }
}

/* See nbt_list_counts_nothing(). */
HOT bool read_list_of_nothing(NbtParser *parser, Encoding encoding, Tag *list)
{
    Tag count;

    if (!read_signed(parser, encoding, TAG_INT, 4, &count))
        return false;
    if (count.integer == 0)
        return true;
    list->is_loose = true;
    tag_set_origin(list, (uint32_t)count.integer);
    return (count.integer > 0 && count.integer <= UINT16_MAX) ||
           FAIL(parser->error, "a list of no type cannot hold %" PRId64 " items", count.integer);
}

/* On failure a container keeps what was read, with the child that failed last and marked. */
HOT bool read_item(NbtParser *parser, Encoding encoding, Tag *list, uint32_t index, TagType type,
                   uint32_t depth)
{
    Tag *item = tag_item(list, index);

    *item = (Tag){.type = (uint8_t)type};
    if (read_payload(parser, encoding, item, depth + 1))
        return true;
    item->is_marked = true;
    list->count = index + 1;
    return false;
}

static Tag *build(Encoding encoding, Bytes stored, Arena *room)
{
    _Alignas(Tag) uint8_t pending[LAZY_ROOM + 1];
    Error unused;
    NbtParser parser = nbt_parser_start(room, stored, 0, (NbtStorage){encoding}, &unused);
    Tag compound = {.type = TAG_COMPOUND};

    parser.pending = (Buffer){pending, .capacity = sizeof pending};
    parser.builds_all = true;
    const bool ok = read_payload(&parser, encoding, &compound, 0);
    assert(ok && left(&parser) == 0 && !room->blocks);
    (void)ok;
    return tag_items(&compound);
}

static Tag *build_big(Bytes stored, Arena *room)
{
    return build(ENCODING_BIG, stored, room);
}

static Tag *build_little(Bytes stored, Arena *room)
{
    return build(ENCODING_LITTLE, stored, room);
}

LazyBuilder *nbt_lazy_builder(Encoding encoding)
{
    return encoding == ENCODING_BIG ? build_big : encoding == ENCODING_LITTLE ? build_little : NULL;
}

static bool read_compounds_lazily(NbtParser *parser, Tag *list, uint32_t count, uint32_t depth)
{
    const Encoding encoding = parser->form.encoding;
    LazyList *lazy = lazy_list_start(parser->arena, nbt_lazy_builder(encoding), parser->at);
    unsigned misses = 0;
    bool ok = true;

    if (!lazy)
        return FAIL_MEMORY(parser->error);
    for (uint32_t i = 0; ok && i < count; i++) {
        Skimmed skimmed;
        if (misses >= MOST_MISSES + i / 2 || (size_t)(parser->at - lazy->start) > MAX_COUNT ||
            !nbt_skim_compound((Bytes){parser->at, left(parser)}, encoding, &skimmed) ||
            skimmed.needed < SMALLEST_LAZY || skimmed.listed > parser->item_budget) {
            misses++;
            ok = read_item(parser, encoding, list, i, TAG_COMPOUND, depth);
            continue;
        }
        *tag_item(list, i) = (Tag){.type = TAG_COMPOUND, .count = skimmed.count};
        ok = lazy_list_add(parser->arena, lazy, (Bytes){parser->at, skimmed.size}, skimmed.needed,
                           tag_item(list, i)) ||
             FAIL_MEMORY(parser->error);
        parser->at += skimmed.size;
        parser->item_budget -= skimmed.listed;
    }
    if (ok)
        list->count = count;
    if (lazy_list_finish(parser->arena, lazy))
        return ok;
    list->count = 0;
    return FAIL_MEMORY(parser->error);
}

HOT bool read_list(NbtParser *parser, Encoding encoding, Tag *list, uint32_t depth)
{
    uint64_t item_type = TAG_IMAGE;
    uint32_t count = 0;

    if (list->type == TAG_LIST && !read_fixed(parser, encoding, 1, &item_type))
        return false;
    if (item_type == TAG_END)
        return read_list_of_nothing(parser, encoding, list);
    if (!read_count(parser, encoding, &count))
        return false;
    list->item_type = list->type == TAG_LIST ? (uint8_t)item_type : 0;
    parser->saw_extended |= type_is_extended((TagType)item_type);
    if (count == 0)
        return true;
    if (type_table[item_type].kind == KIND_NONE)
        return FAIL(parser->error, "a list cannot hold items of type %u", (unsigned)item_type);
    if (count > parser->item_budget)
        return FAIL(parser->error, "lists count more items than the data can hold");
    parser->item_budget -= count;
    tag_set_items(list, arena_alloc_array(parser->arena, count, sizeof(Tag)));
    if (!tag_items(list))
        return FAIL_MEMORY(parser->error);
    if (count >= LONGEST_UNPREPARED)
        memory_prepare(tag_items(list), count * sizeof(Tag));
    if (item_type == TAG_COMPOUND && count >= SHORTEST_LAZY_LIST && !parser->builds_all &&
        depth + DEEPEST_SKIMMED < MAX_DEPTH)
        return read_compounds_lazily(parser, list, count, depth);
    for (uint32_t i = 0; i < count; i++)
        if (!read_item(parser, encoding, list, i, (TagType)item_type, depth))
            return false;
    list->count = count;
    return true;
}

/* Most compounds fit `batch`; only bigger ones go by way of `pending`. */
HOT bool read_compound(NbtParser *parser, Encoding encoding, Tag *compound, uint32_t depth)
{
    enum { BATCH_SIZE = 24 };
    Tag batch[BATCH_SIZE];
    size_t count = 0;
    const size_t start = parser->pending.size;
    bool ok = true;

    while (ok) {
        uint64_t type = TAG_END;
        Bytes name = {0};
        ok = read_fixed(parser, encoding, 1, &type);
        if (type == TAG_END)
            break;
        ok = type_table[type].name ? read_string(parser, encoding, &name)
                                   : unknown_type(parser, (unsigned)type);
        if (!ok)
            break;
        if (count == BATCH_SIZE) {
            BUFFER_PUSH(&parser->pending, batch);
            count = 0;
        }
        Tag *entry = &batch[count++];
        *entry = (Tag){name.data, .name_size = (uint16_t)name.size, .type = (uint8_t)type};
        ok = read_payload(parser, encoding, entry, depth + 1);
        if (!ok)
            entry->is_marked = true;
    }
    const size_t earlier = parser->pending.size - start;
    parser->pending.size = start;
    compound->data =
        parser->pending.failed
            ? NULL
            : arena_alloc_array(parser->arena, earlier / sizeof(Tag) + count, sizeof(Tag));
    if (!compound->data)
        return FAIL_MEMORY(parser->error);
    if (earlier > 0)
        memcpy(compound->data, parser->pending.data + start, earlier);
    memcpy(compound->data + earlier, batch, count * sizeof(Tag));
    compound->count = (uint32_t)(earlier / sizeof(Tag) + count);
    return ok;
}

HOT bool read_container(NbtParser *parser, Encoding encoding, Tag *tag, uint32_t depth)
{
    if (depth >= MAX_DEPTH)
        return FAIL_AS(parser->error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    return tag->type == TAG_COMPOUND ? read_compound(parser, encoding, tag, depth)
                                     : read_list(parser, encoding, tag, depth);
}

static bool read_big_container(NbtParser *parser, Tag *tag, uint32_t depth)
{
    return read_container(parser, ENCODING_BIG, tag, depth);
}

static bool read_other_container(NbtParser *parser, Tag *tag, uint32_t depth)
{
    return read_container(parser, parser->form.encoding, tag, depth);
}

/* Follows the marks down to the tag that failed, names it, and drops it if it holds nothing. */
static void blame_damage(NbtParser *parser, const Place *place)
{
    Tag *tag = place->tag;
    tag->is_marked = false;
    if (tag_has_items(tag) && tag->count > 0 && tag_item(tag, tag->count - 1)->is_marked) {
        const Place child = place_item(place, tag->count - 1);
        blame_damage(parser, &child);
        tag->count -= child.tag->type == TAG_END;
        return;
    }
    Buffer path = {0};
    place_put_path(&path, place, TEXT_UTF8);
    error_prefix(parser->error, "byte %zu, in %s", nbt_parser_offset(parser),
                 place->parent ? buffer_string(&path) : "the root");
    parser->error->offset = nbt_parser_offset(parser);
    buffer_free(&path);
    if (!tag_has_items(tag) || tag->count == 0)
        tag->type = TAG_END;
}

bool nbt_parse_root(NbtParser *parser, Tag *root)
{
    const Encoding encoding = parser->form.encoding;
    uint64_t type = TAG_END;
    Bytes name = {0};

    *root = (Tag){0};
    bool ok = read_fixed(parser, encoding, 1, &type);
    if (ok && type_table[type].kind == KIND_NONE)
        ok = unknown_type(parser, (unsigned)type);
    if (ok && (parser->form.root == ROOT_NAMELESS || read_string(parser, encoding, &name))) {
        root->type = (uint8_t)type;
        tag_set_name(root, name);
        if (read_payload(parser, encoding, root, 0))
            return true;
    }
    blame_damage(parser, &(Place){.tag = root});
    return false;
}

NbtParser nbt_parser_start(Arena *arena, Bytes input, size_t offset, NbtStorage form, Error *error)
{
    return (NbtParser){bytes_from(input, offset).data,
                       bytes_from(input, input.size).data,
                       input,
                       form,
                       arena,
                       .item_budget = input.size,
                       .builds_all = !nbt_lazy_builder(form.encoding),
                       .error = error};
}

void nbt_parser_free(NbtParser *parser)
{
    buffer_free(&parser->pending);
}

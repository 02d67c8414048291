#include "support.h"

#include "../fuzz/blocks.h"
#include "../fuzz/leveldb.h"
#include "../fuzz/targets.h"
#include "format/detect.h"
#include "model/edit.h"
#include "song/song.h"

#include <stdio.h>
#include <stdlib.h>

/* SplitMix64. */
uint64_t random_bits(Random *random)
{
    uint64_t z = random->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

uint32_t random_below(Random *random, uint32_t limit)
{
    return limit > 0 ? (uint32_t)(random_bits(random) % limit) : 0;
}

static void require(bool holds, const Error *error)
{
    if (holds)
        return;
    fprintf(stderr, "%s\n", error->message);
    abort();
}

static Bytes random_text(Random *random, Arena *arena)
{
    static const char *const pieces[] = {"a",
                                         "id",
                                         "Z",
                                         " ",
                                         ".",
                                         ",",
                                         "/",
                                         "#1",
                                         "=",
                                         "\\",
                                         "\"",
                                         "'",
                                         "\n",
                                         "\x1b",
                                         "[",
                                         "}",
                                         "*",
                                         "@",
                                         "-",
                                         "1b",
                                         "true",
                                         "\xc3\xa9",
                                         "\xe4\xb8\xad",
                                         "\xc0\x80",
                                         "\xed\xa0\xbd\xed\xb8\x80",
                                         "\xed\xa0\xbd",
                                         "\xff",
                                         "\\x41",
                                         "(TAG_Int)"};
    Buffer text = {0};

    for (uint32_t i = random_below(random, 4); i > 0; i--)
        buffer_puts(&text, pieces[random_below(random, COUNT_OF(pieces))]);
    const Bytes kept = {arena_copy(arena, buffer_bytes(&text)), text.size};
    buffer_free(&text);
    return kept;
}

static TagType random_type(Random *random, TypeSet types, unsigned depth)
{
    if (types == TYPES_EXTENDED && random_below(random, 3) == 0)
        return (TagType)(TAG_IMAGE_ARRAY + random_below(random, TAG_MAC - TAG_IMAGE_ARRAY + 1));
    if (depth > 0 && random_below(random, 3) == 0)
        return random_below(random, 2) ? TAG_LIST : TAG_COMPOUND;
    return (TagType)(TAG_BYTE + random_below(random, TAG_LONG_ARRAY));
}

static Tag random_container(Random *random, Arena *arena, TagType type, TypeSet types,
                            unsigned depth)
{
    Tag items[6] = {{0}};
    Tag tag;
    Error error;
    const uint32_t count = depth > 0 ? random_below(random, COUNT_OF(items) + 1) : 0;
    const TagType item_type =
        type == TAG_LIST ? random_type(random, types, depth) : type_info(type)->element;

    for (uint32_t i = 0; i < count; i++) {
        items[i] = random_tag(random, arena, item_type, types, depth - 1);
        if (type == TAG_COMPOUND)
            tag_set_name(&items[i], random_text(random, arena));
    }
    require(tag_make_container(arena, type, items, count, &tag, &error), &error);
    tag.item_type = type == TAG_LIST ? (uint8_t)item_type : 0;
    return tag;
}

Tag random_tag(Random *random, Arena *arena, TagType type, TypeSet types, unsigned depth)
{
    const uint64_t bits[] = {random_bits(random) >> random_below(random, 2) * 56,
                             random_bits(random)};
    Tag tag;
    Error error;

    type = type == TAG_END ? random_type(random, types, depth) : type;
    if (type_is_number(type))
        return tag_from_bits(
            type, random_below(random, 8) == 0 ? bits[0] | UINT64_C(0x7ff000007f800000) : bits[0]);
    if (type_info(type)->kind >= KIND_ARRAY)
        return random_container(random, arena, type, types, type_info(type)->element ? 1 : depth);
    const Bytes bytes = type == TAG_IP
                            ? (Bytes){(const uint8_t *)bits, random_below(random, 2) ? 4 : 16}
                            : random_text(random, arena);
    require(tag_make_bytes(arena, type, bytes, &tag, &error), &error);
    return tag;
}

Document *random_document(Random *random, TypeSet types)
{
    Document *document = storage_new_document(&(Storage){0});
    require(document != NULL, &(Error){.message = "out of memory"});
    do
        document->root = random_tag(random, &document->arena, TAG_COMPOUND, types, 4);
    while (document->root.count < 2);
    tag_set_name(&document->root, random_text(random, &document->arena));
    document->is_extended = tag_int(tag_survey(&document->root).has_extended);
    return document;
}

Buffer encode(Document *document, const Storage *storage)
{
    Encoded encoded = {0};
    Error error;
    require(format_write(document, storage, &encoded, &error), &error);
    const Buffer bytes = encoded.bytes;
    encoded.bytes = (Buffer){0};
    encoded_free(&encoded);
    return bytes;
}

static Buffer region_seed(Document *chunk)
{
    Document *region = NULL;
    Error error;
    require(detect_and_borrow((Bytes){0}, &(ReadOptions){.name = "r.0.0.mca"}, &region, &error),
            &error);
    Edit edit = edit_begin(region);
    tag_set_name(&chunk->root, bytes_of("1,0"));
    require(edit_insert(&edit, &region->top, 0, chunk->root, &error) &&
                edit_commit(&edit, bytes_of("add"), &error),
            &error);
    const Buffer bytes = encode(region, region->storage);
    document_free(region);
    return bytes;
}

Buffer seed_for(size_t target)
{
    static const char tree[] = "{a:1b,b:[1.5f,2f],c:{d:'e\\n',\"f "
                               "g\":[I;1,-2]},h:[{i:7L},{}],j:[1,'mixed'],k:[],l:[B;1],m:0x1Fus}";
    static const char lazy_tree[] =
        "{a:1b,b:[1.5f,2f],c:{d:'e',f:[I;1,-2]},j:[1,'mixed'],k:[],l:[B;1],h:[{i:7L},{},{},{},{},{}"
        ","
        "{m:[1s,2s],n:'o',p:[L;1],q:{r:[[],[{}]]}},{s:[1d,2d,3d],t:[I;4],u:['v']}]}";
    static const char song[] =
        "{name:'n',layers:[{notes:[{tick:0},{tick:4,key:50,instrument:16,pitch:300}]},{notes:[{"
        "tick:1,instrument:2}]}],instruments:[{name:'Tempo Changer'}]}";
    static const char *const texts[] = {"a.\"d e\"[{id:'tnt'}]..[-1].**",
                                        "set a.b[] 7; mv a.c g[0]; add x.y[] {z:1}; rm **.id # "
                                        "c\nnote 3 1 F#4 bell; stretch --ticks 0-8 2",
                                        "{\"a\":{\"b\":[1,2e0],\"d "
                                        "e\":[{\"n\":true},{\"n\":3,\"x\":[1.5,\"\\/"
                                        "\"]}]},\"f\":[7],\"g\":[2,\"n\"],\"h\":\"NaN\"}"};
    Document *document = NULL;
    Buffer bytes = {0};
    Error error;

    if (strcmp(fuzz_target_names[target], "sub_chunk") == 0)
        return fuzz_sub_chunk_seed();
    if (strcmp(fuzz_target_names[target], "blocks") == 0)
        return fuzz_blocks_seed();
    if (fuzz_is_leveldb(fuzz_target_names[target]))
        return fuzz_leveldb_seed(fuzz_target_names[target]);
    if (target == FORMAT_SNBT) {
        buffer_puts(&bytes, "# a\n{\n  // b\n  a: 1b, # c\n\n  'b': [0:1.5f, 1:2f],\n  c: {d: "
                            "'e\\n', \"f g\": [I; 1,\n -2]}\n  , h: [{i: 7L},"
                            "{}], j: [1, mixed, uuid('1-2-3-4-5')],\n  k: [ # d\n  ],\xc2\xa0l: "
                            "[B;1], m: 0x1Fus\n}");
        return bytes;
    }
    if (target > FORMAT_TYPED_JSON) {
        buffer_puts(&bytes, texts[target - FORMAT_TYPED_JSON - 1]);
        return bytes;
    }
    const bool is_song = target == FORMAT_NBS || target == FORMAT_MIDI;
    require(detect_and_borrow(bytes_of(is_song                ? song
                                       : target == FORMAT_NBT ? lazy_tree
                                                              : tree),
                              &(ReadOptions){0}, &document, &error),
            &error);
    const Storage storage = {(Format)target,
                             .song = {USUAL_SONG_VERSION, .extent = SONG_IS_COMPLETE}};
    bytes = target == FORMAT_REGION ? region_seed(document) : encode(document, &storage);
    document_free(document);
    return bytes;
}

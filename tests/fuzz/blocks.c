#include "blocks.h"

#include "format/detect.h"
#include "world/blocks/materials.h"
#include "world/blocks/replacing.h"
#include "world/blocks/surface.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 16, MOST_BLOCKS = 1 << 17 };

static void look_at(Volume *volume)
{
    static ColourMemory colours;
    SurfaceCell cells[SIDE * SIDE] = {{0}};
    Materials materials = {.by_state = true};
    Buffer biome = {0};

    materials_add_volume(&materials, volume, &(Selection){0}, &(Error){0});
    surface_add_volume(&(Surface){cells, -1, -1, SIDE, SIDE}, volume, &(Selection){0}, &colours,
                       &(Error){0});
    if (volume->format->put_biome)
        volume->format->put_biome(volume, (BlockPosition){1, 70, 3}, &biome);
    materials_free(&materials);
    buffer_free(&biome);
}

/* Whatever can be read and changed must be stored as it was meant, which volume_write() checks. */
static bool read_and_edit(Document *document, Tag *root)
{
    const Selection corner = {
        .has_area = true, .area = {0, 0, 1, 1}, .has_heights = true, .top = 1};
    const Replacement replacement = {&corner, NULL,
                                     &(BlockState){bytes_of("minecraft:oak_stairs")}};
    Volume volume = {.root = root, .arena = &document->arena};
    ReplacementTally tally = {0};
    Edit edit = edit_begin(document);
    size_t blocks = 0;
    Error error;
    bool ok = volume_open(&volume, &error);

    for (uint32_t i = 0; ok && i < volume.count; i++)
        ok = (blocks += box_count(&volume.boxes[i])) <= MOST_BLOCKS;
    if (ok)
        look_at(&volume);
    ok = ok && volume_replace(&volume, &replacement, &tally, &error);
    if (ok && tally.changed > 0 &&
        !volume_write(&volume, &edit, &(Place){.tag = root}, &tally, &error) &&
        strstr(error.message, " meant")) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    edit_rollback(&edit);
    return ok;
}

static Document *read_snbt(Bytes text)
{
    const ReadOptions options = {.choice = {.has_format = true, .format = FORMAT_SNBT}};
    Document *document = NULL;
    return detect_and_borrow(text, &options, &document, &(Error){0}) ? document : NULL;
}

bool fuzz_blocks(Bytes input)
{
    Document *document = read_snbt(input);
    bool ok = document && document->root.type == TAG_LIST;

    for (uint32_t i = 0; document && document->root.type == TAG_LIST && i < document->root.count;
         i++)
        ok &= read_and_edit(document, tag_item(&document->root, i));
    document_free(document);
    return ok;
}

/* The same bytes stand for its biomes, which are packed alike. */
bool fuzz_sub_chunk(Bytes input)
{
    Document *document = read_snbt(bytes_of("{sub_chunks:{0:[B;]},data_3d:[B;]}"));
    Tag *arrays[] = {tag_lookup(&document->root, "sub_chunks.0"),
                     tag_lookup(&document->root, "data_3d")};

    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        memcpy(&arrays[i]->data, &input.data, sizeof input.data);
        arrays[i]->count = (uint32_t)input.size;
    }
    const bool ok = read_and_edit(document, &document->root);
    document_free(document);
    return ok;
}

Buffer fuzz_sub_chunk_seed(void)
{
    static const uint8_t header[] = {9, 2, 0};
    static const char state[] = "\12\0\0\10\4\0name\1\0x\12\6\0states\0";
    Buffer seed = {0};

    buffer_append(&seed, header, sizeof header);
    for (int layer = 0; layer < 2; layer++) {
        buffer_put(&seed, 2);
        buffer_repeat(&seed, 0x5a, 512);
        buffer_put_little(&seed, 4, 2);
        buffer_append(&seed, state, sizeof state);
        buffer_append(&seed, state, sizeof state);
    }
    return seed;
}

Buffer fuzz_blocks_seed(void)
{
    Buffer seed = {0};
    buffer_puts(
        &seed,
        "[{DataVersion:3953,yPos:0,sections:[{Y:0b,block_states:{palette:[{Name:a,Properties:{b:c}}"
        "]},biomes:{palette:[a,b],data:[L;1]}}],block_entities:[{x:0,y:0,z:0}]},"
        "{size:[2,1,1],blocks:[{pos:[0,0,0],state:0,nbt:{}}],palettes:[[{Name:a}],[b]]},"
        "{Schematic:{Width:2s,Height:1s,Length:1s,Blocks:{Palette:{'a[b=c]':0,d:1},Data:[B;0,1],"
        "BlockEntities:[{Pos:[I;0,0,0]}]}}},"
        "{Materials:a,Width:1s,Height:1s,Length:1s,Blocks:[B;1],Data:[B;1],AddBlocks:[B;1],"
        "SchematicaMapping:{a:1s}},"
        "{Metadata:{},Regions:{a:{Position:[1,0,0],Size:[-2,1,1],BlockStatePalette:[a,b],"
        "BlockStates:[L;1]}}},"
        "{size:[2,1,1],structure:{block_indices:[[0,-1],[1,1]],palette:{default:{block_position_"
        "data:{0:{}},block_palette:[{name:a,states:{b:1b}},{name:c,version:1}]}}}}]");
    return seed;
}

Buffer blocks_sample(size_t number)
{
    /* Each is a start, something that is repeated, and an end. */
    static const struct {
        const char *start;
        const char *item;
        size_t count;
        const char *end;
    } samples[BLOCK_SAMPLES] = {
        {"{DataVersion:2230,Level:{xPos:0,Sections:[]}}", "", 0, ""},
        {"{DataVersion:2586,Level:{xPos:0,Sections:[]}}", "", 0, ""},
        {"{DataVersion:5006,xPos:0,sections:[]}", "", 0, ""},
        {"{sub_chunks:{}}", "", 0, ""},
        {"{size:[16,16,16],blocks:[],palette:[]}", "", 0, ""},
        {"{Width:16s,Height:16s,Length:16s,Palette:{'minecraft:air':0},BlockData:[B;", "0,",
         SECTION_BLOCKS, "]}"},
        {"{Regions:{a:{Position:[0,15,0],Size:[16,-16,16],BlockStatePalette:[{Name:'minecraft:air'}"
         "],BlockStates:[L;",
         "0,", SECTION_BLOCKS * 2 / 64, "]}}}"},
        {"{size:[16,16,16],structure:{palette:{default:{block_palette:[]}},block_indices:[[I;",
         "-1,", SECTION_BLOCKS, "]]}}"},
    };
    Buffer text = {0};

    buffer_puts(&text, samples[number].start);
    for (size_t i = 0; i < samples[number].count; i++)
        buffer_puts(&text, samples[number].item);
    buffer_puts(&text, samples[number].end);
    return text;
}

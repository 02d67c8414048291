/*
 * The bytes are written directly: a structure lists its air too, and as tags that would be
 * gigabytes.
 */
#include "format/in_game/build_files.h"

#include "base/compress.h"

#include <stdio.h>

enum { VERSION_OF_1_20 = 3463, VERSION_WITH_TRUMPETS = 4786, SPONGE_VERSION = 2, UNUSED = -1 };

typedef struct {
    int32_t index_of[PIECE_LIMIT];
    Piece pieces[PIECE_LIMIT];
    int32_t count;
} Palette;

static void find_palette(const Build *build, Palette *palette)
{
    palette->count = 0;
    for (size_t i = 0; i < PIECE_LIMIT; i++)
        palette->index_of[i] = UNUSED;
    for (size_t i = 0; i <= build_volume(build); i++) {
        const Piece piece = i == 0 ? PIECE_AIR : BUFFER_ITEMS(&build->pieces, Piece)[i - 1];
        if (palette->index_of[piece] == UNUSED) {
            palette->pieces[palette->count] = piece;
            palette->index_of[piece] = palette->count++;
        }
    }
}

static void put_text(Buffer *out, const char *text)
{
    buffer_put_big(out, 2, strlen(text));
    buffer_puts(out, text);
}

static void put_key(Buffer *out, TagType type, const char *key)
{
    buffer_put(out, (int)type);
    put_text(out, key);
}

static void put_number(Buffer *out, TagType type, const char *key, int64_t value)
{
    put_key(out, type, key);
    buffer_put_big(out, type_info(type)->width, (uint64_t)value);
}

static void start_list(Buffer *out, const char *key, TagType item_type, size_t count)
{
    put_key(out, TAG_LIST, key);
    buffer_put(out, (int)item_type);
    buffer_put_big(out, 4, count);
}

static void put_point(Buffer *out, const char *key, Point point)
{
    start_list(out, key, TAG_INT, 3);
    buffer_put_big(out, 4, (uint32_t)point.x);
    buffer_put_big(out, 4, (uint32_t)point.y);
    buffer_put_big(out, 4, (uint32_t)point.z);
}

static void start_root(Buffer *out, const char *name, const Build *build)
{
    put_key(out, TAG_COMPOUND, name);
    put_number(out, TAG_INT, "DataVersion",
               build->has_trumpets ? VERSION_WITH_TRUMPETS : VERSION_OF_1_20);
}

/* Frees `plain`. */
static bool finish_root(Buffer *out, Buffer *plain, Error *error)
{
    buffer_put(plain, TAG_END);
    const bool ok = buffer_ok(plain, error) &&
                    compress_pack(out, buffer_bytes(plain),
                                  &(Wrapping){COMPRESSION_GZIP, .is_bulk = true}, error);
    buffer_free(plain);
    return ok;
}

static void put_palette_entry(Buffer *out, Piece piece)
{
    const PieceState state = piece_state(piece);
    char name[64];

    snprintf(name, sizeof name, "minecraft:%s", state.name);
    put_key(out, TAG_STRING, "Name");
    put_text(out, name);
    if (state.count > 0)
        put_key(out, TAG_COMPOUND, "Properties");
    for (size_t i = 0; i < state.count; i++) {
        put_key(out, TAG_STRING, state.properties[i][0]);
        put_text(out, state.properties[i][1]);
    }
    buffer_repeat(out, TAG_END, state.count > 0 ? 2 : 1);
}

bool build_put_structure(Buffer *out, const Build *build, Error *error)
{
    Buffer plain = {0};
    Palette palette;

    find_palette(build, &palette);
    start_root(&plain, "", build);
    put_point(&plain, "size", build->size);
    start_list(&plain, "palette", TAG_COMPOUND, (size_t)palette.count);
    for (int32_t i = 0; i < palette.count; i++)
        put_palette_entry(&plain, palette.pieces[i]);
    start_list(&plain, "blocks", TAG_COMPOUND, build_volume(build));
    for (Point at = {0}; at.y < build->size.y; at.y++) {
        for (at.z = 0; at.z < build->size.z; at.z++) {
            for (at.x = 0; at.x < build->size.x; at.x++) {
                put_point(&plain, "pos", at);
                put_number(&plain, TAG_INT, "state", palette.index_of[*build_at(build, at)]);
                buffer_put(&plain, TAG_END);
            }
        }
    }
    start_list(&plain, "entities", TAG_END, 0);
    return finish_root(out, &plain, error);
}

static void put_state_text(Buffer *out, Piece piece)
{
    const PieceState state = piece_state(piece);

    buffer_printf(out, "minecraft:%s", state.name);
    for (size_t i = 0; i < state.count; i++)
        buffer_printf(out, "%c%s=%s", i == 0 ? '[' : ',', state.properties[i][0],
                      state.properties[i][1]);
    buffer_repeat(out, ']', state.count > 0);
}

bool build_put_schematic(Buffer *out, const Build *build, Error *error)
{
    Buffer plain = {0};
    Buffer part = {0};
    Palette palette;

    find_palette(build, &palette);
    start_root(&plain, "Schematic", build);
    put_number(&plain, TAG_INT, "Version", SPONGE_VERSION);
    put_number(&plain, TAG_SHORT, "Width", build->size.x);
    put_number(&plain, TAG_SHORT, "Height", build->size.y);
    put_number(&plain, TAG_SHORT, "Length", build->size.z);
    put_key(&plain, TAG_INT_ARRAY, "Offset");
    buffer_put_big(&plain, 4, 3);
    buffer_repeat(&plain, 0, (size_t)3 * 4);
    put_key(&plain, TAG_COMPOUND,
            "Metadata"); /* WorldEdit pastes it around whoever stands on the mark */
    put_number(&plain, TAG_INT, "WEOffsetX", -build->mark.x);
    put_number(&plain, TAG_INT, "WEOffsetY", -build->mark.y - 1);
    put_number(&plain, TAG_INT, "WEOffsetZ", -build->mark.z);
    buffer_put(&plain, TAG_END);
    put_number(&plain, TAG_INT, "PaletteMax", palette.count);
    put_key(&plain, TAG_COMPOUND, "Palette");
    for (int32_t i = 0; i < palette.count; i++, part.size = 0) {
        put_state_text(&part, palette.pieces[i]);
        put_number(&plain, TAG_INT, buffer_string(&part), i);
    }
    buffer_put(&plain, TAG_END);
    for (size_t i = 0; i < build_volume(build); i++) {
        const int32_t index = palette.index_of[BUFFER_ITEMS(&build->pieces, Piece)[i]];
        buffer_repeat(&part, index | 0x80, index >= 0x80);
        buffer_put(&part, index >= 0x80 ? index >> 7 : index);
    }
    put_key(&plain, TAG_BYTE_ARRAY, "BlockData");
    buffer_put_big(&plain, 4, part.size);
    buffer_put_bytes(&plain, buffer_bytes(&part));
    start_list(&plain, "BlockEntities", TAG_END, 0);
    plain.failed |= part.failed;
    buffer_free(&part);
    return finish_root(out, &plain, error);
}

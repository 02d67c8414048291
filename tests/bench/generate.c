/*
 * generate song|keys|items|entities N: writes an uncompressed file of that shape to standard
 * output.
 */
#include "base/bytes.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    BYTE = 1,
    SHORT = 2,
    INT = 3,
    DOUBLE = 6,
    STRING = 8,
    LIST = 9,
    COMPOUND = 10,
    SONG_LAYERS = 200
};

static uint64_t next_random(void)
{
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return state >> 12;
}

static void put_big(size_t width, uint64_t value)
{
    while (width-- > 0)
        putchar((uint8_t)(value >> (8 * width)));
}

static void put_little(size_t width, uint64_t value)
{
    for (; width > 0; width--, value >>= 8)
        putchar((uint8_t)value);
}

static void put_string(const char *text)
{
    put_big(2, strlen(text));
    fputs(text, stdout);
}

static void put_key(int type, const char *name)
{
    putchar(type);
    put_string(name);
}

static void put_list(const char *name, int type, uint64_t count)
{
    put_key(LIST, name);
    putchar(type);
    put_big(4, count);
}

/* Version 5, ending after its notes. */
static void put_song(uint64_t notes)
{
    put_little(4, 0x10050000);
    put_little(2, 0);
    put_little(2, SONG_LAYERS);
    put_little(16, 0);
    put_little(2, 1000);
    put_little(3, 0x040a00);
    put_little(28, 0);
    for (uint64_t tick = 0; tick < notes / SONG_LAYERS; tick++) {
        put_little(2, 1);
        for (int layer = 0; layer < SONG_LAYERS; layer++) {
            put_little(2, 1);
            put_little(1, next_random() % 16);
            put_little(1, 20 + next_random() % 50);
            put_little(1, 40 + next_random() % 61);
            put_little(3, 100);
        }
        put_little(2, 0);
    }
    put_little(2, 0);
}

/* A dropped item, as in a chunk that is overrun by them: 20 tags. */
static void put_entity(void)
{
    static const char *const triples[] = {"Pos", "Motion"};
    static const char *const counters[] = {"Age",    "Air",         "Fire",
                                           "Health", "PickupDelay", "PortalCooldown"};

    put_key(STRING, "id");
    put_string("minecraft:item");
    for (size_t i = 0; i < COUNT_OF(triples); i++) {
        put_list(triples[i], DOUBLE, 3);
        for (int axis = 0; axis < 3; axis++)
            put_big(8, UINT64_C(0x4050000000000000) | (axis == 1 ? 0 : next_random()));
    }
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        put_key(SHORT, counters[i]);
        put_big(2, i == 0 ? next_random() % 6000 : i);
    }
    put_key(BYTE, "OnGround");
    putchar(1);
    put_key(COMPOUND, "Item");
    put_key(STRING, "id");
    put_string(next_random() % 500 ? "minecraft:cobblestone" : "minecraft:diamond");
    put_key(BYTE, "Count");
    put_big(3, 0x010000);
}

static void put_tree(const char *shape, uint64_t count)
{
    const bool has_entities = strcmp(shape, "entities") == 0;
    put_key(COMPOUND, "");
    put_key(COMPOUND, "Level");
    put_key(INT, "zPos");
    put_big(4, 0);
    if (strcmp(shape, "keys") != 0)
        put_list("Entities", COMPOUND, count);
    for (uint64_t i = 0; i < count; i++) {
        char name[32];
        if (has_entities) {
            put_entity();
        } else if (strcmp(shape, "keys") == 0) {
            snprintf(name, sizeof name, "key%llu", (unsigned long long)i);
            put_key(INT, name);
            put_big(4, i);
        } else {
            put_key(INT, "n");
            put_big(4, i);
            put_key(BYTE, "odd");
            put_big(2, i % 2 << 8);
        }
    }
    put_big(2, 0);
}

int main(int count, char **arguments)
{
    if (count != 3)
        return EXIT_FAILURE;
    const uint64_t size = strtoull(arguments[2], NULL, 10);
    if (strcmp(arguments[1], "song") == 0)
        put_song(size);
    else
        put_tree(arguments[1], size);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

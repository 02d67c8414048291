#include "lazy.h"

#include "format/nbt/nbt.h"
#include "format/nbt/nbt_parse.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Arena arena;
    NbtParser parser;
    Error error;
    Tag root;
    bool ok;
} Parse;

static void run(Parse *parse, Bytes input, Encoding encoding, bool builds_all)
{
    parse->parser =
        nbt_parser_start(&parse->arena, input, 0, (NbtStorage){encoding}, &parse->error);
    parse->parser.builds_all = builds_all;
    parse->ok = nbt_parse_root(&parse->parser, &parse->root);
    nbt_parser_free(&parse->parser);
}

static const char *find_difference(const Parse *lazy, const Parse *whole)
{
    if (lazy->ok != whole->ok || lazy->parser.at != whole->parser.at ||
        (!lazy->ok && strcmp(lazy->error.message, whole->error.message) != 0))
        return "verdict";
    if (lazy->parser.saw_extended != whole->parser.saw_extended)
        return "dialect";
    if (lazy->root.type == TAG_END)
        return whole->root.type == TAG_END ? NULL : "root";
    if (nbt_payload_size(&lazy->root) != nbt_payload_size(&whole->root))
        return "size";
    if (tag_survey(&lazy->root).tags != tag_survey(&whole->root).tags)
        return "count";
    return tag_identical(&lazy->root, &whole->root) ? NULL : "tree";
}

void fuzz_compare_parsers(Bytes input, Encoding encoding)
{
    Parse lazy = {0};
    Parse whole = {0};

    run(&lazy, input, encoding, false);
    run(&whole, input, encoding, true);
    const char *difference = find_difference(&lazy, &whole);
    if (difference) {
        fprintf(stderr, "lazy parsing gives another %s\n", difference);
        abort();
    }
    arena_free(&lazy.arena);
    arena_free(&whole.arena);
}

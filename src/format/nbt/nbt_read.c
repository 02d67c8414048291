/* Nothing in a file names its encoding, so each is tried, and the one that uses every byte wins. */
#include "format/nbt/nbt.h"

#include "format/nbt/nbt_parse.h"

static const NbtStorage forms[] = {
    /* First, because version 10's header is also a complete empty compound. */
    {ENCODING_LITTLE, ROOT_NAMED, .has_header = true},
    {ENCODING_BIG, .root = ROOT_NAMED},
    {ENCODING_LITTLE, .root = ROOT_NAMED},
    {ENCODING_VARINT, .root = ROOT_NAMED},
    {ENCODING_VARINT, ROOT_NAMED, .has_fixed_arrays = true},
    {ENCODING_BIG, .root = ROOT_NAMELESS},
    {ENCODING_LITTLE, .root = ROOT_NAMELESS},
    {ENCODING_VARINT, .root = ROOT_NAMELESS},
    {ENCODING_VARINT, ROOT_NAMELESS, .has_fixed_arrays = true},
    {ENCODING_LITTLE, ROOT_NAMELESS, .has_header = true},
};

static bool is_chosen(const NbtStorage *form, const StorageChoice *choice)
{
    return (!choice->has_encoding || choice->encoding == form->encoding) &&
           (!choice->has_root || choice->root == form->root) &&
           (!choice->has_header || (choice->header != NO_HEADER) == form->has_header);
}

static bool header_has_right_size(Bytes input)
{
    return load_little(input.data + 4, 4) == input.size - BEDROCK_HEADER_SIZE;
}

static bool may_have_header(Bytes input, Fit fit)
{
    if (input.size <= BEDROCK_HEADER_SIZE)
        return false;
    return header_has_right_size(input) ||
           (fit != FIT_EXACT && load_little(input.data, 4) <= UINT8_MAX &&
            input.data[BEDROCK_HEADER_SIZE] == TAG_COMPOUND);
}

/* Whether `rest` may be left unread after `root`, as the game would leave it. */
static bool may_trail(const NbtStorage *form, const Tag *root, Bytes rest, Fit fit)
{
    if (fit == FIT_EXACT || form->root != ROOT_NAMED || root->type != TAG_COMPOUND ||
        root->count == 0)
        return false;
    return rest.data[0] != TAG_COMPOUND || bytes_trim(rest).size == 0;
}

/* Reads roots into `roots`, a vector of Tag, until the data ends. A damaged last one is kept. */
static bool read_roots(NbtParser *parser, Fit fit, Buffer *roots)
{
    for (;;) {
        Tag root;
        const bool ok = nbt_parse_root(parser, &root);
        const Bytes rest = bytes_from(parser->input, nbt_parser_offset(parser));
        if (root.type != TAG_END)
            BUFFER_PUSH(roots, root);
        if (!buffer_ok(roots, parser->error) || !ok)
            return false;
        if (rest.size == 0 || may_trail(&parser->form, &root, rest, fit))
            return true;
        const bool is_root = rest.data[0] == root.type ||
                             (parser->form.root == ROOT_NAMED && rest.data[0] >= TAG_BYTE &&
                              rest.data[0] <= TAG_LONG_ARRAY);
        if (!is_root) {
            error_set(parser->error, ERROR_INVALID,
                      "byte %zu: %zu byte%s of something else follow the root",
                      nbt_parser_offset(parser), rest.size, plural(rest.size));
            parser->error->offset = nbt_parser_offset(parser);
            return false;
        }
    }
}

/* Roots of several types are held as the game holds a mixed list. */
static bool gather_roots(Document *document, Tag *roots, size_t count, Error *error)
{
    for (size_t i = 1; i < count; i++)
        document->storage->has_mixed_roots |= roots[i].type != roots[0].type;
    for (size_t i = 0; document->storage->has_mixed_roots && i < count; i++) {
        const Bytes name = tag_name(&roots[i]);
        if (roots[i].type == TAG_COMPOUND)
            tag_set_origin(&roots[i], NBT_COMPOUND_ROOT);
        else if (!tag_wrap(&document->arena, &roots[i], error))
            return false;
        tag_set_name(&roots[i], name);
    }
    return tag_make_container(&document->arena, TAG_LIST, roots, count, &document->root, error);
}

static bool adopt(Document *document, const NbtParser *parser, const Buffer *roots, Error *error)
{
    Storage *storage = document->storage;
    const Bytes input = parser->input;
    const size_t count = BUFFER_COUNT(roots, Tag);

    storage->nbt = parser->form;
    document->has_many_roots = count != 1;
    storage->trailing =
        bytes_from(input, storage->is_salvaged ? input.size : nbt_parser_offset(parser));
    if (parser->form.has_header) {
        storage->nbt.header_version = (uint32_t)load_little(input.data, 4);
        if (!header_has_right_size(input) && !storage->is_salvaged)
            document_notice(document,
                            "the size in the header is wrong; saving an edit corrects it");
    }
    if (!bytes_all_zero(bytes_trim(storage->trailing)))
        document_notice(document, "%zu byte%s after the root, which the game ignores, will be kept",
                        storage->trailing.size, plural(storage->trailing.size));
    document->is_extended = tag_int(parser->saw_extended);
    document->text = nbt_text_encoding(parser->form.encoding, parser->saw_extended);
    if (count != 1)
        return gather_roots(document, BUFFER_ITEMS(roots, Tag), count, error);
    document->root = BUFFER_ITEMS(roots, Tag)[0];
    return true;
}

static bool read_form(Document *document, Bytes input, const NbtStorage *form, Fit fit,
                      Error *error)
{
    NbtParser parser = nbt_parser_start(&document->arena, input,
                                        form->has_header ? BEDROCK_HEADER_SIZE : 0, *form, error);
    Buffer roots = {0};
    const bool is_no_tag =
        form->root == ROOT_NAMELESS && input.size == 1 && input.data[0] == TAG_END;

    if (is_no_tag)
        parser.at++;
    bool ok = is_no_tag || read_roots(&parser, fit, &roots);
    if (!ok && fit == FIT_SALVAGE && error->kind == ERROR_INVALID && roots.size > 0) {
        document_notice(document, "salvage stopped at %s", error->message);
        document->storage->is_salvaged = true;
        ok = true;
    }
    ok = ok && adopt(document, &parser, &roots, error);
    if (!ok)
        arena_reset(&document->arena);
    buffer_free(&roots);
    nbt_parser_free(&parser);
    return ok;
}

/* When only the header's size is wrong, the rest must read as it will once that is corrected. */
static bool read_first_fit(Document *document, Bytes input, const NbtStorage *form, Fit fit,
                           Error *error)
{
    return (form->has_header && fit != FIT_EXACT &&
            read_form(document, input, form, FIT_EXACT, error)) ||
           read_form(document, input, form, fit, error);
}

/* A nameless root's first entry can pass for a name, but not for one that anybody would give. */
static bool has_unlikely_name(const Document *document)
{
    const Bytes name = tag_name(&document->root);
    return name.size > 1 && (name.data[0] < '\t' || name.data[1] < '\t' ||
                             bytes_find(name, (Bytes){(const uint8_t *)"", 1}) != SIZE_MAX);
}

static bool prefer_nameless(Document *document, Bytes input, const StorageChoice *choice, Fit fit,
                            Error *error)
{
    const NbtStorage named = document->storage->nbt;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (forms[i].root == ROOT_NAMELESS && !forms[i].has_header &&
            is_chosen(&forms[i], choice) && read_form(document, input, &forms[i], FIT_EXACT, error))
            return true;
    buffer_clear(&document->notices);
    return read_form(document, input, &named, MIN(fit, FIT_LOOSE), error);
}

static bool read_any_form(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                          Error *error)
{
    const NbtStorage *furthest = NULL;
    error_set(error, ERROR_INVALID, "byte 0: there is no Bedrock header");
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Error failure;
        if (!is_chosen(&forms[i], &options->choice) ||
            (forms[i].has_header && !may_have_header(input, fit)))
            continue;
        if (read_first_fit(document, input, &forms[i], MIN(fit, FIT_LOOSE), &failure))
            return !has_unlikely_name(document) ||
                   prefer_nameless(document, input, &options->choice, fit, error);
        if (!furthest || failure.offset > error->offset || failure.kind != ERROR_INVALID) {
            furthest = &forms[i];
            *error = failure;
        }
        if (failure.kind != ERROR_INVALID)
            return false;
    }
    return fit == FIT_SALVAGE && furthest && read_form(document, input, furthest, fit, error);
}

bool nbt_read(Document *document, Bytes input, const ReadOptions *options, Fit fit, Error *error)
{
    const size_t size = sizeof ENTITIES_SIGNATURE;
    ReadOptions with_header = *options;

    if (input.size <= size || memcmp(input.data, ENTITIES_SIGNATURE, size) != 0)
        return read_any_form(document, input, options, fit, error);
    with_header.choice = (StorageChoice){.has_header = true};
    const bool ok = read_any_form(document, bytes_from(input, size), &with_header, fit, error);
    document->storage->nbt.has_signature = true;
    return ok;
}

bool nbt_read_compound(Arena *arena, Bytes input, Tag *root, size_t *used, Error *error)
{
    if (input.size > 0 && input.data[0] != TAG_COMPOUND)
        return FAIL(error, "the root is of type %u, not a compound", input.data[0]);
    NbtParser parser =
        nbt_parser_start(arena, input, 0, (NbtStorage){.encoding = ENCODING_BIG}, error);
    const bool ok = nbt_parse_root(&parser, root);
    *used = nbt_parser_offset(&parser);
    nbt_parser_free(&parser);
    return ok;
}

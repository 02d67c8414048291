#include "format/nbt/nbt.h"

#include "format/nbt/nbt_parse.h"

typedef struct {
    Buffer *out;
    NbtStorage form;
    TextEncoding from;
    TextEncoding to;
    Buffer converted;
    uint64_t foreign_strings; /* not text, and so refused by Java */
    Error *error;
} Writer;

static inline void put_fixed(Writer *writer, size_t width, uint64_t bits)
{
    if (!buffer_reserve(writer->out, 8))
        return;
    /* One eight-byte store serves every width. */
    if (writer->form.encoding == ENCODING_BIG)
        store_big(writer->out->data + writer->out->size, 8, bits << ((64 - 8 * width) & 63));
    else
        store_little(writer->out->data + writer->out->size, 8, bits);
    writer->out->size += width;
}

static inline void put_number(Writer *writer, TagType type, int64_t value)
{
    if (writer->form.encoding == ENCODING_VARINT && nbt_is_varint(type))
        buffer_put_varint(writer->out, (uint64_t)value << 1 ^ (uint64_t)(value >> 63));
    else
        put_fixed(writer, type_info(type)->width, (uint64_t)value);
}

static inline bool put_string(Writer *writer, Bytes text)
{
    if (writer->from != writer->to) {
        writer->converted.size = 0;
        text_convert(&writer->converted, text, writer->from, writer->to);
        text = buffer_bytes(&writer->converted);
        writer->foreign_strings += writer->to == TEXT_JAVA && !text_is_canonical(text, TEXT_JAVA);
    }
    if (text.size > MAX_STRING_SIZE)
        return FAIL(writer->error, "a string would take %zu bytes; the limit is %d", text.size,
                    MAX_STRING_SIZE);
    if (writer->form.encoding == ENCODING_VARINT)
        buffer_put_varint(writer->out, text.size);
    else
        put_fixed(writer, 2, text.size);
    buffer_put_bytes(writer->out, text);
    return true;
}

static void put_array(Writer *writer, const Tag *array)
{
    put_number(writer, TAG_INT, array->count);
    if (writer->form.encoding == ENCODING_BIG || tag_stride(array) == 1) {
        buffer_put_bytes(writer->out, tag_bytes(array));
        return;
    }
    for (uint32_t i = 0; i < array->count; i++) {
        const Tag element = tag_element(array, i);
        if (writer->form.has_fixed_arrays)
            put_fixed(writer, tag_stride(array), element.bits);
        else
            put_number(writer, element.type, element.integer);
    }
}

static bool put_payload(Writer *writer, const Tag *tag);

static bool put_entries(const Tag *compound, void *context)
{
    Writer *writer = context;
    for (uint32_t i = 0; i < compound->count; i++) {
        const Tag *entry = tag_item(compound, i);
        buffer_put(writer->out, entry->type);
        if (!put_string(writer, tag_name(entry)) || !put_payload(writer, entry))
            return false;
    }
    buffer_put(writer->out, TAG_END);
    return true;
}

static bool put_compound(Writer *writer, const Tag *compound)
{
    Unbuilt unbuilt;

    if (!tag_is_unbuilt(compound, &unbuilt) ||
        unbuilt.build != nbt_lazy_builder(writer->form.encoding) || writer->from != writer->to)
        return lazy_visit(compound, put_entries, writer);
    buffer_put_bytes(writer->out, unbuilt.bytes);
    return true;
}

static bool put_payload(Writer *writer, const Tag *tag)
{
    switch (tag_kind(tag)) {
    case KIND_INTEGER:
    case KIND_REAL:
        put_number(writer, tag->type, tag->integer);
        return true;
    case KIND_STRING:
        return put_string(writer, tag_bytes(tag));
    case KIND_BLOB:
    case KIND_ARRAY:
        put_array(writer, tag);
        return true;
    case KIND_LIST:
        if (tag->type == TAG_LIST)
            buffer_put(writer->out, tag->item_type);
        put_number(writer, TAG_INT, nbt_list_counts_nothing(tag) ? tag->origin : tag->count);
        for (uint32_t i = 0; i < tag->count; i++)
            if (!put_payload(writer, tag_item(tag, i)))
                return false;
        return true;
    case KIND_COMPOUND:
        return put_compound(writer, tag);
    default:
        return FAIL(writer->error, "a chunk that has not been read cannot be written as NBT");
    }
}

uint64_t nbt_payload_size(const Tag *tag)
{
    enum { STRING_LENGTH = 2, COUNT = 4 };
    uint64_t size = tag->type == TAG_COMPOUND ? 1 : COUNT + (tag->type == TAG_LIST);
    Unbuilt unbuilt;

    if (tag_is_unbuilt(tag, &unbuilt))
        return unbuilt.bytes.size;
    if (type_is_number(tag->type))
        return type_info(tag->type)->width;
    if (!tag_has_items(tag))
        return tag_bytes(tag).size + (tag->type == TAG_STRING ? STRING_LENGTH : COUNT);
    for (uint32_t i = 0; i < tag->count; i++)
        size += tag->type == TAG_COMPOUND ? nbt_entry_size(tag_item(tag, i))
                                          : nbt_payload_size(tag_item(tag, i));
    return size;
}

static bool put_root(Writer *writer, const Tag *root)
{
    buffer_put(writer->out, root->type);
    return (writer->form.root == ROOT_NAMELESS || put_string(writer, tag_name(root))) &&
           put_payload(writer, root);
}

bool nbt_write_root(Buffer *out, const Tag *root, Error *error)
{
    Writer writer = {out, .error = error};
    return put_root(&writer, root) && buffer_ok(out, error);
}

bool nbt_write_little_root(Buffer *out, const Tag *root, Error *error)
{
    Writer writer = {out, {.encoding = ENCODING_LITTLE}, .error = error};
    return put_root(&writer, root) && buffer_ok(out, error);
}

/* A document that borrows all else, and whose root is a list of the values of the real roots. */
static bool list_roots(const Document *document, Arena *arena, Document *listed, Error *error)
{
    const bool has_many = document->has_many_roots;
    const Tag *roots = has_many ? tag_items(&document->root) : &document->root;

    *listed = *document;
    listed->top.tag = &listed->root;
    if (!tag_make_container(arena, TAG_LIST, roots, has_many ? document->root.count : 1,
                            &listed->root, error))
        return false;
    for (uint32_t i = 0; i < listed->root.count; i++) {
        const Tag *inner = nbt_unwrap_root(document, &roots[i]);
        if (inner)
            *tag_item(&listed->root, i) = *inner;
    }
    return true;
}

/* One root reads back with no list around it, and roots of one type with no wrappers. */
bool nbt_check_copy(const Verification *verification, Error *error)
{
    if (!verification->document->has_many_roots)
        return verify_same_tags(verification, error);

    Arena arena = {0};
    Document written;
    Document read;
    const bool ok =
        list_roots(verification->document, &arena, &written, error) &&
        list_roots(verification->copy, &arena, &read, error) &&
        verify_same_tags(&(Verification){&written, verification->encoded, &read}, error);
    arena_free(&arena);
    return ok;
}

/* Edits rarely change the size much, and one big block is far cheaper than growing to it. */
static size_t likely_size(const Document *document)
{
    const size_t inflated =
        document->kept.size > 0 ? BUFFER_ITEMS(&document->kept, Buffer)[0].size : 0;
    return MAX(inflated, document->original.size) + 4096;
}

bool nbt_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    const Tag *roots = document->has_many_roots ? tag_items(&document->root) : &document->root;
    const uint32_t count = document->has_many_roots ? document->root.count : 1;
    const bool is_extended =
        document_dialect(document).is_extended && tag_survey(&document->root).has_extended;

    Writer writer = {&out->bytes, storage->nbt, document->text,
                     nbt_text_encoding(storage->nbt.encoding, is_extended), .error = error};

    if (buffer_reserve(&out->bytes, likely_size(document)))
        memory_prepare(out->bytes.data, likely_size(document));
    if (storage->nbt.has_header && storage->nbt.has_signature)
        buffer_append(&out->bytes, ENTITIES_SIGNATURE, sizeof ENTITIES_SIGNATURE);
    const size_t header = out->bytes.size;
    buffer_repeat(&out->bytes, 0, storage->nbt.has_header ? BEDROCK_HEADER_SIZE : 0);
    bool ok = true;
    for (uint32_t i = 0; ok && i < count; i++) {
        const Tag *inner = nbt_unwrap_root(document, &roots[i]);
        Tag root = inner ? *inner : roots[i];
        tag_set_name(&root, tag_name(&roots[i]));
        ok = put_root(&writer, &root);
        if (i == 0 && roots[i].name_size > 0 && storage->nbt.root == ROOT_NAMELESS)
            document_notice(document, "left out the root's name");
    }
    if (count == 0)
        buffer_put(&out->bytes, TAG_END);
    buffer_put_bytes(&out->bytes, storage->trailing);
    ok = ok && buffer_ok(&out->bytes, error) && buffer_ok(&writer.converted, error);
    if (ok && storage->nbt.has_header) {
        store_little(out->bytes.data + header, 4, storage->nbt.header_version);
        store_little(out->bytes.data + header + 4, 4,
                     out->bytes.size - header - BEDROCK_HEADER_SIZE);
    }
    if (writer.foreign_strings > 0)
        document_notice(document,
                        "kept %llu string%s of bytes that are not text, which Java Edition refuses",
                        (unsigned long long)writer.foreign_strings, plural(writer.foreign_strings));
    buffer_free(&writer.converted);
    return ok;
}

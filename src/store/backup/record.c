#include "store/backup/record.h"

enum { FINGERPRINT_PARTS = 3 };

static void put_text(Buffer *out, const char *text)
{
    buffer_put_big(out, 2, strlen(text));
    buffer_puts(out, text);
}

static void put_name(Buffer *out, TagType type, const char *name)
{
    buffer_put(out, (int)type);
    put_text(out, name);
}

void record_begin(Buffer *out, const char *name)
{
    put_name(out, TAG_COMPOUND, name);
}

void record_end(Buffer *out)
{
    buffer_put(out, TAG_END);
}

void record_put_int(Buffer *out, const char *name, uint32_t value)
{
    put_name(out, TAG_INT, name);
    buffer_put_big(out, 4, value);
}

void record_put_long(Buffer *out, const char *name, uint64_t value)
{
    put_name(out, TAG_LONG, name);
    buffer_put_big(out, 8, value);
}

void record_put_string(Buffer *out, const char *name, const char *text)
{
    put_name(out, TAG_STRING, name);
    put_text(out, text);
}

void record_put_bytes(Buffer *out, const char *name, Bytes bytes)
{
    enum { STEP_SIZE = 32 << 10 }; /* so that a buffer that drains stays small */
    put_name(out, TAG_BYTE_ARRAY, name);
    buffer_put_big(out, 4, bytes.size);
    for (size_t at = 0; at < bytes.size; at += STEP_SIZE)
        buffer_put_bytes(out, bytes_slice(bytes, at, MIN(at + STEP_SIZE, bytes.size)));
}

void record_put_fingerprint(Buffer *out, const char *name, Fingerprint fingerprint)
{
    if (!fingerprint.exists)
        return;
    put_name(out, TAG_LONG_ARRAY, name);
    buffer_put_big(out, 4, FINGERPRINT_PARTS);
    buffer_put_big(out, 8, fingerprint.size);
    buffer_put_big(out, 8, fingerprint.crc);
    buffer_put_big(out, 8, fingerprint.adler);
}

const Tag *record_field(const Tag *record, const char *name, TagType type)
{
    const Tag *field = tag_child(record, bytes_of(name));
    return field && field->type == type ? field : NULL;
}

const char *record_string(Arena *arena, const Tag *record, const char *name)
{
    const Tag *field = record_field(record, name, TAG_STRING);
    return field ? arena_copy(arena, tag_bytes(field)) : NULL;
}

Fingerprint record_fingerprint(const Tag *record, const char *name)
{
    const Tag *parts = record_field(record, name, TAG_LONG_ARRAY);
    if (!parts || parts->count != FINGERPRINT_PARTS)
        return (Fingerprint){0};
    return (Fingerprint){true, tag_element(parts, 0).bits, (uint32_t)tag_element(parts, 1).bits,
                         (uint32_t)tag_element(parts, 2).bits};
}

bool record_check_version(const Tag *root, const char *name, uint32_t newest, Error *error)
{
    const Tag *version = record_field(root, "version", TAG_INT);
    if (!version || !bytes_are(tag_name(root), name))
        return FAIL(error, "it is no %s", name);
    return version->integer <= newest || FAIL(error, "it was written by a newer nbedit");
}

/*
 * A growing run of bytes, also used as a vector of structs.
 *
 * Appending never reports failure: a buffer that could not grow is marked `failed`, and the
 * writer asks buffer_ok() once at the end.
 */
#ifndef NBEDIT_BASE_BUFFER_H
#define NBEDIT_BASE_BUFFER_H

#include "base/error.h"

#include <assert.h>
#include <stdarg.h>

/* Zero is an empty buffer. */
typedef struct {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool failed;
    bool is_mapped; /* from a file, and so it cannot grow: see store/park.h */

    /* When set, a full buffer is handed to this and emptied instead of growing. */
    bool (*drain)(void *context, Bytes bytes);
    void *drain_context;
    bool drain_has_failed;
} Buffer;

#define BUFFER_ITEMS(buffer, Type) ((Type *)(void *)(buffer)->data)
#define BUFFER_COUNT(buffer, Type) ((buffer)->size / sizeof(Type))
#define BUFFER_PUSH(buffer, item) buffer_append(buffer, &(item), sizeof(item))

bool buffer_grow(Buffer *buffer, size_t extra);

/* Makes room for `extra` more bytes and a terminator. */
static inline bool buffer_reserve(Buffer *buffer, size_t extra)
{
    return extra < buffer->capacity - buffer->size || buffer_grow(buffer, extra);
}

static inline void buffer_append(Buffer *buffer, const void *data, size_t size)
{
    if (size > 0 && buffer_reserve(buffer, size)) {
        assert(buffer->data);
        memcpy(buffer->data + buffer->size, data, size);
        buffer->size += size;
    }
}

static inline void buffer_put(Buffer *buffer, int byte)
{
    if (buffer_reserve(buffer, 1))
        buffer->data[buffer->size++] = (uint8_t)byte;
}

static inline void buffer_put_bytes(Buffer *buffer, Bytes bytes)
{
    buffer_append(buffer, bytes.data, bytes.size);
}

static inline void buffer_puts(Buffer *buffer, const char *string)
{
    buffer_append(buffer, string, strlen(string));
}

static inline void buffer_put_big(Buffer *buffer, size_t width, uint64_t value)
{
    if (buffer_reserve(buffer, width)) {
        store_big(buffer->data + buffer->size, width, value);
        buffer->size += width;
    }
}

static inline void buffer_put_little(Buffer *buffer, size_t width, uint64_t value)
{
    if (buffer_reserve(buffer, width)) {
        store_little(buffer->data + buffer->size, width, value);
        buffer->size += width;
    }
}

static inline Bytes buffer_bytes(const Buffer *buffer)
{
    return (Bytes){buffer->data, buffer->size};
}

static inline void buffer_clear(Buffer *buffer)
{
    buffer->size = 0;
    buffer->failed = false;
}

static inline bool buffer_ok(const Buffer *buffer, Error *error)
{
    return !buffer->failed || FAIL_MEMORY(error);
}

void buffer_put_varint(Buffer *buffer, uint64_t value);
void buffer_put_hex(Buffer *buffer, Bytes bytes);
void buffer_repeat(Buffer *buffer, int byte, size_t count);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* The contents with a NUL after them, valid until the next change. Never NULL. */
const char *buffer_string(Buffer *buffer);

/* Hands the contents to `drain`, if there is one. */
void buffer_flush(Buffer *buffer);
void buffer_free(Buffer *buffer);

#endif

#include "base/buffer.h"

#include "base/memory.h"

#include <stdio.h>
#include <sys/mman.h>

enum { SMALLEST_CAPACITY = 128, DRAIN_SIZE = 64 << 10 };

void buffer_flush(Buffer *buffer)
{
    if (!buffer->drain || buffer->size == 0)
        return;
    if (!buffer->drain_has_failed && !buffer->drain(buffer->drain_context, buffer_bytes(buffer)))
        buffer->failed = buffer->drain_has_failed = true;
    buffer->size = 0;
}

bool buffer_grow(Buffer *buffer, size_t extra)
{
    if (buffer->capacity >= DRAIN_SIZE)
        buffer_flush(buffer);
    if (extra < buffer->capacity - buffer->size)
        return true;
    buffer->failed |= buffer->is_mapped;
    if (buffer->failed)
        return false;
    const size_t needed = extra < SIZE_MAX - buffer->size ? buffer->size + extra + 1 : SIZE_MAX;
    const size_t doubled = MAX(size_times(buffer->capacity, 2), (size_t)SMALLEST_CAPACITY);
    const size_t capacity = MAX(doubled, needed);
    uint8_t *data = buffer->size ? memory_resize(buffer->data, buffer->capacity, capacity)
                                 : memory_take(capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    if (buffer->size == 0)
        memory_give_back(buffer->data, buffer->capacity);
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_put_varint(Buffer *buffer, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        buffer_put(buffer, (int)(value & 0x7f) | 0x80);
    buffer_put(buffer, (int)value);
}

void buffer_put_hex(Buffer *buffer, Bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++) {
        buffer_put(buffer, "0123456789abcdef"[bytes.data[i] >> 4]);
        buffer_put(buffer, "0123456789abcdef"[bytes.data[i] & 15]);
    }
}

void buffer_repeat(Buffer *buffer, int byte, size_t count)
{
    if (count > 0 && buffer_reserve(buffer, count)) {
        memset(buffer->data + buffer->size, byte, count);
        buffer->size += count;
    }
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int size = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (size > 0 && buffer_reserve(buffer, (size_t)size)) {
        vsnprintf((char *)buffer->data + buffer->size, (size_t)size + 1, format, arguments);
        buffer->size += (size_t)size;
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_string(Buffer *buffer)
{
    if (!buffer->data)
        return "";
    buffer->data[buffer->size] = '\0';
    return (const char *)buffer->data;
}

void buffer_free(Buffer *buffer)
{
    if (buffer->is_mapped)
        munmap(buffer->data, buffer->capacity);
    else
        memory_give_back(buffer->data, buffer->capacity);
    *buffer = (Buffer){0};
}

/* Borrowed runs of bytes, and whole numbers stored in them. */
#ifndef NBEDIT_BASE_BYTES_H
#define NBEDIT_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MAX(low, MIN(value, high))
#define HOT static inline __attribute__((always_inline))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* Not terminated, and may hold NUL. `data` may be NULL when `size` is 0. */
typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

/* For printf's "%.*s". */
#define BYTES_ARGS(bytes)                                                                          \
    (int)MIN((bytes).size, 200), (bytes).size ? (const char *)(bytes).data : ""

static inline Bytes bytes_of(const char *string)
{
    return (Bytes){(const uint8_t *)string, strlen(string)};
}

static inline Bytes bytes_slice(Bytes bytes, size_t start, size_t end)
{
    return (Bytes){start ? bytes.data + start : bytes.data, end - start};
}

static inline Bytes bytes_from(Bytes bytes, size_t start)
{
    return bytes_slice(bytes, start, bytes.size);
}

static inline bool bytes_equal(Bytes a, Bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool bytes_are(Bytes bytes, const char *string)
{
    return bytes_equal(bytes, bytes_of(string));
}

static inline bool bytes_start_with(Bytes bytes, const char *prefix)
{
    const size_t size = strlen(prefix);
    return bytes.size >= size && bytes_are(bytes_slice(bytes, 0, size), prefix);
}

static inline bool bytes_end_with(Bytes bytes, const char *suffix)
{
    const size_t size = strlen(suffix);
    return bytes.size >= size && bytes_are(bytes_from(bytes, bytes.size - size), suffix);
}

/* The byte at `index`, or -1 past the end. */
static inline int bytes_at(Bytes bytes, size_t index)
{
    return index < bytes.size ? bytes.data[index] : -1;
}

/* ASCII classes that no locale changes. */
static inline bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline int to_lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

static inline bool is_letter(int c)
{
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

static inline bool is_one_of(int c, const char *set)
{
    return c > 0 && c < 0x80 && strchr(set, c) != NULL;
}

/* 0 to 15, or -1. */
static inline int hex_value(int c)
{
    if (is_digit(c))
        return c - '0';
    return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? to_lower(c) - 'a' + 10 : -1;
}

/* Widths are 1 to 8 bytes. The unrolled loops compile to single loads and stores. */
static inline uint64_t load_big(const uint8_t *at, size_t width)
{
    uint64_t value = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < width; i++)
        value |= (uint64_t)at[i] << (8 * (width - 1 - i));
    return value;
}

static inline uint64_t load_little(const uint8_t *at, size_t width)
{
    uint64_t value = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < width; i++)
        value |= (uint64_t)at[i] << (8 * i);
    return value;
}

static inline void store_big(uint8_t *at, size_t width, uint64_t value)
{
    for (size_t i = 0; i < width; i++)
        at[i] = (uint8_t)(value >> (8 * (width - 1 - i)));
}

static inline void store_little(uint8_t *at, size_t width, uint64_t value)
{
    for (size_t i = 0; i < width; i++)
        at[i] = (uint8_t)(value >> (8 * i));
}

static inline int64_t sign_extend(uint64_t value, size_t width)
{
    const unsigned unused = (unsigned)(64 - 8 * width) & 63;
    return (int64_t)(value << unused) >> unused;
}

/* The ending of a counted noun: "1 tag", "2 tags". */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

bool bytes_are_caseless(Bytes bytes, const char *string);
bool bytes_all_zero(Bytes bytes);
int bytes_compare(Bytes a, Bytes b);
Bytes bytes_trim(Bytes bytes);

/* In `pattern` a * stands for any text. Case does not matter. */
bool bytes_fit_pattern(Bytes bytes, Bytes pattern);

/* The same for any of several patterns, with spaces between them. */
bool bytes_fit_any_pattern(Bytes bytes, Bytes patterns);

/* The offset of the first `needle`, or SIZE_MAX. */
size_t bytes_find(Bytes haystack, Bytes needle);

/* Returns what precedes the first `separator`, or everything, and leaves what follows in `rest`. */
Bytes bytes_split(Bytes *rest, char separator);

/*
 * FNV-1a. Start from BYTES_HASH_SEED, or from an earlier result to chain. Stable: it names files.
 */
#define BYTES_HASH_SEED UINT64_C(0xcbf29ce484222325)
uint64_t bytes_hash(Bytes bytes, uint64_t seed);

#endif

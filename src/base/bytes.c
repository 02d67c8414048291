#include "base/bytes.h"

bool bytes_are_caseless(Bytes bytes, const char *string)
{
    if (bytes.size != strlen(string))
        return false;
    for (size_t i = 0; i < bytes.size; i++)
        if (to_lower(bytes.data[i]) != to_lower((uint8_t)string[i]))
            return false;
    return true;
}

bool bytes_all_zero(Bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        if (bytes.data[i] != 0)
            return false;
    return true;
}

int bytes_compare(Bytes a, Bytes b)
{
    const size_t shared = MIN(a.size, b.size);
    const int order = shared ? memcmp(a.data, b.data, shared) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

Bytes bytes_trim(Bytes bytes)
{
    while (is_space(bytes_at(bytes, 0)))
        bytes = bytes_from(bytes, 1);
    while (bytes.size > 0 && is_space(bytes.data[bytes.size - 1]))
        bytes.size--;
    return bytes;
}

size_t bytes_find(Bytes haystack, Bytes needle)
{
    if (needle.size == 0)
        return 0;
    for (size_t at = 0; haystack.size - at >= needle.size; at++) {
        const uint8_t *first =
            memchr(haystack.data + at, needle.data[0], haystack.size - at - needle.size + 1);
        if (!first)
            break;
        at = (size_t)(first - haystack.data);
        if (memcmp(first, needle.data, needle.size) == 0)
            return at;
    }
    return SIZE_MAX;
}

Bytes bytes_split(Bytes *rest, char separator)
{
    const uint8_t *found = rest->size ? memchr(rest->data, separator, rest->size) : NULL;
    const Bytes head = {rest->data, found ? (size_t)(found - rest->data) : rest->size};
    *rest = bytes_from(*rest, found ? head.size + 1 : head.size);
    return head;
}

uint64_t bytes_hash(Bytes bytes, uint64_t seed)
{
    for (size_t i = 0; i < bytes.size; i++)
        seed = (seed ^ bytes.data[i]) * UINT64_C(0x100000001b3);
    return seed;
}

bool bytes_fit_pattern(Bytes bytes, Bytes pattern)
{
    size_t after_star = SIZE_MAX;
    size_t retry = 0;
    size_t next = 0;

    for (size_t at = 0; at < bytes.size;) {
        if (bytes_at(pattern, next) == '*') {
            after_star = ++next;
            retry = at;
        } else if (to_lower(bytes_at(pattern, next)) == to_lower(bytes.data[at])) {
            next++, at++;
        } else if (after_star != SIZE_MAX) {
            next = after_star;
            at = ++retry;
        } else {
            return false;
        }
    }
    while (bytes_at(pattern, next) == '*')
        next++;
    return next == pattern.size;
}

bool bytes_fit_any_pattern(Bytes bytes, Bytes patterns)
{
    while (patterns.size > 0)
        if (bytes_fit_pattern(bytes, bytes_split(&patterns, ' ')))
            return true;
    return false;
}

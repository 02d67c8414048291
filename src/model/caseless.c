#include "model/caseless.h"

#define IN_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum { CASE_BIT = 0x20, WIDTH = 32, STEP = 2 * WIDTH };
typedef uint64_t Words __attribute__((vector_size(WIDTH)));

HOT bool starts_within(const uint8_t *text, size_t places, Bytes lower)
{
    for (size_t at = 0; at < places; at++) {
        if ((text[at] ^ lower.data[0]) & ~CASE_BIT)
            continue;
        size_t same = 0;
        while (same < lower.size && to_lower(text[at + same]) == lower.data[same])
            same++;
        if (same == lower.size)
            return true;
    }
    return false;
}

/*
 * Tries STEP places at once for the first, middle and last bytes, which seldom all fit by chance.
 */
HOT bool may_start_within_step(const uint8_t *text, Bytes lower, const uint64_t wanted[3])
{
    Words fits = {0};

#pragma GCC unroll 2
    for (size_t at = 0; at < STEP; at += WIDTH) {
        Words first;
        Words middle;
        Words last;
        memcpy(&first, text + at, WIDTH);
        memcpy(&middle, text + at + lower.size / 2, WIDTH);
        memcpy(&last, text + at + lower.size - 1, WIDTH);
        const Words wrong = ((first ^ wanted[0]) | (middle ^ wanted[1]) | (last ^ wanted[2])) &
                            ~IN_EACH_BYTE(CASE_BIT);
        fits |= (wrong - IN_EACH_BYTE(1)) & ~wrong; /* sets the top bit of a zero byte */
    }
    return (fits[0] | fits[1] | fits[2] | fits[3]) & IN_EACH_BYTE(0x80);
}

HOT bool scan(const uint8_t *text, size_t places, Bytes lower)
{
    const uint64_t wanted[3] = {IN_EACH_BYTE(lower.data[0]),
                                IN_EACH_BYTE(lower.data[lower.size / 2]),
                                IN_EACH_BYTE(lower.data[lower.size - 1])};

    for (size_t at = 0; at < places; at += STEP) {
        const uint8_t *step = text + MIN(at, places - STEP);
        if (may_start_within_step(step, lower, wanted) && starts_within(step, STEP, lower))
            return true;
    }
    return false;
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static bool scan_with_avx2(const uint8_t *text, size_t places,
                                                           Bytes lower)
{
    return scan(text, places, lower);
}
#endif

bool caseless_contains(Bytes haystack, Bytes lower)
{
    if (haystack.size < lower.size || lower.size == 0)
        return lower.size == 0;
    const size_t places = haystack.size - lower.size + 1;
    if (places < STEP)
        return starts_within(haystack.data, places, lower);
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return scan_with_avx2(haystack.data, places, lower);
#endif
    return scan(haystack.data, places, lower);
}

#include "format/leveldb/leveldb_crc.h"

#include <pthread.h>

static uint32_t slices[8][256];
static pthread_once_t slices_once = PTHREAD_ONCE_INIT;

static void make_slices(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0x82f63b78U : 0);
        slices[0][byte] = crc;
    }
    for (size_t slice = 1; slice < 8; slice++)
        for (size_t byte = 0; byte < 256; byte++) {
            const uint32_t before = slices[slice - 1][byte];
            slices[slice][byte] = (before >> 8) ^ slices[0][before & 0xff];
        }
}

static uint32_t masked(uint32_t crc)
{
    return ((crc >> 15) | (crc << 17)) + 0xa282ead8U;
}

uint32_t leveldb_crc_portable(Bytes bytes)
{
    uint32_t crc = UINT32_MAX;
    size_t at = 0;

    pthread_once(&slices_once, make_slices);
    for (; bytes.size - at >= 8; at += 8) {
        const uint64_t word = load_little(bytes.data + at, 8) ^ crc;
        crc = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++)
            crc ^= slices[7 - i][(word >> (8 * i)) & 0xff];
    }
    for (; at < bytes.size; at++)
        crc = (crc >> 8) ^ slices[0][(crc ^ bytes.data[at]) & 0xff];
    return masked(~crc);
}

#ifdef __x86_64__
__attribute__((target("sse4.2"))) static uint32_t crc_by_instruction(Bytes bytes)
{
    uint64_t crc = UINT32_MAX;
    size_t at = 0;
    for (; bytes.size - at >= 8; at += 8)
        crc = __builtin_ia32_crc32di(crc, load_little(bytes.data + at, 8));
    for (; at < bytes.size; at++)
        crc = __builtin_ia32_crc32qi((uint32_t)crc, bytes.data[at]);
    return masked(~(uint32_t)crc);
}
#endif

uint32_t leveldb_crc(Bytes bytes)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("sse4.2"))
        return crc_by_instruction(bytes);
#endif
    return leveldb_crc_portable(bytes);
}

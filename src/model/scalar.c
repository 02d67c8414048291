#include "model/scalar.h"

#include "base/calendar.h"
#include "base/number.h"
#include "model/literal.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <math.h>
#include <sys/socket.h>

enum { IPV4_SIZE = 4, IPV6_SIZE = 16, MAC_SIZE = 6 };

static uint64_t java_nan(TagType type)
{
    return type == TAG_FLOAT ? 0x7fc00000 : UINT64_C(0x7ff8000000000000);
}

bool scalar_is_unusual_nan(const Tag *tag)
{
    return tag_kind(tag) == KIND_REAL && isnan(tag_real(tag)) && tag->bits != java_nan(tag->type);
}

bool scalar_is_plain_number(const Tag *tag)
{
    if (tag_kind(tag) == KIND_REAL)
        return isfinite(tag_real(tag));
    return tag_kind(tag) == KIND_INTEGER && tag->type != TAG_MAC && tag->type != TAG_DATETIME &&
           tag->type != TAG_TIMESPAN;
}

static void put_blob(Buffer *out, const Tag *tag)
{
    char address[INET6_ADDRSTRLEN];
    if (tag->type == TAG_IP && inet_ntop(tag->count == IPV4_SIZE ? AF_INET : AF_INET6, tag->data,
                                         address, sizeof address)) {
        buffer_puts(out, address);
        return;
    }
    buffer_put_hex(out, tag_bytes(tag));
}

void scalar_put(Buffer *out, const Tag *tag, Dialect dialect)
{
    if (tag_kind(tag) == KIND_BLOB) {
        put_blob(out, tag);
    } else if (tag_kind(tag) == KIND_REAL) {
        number_put_real(out, tag_real(tag),
                        tag->type == TAG_FLOAT ? PRECISION_SINGLE : PRECISION_DOUBLE, REAL_JAVA);
        if (scalar_is_unusual_nan(tag))
            buffer_printf(out, ":0x%" PRIx64, tag->bits);
    } else if (tag->type == TAG_MAC) {
        for (unsigned i = 0; i < MAC_SIZE; i++) /* stored last octet first */
            buffer_printf(out, i > 0 ? ":%02x" : "%02x", (unsigned)(tag->bits >> (8 * i) & 0xff));
    } else if (tag->type == TAG_DATETIME && tag->bits <= LAST_DATE_TICKS) {
        calendar_put_date(out, tag->integer);
    } else if (tag->type == TAG_TIMESPAN) {
        calendar_put_duration(out, tag->integer);
    } else if (type_is_unsigned(tag->type, dialect)) {
        number_put_unsigned(out, tag->type == TAG_BYTE ? tag->bits & 0xff : tag->bits);
    } else {
        number_put_signed(out, tag->integer);
    }
}

bool scalar_parse_nonfinite(TagType type, Bytes text, Tag *tag)
{
    const Bytes word = bytes_from(text, is_one_of(bytes_at(text, 0), "+-"));
    Literal payload;

    if (bytes_are_caseless(word, "infinity") || bytes_are_caseless(word, "inf") ||
        bytes_are(word, "∞")) {
        *tag = tag_from_real(type, bytes_at(text, 0) == '-' ? -HUGE_VAL : HUGE_VAL);
        return true;
    }
    if (bytes_start_with(text, "NaN:0x") && literal_scan(bytes_from(text, 4), &payload)) {
        *tag = tag_from_bits(type, payload.magnitude);
        return isnan(tag_real(tag));
    }
    *tag = tag_from_bits(type, java_nan(type));
    return bytes_are_caseless(word, "nan");
}

/* Reads `count` pairs of hex digits that are `stride` characters apart. */
static bool parse_octets(Bytes text, size_t stride, uint8_t *octets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const int high = hex_value(bytes_at(text, i * stride));
        const int low = hex_value(bytes_at(text, i * stride + 1));
        if (high < 0 || low < 0 ||
            (stride > 2 && i > 0 && !is_one_of(text.data[i * stride - 1], ":-")))
            return false;
        octets[i] = (uint8_t)(high << 4 | low);
    }
    return text.size + (stride - 2) == count * stride;
}

static bool parse_mac(Bytes text, Tag *tag, Error *error)
{
    uint8_t octets[MAC_SIZE];
    if (!parse_octets(text, 3, octets, MAC_SIZE) && !parse_octets(text, 2, octets, MAC_SIZE))
        return FAIL(error, "'%.*s' is not a MAC address such as 00:11:22:aa:bb:cc",
                    BYTES_ARGS(text));
    *tag = tag_from_bits(TAG_MAC, load_little(octets, MAC_SIZE));
    return true;
}

static bool parse_ip(Arena *arena, Bytes text, Tag *tag, Error *error)
{
    uint8_t address[IPV6_SIZE];
    const char *string = arena_copy(arena, text);
    if (!string)
        return FAIL_MEMORY(error);
    const bool is_v6 = strchr(string, ':') != NULL;
    if (inet_pton(is_v6 ? AF_INET6 : AF_INET, string, address) != 1)
        return FAIL(error, "'%.*s' is not an IP address such as 192.0.2.1 or 2001:db8::1",
                    BYTES_ARGS(text));
    return tag_make_bytes(arena, TAG_IP, (Bytes){address, is_v6 ? IPV6_SIZE : IPV4_SIZE}, tag,
                          error);
}

static bool parse_image(Arena *arena, Bytes text, Tag *tag, Error *error)
{
    if (!tag_make_bytes(arena, TAG_IMAGE, bytes_slice(text, 0, text.size / 2), tag, error))
        return false;
    return parse_octets(text, 2, tag->data, tag->count) ||
           FAIL(error, "an image is written in hex; 'import FILE PATH' takes one from a file");
}

bool scalar_parse(Arena *arena, TagType type, Bytes text, Dialect dialect, Tag *tag, Error *error)
{
    Literal literal;
    text = bytes_trim(text);
    if (type == TAG_MAC)
        return parse_mac(text, tag, error);
    if (type == TAG_IP)
        return parse_ip(arena, text, tag, error);
    if (type == TAG_IMAGE)
        return parse_image(arena, text, tag, error);
    if (literal_scan(text, &literal))
        return literal_to_tag(&literal, type, dialect, tag, error);

    *tag = (Tag){.type = (uint8_t)type};
    if (type == TAG_DATETIME)
        return calendar_parse_date(text, &tag->integer) ||
               FAIL(error, "'%.*s' is not a date such as 2012-07-27 13:45:30", BYTES_ARGS(text));
    if (type == TAG_TIMESPAN)
        return calendar_parse_duration(text, &tag->integer) ||
               FAIL(error, "'%.*s' is not a duration such as 1.02:03:04.5 or 2h30m",
                    BYTES_ARGS(text));
    if (tag_kind(tag) == KIND_REAL && scalar_parse_nonfinite(type, text, tag))
        return true;
    if (tag_kind(tag) == KIND_INTEGER &&
        (bytes_are_caseless(text, "true") || bytes_are_caseless(text, "false"))) {
        tag->integer = bytes_are_caseless(text, "true");
        tag->is_boolean = type == TAG_BYTE;
        return true;
    }
    return FAIL(error, "'%.*s' is not a number, which the type %s needs", BYTES_ARGS(text),
                type_name(type));
}

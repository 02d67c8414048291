#include "base/uuid.h"

enum { DIGITS = 2 * UUID_SIZE };

static bool has_dash_before(size_t digit)
{
    return digit == 8 || digit == 12 || digit == 16 || digit == 20;
}

static int digit_at(const Uuid *uuid, size_t digit)
{
    return uuid->bytes[digit / 2] >> (digit % 2 == 0 ? 4 : 0) & 0xf;
}

UuidText uuid_text(const Uuid *uuid)
{
    UuidText text = {{0}};
    for (size_t digit = 0, at = 0; digit < DIGITS; digit++) {
        if (has_dash_before(digit))
            text.text[at++] = '-';
        text.text[at++] = "0123456789abcdef"[digit_at(uuid, digit)];
    }
    return text;
}

/* Returns how many digits there were; 0 if `text` is not the start of a UUID. */
static size_t parse_start(Bytes text, Uuid *uuid)
{
    size_t digits = 0;

    *uuid = (Uuid){{0}};
    for (size_t at = 0; at < text.size; at++) {
        const int value = hex_value(text.data[at]);
        if (text.data[at] == '-' && has_dash_before(digits) && text.data[at - 1] != '-')
            continue;
        if (value < 0 || digits == DIGITS)
            return 0;
        uuid->bytes[digits / 2] |= (uint8_t)(digits % 2 == 0 ? value << 4 : value);
        digits++;
    }
    return digits;
}

bool uuid_parse(Bytes text, Uuid *uuid)
{
    return parse_start(text, uuid) == DIGITS;
}

bool uuid_starts_with(const Uuid *uuid, Bytes text)
{
    Uuid start;
    const size_t digits = parse_start(text, &start);
    for (size_t i = 0; i < digits; i++)
        if (digit_at(uuid, i) != digit_at(&start, i))
            return false;
    return digits > 0;
}

bool uuid_could_start_with(Bytes text)
{
    return parse_start(text, &(Uuid){{0}}) > 0;
}

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The value digits × 10^exponent. */
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

enum { MOST_DIGITS = 20 };

/* Writes the digits at the end of `text` and returns them. */
static Bytes spell(uint8_t text[MOST_DIGITS], uint64_t value)
{
    size_t start = MOST_DIGITS;
    do {
        text[--start] = (uint8_t)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    return (Bytes){text + start, MOST_DIGITS - start};
}

void number_put_unsigned(Buffer *out, uint64_t value)
{
    uint8_t text[MOST_DIGITS];
    buffer_put_bytes(out, spell(text, value));
}

void number_put_signed(Buffer *out, int64_t value)
{
    if (value < 0)
        buffer_put(out, '-');
    number_put_unsigned(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

static bool reads_back(Decimal decimal, double value, Precision precision)
{
    char text[40];
    snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
    return precision == PRECISION_SINGLE ? strtof(text, NULL) == (float)value
                                         : strtod(text, NULL) == value;
}

static Decimal shortest_by_trial(double value, Precision precision)
{
    for (int count = 1;; count++) {
        char text[40];
        snprintf(text, sizeof text, "%.*e", count - 1, value);
        Decimal decimal = {0, 0};
        const char *at = text;
        for (; *at != 'e'; at++)
            if (is_digit(*at))
                decimal.digits = decimal.digits * 10 + (uint64_t)(*at - '0');
        decimal.exponent = (int)strtol(at + 1, NULL, 10) - (count - 1);
        if (count == 17 || reads_back(decimal, value, precision))
            return decimal;
        /* Above a power of two the gap is wider, so the farther neighbour may still read back. */
        decimal.digits++;
        if (reads_back(decimal, value, precision))
            return decimal;
    }
}

/*
 * Steele and White's digit generation in 128-bit fixed point. It is exact for the sizes that
 * worlds hold, and dozens of times as fast as trying each length with printf.
 */
static bool shortest_in_fixed_point(double value, Precision precision, Decimal *decimal)
{
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 Fixed;
    const int bits = precision == PRECISION_SINGLE ? 24 : 53;
    int exponent = 0;
    const uint64_t mantissa = (uint64_t)(frexp(value, &exponent) * (double)(UINT64_C(1) << bits));
    const int point = bits - exponent + 2; /* two more bits, for the half and quarter gaps */
    if (point < 2 || point > 120)
        return false;
    const Fixed one = (Fixed)1 << point;
    Fixed fraction = (Fixed)mantissa << 2;
    Fixed above = 2;
    Fixed below = mantissa == UINT64_C(1) << (bits - 1) ? 1 : 2;
    *decimal = (Decimal){(uint64_t)(fraction >> point), 0};
    for (;;) {
        fraction &= one - 1;
        const bool down_fits = fraction < below;
        const bool up_fits = one - fraction < above;
        if (down_fits || up_fits) {
            const bool up_is_nearer =
                fraction * 2 > one || (fraction * 2 == one && decimal->digits % 2);
            decimal->digits += !down_fits || (up_fits && up_is_nearer);
            return true;
        }
        fraction *= 10;
        above *= 10;
        below *= 10;
        decimal->digits = decimal->digits * 10 + (uint64_t)(fraction >> point);
        decimal->exponent--;
    }
#else
    (void)value, (void)precision, (void)decimal;
    return false;
#endif
}

/* `whole` digits stand before the point; it may be negative or exceed their number. */
static void put_plain(Buffer *out, Bytes digits, int whole)
{
    if (whole <= 0) {
        buffer_puts(out, "0.");
        buffer_repeat(out, '0', (size_t)-whole);
        buffer_put_bytes(out, digits);
    } else if ((size_t)whole >= digits.size) {
        buffer_put_bytes(out, digits);
        buffer_repeat(out, '0', (size_t)whole - digits.size);
        buffer_puts(out, ".0");
    } else {
        buffer_append(out, digits.data, (size_t)whole);
        buffer_put(out, '.');
        buffer_put_bytes(out, bytes_from(digits, (size_t)whole));
    }
}

static void put_decimal(Buffer *out, Decimal decimal, RealNotation notation)
{
    for (; decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    uint8_t text[MOST_DIGITS];
    const Bytes digits = spell(text, decimal.digits);
    const int magnitude = decimal.exponent + (int)digits.size - 1;
    const bool is_java = notation == REAL_JAVA;
    if (magnitude >= (is_java ? -3 : -4) && magnitude < (is_java ? 7 : 16)) {
        put_plain(out, digits, magnitude + 1);
        return;
    }
    if (is_java || digits.size > 1)
        put_plain(out, digits, 1);
    else
        buffer_put_bytes(out, digits);
    buffer_printf(out, is_java ? "E%d" : "e%+03d", magnitude);
}

void number_put_real(Buffer *out, double value, Precision precision, RealNotation notation)
{
    if (isnan(value)) {
        buffer_puts(out, notation == REAL_JAVA ? "NaN" : "nan");
        return;
    }
    if (signbit(value))
        buffer_put(out, '-');
    value = fabs(value);
    Decimal decimal = {0, 0};
    if (isinf(value))
        buffer_puts(out, notation == REAL_JAVA ? "Infinity" : "inf");
    else if (value == 0)
        buffer_puts(out, "0.0");
    else if (shortest_in_fixed_point(value, precision, &decimal))
        put_decimal(out, decimal, notation);
    else
        put_decimal(out, shortest_by_trial(value, precision), notation);
}

void number_put_size(Buffer *out, uint64_t size)
{
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB"};
    double scaled = (double)size;
    size_t unit = 0;
    for (; scaled >= 1024 && unit + 1 < COUNT_OF(units); unit++)
        scaled /= 1024;
    buffer_printf(out, "%.*f %s", scaled != (double)(uint64_t)scaled, scaled, units[unit]);
}

SizeText number_size_text(uint64_t size)
{
    SizeText made = {""};
    number_put_size(&(Buffer){(uint8_t *)made.text, .capacity = sizeof made.text}, size);
    return made;
}

bool number_parse_integer(Bytes text, int64_t *value)
{
    const bool is_negative = bytes_at(text, 0) == '-';
    const Bytes digits = bytes_from(text, is_one_of(bytes_at(text, 0), "+-"));
    const uint64_t limit = (uint64_t)INT64_MAX + is_negative;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < digits.size; i++) {
        const uint64_t digit = (uint64_t)digits.data[i] - '0';
        if (digit > 9 || magnitude > (limit - digit) / 10)
            return false;
        magnitude = magnitude * 10 + digit;
    }
    *value = (int64_t)(is_negative ? 0 - magnitude : magnitude);
    return digits.size > 0;
}

bool number_parse_real(Bytes text, Precision precision, double *value)
{
    char plain[1200]; /* room for the longest double written out in full */
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (size + 1 == sizeof plain || !is_one_of(text.data[i], "0123456789+-.eE_"))
            return false;
        if (text.data[i] != '_')
            plain[size++] = (char)text.data[i];
    }
    plain[size] = '\0';
    char *end = NULL;
    *value = precision == PRECISION_SINGLE ? (double)strtof(plain, &end) : strtod(plain, &end);
    return size > 0 && *end == '\0' && isfinite(*value);
}

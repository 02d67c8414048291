#include "model/literal.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>

static bool is_digit_of(int c, unsigned base)
{
    return hex_value(c) >= 0 && (unsigned)hex_value(c) < base;
}

/* The end of the digits at `at`, which may have underscores between them. */
static size_t skip_digits(Bytes token, size_t at, unsigned base)
{
    size_t end = at;
    for (size_t i = at;
         is_digit_of(bytes_at(token, i), base) || (i > at && bytes_at(token, i) == '_'); i++)
        if (token.data[i] != '_')
            end = i + 1;
    return end;
}

static bool scan_real(Literal *literal, size_t start)
{
    const Bytes token = literal->token;
    const size_t whole_end = skip_digits(token, start, 10);
    size_t at = whole_end;

    if (bytes_at(token, at) == '.')
        at = skip_digits(token, at + 1, 10);
    if (whole_end == start && at <= start + 1)
        return false;
    if (to_lower(bytes_at(token, at)) == 'e') {
        const size_t digits = at + 1 + is_one_of(bytes_at(token, at + 1), "+-");
        at = skip_digits(token, digits, 10);
        if (at == digits)
            return false;
    }
    const Bytes suffix = bytes_from(token, at);
    if (suffix.size == 0 ? at == whole_end : suffix.size > 1 || !is_one_of(suffix.data[0], "fFdD"))
        return false;
    if (suffix.size > 0)
        literal->suffix = to_lower(suffix.data[0]) == 'f' ? TAG_FLOAT : TAG_DOUBLE;
    literal->number = bytes_slice(token, 0, at);
    literal->is_real = true;
    return true;
}

static bool scan_integer_suffix(Literal *literal, Bytes suffix)
{
    static const char letters[] = "bsil"; /* in the order of their ids */
    if (suffix.size == 2 && is_one_of(suffix.data[0], "sSuU")) {
        literal->signedness = to_lower(suffix.data[0]) == 'u' ? SIGN_UNSIGNED : SIGN_SIGNED;
        suffix = bytes_from(suffix, 1);
    }
    if (suffix.size != 1 || !is_one_of(to_lower(suffix.data[0]), letters))
        return suffix.size == 0;
    literal->suffix = (TagType)(TAG_BYTE + (strchr(letters, to_lower(suffix.data[0])) - letters));
    return true;
}

static bool scan_integer(Literal *literal, size_t start)
{
    const Bytes token = literal->token;
    const int prefix = bytes_at(token, start) == '0' ? to_lower(bytes_at(token, start + 1)) : 0;
    const unsigned prefixed = prefix == 'x' ? 16 : prefix == 'b' ? 2 : 0;

    if (is_digit_of(bytes_at(token, start + 2), prefixed)) {
        literal->base = prefixed;
        start += 2;
    }
    const size_t end = skip_digits(token, start, literal->base);
    for (size_t i = start; i < end; i++) {
        if (token.data[i] == '_')
            continue;
        const uint64_t digit = (uint64_t)hex_value(token.data[i]);
        literal->overflows |= literal->magnitude > (UINT64_MAX - digit) / literal->base;
        literal->magnitude = literal->magnitude * literal->base + digit;
    }
    literal->number = bytes_slice(token, 0, end);
    literal->has_leading_zero = literal->base == 10 && end > start + 1 && token.data[start] == '0';
    return end > start && scan_integer_suffix(literal, bytes_from(token, end));
}

bool literal_scan(Bytes token, Literal *literal)
{
    *literal = (Literal){token, .base = 10, .is_negative = bytes_at(token, 0) == '-'};
    const size_t start = is_one_of(bytes_at(token, 0), "+-");
    return scan_real(literal, start) || scan_integer(literal, start);
}

TagType literal_type(const Literal *literal)
{
    if (literal->suffix != TAG_END)
        return literal->suffix;
    return literal->is_real ? TAG_DOUBLE : TAG_INT;
}

static bool has_nonzero_digit(Bytes number)
{
    for (size_t i = 0; i < number.size && to_lower(number.data[i]) != 'e'; i++)
        if (number.data[i] >= '1' && number.data[i] <= '9')
            return true;
    return false;
}

static bool to_real(const Literal *literal, TagType type, Tag *tag, Error *error)
{
    double value = (literal->is_negative ? -1 : 1) * (double)literal->magnitude;
    bool fits = !literal->overflows;
    if (literal->base == 10)
        fits = number_parse_real(literal->number,
                                 type == TAG_FLOAT ? PRECISION_SINGLE : PRECISION_DOUBLE, &value) &&
               (value != 0 || !has_nonzero_digit(literal->number));
    *tag = tag_from_real(type, value);
    return fits || FAIL(error, "%.*s is out of range for a %s (%s either side of 0)",
                        BYTES_ARGS(literal->token), type_name(type),
                        type == TAG_FLOAT ? "1.4E-45 to 3.4E38" : "4.9E-324 to 1.8E308");
}

bool literal_to_tag(const Literal *literal, TagType type, Dialect dialect, Tag *tag, Error *error)
{
    const TypeInfo *info = type_info(type);
    if (info->kind == KIND_REAL)
        return to_real(literal, type, tag, error);

    uint64_t magnitude = literal->magnitude;
    if (literal->is_real) {
        double value = 0;
        const bool is_read = number_parse_real(literal->number, PRECISION_DOUBLE, &value);
        if (is_read && fabs(value) >= 0x1p53)
            return FAIL(error, "%.*s may not be exact; write the whole number out",
                        BYTES_ARGS(literal->token));
        if (!is_read || value != (double)(int64_t)value)
            return FAIL(error, "%.*s does not fit the type %s, which holds whole numbers",
                        BYTES_ARGS(literal->token), info->name);
        magnitude = (uint64_t)fabs(value);
    }
    const bool is_unsigned = literal->signedness == SIGN_UNSTATED
                                 ? literal->base != 10 || type_is_unsigned(type, dialect)
                                 : literal->signedness == SIGN_UNSIGNED;
    const uint64_t highest = UINT64_MAX >> (64 - 8 * info->width + !is_unsigned);
    const uint64_t lowest = is_unsigned ? 0 : highest + 1;
    if (literal->overflows || magnitude > (literal->is_negative ? lowest : highest))
        return FAIL(error, "%.*s is out of range for the type %s (%s%" PRIu64 " to %" PRIu64 ")",
                    BYTES_ARGS(literal->token), info->name, lowest ? "-" : "", lowest, highest);
    *tag = tag_from_bits(type, literal->is_negative ? 0 - magnitude : magnitude);
    return true;
}

#include "model/range.h"

#include "base/number.h"

#include <math.h>

static bool parse_bound(Bytes text, Tag *bound)
{
    double real = 0;

    *bound = (Tag){.type = text.size == 0 ? TAG_END : TAG_LONG};
    if (text.size == 0 || number_parse_integer(text, &bound->integer))
        return true;
    if (!number_parse_real(text, PRECISION_DOUBLE, &real))
        return false;
    *bound = tag_from_real(TAG_DOUBLE, real);
    return true;
}

bool range_parse(Bytes text, Range *range)
{
    const size_t dots = bytes_find(text, bytes_of(".."));
    return dots != SIZE_MAX && text.size > 2 &&
           parse_bound(bytes_slice(text, 0, dots), &range->low) &&
           parse_bound(bytes_from(text, dots + 2), &range->high);
}

static int compare(const Tag *number, const Tag *bound)
{
    if (tag_kind(number) == KIND_INTEGER && bound->type == TAG_LONG && number->type != TAG_ULONG)
        return (number->integer > bound->integer) - (number->integer < bound->integer);

    /* Beside a float, 0.1 means the float nearest to it. */
    const Tag fitted =
        number->type == TAG_FLOAT ? tag_from_real(TAG_FLOAT, tag_real(bound)) : *bound;
    return (tag_real(number) > tag_real(&fitted)) - (tag_real(number) < tag_real(&fitted));
}

bool range_holds(const Range *range, const Tag *number, Dialect dialect)
{
    const Tag value =
        number->type == TAG_BYTE && dialect.is_extended ? tag_int(number->integer & 0xff) : *number;
    return !isnan(tag_real(&value)) &&
           (range->low.type == TAG_END || compare(&value, &range->low) >= 0) &&
           (range->high.type == TAG_END || compare(&value, &range->high) <= 0);
}

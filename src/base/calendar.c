/* gmtime_r() and timegm() would not do: where time_t has 32 bits, they end long before 9999. */
#include "base/calendar.h"

#define SECOND ((uint64_t)TICKS_PER_SECOND)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

static uint64_t days_before(uint64_t year, uint64_t month)
{
    static const uint16_t before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const uint64_t leaping = month > 2 ? year : year - 1;
    return (year - 1) * 365 + leaping / 4 - leaping / 100 + leaping / 400 +
           before[(month - 1) % COUNT_OF(before)];
}

static void put_time_of_day(Buffer *out, uint64_t ticks)
{
    buffer_printf(out, "%02u:%02u:%02u", (unsigned)(ticks % DAY / HOUR),
                  (unsigned)(ticks % HOUR / MINUTE), (unsigned)(ticks % MINUTE / SECOND));
    if (ticks % SECOND)
        buffer_printf(out, ".%07u", (unsigned)(ticks % SECOND));
}

void calendar_put_date(Buffer *out, int64_t ticks)
{
    const uint64_t days = (uint64_t)ticks / DAY;
    uint64_t year = days / 366 + 1;
    uint64_t month = 12;
    while (days_before(year + 1, 1) <= days)
        year++;
    while (days_before(year, month) > days)
        month--;
    buffer_printf(out, "%04u-%02u-%02u ", (unsigned)year, (unsigned)month,
                  (unsigned)(days - days_before(year, month) + 1));
    put_time_of_day(out, (uint64_t)ticks);
}

void calendar_put_duration(Buffer *out, int64_t ticks)
{
    const uint64_t size = ticks < 0 ? 0 - (uint64_t)ticks : (uint64_t)ticks;
    if (ticks < 0)
        buffer_put(out, '-');
    if (size >= DAY)
        buffer_printf(out, "%u.", (unsigned)(size / DAY));
    put_time_of_day(out, size);
}

TimeText calendar_local_time(time_t moment)
{
    TimeText made;
    struct tm parts;
    if (!localtime_r(&moment, &parts) ||
        strftime(made.text, sizeof made.text, "%Y-%m-%d %H:%M:%S", &parts) == 0)
        return (TimeText){"an unknown time"};
    return made;
}

static bool take(Bytes *rest, const char *choices)
{
    const bool found = is_one_of(bytes_at(*rest, 0), choices);
    *rest = bytes_from(*rest, found);
    return found;
}

static bool take_number(Bytes *rest, uint64_t lowest, uint64_t highest, uint64_t *number)
{
    size_t size = 0;
    for (*number = 0; is_digit(bytes_at(*rest, size)) && *number <= highest; size++)
        *number = *number * 10 + (uint64_t)(rest->data[size] - '0');
    *rest = bytes_from(*rest, size);
    return size > 0 && *number >= lowest && *number <= highest;
}

/* Takes ".1234567", if it is there, in ten-millionths. */
static uint64_t take_fraction(Bytes *rest)
{
    uint64_t fraction = 0;
    if (!take(rest, "."))
        return 0;
    for (uint64_t unit = SECOND / 10; unit > 0 && is_digit(bytes_at(*rest, 0)); unit /= 10) {
        fraction += unit * (uint64_t)(rest->data[0] - '0');
        *rest = bytes_from(*rest, 1);
    }
    return fraction;
}

static bool parse_time_of_day(Bytes rest, uint64_t most_hours, uint64_t *ticks)
{
    uint64_t hours = 0;
    uint64_t minutes = 0;
    uint64_t seconds = 0;
    if (!take_number(&rest, 0, most_hours, &hours) || !take(&rest, ":") ||
        !take_number(&rest, 0, 59, &minutes))
        return false;
    *ticks = hours * HOUR + minutes * MINUTE;
    if (take(&rest, ":") && take_number(&rest, 0, 59, &seconds))
        *ticks += seconds * SECOND + take_fraction(&rest);
    return rest.size == 0 && seconds < 60;
}

bool calendar_parse_date(Bytes text, int64_t *ticks)
{
    uint64_t year = 0;
    uint64_t month = 0;
    uint64_t day = 0;
    uint64_t time = 0;
    if (!take_number(&text, 1, 9999, &year) || !take(&text, "-") ||
        !take_number(&text, 1, 12, &month) || !take(&text, "-") ||
        !take_number(&text, 1, days_before(year, month + 1) - days_before(year, month), &day))
        return false;
    text.size -= bytes_end_with(text, "Z");
    if (text.size > 0 && !(take(&text, " T") && parse_time_of_day(text, 23, &time)))
        return false;
    *ticks = (int64_t)((days_before(year, month) + day - 1) * DAY + time);
    return true;
}

static bool parse_units(Bytes rest, uint64_t *ticks)
{
    static const char letters[] = "dhms";
    static const uint64_t units[] = {DAY, HOUR, MINUTE, SECOND};
    uint64_t count = 0;

    do {
        if (!take_number(&rest, 0, UINT64_MAX / SECOND, &count))
            return false;
        const uint64_t fraction = take_fraction(&rest);
        const int letter = bytes_at(rest, 0);
        if (!take(&rest, letters))
            return false;
        const uint64_t unit = units[strchr(letters, letter) - letters];
        if (count > INT64_MAX / unit || *ticks > INT64_MAX - unit)
            return false;
        *ticks += count * unit + fraction * (unit / SECOND);
        rest = bytes_trim(rest);
    } while (rest.size > 0);
    return true;
}

bool calendar_parse_duration(Bytes text, int64_t *ticks)
{
    const bool is_negative = take(&text, "-");
    const size_t colon = bytes_find(text, bytes_of(":"));
    uint64_t days = 0;
    uint64_t size = 0;
    if (colon != SIZE_MAX && bytes_find(text, bytes_of(".")) < colon &&
        !(take_number(&text, 0, INT64_MAX / DAY, &days) && take(&text, ".")))
        return false;
    if (!(colon == SIZE_MAX ? parse_units(text, &size)
                            : parse_time_of_day(text, days > 0 ? 23 : INT64_MAX / HOUR - 1, &size)))
        return false;
    size += days * DAY;
    *ticks = (int64_t)(is_negative ? 0 - size : size);
    return size <= (uint64_t)INT64_MAX + is_negative;
}

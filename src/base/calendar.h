/* Dates and durations in 100 ns ticks, as .NET counts them: no zones and no leap seconds. */
#ifndef NBEDIT_BASE_CALENDAR_H
#define NBEDIT_BASE_CALENDAR_H

#include "base/buffer.h"

#include <time.h>

#define TICKS_PER_SECOND INT64_C(10000000)
#define UNIX_EPOCH_TICKS INT64_C(621355968000000000)
#define LAST_DATE_TICKS INT64_C(3155378975999999999)

/* "2012-07-27 13:45:30.1234567", for ticks from 0 to LAST_DATE_TICKS. */
void calendar_put_date(Buffer *out, int64_t ticks);

/* "1.02:03:04.5000000", without the days or the fraction when they are zero. */
void calendar_put_duration(Buffer *out, int64_t ticks);

/* "2026-12-19 21:43:29", in the user's own zone. */
typedef struct {
    char text[32];
} TimeText;
TimeText calendar_local_time(time_t moment);

/* Also takes a T before the time and a Z after it, and a date with no seconds or no time. */
bool calendar_parse_date(Bytes text, int64_t *ticks);

/* Also takes units: "1d 2h 3m 4.5s". */
bool calendar_parse_duration(Bytes text, int64_t *ticks);

#endif

#include "game/hint.h"

#include "base/calendar.h"
#include "base/number.h"
#include "base/uuid.h"
#include "game/component.h"
#include "game/player.h"
#include "game/version.h"

#include <inttypes.h>

enum { TICKS_A_SECOND = 20, TICKS_A_DAY = 24000, FIRST_GAME_DATE = 1200000000 };

static bool step_fits(Bytes step, const Place *place)
{
    if (bytes_are(step, "[]"))
        return place->parent->tag->type != TAG_COMPOUND;
    if (place->parent->tag->type != TAG_COMPOUND)
        return false;
    const Bytes name = tag_name(place->tag);
    if (!bytes_end_with(step, "*"))
        return bytes_equal(step, name);
    return name.size >= step.size - 1 &&
           bytes_equal(bytes_slice(step, 0, step.size - 1), bytes_slice(name, 0, step.size - 1));
}

static bool path_fits(Bytes pattern, const Place *place)
{
    for (size_t end = pattern.size; place->parent; place = place->parent) {
        size_t start = end;
        while (start > 0 && pattern.data[start - 1] != '.')
            start--;
        if (!step_fits(bytes_slice(pattern, start, end), place))
            return false;
        if (start == 0)
            return true;
        end = start - 1;
    }
    return false;
}

static size_t find_set(const char *name, TableRow **first)
{
    size_t count = 0;
    for (*first = choices_table; (**first)[CHOICE_SET] && strcmp((**first)[CHOICE_SET], name) != 0;)
        (*first)++;
    while ((*first)[count][CHOICE_SET] && strcmp((*first)[count][CHOICE_SET], name) == 0)
        count++;
    return count;
}

static bool is_choice(TableRow *row, const Tag *value)
{
    int64_t number = 0;
    if (number_parse_integer(bytes_of((*row)[CHOICE_VALUE]), &number))
        return tag_kind(value) == KIND_INTEGER && value->integer == number;
    return value->type == TAG_STRING && bytes_are(tag_bytes(value), (*row)[CHOICE_VALUE]);
}

static bool meaning_fits(const char *meaning, const Place *place, const Tag *value)
{
    TableRow *set = NULL;
    int64_t number = 0;

    if (strcmp(meaning, "text") == 0)
        return value->type == TAG_STRING || tag_has_items(value);
    if (strcmp(meaning, "uuid") == 0)
        return uuid_of_array(value, &(Uuid){0});
    if (strcmp(meaning, "boolean") == 0)
        return value->type == TAG_BYTE && value->bits <= 1;
    if (strcmp(meaning, "slot") == 0)
        return value->type == TAG_BYTE && place->depth > 2 &&
               bytes_are(tag_name(place->parent->parent->tag), "Inventory");
    if (bytes_end_with(bytes_of(meaning), "dye"))
        return value->type == TAG_BYTE;
    if (find_set(meaning, &set) == 0 ||
        number_parse_integer(bytes_of((*set)[CHOICE_VALUE]), &number))
        return tag_kind(value) == KIND_INTEGER && !type_is_extended(value->type);
    return strcmp(meaning, "boolean_word") == 0 ? is_choice(set, value) || is_choice(set + 1, value)
                                                : value->type == TAG_STRING;
}

/* A chunk from before 1.9 states no version, but a part cut from a new one states none either. */
static bool is_before_1_13(const Place *place)
{
    const int32_t version = version_at(place);
    for (; version == 0 && place->parent; place = place->parent)
        if (bytes_are(tag_name(place->tag), "Level"))
            return true;
    return version > 0 && version < VERSION_1_13;
}

/* Java's items have an id where Bedrock's have a Name. */
static bool is_in_bedrock_item(const Place *place)
{
    for (; place; place = place->parent)
        if (tag_lookup(place->tag, "Count"))
            return tag_lookup(place->tag, "Name") != NULL;
    return false;
}

static bool condition_holds(const char *condition, const Place *place)
{
    if (strcmp(condition, "in a Bedrock item") == 0)
        return is_in_bedrock_item(place);
    if (strcmp(condition, "before 1.13") == 0)
        return is_before_1_13(place);
    return condition[0] == '\0' || tag_lookup(place->parent->tag, condition);
}

static const char *find_meaning(const Place *place)
{
    const Tag value = place_value(place);
    for (TableRow *row = hints_table; (*row)[HINT_PATH]; row++)
        if (path_fits(bytes_of((*row)[HINT_PATH]), place) &&
            meaning_fits((*row)[HINT_MEANING], place, &value) &&
            condition_holds((*row)[HINT_CONDITION], place))
            return (*row)[HINT_MEANING];
    return uuid_of_array(&value, &(Uuid){0}) && bytes_end_with(tag_name(&value), "UUID") ? "uuid"
                                                                                         : "";
}

/* Java counts milliseconds and Bedrock seconds; no date of the game's could be both. */
static void put_date(Buffer *out, int64_t time)
{
    const int64_t seconds = time / 1000 >= FIRST_GAME_DATE ? time / 1000 : time;
    if (seconds < FIRST_GAME_DATE ||
        seconds > (LAST_DATE_TICKS - UNIX_EPOCH_TICKS) / TICKS_PER_SECOND)
        return;
    calendar_put_date(out, UNIX_EPOCH_TICKS + seconds * TICKS_PER_SECOND);
    buffer_puts(out, " UTC");
}

void hint_put_duration(Buffer *out, int64_t ticks)
{
    const int64_t seconds = ticks / TICKS_A_SECOND;
    if (seconds >= 86400)
        buffer_printf(out, "%" PRId64 " d %" PRId64 " h", seconds / 86400, seconds / 3600 % 24);
    else if (seconds >= 3600)
        buffer_printf(out, "%" PRId64 " h %" PRId64 " min", seconds / 3600, seconds / 60 % 60);
    else if (seconds >= 60)
        buffer_printf(out, "%" PRId64 " min %" PRId64 " s", seconds / 60, seconds % 60);
    else if (ticks > 0)
        buffer_printf(out, "%g s", (double)ticks / TICKS_A_SECOND);
}

/* A day's ticks count from six in the morning. */
static void put_time_of_day(Buffer *out, int64_t ticks)
{
    const int64_t minutes = (ticks % TICKS_A_DAY * 60 / 1000 + 360) % 1440;
    if (ticks >= 0)
        buffer_printf(out, "day %" PRId64 ", %02" PRId64 ":%02" PRId64, ticks / TICKS_A_DAY,
                      minutes / 60, minutes % 60);
}

static void put_uuid(Buffer *out, const Tag *value)
{
    Uuid uuid;
    if (uuid_of_array(value, &uuid))
        buffer_puts(out, uuid_text(&uuid).text);
}

static void put_choice(Buffer *out, const char *set, const Tag *value)
{
    TableRow *rows = NULL;
    for (size_t i = find_set(set, &rows); i-- > 0;)
        if (is_choice(&rows[i], value) && strcmp(rows[i][CHOICE_VALUE], rows[i][CHOICE_NAME]) != 0)
            buffer_puts(out, rows[i][CHOICE_NAME]);
}

void hint_put(Buffer *out, const Place *place, Dialect dialect)
{
    const Bytes meaning = bytes_of(find_meaning(place));
    const Tag value = place_value(place);

    if (bytes_are(meaning, "date"))
        put_date(out, value.integer);
    else if (bytes_are(meaning, "ticks"))
        hint_put_duration(out, value.integer);
    else if (bytes_are(meaning, "daytime"))
        put_time_of_day(out, value.integer);
    else if (bytes_are(meaning, "release"))
        version_put_name(out, value.integer);
    else if (bytes_are(meaning, "uuid"))
        put_uuid(out, &value);
    else if (bytes_are(meaning, "colour"))
        buffer_printf(out, "#%06X", (unsigned)(value.bits & 0xffffff));
    else if (bytes_are(meaning, "text"))
        component_put_text(out, &value, dialect);
    else if (meaning.size > 0)
        put_choice(out, (const char *)meaning.data, &value);
}

size_t hint_choices(const Place *place, TableRow **first)
{
    const char *meaning = find_meaning(place);
    /* These sets name only some of the values. */
    static const char *const partial[] = {"release", "slot", "bedrock_spawn", "bedrock_unset"};
    for (size_t i = 0; i < COUNT_OF(partial); i++)
        if (strcmp(meaning, partial[i]) == 0)
            return 0;
    return find_set(meaning, first);
}

bool hint_colour(const Place *place, uint32_t *rgb)
{
    *rgb = (uint32_t)(place_value(place).bits & 0xffffff);
    return strcmp(find_meaning(place), "colour") == 0;
}

void hint_put_edition(Buffer *out, const Tag *root)
{
    const Tag *bedrock = tag_lookup(root, "lastOpenedWithVersion");
    const Tag *name = tag_lookup(root, "Data.Version.Name");

    if (bedrock && bedrock->item_type == TAG_INT && bedrock->count >= 3) {
        buffer_printf(out, "Bedrock %d.%d.%d", (int)tag_item(bedrock, 0)->integer,
                      (int)tag_item(bedrock, 1)->integer, (int)tag_item(bedrock, 2)->integer);
    } else if (name && name->type == TAG_STRING) {
        buffer_puts(out, "Java ");
        text_put_safe(out, text_head(tag_bytes(name), 24), TEXT_JAVA);
    } else if (version_of(root) >= VERSION_1_9) {
        buffer_puts(out, "Java ");
        version_put_name(out, version_of(root));
    }
}

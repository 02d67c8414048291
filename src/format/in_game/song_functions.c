#include "format/in_game/song_functions.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    GAME_TICKS_PER_SECOND = 20,
    COARSEST_GAME_TICK = 50,
    MOST_BRANCHES = 8,
    CENTS_PER_OCTAVE = 1200,
    EXTRA_NOTES_SHIFT = 2 * CENTS_PER_OCTAVE,
};

/* The sounds of one tick of the song. They are due in the one game tick that is nearest. */
typedef struct {
    int32_t time;
    Bytes lines;
} Moment;

typedef struct {
    Bundle *pack;
    const char *name;
    char score[sizeof(GameName) + 8]; /* the objective, and the tag of those who are listening */
    int32_t game_tick;  /* in the score's units, which are as fine as the song's length allows */
    Buffer moments;     /* of Moment */
    unsigned functions; /* that have numbers for names */
} Writer;

/* The folder lost its s in 1.21. */
static void add_function(const Writer *writer, const char *path, Bytes lines)
{
    bundle_add(writer->pack, lines, "data/%s/function/%s.mcfunction", writer->name, path);
    bundle_add(writer->pack, lines, "data/%s/functions/%s.mcfunction", writer->name, path);
}

/* Frees `lines`. */
static void add_built_function(const Writer *writer, const char *path, Buffer *lines)
{
    add_function(writer, path, bundle_keep(writer->pack, lines));
    buffer_free(lines);
}

/* In the text, $ stands for the song's namespace and & for its score. */
static void put_lines(Buffer *out, const Writer *writer, const char *text)
{
    for (; *text; text++) {
        if (*text == '$' || *text == '&')
            buffer_puts(out, *text == '$' ? writer->name : writer->score);
        else
            buffer_put(out, *text);
    }
}

static void add_plain_function(const Writer *writer, const char *path, const char *text)
{
    Buffer lines = {0};
    put_lines(&lines, writer, text);
    add_built_function(writer, path, &lines);
}

/* The game takes no exponent, and no locale's comma. */
static void put_decimal(Buffer *out, double value, int digits)
{
    int64_t unit = (int64_t)pow(10, digits);
    int64_t rest = llround(fabs(value) * (double)unit);

    buffer_repeat(out, '-', value < 0 && rest > 0);
    number_put_signed(out, rest / unit);
    buffer_repeat(out, '.', rest % unit > 0);
    while ((rest %= unit) > 0) {
        unit /= 10;
        buffer_put(out, '0' + (int)(rest / unit));
    }
}

static int32_t fold(int32_t cents, int32_t reach)
{
    while (cents > reach || cents < -reach)
        cents += cents > 0 ? -CENTS_PER_OCTAVE : CENTS_PER_OCTAVE;
    return cents;
}

/* Every panning is as far from the ears, and so as loud. */
static void put_sound(Buffer *out, const Sound *sound, const GameSound *event, FunctionTally *tally)
{
    const double angle = sound->pan * 1.5707963267948966;
    const int32_t cents =
        fold(sound->shift, CENTS_PER_OCTAVE + (event->has_extra_notes ? EXTRA_NOTES_SHIFT : 0));
    const int32_t extra = (cents > CENTS_PER_OCTAVE) - (cents < -CENTS_PER_OCTAVE);

    tally->folded += cents != sound->shift;
    tally->extra += extra != 0;
    buffer_puts(out, "playsound ");
    buffer_puts(out, event->id);
    buffer_puts(out, extra == 0 ? "" : extra > 0 ? "_1" : "_-1");
    buffer_puts(out, " record @s ^");
    put_decimal(out, -2 * sin(angle), 3);
    buffer_puts(out, " ^ ^");
    put_decimal(out, 2 * cos(angle), 3);
    buffer_put(out, ' ');
    put_decimal(out, MIN(sound->gain, 1), 4);
    buffer_put(out, ' ');
    put_decimal(out, exp2((double)(cents - extra * EXTRA_NOTES_SHIFT) / CENTS_PER_OCTAVE), 6);
    buffer_put(out, '\n');
}

static int32_t units_of(const Writer *writer, double seconds)
{
    return (int32_t)llround(seconds * GAME_TICKS_PER_SECOND * writer->game_tick);
}

static void gather_moments(Writer *writer, const Score *score, const GameSound *sounds,
                           FunctionTally *tally)
{
    Buffer lines = {0};

    for (size_t i = 0; i < score_count(score); i++) {
        const Sound *sound = score_at(score, i);
        tally->stoppers += sound->gain == 0;
        if (sound->gain > 0 && sounds[sound->instrument].id[0])
            put_sound(&lines, sound, &sounds[sound->instrument], tally);
        if (lines.size > 0 &&
            (i + 1 == score_count(score) || score_at(score, i + 1)->tick != sound->tick)) {
            const Moment moment = {units_of(writer, sound->seconds),
                                   bundle_keep(writer->pack, &lines)};
            BUFFER_PUSH(&writer->moments, moment);
            lines.size = 0;
        }
    }
    writer->moments.failed |= lines.failed;
    buffer_free(&lines);
}

/* One line that plays whichever of those moments are due, by way of a tree of functions. */
static void put_branch(Buffer *out, Writer *writer, const Moment *moments, size_t count)
{
    char path[32];

    if (count == 0)
        return;
    buffer_printf(out, "execute if score @s %s matches %" PRId32 "..%" PRId32 " run ",
                  writer->score, moments[0].time - writer->game_tick / 2,
                  moments[count - 1].time + writer->game_tick / 2 - 1);
    if (count == 1 && bytes_find(moments->lines, bytes_of("\n")) + 1 == moments->lines.size) {
        buffer_put_bytes(out, moments->lines);
        return;
    }
    snprintf(path, sizeof path, "%s/%u", count == 1 ? "notes" : "tree", writer->functions++);
    buffer_printf(out, "function %s:%s\n", writer->name, path);
    if (count == 1) {
        add_function(writer, path, moments->lines);
        return;
    }
    Buffer lines = {0};
    size_t share = 1;
    while (share * MOST_BRANCHES < count)
        share *= MOST_BRANCHES;
    for (size_t at = 0; at < count; at += share)
        put_branch(&lines, writer, moments + at, MIN(share, count - at));
    add_built_function(writer, path, &lines);
}

static void put_at_end(Buffer *out, const Writer *writer, const Score *score, const char *function)
{
    buffer_printf(out, "execute if score @s %s matches %" PRId32 ".. run function %s:%s\n",
                  writer->score, units_of(writer, score->length) - writer->game_tick / 2,
                  writer->name, function);
}

/* The start of the loop may be due in the same game tick as the end of the song. */
static void add_loop(const Writer *writer, const Score *score, Bytes looped)
{
    const int32_t period = units_of(writer, score->length) - units_of(writer, score->loop_start);
    Buffer lines = {0};

    if (score->repeats != REPEAT_FOREVER) {
        put_lines(&lines, writer,
                  "scoreboard players add @s &.loops 1\nexecute if score @s &.loops matches ");
        number_put_signed(&lines, score->repeats + 1);
        put_lines(&lines, writer, ".. run function $:stop\n");
    }
    put_lines(&lines, writer, "execute if entity @s[tag=&] run function $:again\n");
    add_built_function(writer, "end", &lines);

    buffer_printf(&lines, "scoreboard players remove @s %s %" PRId32 "\n", writer->score, period);
    buffer_put_bytes(&lines, looped);
    put_at_end(&lines, writer, score, "end");
    add_built_function(writer, "again", &lines);
}

static void add_step(Writer *writer, const Score *score)
{
    const Moment *moments = BUFFER_ITEMS(&writer->moments, Moment);
    const size_t count = BUFFER_COUNT(&writer->moments, Moment);
    size_t before_loop = 0;
    Buffer lines = {0};

    while (before_loop < count &&
           (score->repeats == 0 || moments[before_loop].time < units_of(writer, score->loop_start)))
        before_loop++;
    put_branch(&lines, writer, moments, before_loop);
    const size_t looped = lines.size;
    if (before_loop < count)
        put_branch(&lines, writer, moments + before_loop, count - before_loop);
    if (score->repeats != 0)
        add_loop(writer, score, bytes_from(buffer_bytes(&lines), looped));
    put_at_end(&lines, writer, score, score->repeats != 0 ? "end" : "stop");
    put_lines(&lines, writer, "execute if entity @s[tag=&] run scoreboard players add @s & ");
    buffer_printf(&lines, "%" PRId32 "\n", writer->game_tick);
    add_built_function(writer, "step", &lines);
}

bool song_functions_add(Bundle *pack, const char *name, const Score *score, const GameSound *sounds,
                        FunctionTally *tally, Error *error)
{
    Writer writer = {pack, name};
    const double ticks = score->length * GAME_TICKS_PER_SECOND + 2;

    if (ticks * COARSEST_GAME_TICK > INT32_MAX)
        return FAIL(error, "the song is too long for a data pack");
    for (writer.game_tick = COARSEST_GAME_TICK; ticks * writer.game_tick * 10 <= INT32_MAX;)
        writer.game_tick *= 10;
    snprintf(writer.score, sizeof writer.score, "song.%s", name);
    gather_moments(&writer, score, sounds, tally);
    add_plain_function(
        &writer, "load",
        "scoreboard objectives add & dummy\nscoreboard objectives add &.loops dummy\n");
    add_plain_function(&writer, "tick",
                       "execute as @a[tag=&] at @s anchored eyes positioned ^ ^ ^ anchored feet "
                       "run function $:step\n");
    add_plain_function(&writer, "play", "tag @s add &\nscoreboard players add @s & 0\n");
    add_plain_function(&writer, "pause", "tag @s remove &\n");
    add_plain_function(
        &writer, "stop",
        "tag @s remove &\nscoreboard players reset @s &\nscoreboard players reset @s &.loops\n");
    add_plain_function(
        &writer, "uninstall",
        "tag @a remove &\nscoreboard objectives remove &\nscoreboard objectives remove &.loops\n");
    add_step(&writer, score);
    const bool ok = buffer_ok(&writer.moments, error) && buffer_ok(&pack->files, error);
    buffer_free(&writer.moments);
    return ok;
}

#include "tui/map/painter.h"

#include "base/clock.h"
#include "base/parallel.h"
#include "session/signals.h"

#include <stdlib.h>

enum { MOST_THREADS = 4 };

/* In seconds. */
static const double poll_period = 0.004;
static const double frame_period = 0.08;

/* There is one for each region. */
typedef struct {
    Tile tile;
    unsigned painted_era; /* 0 for never */
    unsigned taken_era;
} Slot;

typedef struct {
    uint64_t distance;
    size_t region;
} Wish;

/* The column under the cursor. */
typedef struct {
    int32_t x;
    int32_t z;
    size_t region;
    unsigned asked; /* counts up */
    unsigned taken;
    unsigned answered;
    ColumnFacts facts;
} Question;

/* The threads touch it only while the gate is open, and with its lock. */
struct Painter {
    Gate gate;
    const Terrain *terrain;
    bool is_halted;
    MapStyle style;
    int level;
    Buffer slots;  /* of Slot */
    Buffer wishes; /* of Wish: the regions on screen that are not painted, the nearest last */
    size_t unpainted;
    Question question;
    bool has_answered;
    bool has_painted;
    pthread_t threads[MOST_THREADS];
    unsigned thread_count;
};

static Slot *slot_at(const Painter *painter, size_t region)
{
    return &BUFFER_ITEMS(&painter->slots, Slot)[region];
}

static PaintingJob job_for(Painter *painter, size_t region)
{
    return (PaintingJob){&painter->gate, painter->gate.era, painter->terrain,
                         region,         painter->style,    painter->level};
}

/* These two start and end with the lock. */
static void answer(Painter *painter, Easel *easel)
{
    Question *question = &painter->question;
    const Question asked = *question;
    const PaintingJob job = job_for(painter, asked.region);
    ColumnFacts facts = {0};

    question->taken = asked.asked;
    pthread_mutex_unlock(&painter->gate.lock);
    const bool ok = look_at_column(&job, easel, asked.x, asked.z, &facts);
    pthread_mutex_lock(&painter->gate.lock);
    if (ok && gate_await(&painter->gate, job.era) && question->asked == asked.asked) {
        buffer_free(&question->facts.text);
        question->facts = facts;
        question->answered = asked.asked;
        painter->has_answered = true;
    } else {
        buffer_free(&facts.text);
    }
}

static void paint_next(Painter *painter, Easel *easel)
{
    painter->wishes.size -= sizeof(Wish);
    const PaintingJob job = job_for(
        painter, BUFFER_ITEMS(&painter->wishes, Wish)[BUFFER_COUNT(&painter->wishes, Wish)].region);
    Tile tile = {0};

    slot_at(painter, job.region)->taken_era = job.era;
    pthread_mutex_unlock(&painter->gate.lock);
    const bool ok = paint_region(&job, easel, &tile);
    pthread_mutex_lock(&painter->gate.lock);
    if (ok && gate_await(&painter->gate, job.era)) {
        buffer_free(&slot_at(painter, job.region)->tile.pixels);
        *slot_at(painter, job.region) = (Slot){tile, job.era, 0};
        painter->has_painted = true;
    } else {
        buffer_free(&tile.pixels);
    }
}

static void *run_thread(void *context)
{
    Painter *painter = context;
    Gate *gate = &painter->gate;
    Easel easel = {0};

    pthread_mutex_lock(&gate->lock);
    while (!gate->is_final) {
        if (gate->is_open && painter->question.taken != painter->question.asked)
            answer(painter, &easel);
        else if (gate->is_open && painter->wishes.size > 0)
            paint_next(painter, &easel);
        else
            pthread_cond_wait(&gate->has_changed, &gate->lock);
    }
    pthread_mutex_unlock(&gate->lock);
    easel_free(&easel);
    return NULL;
}

Painter *painter_new(const Terrain *terrain, unsigned jobs)
{
    Painter *painter = malloc(sizeof *painter);

    if (!painter)
        return NULL;
    *painter = (Painter){GATE_INITIALIZER, terrain, .is_halted = true};
    while (painter->thread_count < MIN(jobs, (unsigned)MOST_THREADS) &&
           parallel_start_background(&painter->threads[painter->thread_count], run_thread, painter))
        painter->thread_count++;
    if (painter->thread_count > 0)
        return painter;
    free(painter);
    return NULL;
}

static void free_slots(Buffer *slots)
{
    for (size_t i = 0; i < BUFFER_COUNT(slots, Slot); i++)
        buffer_free(&BUFFER_ITEMS(slots, Slot)[i].tile.pixels);
    buffer_free(slots);
}

void painter_free(Painter *painter)
{
    if (!painter)
        return;
    gate_close_for_good(&painter->gate);
    for (unsigned i = 0; i < painter->thread_count; i++)
        pthread_join(painter->threads[i], NULL);
    free_slots(&painter->slots);
    buffer_free(&painter->wishes);
    buffer_free(&painter->question.facts.text);
    free(painter);
}

static void start_era(Painter *painter)
{
    painter->gate.era++;
    painter->question.region = SIZE_MAX;
    painter->question.x = INT32_MIN; /* so that it is asked again */
}

void painter_halt(Painter *painter)
{
    start_era(painter);
    painter->is_halted = true;
}

void painter_renew(Painter *painter, bool keeps_tiles)
{
    const Atlas *atlas = &painter->terrain->atlas;
    Buffer old = painter->slots;

    start_era(painter);
    painter->slots = (Buffer){0};
    buffer_repeat(&painter->slots, 0, atlas_count(atlas) * sizeof(Slot));
    painter->is_halted = painter->slots.failed;
    for (size_t i = 0; keeps_tiles && !painter->is_halted && i < BUFFER_COUNT(&old, Slot); i++) {
        Tile *tile = &BUFFER_ITEMS(&old, Slot)[i].tile;
        const AtlasRegion *region = atlas_find(
            atlas, (ChunkPosition){(int32_t)(tile->west >> 4), (int32_t)(tile->north >> 4)});
        if (region && tile->width > 0) {
            slot_at(painter, (size_t)(region - atlas_at(atlas, 0)))->tile = *tile;
            *tile = (Tile){0};
        }
    }
    free_slots(&old);
}

static void ask(Painter *painter, int32_t x, int32_t z)
{
    const Atlas *atlas = &painter->terrain->atlas;
    const AtlasRegion *region =
        atlas_find(atlas, (ChunkPosition){x >> 4 & -REGION_WIDTH, z >> 4 & -REGION_WIDTH});
    Question *question = &painter->question;

    if (question->x == x && question->z == z)
        return;
    question->x = x;
    question->z = z;
    question->asked++;
    if (region) {
        question->region = (size_t)(region - atlas_at(atlas, 0));
        return;
    }
    question->taken = question->answered = question->asked;
    buffer_free(&question->facts.text);
    question->facts = (ColumnFacts){0};
    buffer_puts(&question->facts.text, "not generated");
}

static int compare_wishes(const void *left, const void *right)
{
    const uint64_t a = ((const Wish *)left)->distance;
    const uint64_t b = ((const Wish *)right)->distance;
    return (a < b) - (a > b);
}

static void choose_style(Painter *painter, MapStyle style, int zoom)
{
    const int level = CLAMP(zoom, style.is_weighed ? CHUNK_LEVEL : 0, REGION_LEVEL);
    const MapStyle *old = &painter->style;
    const bool is_other_kind = style.is_weighed != old->is_weighed || style.measure != old->measure;

    if (is_other_kind)
        painter_renew(painter, false);
    else if (level != painter->level || style.has_height != old->has_height ||
             style.height != old->height)
        start_era(painter);
    painter->style = style;
    painter->level = level;
}

void painter_paint(Painter *painter, const Canvas *canvas, MapStyle style)
{
    const BlockArea window = canvas_window(canvas);

    if (painter->is_halted)
        return;
    choose_style(painter, style, canvas->zoom);
    ask(painter, canvas->x, canvas->z);
    buffer_clear(&painter->wishes);
    painter->unpainted = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&painter->slots, Slot); i++) {
        const ChunkPosition corner = atlas_at(&painter->terrain->atlas, i)->corner;
        const int64_t west = (int64_t)corner.x * SECTION_SIDE;
        const int64_t north = (int64_t)corner.z * SECTION_SIDE;
        const Wish wish = {(uint64_t)(llabs(west + REGION_BLOCKS / 2 - canvas->x) +
                                      llabs(north + REGION_BLOCKS / 2 - canvas->z)),
                           i};
        Slot *slot = slot_at(painter, i);
        if (west > window.east || west + REGION_BLOCKS <= window.west || north > window.south ||
            north + REGION_BLOCKS <= window.north) {
            buffer_free(&slot->tile.pixels);
            *slot = (Slot){.taken_era = slot->taken_era};
            continue;
        }
        canvas_add_tile(canvas, &slot->tile);
        painter->unpainted += slot->painted_era != painter->gate.era;
        if (slot->painted_era != painter->gate.era && slot->taken_era != painter->gate.era)
            BUFFER_PUSH(&painter->wishes, wish);
    }
    if (painter->wishes.size > 0)
        qsort(painter->wishes.data, BUFFER_COUNT(&painter->wishes, Wish), sizeof(Wish),
              compare_wishes);
}

static bool has_news(Painter *painter, double waited)
{
    pthread_mutex_lock(&painter->gate.lock);
    const bool has =
        painter->has_answered ||
        (painter->has_painted && (waited >= frame_period || painter->wishes.size == 0));
    pthread_mutex_unlock(&painter->gate.lock);
    return has || waited >= 4 * frame_period;
}

bool painter_work(Painter *painter)
{
    const double start = clock_seconds();

    if (painter->is_halted || (painter->unpainted == 0 && painter_column(painter)))
        return false;
    painter->has_answered = painter->has_painted = false;
    gate_open(&painter->gate);
    while (!signals_wait_for_input(poll_period) && !*signals_stop() &&
           !has_news(painter, clock_seconds() - start))
        continue;
    gate_close(&painter->gate);
    return true;
}

size_t painter_count_unpainted(const Painter *painter)
{
    return painter->is_halted ? 0 : painter->unpainted;
}

const ColumnFacts *painter_column(const Painter *painter)
{
    const Question *question = &painter->question;
    return !painter->is_halted && question->answered == question->asked ? &question->facts : NULL;
}

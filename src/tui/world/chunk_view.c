/* A region as a map of its chunks, shaded by how heavy they are. North is up. */
#include "base/number.h"
#include "command/world/chunk_weights.h"
#include "format/region/region.h"
#include "session/matching.h"
#include "tui/view.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { MARGIN = 7, ABSENT = -1 };

typedef struct {
    int64_t index; /* the cursor's slot */
    int64_t top_row;
    Measure measure;
    Buffer weights; /* of ChunkWeight, by index in the region's root */
    const Document *weighed;
    uint32_t weighed_revision;
} MapState;

static void forget(void *state)
{
    ((MapState *)state)->weighed = NULL;
}

static void end(void *state)
{
    buffer_free(&((MapState *)state)->weights);
}

static const ViewMemory memory = {sizeof(MapState), .forget = forget, .end = end};

static MapState *map_state(const Tui *tui)
{
    return view_state(tui, &memory);
}

static ChunkWeight *weights_of(const MapState *state)
{
    return BUFFER_ITEMS(&state->weights, ChunkWeight);
}

static bool accepts(const Tui *tui, const Row *row)
{
    (void)tui;
    return row->file && document_is_region(row->file->document);
}

static Document *region_document(Tui *tui)
{
    return row_cursor(tui)->file->document;
}

/* For each slot, the index of its chunk among the root's children. */
static void index_slots(const Document *document, int indices[REGION_SLOTS])
{
    for (size_t slot = 0; slot < REGION_SLOTS; slot++)
        indices[slot] = ABSENT;
    for (uint32_t i = 0; i < document->root.count; i++) {
        unsigned slot = 0;
        if (region_slot_of_name(region_of(document), tag_name(tag_item(&document->root, i)), &slot))
            indices[slot] = (int)i;
    }
}

static int chunk_at_cursor(Tui *tui, const Document *document)
{
    int indices[REGION_SLOTS];
    index_slots(document, indices);
    return indices[map_state(tui)->index % REGION_SLOTS];
}

static bool weigh(Tui *tui, Document *document, Error *error)
{
    MapState *state = map_state(tui);
    if (state->weighed == document &&
        state->weighed_revision == history_revision(&document->history))
        return true;
    buffer_clear(&state->weights);
    buffer_repeat(&state->weights, 0, document->root.count * sizeof(ChunkWeight));
    Call call = {
        .session = tui->session, .document = document, .out = tui->session->out, .error = error};
    const bool ok = buffer_ok(&state->weights, error) && weigh_chunks(&call, weights_of(state));
    state->weighed = ok ? document : NULL;
    state->weighed_revision = history_revision(&document->history);
    for (uint32_t i = 0; ok && i < document->root.count; i++)
        tag_item(&document->root, i)->is_damaged = weights_of(state)[i].is_damaged;
    arena_free(&call.scratch);
    return ok;
}

/* Puts the map's cursor on the tree's chunk. */
static bool enter(Tui *tui, const View *from, Error *error)
{
    Document *document = region_document(tui);
    const Place *chunk = place_ancestor(&row_cursor(tui)->place, 1);
    unsigned slot = 0;

    (void)from;
    map_state(tui)->index =
        chunk->parent && region_slot_of_name(region_of(document), tag_name(chunk->tag), &slot)
            ? slot
            : 0;
    return weigh(tui, document, error);
}

static int cell_width(const Tui *tui)
{
    return tui->body.width >= MARGIN + 2 * REGION_WIDTH ? 2 : 1;
}

static uint64_t heaviest_weight(const MapState *state, const Document *document)
{
    uint64_t heaviest = 0;
    for (uint32_t i = 0; i < document->root.count; i++)
        heaviest = MAX(heaviest, weights_of(state)[i].of[state->measure]);
    return heaviest;
}

static void put_weight(Buffer *out, Measure measure, uint64_t weight)
{
    if (measure == BY_SIZE)
        number_put_size(out, weight);
    else
        buffer_printf(out, measure == BY_INHABITED ? "%" PRIu64 " ticks" : "%" PRIu64, weight);
}

static void draw_cell(Tui *tui, Pen *pen, int index, uint64_t heaviest, bool is_cursor)
{
    static const int heat[] = {0, 4, 2, 3, 1}; /* blue, green, yellow, red */
    const MapState *state = map_state(tui);
    const Glyphs *glyphs = tui->theme.glyphs;
    const uint64_t weight = index == ABSENT ? 0 : weights_of(state)[index].of[state->measure];
    const int level =
        weight == 0 ? 0 : 1 + MIN((int)(4 * sqrt((double)weight / (double)heaviest)), 3);
    const bool is_damaged = index != ABSENT && weights_of(state)[index].is_damaged;
    const char *glyph = index == ABSENT ? " "
                        : is_damaged    ? "X"
                        : level == 0    ? glyphs->dot
                                        : glyphs->shades[level];
    const Look look = is_damaged   ? tui->theme.looks[STYLE_ERROR]
                      : level == 0 ? tui->theme.looks[STYLE_FAINT]
                                   : (Look){heat[level], .background = DEFAULT_COLOUR};

    for (int i = 0; i < cell_width(tui); i++)
        pen_look(pen, is_cursor ? tui->theme.looks[STYLE_CURSOR] : look,
                 bytes_of(!is_cursor ? glyph
                          : i == 0   ? "["
                                     : "]"));
}

static void draw(Tui *tui, Area area)
{
    MapState *state = map_state(tui);
    Document *document = region_document(tui);
    int indices[REGION_SLOTS];

    Error ignored;
    if (!weigh(tui, document, &ignored)) {
        view_show_tree(tui);
        tui->tab->view->draw(tui, area);
        return;
    }
    const ChunkPosition corner = region_of(document)->corner;
    const int rows = MAX(area.height - 1, 1);
    const uint64_t heaviest = heaviest_weight(state, document);
    index_slots(document, indices);
    state->top_row =
        CLAMP(MIN(state->top_row, REGION_WIDTH - rows),
              MAX(state->index / REGION_WIDTH - rows + 1, 0), state->index / REGION_WIDTH);
    for (int x = 0; x < REGION_WIDTH; x += 8)
        pen_printf(&(Pen){&tui->theme, area.top, MARGIN + x * cell_width(tui), area.width},
                   STYLE_FAINT, "%d", corner.x + x);
    for (int z = (int)state->top_row; z < MIN(state->top_row + rows, REGION_WIDTH); z++) {
        Pen pen = {&tui->theme, area.top + 1 + z - (int)state->top_row, 0, area.width};
        const bool hides_more = z == state->top_row + rows - 1 && z < REGION_WIDTH - 1;
        pen_puts(&pen, STYLE_STRONG, hides_more ? tui->theme.glyphs->unfolded : " ");
        pen_printf(&pen, STYLE_FAINT, "%*d ", MARGIN - 2, corner.z + z);
        for (int slot = z * REGION_WIDTH; slot < (z + 1) * REGION_WIDTH; slot++)
            draw_cell(tui, &pen, indices[slot], heaviest, slot == state->index);
    }
}

static void describe(Tui *tui, Pen *status)
{
    const MapState *state = map_state(tui);
    const Document *document = region_document(tui);
    const ChunkPosition position =
        region_slot_position(region_of(document), (unsigned)state->index);
    const int index = chunk_at_cursor(tui, document);
    Buffer text = {0};

    pen_printf(status, STYLE_PLAIN, "chunk %d,%d  x %" PRId64 " z %" PRId64 "  ", position.x,
               position.z, (int64_t)position.x * 16, (int64_t)position.z * 16);
    if (index == ABSENT)
        pen_puts(status, STYLE_FAINT, "not generated");
    else if (weights_of(state)[index].is_damaged)
        pen_puts(status, STYLE_ERROR, "damaged; Enter says why");
    else
        put_weight(&text, state->measure, weights_of(state)[index].of[state->measure]);
    pen_text(status, STYLE_STRONG, buffer_bytes(&text));

    const char *const *shades = tui->theme.glyphs->shades;
    buffer_clear(&text);
    buffer_printf(&text, " %s %s%s%s%s up to ", measure_names[state->measure], shades[1], shades[2],
                  shades[3], shades[4]);
    put_weight(&text, state->measure, heaviest_weight(state, document));
    pen_right(status, STYLE_FAINT, buffer_bytes(&text));
    buffer_free(&text);
}

static void put_cursor(Tui *tui, int64_t x, int64_t z)
{
    map_state(tui)->index =
        CLAMP(z, 0, REGION_WIDTH - 1) * REGION_WIDTH + CLAMP(x, 0, REGION_WIDTH - 1);
}

static void move(Tui *tui, Motion motion)
{
    static const int steps[][2] = {{0, -1},
                                   {0, 1},
                                   {-1, 0},
                                   {1, 0},
                                   {0, -16},
                                   {0, 16},
                                   {-REGION_WIDTH, -REGION_WIDTH},
                                   {REGION_WIDTH, REGION_WIDTH}};
    const int64_t slot = map_state(tui)->index;
    put_cursor(tui, slot % REGION_WIDTH + steps[motion][0], slot / REGION_WIDTH + steps[motion][1]);
}

static bool click(Tui *tui, int y, int x)
{
    const int64_t before = map_state(tui)->index;
    put_cursor(tui, (x - MARGIN) / cell_width(tui),
               map_state(tui)->top_row + y - tui->body.top - 1);
    return map_state(tui)->index == before;
}

static bool add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Document *document = region_document(tui);
    const int index = chunk_at_cursor(tui, document);
    if (index == ABSENT)
        return FAIL(error, "there is no chunk here");
    const Place chunk = place_item(&document->top, (uint32_t)index);
    return matches_add(&chunk, matches, error);
}

static bool activate(Tui *tui, Call *call)
{
    const Place *chunk = NULL;
    if (!call_match_one(call, bytes_of("@"), &chunk))
        return false;
    const Row *row = row_follow(tui, row_of_file(row_cursor(tui)), (Trail){&chunk->index, 1});
    if (!row_load(tui, &row, call->error))
        return false;
    row_set_unfolded(row, true);
    row_reveal(row);
    row_move(tui, row, 0);
    tui->tab->tree.top.size = 0;
    return view_cancel(tui, call);
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_CHUNKS, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {
        {"activate", "open"}, {"measure", "shading"}, {"rm @", "delete"},
        {"undo", "undo"},     {"write", "save"},      {"view", "tree"},
        {"keys", "help"},     {"cancel", "back"},     {0}};
    (void)tui;
    return items;
}

static Following follow(Tui *tui, ViewEvent event, Trail trail)
{
    (void)tui, (void)trail;
    return event == EVENT_GOING ? FOLLOW_IN_TREE : FOLLOW_BEHIND;
}

const View chunk_view = {OPENS_WITH_TAB,
                         accepts,
                         modes,
                         bar,
                         draw,
                         move,
                         describe,
                         &memory,
                         enter,
                         .follow = follow,
                         .click = click,
                         .add_cursor = add_cursor,
                         .verbs = {[VERB_ACTIVATE] = activate, [VERB_CANCEL] = view_cancel}};

static bool run_measure(Call *call)
{
    MapState *state = map_state(tui_of(call));
    int measure = ((int)state->measure + 1) % MEASURE_COUNT;
    if (call->count > 0 && !call_choice(call, call->arguments[0], measure_names, &measure))
        return false;
    state->measure = (Measure)measure;
    return true;
}

const Command chunk_commands[] = {
    {"measure", "[MEASURE]", "shade the chunk map by the next measure, or that one", USES_SESSION,
     run_measure},
    {0},
};

/* An array as a table. The array is the tag under the tree's cursor. */
#include "game/block_state.h"
#include "game/packed.h"
#include "game/preview.h"
#include "model/value.h"
#include "session/matching.h"
#include "tui/view.h"
#include "tui/widget/prompt.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { INDEX_WIDTH = 10, MOST_COLUMNS = 16, NAME_CELL_WIDTH = 16, REAL_CELL_WIDTH = 25 };

typedef struct {
    int64_t index;
    int64_t top_row;
    int columns;
    int cell_width;
    bool is_hex;
    bool is_unpacked;
} ArrayState;

static const ViewMemory memory = {.size = sizeof(ArrayState)};

static ArrayState *array_state(const Tui *tui)
{
    return view_state(tui, &memory);
}

typedef struct {
    const Row *row;
    const Tag *array;
    Dialect dialect;
    ArrayState *state;
    Packed packed; /* when the state says unpacked */
    int64_t count;
} Table;

static Table table_of(Tui *tui)
{
    Table table = {row_cursor(tui), .state = array_state(tui)};
    table.array = table.row->place.tag;
    table.dialect = document_dialect(table.row->file->document);
    table.state->is_unpacked =
        table.state->is_unpacked && packed_at(&table.row->place, &table.packed);
    table.count = table.state->is_unpacked ? table.packed.count : table.array->count;
    table.state->index = CLAMP(table.state->index, 0, table.count - 1);
    return table;
}

static void put_cell(Buffer *out, const Table *table, int64_t index)
{
    if (table->state->is_unpacked) {
        const uint32_t entry = packed_get(&table->packed, (uint32_t)index);
        const Tag *palette = table->packed.palette;
        if (palette && entry < palette->count)
            preview_put_block_state(out, tag_item(palette, entry), table->dialect.text);
        else
            buffer_printf(out, "%u", entry);
        return;
    }
    const Tag element = tag_element(table->array, (uint32_t)index);
    const size_t width = tag_stride(table->array);
    if (table->state->is_hex)
        buffer_printf(out, "%0*" PRIx64, (int)(2 * width),
                      load_big(table->array->data + (size_t)index * width, width));
    else
        value_put_raw(out, &element, table->dialect);
}

static int cell_width(const Table *table)
{
    const size_t width = tag_stride(table->array);
    if (table->state->is_unpacked)
        return table->packed.palette ? NAME_CELL_WIDTH : 4;
    if (table->state->is_hex)
        return 2 * (int)width + 1;
    if (type_info(tag_element_type(table->array))->kind == KIND_REAL)
        return REAL_CELL_WIDTH;
    return (int)ceil((8 * (double)width - 1) * log10(2)) + 2; /* the digits, a sign and a space */
}

static void draw_cell(Tui *tui, const Table *table, int64_t index, Pen *pen, Buffer *text)
{
    const bool is_name = table->state->is_unpacked && table->packed.palette;

    buffer_clear(text);
    put_cell(text, table, index);
    Bytes cell = block_short_name(buffer_bytes(text));
    cell = is_name ? bytes_split(&cell, '[') : cell;
    Look look =
        is_name ? theme_instrument(&tui->theme,
                                   (int32_t)(packed_get(&table->packed, (uint32_t)index) & 0xffff))
                : tui->theme.looks[STYLE_NUMBER];
    Pen inner = {pen->theme, pen->y, pen->x + 1,
                 MIN(pen->x + table->state->cell_width, pen->right)};
    if (index == table->state->index)
        look = tui->theme.looks[STYLE_CURSOR];
    if (!is_name)
        inner.x = MAX(inner.x, inner.right - pen_width(pen->theme, cell));
    pen_look(&inner, look, cell);
    pen->x += table->state->cell_width;
}

static void draw(Tui *tui, Area area)
{
    const Table table = table_of(tui);
    ArrayState *state = table.state;
    Buffer text = {0};

    state->cell_width = cell_width(&table);
    for (state->columns = MOST_COLUMNS;
         state->columns > 1 && INDEX_WIDTH + state->columns * state->cell_width > area.width;)
        state->columns /= 2;
    const int64_t cursor_row = MAX(state->index, 0) / state->columns;
    state->top_row = CLAMP(state->top_row, MAX(cursor_row - area.height + 1, 0), cursor_row);
    for (int y = 0; y < area.height && (state->top_row + y) * state->columns < table.count; y++) {
        const int64_t first = (state->top_row + y) * state->columns;
        Pen pen = {&tui->theme, area.top + y, 0, area.width};
        pen_printf(&pen, STYLE_FAINT, "%*" PRId64 " ", INDEX_WIDTH - 1, first);
        for (int64_t index = first; index < MIN(first + state->columns, table.count); index++)
            draw_cell(tui, &table, index, &pen, &text);
    }
    buffer_free(&text);
}

static void describe(Tui *tui, Pen *status)
{
    const Table table = table_of(tui);
    const int64_t index = table.state->index;
    const int64_t side = table.state->is_unpacked ? table.packed.side : 0;
    Buffer text = {0};

    buffer_printf(&text, "  %" PRId64 "/%" PRId64, table.count > 0 ? index + 1 : 0, table.count);
    pen_right(status, STYLE_FAINT, buffer_bytes(&text));
    buffer_clear(&text);
    if (side > 0 && table.packed.palette)
        buffer_printf(&text, "x %d  y %d  z %d  ", (int)(index % side), (int)(index / side / side),
                      (int)(index / side % side));
    else if (side > 0)
        buffer_printf(&text, "x %d  z %d  ", (int)(index % side), (int)(index / side));
    if (table.state->is_unpacked && table.count > 0) {
        put_cell(&text, &table, index);
    } else {
        place_put_path(&text, &table.row->place, table.dialect.text);
        buffer_printf(&text, table.count > 0 ? "[%" PRId64 "]" : " has %" PRId64 " elements",
                      index);
    }
    pen_text(status, STYLE_PLAIN, buffer_bytes(&text));
    buffer_free(&text);
}

static void move(Tui *tui, Motion motion)
{
    const Table table = table_of(tui);
    const int64_t row = MAX(table.state->columns, 1);
    const int64_t steps[] = {
        -row,         row,        -1, 1, -row * tui->body.height, row * tui->body.height,
        -table.count, table.count};
    if (motion != MOVE_UP || table.state->index >= row)
        table.state->index += steps[motion];
}

static bool click(Tui *tui, int y, int x)
{
    ArrayState *state = array_state(tui);
    const int64_t before = state->index;
    state->index = (state->top_row + y - tui->body.top) * state->columns +
                   CLAMP((x - INDEX_WIDTH) / MAX(state->cell_width, 1), 0, state->columns - 1);
    return state->index == before;
}

static bool add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Table table = table_of(tui);
    if (table.state->is_unpacked || table.count == 0)
        return FAIL(error, table.count == 0
                               ? "the array is empty"
                               : "unpacked values are only shown; go back to the longs to edit");
    const Place element = place_child(&table.row->place, (uint32_t)table.state->index);
    return matches_add(&element, matches, error);
}

/* In hex, what is typed is hex too, with or without its 0x. */
static const char *prefix_for(const Table *table, Bytes typed)
{
    for (size_t i = 0; i < typed.size; i++)
        if (hex_value(typed.data[i]) < 0)
            return "";
    return table->state->is_hex && typed.size > 0 &&
                   type_info(tag_element_type(table->array))->kind == KIND_INTEGER
               ? "0x"
               : "";
}

typedef struct {
    char command[48];
    const Place *target; /* NULL for the element under the cursor */
} ElementEdit;

static bool accept_element(Tui *tui, Bytes text, void *context, Error *error)
{
    const ElementEdit *edit = context;
    const Table table = table_of(tui);
    text = bytes_trim(text);
    if (text.size == 0)
        return FAIL(error, "type a value, or press Esc");
    return screen_run_on(tui, edit->target, error, "%s %s%.*s", edit->command,
                         prefix_for(&table, text), BYTES_ARGS(text));
}

static bool activate(Tui *tui, Call *call)
{
    const Table table = table_of(tui);
    const Place *element = NULL;
    Buffer text = {0};

    if (!call_match_one(call, bytes_of("@"), &element))
        return false;
    const Tag value = place_value(element);
    const bool is_hex = table.state->is_hex && tag_kind(&value) == KIND_INTEGER;
    ElementEdit edit = {"set @", NULL};
    if (is_hex)
        put_cell(&text, &table, element->index);
    else
        value_put_raw(&text, &value, table.dialect);
    prompt_run(tui, (Prompt){is_hex ? "Value, in hex: " : "Value: ", buffer_bytes(&text),
                             .accept = accept_element, .context = &edit});
    buffer_free(&text);
    return true;
}

static bool insert(Tui *tui, Call *call)
{
    const Table table = table_of(tui);
    ElementEdit edit = {.target = &table.row->place};
    if (table.state->is_unpacked)
        return FAIL(call->error, "unpacked values are only shown; go back to the longs to edit");
    snprintf(edit.command, sizeof edit.command, "add @[%" PRId64 "]",
             table.count == 0 ? 0 : table.state->index + bytes_are(call->arguments[0], "inside"));
    prompt_run(tui, (Prompt){"Insert: ", .accept = accept_element, .context = &edit});
    return true;
}

/* A number is looked for by its value, an unpacked entry by its name. */
static bool find_from_cursor(Tui *tui, Bytes text, int64_t direction, Error *error)
{
    const Table table = table_of(tui);
    const bool is_by_name = table.state->is_unpacked;
    Arena arena = {0};
    Buffer cell = {0};
    Tag wanted = {0};
    const bool is_valid =
        is_by_name || table.count == 0 ||
        value_parse(&arena, text, &(Tag){.type = (uint8_t)tag_element_type(table.array)},
                    table.dialect, &wanted, error);
    bool is_found = false;

    for (int64_t step = 1; is_valid && !is_found && step <= table.count; step++) {
        const int64_t index = (table.state->index + direction * step + table.count) % table.count;
        cell.size = 0;
        if (is_by_name)
            put_cell(&cell, &table, index);
        is_found = is_by_name ? bytes_find(buffer_bytes(&cell), text) != SIZE_MAX
                              : tag_element(table.array, (uint32_t)index).bits == wanted.bits;
        table.state->index = is_found ? index : table.state->index;
    }
    buffer_free(&cell);
    arena_free(&arena);
    return is_found || (is_valid && FAIL(error, "no element is %.*s", BYTES_ARGS(text)));
}

static bool accept_query(Tui *tui, Bytes text, void *context, Error *error)
{
    (void)context;
    const Table table = table_of(tui);
    buffer_clear(&tui->query);
    buffer_puts(&tui->query, table.state->is_unpacked ? "" : prefix_for(&table, text));
    buffer_put_bytes(&tui->query, text);
    return find_from_cursor(tui, buffer_bytes(&tui->query), 1, error);
}

static bool search(Tui *tui, Call *call)
{
    if (call->count > 0)
        return find_from_cursor(tui, buffer_bytes(&tui->query),
                                bytes_are(call->arguments[0], "previous") ? -1 : 1, call->error);
    prompt_run(tui, (Prompt){"/", .accept = accept_query});
    return true;
}

static bool jump(Tui *tui, Call *call)
{
    if (call->count > 0)
        return call_integer(call, call->arguments[0], 0, MAX(table_of(tui).count - 1, 0),
                            &array_state(tui)->index);
    prompt_finish_command(tui, (Prompt){.label = "Go to index: "}, "jump");
    return true;
}

static bool accepts(const Tui *tui, const Row *row)
{
    (void)tui;
    return row->file && tag_kind(row->place.tag) == KIND_ARRAY;
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    ArrayState *state = array_state(tui);
    (void)error;
    if (from->opening != OPENS_WITH_ENTER)
        *state = (ArrayState){.is_hex = state->is_hex};
    return true;
}

/* It has a cursor of its own, and stays open for changes to its array. */
static Following follow(Tui *tui, ViewEvent event, Trail trail)
{
    ArrayState *state = array_state(tui);
    if (event == EVENT_GOING || !row_cursor_is_on_trail(tui, trail))
        return FOLLOW_IN_TREE;
    if (trail.depth > row_cursor(tui)->place.depth && !state->is_unpacked)
        state->index = trail.indices[trail.depth - 1];
    return FOLLOW_BEHIND;
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_ARRAY, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {{"table unpacked", "unpack"},
                                    {"activate", "edit"},
                                    {"table hex", "hex"},
                                    {"search", "find"},
                                    {"insert inside", "insert"},
                                    {"rm @", "delete"},
                                    {"undo", "undo"},
                                    {"write", "save"},
                                    {"keys", "help"},
                                    {"cancel", "back"},
                                    {0}};
    static const BarItem unpacked[] = {{"table unpacked", "pack"}, {"search", "find"},
                                       {"jump", "go to"},          {"keys", "help"},
                                       {"cancel", "back"},         {0}};
    Packed packed;
    if (array_state(tui)->is_unpacked)
        return unpacked;
    return items + !packed_at(&row_cursor(tui)->place, &packed);
}

const View array_view = {
    OPENS_WITH_ENTER,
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
    .verbs = {[VERB_ACTIVATE] = activate,
              [VERB_CANCEL] = view_cancel,
              [VERB_JUMP] = jump,
              [VERB_SEARCH] = search,
              [VERB_INSERT] = insert},
};

static bool run_table(Call *call)
{
    static const char *const ways[] = {"hex", "unpacked", NULL};
    Tui *tui = tui_of(call);
    ArrayState *state = array_state(tui);
    Packed packed;
    int unpacks = 0;

    if (!call_choice(call, call->arguments[0], ways, &unpacks))
        return false;
    if (unpacks && !packed_at(&row_cursor(tui)->place, &packed))
        return FAIL(call->error, "only block states, biomes and heightmaps are packed");
    state->is_hex ^= !unpacks;
    state->is_unpacked ^= unpacks != 0;
    state->index = unpacks ? 0 : state->index;
    return true;
}

const Command table_commands[] = {
    {"table", "WAY", "show an array as hex, or unpacked; again to go back", USES_SESSION,
     run_table},
    {0},
};

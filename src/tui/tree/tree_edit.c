#include "tui/tree/tree_edit.h"

#include "base/escape.h"
#include "game/hint.h"
#include "game/inventory.h"
#include "model/scalar.h"
#include "model/snbt.h"
#include "model/value.h"
#include "session/matching.h"
#include "tui/tabs.h"
#include "tui/tree/tree_cursor.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"
#include "tui/widget/textbox.h"

enum { LONGEST_LINE = 20000 };

/* The tag under the cursor, ready for a change that is to it alone. */
static bool begin_change(Call *call, const Row **row)
{
    Tui *tui = tui_of(call);
    if (!tree_cursor_tag(call, row))
        return false;
    if (call->session->settings.is_read_only)
        return FAIL(call->error, "the file was opened read-only");
    row_clear_marks(tui);
    return row_load(tui, row, call->error);
}

/* A mixed list's item stands for the value inside it. */
static const Tag *shown_value(const Row *row)
{
    const Tag *inner = place_unwrap(&row->place);
    return inner ? inner : row->place.tag;
}

static bool edit_in_textbox(Call *call, const Row *row)
{
    Buffer title = {0};
    place_put_path(&title, &row->place, call->document->text);
    textbox_finish_command(tui_of(call), buffer_string(&title), tag_bytes(shown_value(row)),
                           call->document->text, "set @");
    buffer_free(&title);
    return true;
}

static bool edit_on_line(Call *call, const Row *row)
{
    const Tag *value = shown_value(row);
    Buffer text = {0};
    Prompt prompt = {0};

    prompt.choice_count = hint_choices(&row->place, &prompt.choices);
    if (value->type == TAG_STRING)
        prompt_put_string(&text, tag_bytes(value), call->document->text);
    else if (tag_kind(value) < KIND_ARRAY)
        value_put_raw(&text, value, call_dialect(call));
    else
        snbt_write(&text, value,
                   &(SnbtStyle){call_dialect(call), .fidelity = SNBT_EXACT, .limit = LONGEST_LINE});
    prompt.initial = buffer_bytes(&text);
    const bool ok =
        buffer_ok(&text, call->error) &&
        (value->type == TAG_STRING || text.size < LONGEST_LINE ||
         FAIL(call->error, "this is too long for one line; 'edit @' opens it in your editor"));
    if (ok && value->type == TAG_STRING)
        prompt_finish_with_string(tui_of(call), prompt, "set @");
    else if (ok)
        prompt_finish_command(tui_of(call), prompt, "set @");
    buffer_free(&text);
    return ok;
}

bool tree_activate(Tui *tui, Call *call)
{
    const Row *row = row_cursor(tui);
    const Tag *value = shown_value(row);

    if (!row->file || value->type == TAG_SEALED || tag_has_items(value)) {
        if (!tree_toggle_fold(tui, call->error))
            return false;
        row = row_cursor(tui);
        if (!row->entry || !row->file || !view_find(tui, row, OPENS_AT_ONCE))
            return true;
        row_set_unfolded(row, false);
        return tabs_open(tui, row->file, call->error);
    }
    const View *view = view_find(tui, row, OPENS_WITH_ENTER);
    if (view)
        return view_switch(tui, view, call->error);
    if (value->type == TAG_IMAGE)
        return FAIL(
            call->error,
            "an image goes out with 'export --output FILE raw @', and in with 'import FILE @'");
    const bool has_lines =
        value->type == TAG_STRING && bytes_find(tag_bytes(value), bytes_of("\n")) != SIZE_MAX;
    if (!begin_change(call, &row))
        return false;
    return has_lines ? edit_in_textbox(call, row) : edit_on_line(call, row);
}

bool tree_toggle(Tui *tui, Call *call)
{
    const Row *row = row_cursor(tui);
    const Tag *tag = row->place.tag;
    if (row_can_unfold(row))
        return tree_toggle_fold(tui, call->error);
    if (tag->type == TAG_BYTE && tag->bits <= 1)
        return screen_run(tui, call->error, "set @ %d", !tag->bits);
    if (tag->type == TAG_STRING &&
        (bytes_are(tag_bytes(tag), "true") || bytes_are(tag_bytes(tag), "false")))
        return screen_run(tui, call->error, "set @ %s", tag->data[0] == 't' ? "false" : "true");
    return FAIL(call->error, "this is not a true or false value");
}

/* `*type` is the one to start on. */
static bool pick_type(Call *call, const char *title, TagType *type)
{
    static const char *const notes[] = {
        [TAG_BYTE] = "-128 to 127, or true and false",
        [TAG_SHORT] = "-32768 to 32767",
        [TAG_INT] = "a whole number",
        [TAG_LONG] = "a very large whole number",
        [TAG_FLOAT] = "a decimal number",
        [TAG_DOUBLE] = "a precise decimal number",
        [TAG_STRING] = "text",
        [TAG_LIST] = "values of one type",
        [TAG_COMPOUND] = "named values",
    };
    TagType types[TAG_TYPE_LIMIT];
    Buffer lines = {0};
    List list = {LIST_MENU, .title = title};

    for (size_t id = TAG_BYTE, line = 0; id < TAG_TYPE_LIMIT; id++) {
        if (!type_table[id].name ||
            (type_is_extended((TagType)id) && !call_dialect(call).is_extended))
            continue;
        list.chosen = id == *type ? line : list.chosen;
        buffer_printf(&lines, "%-13s %s\n", type_table[id].name,
                      id < COUNT_OF(notes) && notes[id] ? notes[id] : "");
        types[line++] = (TagType)id;
    }
    list.lines = buffer_bytes(&lines);
    const bool is_picked = dialog_list(tui_of(call), &list);
    if (is_picked)
        *type = types[list.chosen];
    buffer_free(&lines);
    return is_picked;
}

typedef struct {
    Call *call;
    const Row *parent;
    TagType type;
    Buffer command; /* up to the value */
} Addition;

static bool accept_name(Tui *tui, Bytes text, void *context, Error *error)
{
    Addition *addition = context;
    Buffer stored = {0};
    (void)tui;
    text_convert(&stored, text, TEXT_UTF8, addition->call->document->text);
    const bool is_taken = tag_child(addition->parent->place.tag, buffer_bytes(&stored)) != NULL;
    buffer_free(&stored);
    if (text.size == 0 || is_taken)
        return FAIL(error, is_taken ? "that key is taken" : "type a name, or press Esc");
    buffer_puts(&addition->command, "add @.");
    place_put_key(&addition->command, text, TEXT_UTF8);
    return true;
}

/* Reads the text as the chosen type, and spells it so that the command must take it as that. */
static bool accept_value(Tui *tui, Bytes text, void *context, Error *error)
{
    Addition *addition = context;
    const Tag *list = addition->parent->place.tag;
    const Dialect dialect = call_dialect(addition->call);
    const Tag like = tag_has_items(list) && list->type != TAG_COMPOUND && list->count > 0 &&
                             list->item_type == addition->type
                         ? *tag_item(list, 0)
                         : (Tag){.type = (uint8_t)addition->type};
    Buffer spelled = {0};
    Tag value;
    bool ok = true;

    if (addition->type == TAG_STRING && !escape_is_quoted(text)) {
        text_put_quoted(&spelled, text, TEXT_UTF8, QUOTE_GAME);
    } else if (tag_has_items(&like) && like.count > 0) {
        buffer_put_bytes(&spelled, text); /* the command takes the types from its siblings */
    } else {
        ok = value_parse(&addition->call->scratch, text, &like, dialect, &value, error);
        if (ok)
            snbt_write(&spelled, &value, &(SnbtStyle){dialect, .fidelity = SNBT_EXACT});
    }
    ok = ok && screen_run_on(tui, &addition->parent->place, error, "%s %s",
                             buffer_string(&addition->command), buffer_string(&spelled));
    buffer_free(&spelled);
    return ok;
}

static bool ask_addition(Tui *tui, Addition *addition, uint32_t index)
{
    const Tag *container = addition->parent->place.tag;
    const bool is_compound = container->type == TAG_COMPOUND;
    const bool has_type = !is_compound && (container->type != TAG_LIST ||
                                           (container->count > 0 && !tag_is_mixed_list(container)));

    addition->type = is_compound || tag_element_type(container) == TAG_END
                         ? TAG_STRING
                         : tag_element_type(container);
    if (!has_type && !pick_type(addition->call, "Add a tag of which type?", &addition->type))
        return false;
    if (!is_compound)
        buffer_printf(&addition->command, "add @[%u]", index);
    else if (!prompt_run(tui, (Prompt){"Name: ", .accept = accept_name, .context = addition}))
        return false;

    const TagKind kind = type_info(addition->type)->kind;
    const Bytes empty = bytes_of(kind == KIND_COMPOUND ? "{}" : kind >= KIND_ARRAY ? "[]" : "");
    Error error;
    return (empty.size > 0 && accept_value(tui, empty, addition, &error)) ||
           prompt_run(tui, (Prompt){"Value: ", empty, .accept = accept_value, .context = addition});
}

static bool accept_item(Tui *tui, Bytes text, void *context, Error *error)
{
    Addition *addition = context;
    Bytes id;
    (void)tui;
    if (!item_parse_id(&addition->call->scratch, bytes_trim(text), &id, error))
        return false;
    buffer_printf(&addition->command, "give %.*s", BYTES_ARGS(id));
    return true;
}

static bool accept_count(Tui *tui, Bytes text, void *context, Error *error)
{
    Addition *addition = context;
    return screen_run_on(tui, &addition->parent->place, error, "%s %.*s",
                         buffer_string(&addition->command), BYTES_ARGS(text));
}

/* The list that `give` would fill, if the row is that or a folded stack in it. */
static const Row *find_inventory(const Row *row)
{
    const Row *list = row->place.parent && !inventory_is_list(&row->place) && !row_is_unfolded(row)
                          ? row->parent
                          : row;
    Inventory inventory;
    Place room[2];

    return inventory_is_list(&list->place) &&
                   inventory_around(&list->place, room, &inventory, &(Error){0}) &&
                   tag_lookup(inventory.holder->tag, inventory.list) == list->place.tag
               ? list
               : NULL;
}

static void ask_item(Tui *tui, Addition *addition)
{
    if (prompt_run(tui, (Prompt){"Item: ", .completed_as = "give ", .accept = accept_item,
                                 .context = addition}))
        prompt_run(tui, (Prompt){"Count (1): ", .accept = accept_count, .context = addition});
}

bool tree_insert(Tui *tui, Call *call)
{
    static const char *const places[] = {"inside", "beside", NULL};
    const Row *row = NULL;
    int is_beside = 0;
    if (!call_choice(call, call->arguments[0], places, &is_beside) || !begin_change(call, &row))
        return false;
    const bool goes_inside = tag_has_items(shown_value(row)) && (!is_beside || !row->place.parent);
    if (!goes_inside && !row->place.parent)
        return FAIL(call->error, "this file's root is a single value");
    const Row *inventory = is_beside ? NULL : find_inventory(row);
    Addition addition = {call, .parent = inventory ? inventory : goes_inside ? row : row->parent};
    if (inventory)
        ask_item(tui, &addition);
    else
        ask_addition(tui, &addition, goes_inside ? row->place.tag->count : row->index + 1);
    buffer_free(&addition.command);
    return true;
}

static bool edit_name(Call *call, const Row *row)
{
    Buffer name = {0};
    if (row->place.parent && row->place.parent->tag->type != TAG_COMPOUND &&
        !call->document->has_many_roots)
        return FAIL(call->error, "a list's items have no names");
    prompt_put_string(&name, tag_name(row->place.tag), call->document->text);
    prompt_finish_with_string(tui_of(call), (Prompt){"Rename to: ", .initial = buffer_bytes(&name)},
                              "rename @");
    buffer_free(&name);
    return true;
}

static bool edit_type(Call *call)
{
    const Row *row = NULL;
    if (!tree_cursor_tag(call, &row))
        return false;
    TagType type = row->place.tag->type;
    return !pick_type(call, "Change to which type?", &type) ||
           screen_run(tui_of(call), call->error, "retype @ %s", type_name(type));
}

static bool run_change(Call *call)
{
    enum { LINE, TEXT, NAME, TYPE };
    static const char *const parts[] = {"line", "text", "name", "type", NULL};
    const Row *row = NULL;
    int part = 0;

    if (!call_choice(call, call->arguments[0], parts, &part))
        return false;
    if (part == TYPE) /* the only one that takes all marked tags */
        return edit_type(call);
    if (!begin_change(call, &row))
        return false;
    if (part == NAME)
        return edit_name(call, row);
    if (part == LINE)
        return edit_on_line(call, row);
    return shown_value(row)->type == TAG_STRING ? edit_in_textbox(call, row)
                                                : screen_run(tui_of(call), call->error, "edit @");
}

static bool step_siblings(Call *call, const Place *siblings, size_t count, const void *context)
{
    const int64_t amount = *(const int64_t *)context;
    for (const Place *place = siblings; place < siblings + count; place++) {
        const Tag old = place_value(place);
        const int64_t number = old.type == TAG_BYTE && call_dialect(call).is_extended
                                   ? old.integer & 0xff
                                   : old.integer;
        Tag value = {.type = old.type == TAG_ULONG ? TAG_ULONG : TAG_LONG};
        if (!scalar_is_plain_number(&old))
            return FAIL(call->error, "only a number can be stepped");
        if (tag_kind(&old) == KIND_REAL)
            value = tag_from_real(old.type, tag_real(&old) + (double)amount);
        else if (old.type == TAG_ULONG ? __builtin_add_overflow(old.bits, amount, &value.bits)
                                       : __builtin_add_overflow(number, amount, &value.integer))
            return FAIL(call->error, "that would be out of range");
        if (!value_convert(&call->scratch, &value, old.type, call_dialect(call), &value,
                           call->error) ||
            !edit_replace(&call->edit, place, value, call->error))
            return false;
    }
    return true;
}

static bool run_step(Call *call)
{
    int64_t amount = 0;
    return call_integer(call, call->arguments[0], INT32_MIN, INT32_MAX, &amount) &&
           call_edit_matches(call, bytes_of("@"), step_siblings, &amount);
}

static bool run_slide(Call *call)
{
    static const char *const directions[] = {"up", "down", NULL};
    const Row *row = NULL;
    int is_down = 0;
    if (!call_choice(call, call->arguments[0], directions, &is_down) ||
        !tree_cursor_tag(call, &row))
        return false;
    const Place *parent = row->place.parent;
    if (!parent || (is_down ? row->index + 1 == parent->tag->count : row->index == 0))
        return FAIL(call->error, "it can go no further");
    return edit_move(&call->edit, parent, row->index, is_down ? row->index + 1 : row->index - 1,
                     call->error);
}

const Command tree_edit_commands[] = {
    {"change", "PART", "ask for the tag's new value (line, text), name or type", USES_SESSION,
     run_change},
    {"step", "N", "add N to the number under the cursor", EDITS_FILE, run_step},
    {"slide", "DIRECTION", "move the tag up or down among its siblings", EDITS_FILE, run_slide},
    {0},
};

/* The tags as a tree, in which a folder is a tree of files. */
#include "tui/tree/tree_cursor.h"

#include "base/number.h"
#include "command/file/summary.h"
#include "game/hint.h"
#include "game/map.h"
#include "game/preview.h"
#include "model/value.h"
#include "store/folder.h"
#include "tui/tree/clipboard.h"
#include "tui/tree/row_order.h"
#include "tui/tree/tree_edit.h"
#include "tui/tree/tree_move.h"
#include "tui/tree/tree_search.h"
#include "tui/world/row_facts.h"

enum { SIZE_BAR_WIDTH = 10 };
enum { INDENT = 2, TYPE_WIDTH = 7, VALUE_WIDTH = 20, SCROLL_MARGIN = 2, GUTTER = 1 };

static int name_end(int width)
{
    return CLAMP(width * 2 / 5, 18, 44);
}

static Dialect dialect_of(const Row *row)
{
    return row->file ? document_dialect(row->file->document) : (Dialect){0};
}

static void put_name(Buffer *out, const Row *row)
{
    const Tag *named = row->entry ? row->entry : row->place.tag;
    const bool is_item = row->place.parent && row->place.parent->tag->type != TAG_COMPOUND;
    if (is_item)
        buffer_printf(out, named->name_size > 0 ? "%u " : "%u", row->index);
    text_put_safe(out, text_head(tag_name(named), 1000),
                  row->entry ? TEXT_UTF8 : dialect_of(row).text);
    if (out->size == 0)
        buffer_puts(out, row->parent ? "\"\"" : "/");
}

static void put_type(Buffer *out, const Row *row, const Tag *tag)
{
    if (tag->type == TAG_SEALED && !row->file->document->rules->knows_stored_sizes)
        buffer_puts(out, "unread");
    else if (tag->type == TAG_COMPOUND)
        buffer_printf(out, "{%u}", tag->count);
    else if (tag->type == TAG_LIST)
        buffer_printf(out, "[%u]", tag->count);
    else if (tag_is_sequence(tag))
        buffer_printf(out, "%s[%u]", type_name(tag_element_type(tag)), tag->count);
    else
        buffer_puts(out, tag->type == TAG_STRING ? "str" : type_name(tag->type));
}

static void put_stored_size(Buffer *out, uint32_t size)
{
    number_put_size(out, size);
    buffer_puts(out, " stored");
}

static Style put_value(Buffer *out, Tui *tui, const Row *row, const Tag *tag)
{
    const Dialect dialect = dialect_of(row);
    const size_t room = (size_t)tui->body.width;

    if (tag->type == TAG_SEALED) {
        const Document *document = row->file->document;
        const char *damage =
            document->rules->known_damage ? document->rules->known_damage(document, tag) : NULL;
        if (!damage)
            row_facts_put_part(tui, row, out);
        if (damage || tag->is_damaged)
            buffer_printf(out, "%s%s%s", part_trouble(damage), damage ? ": " : "; Enter says why",
                          damage ? damage : "");
        else if (document->rules->knows_stored_sizes)
            put_stored_size(out, tag->count);
        return damage || tag->is_damaged ? STYLE_ERROR : STYLE_FAINT;
    }
    if (tag->type == TAG_STRING) {
        text_put_quoted(out, text_head(tag_bytes(tag), 4 * room), dialect.text, QUOTE_GAME);
        return STYLE_STRING;
    }
    if (map_is_picture(tag))
        buffer_puts(out, "a picture");
    else if (tag_kind(tag) >= KIND_ARRAY && !row_is_unfolded(row))
        preview_put(out, tag, &(PreviewStyle){dialect, tui->theme.glyphs->times, room});
    else if (tag->type == TAG_IMAGE)
        value_put_brief(out, tag, dialect);
    else if (tag_kind(tag) < KIND_ARRAY)
        value_put_raw(out, tag, dialect);
    return tag_kind(tag) >= KIND_ARRAY ? STYLE_FAINT : STYLE_NUMBER;
}

/* A hint keeps its room by cutting the value short. */
static void draw_value_and_hint(Tui *tui, Pen *pen, const Row *row, const Tag *tag, Buffer *text)
{
    uint32_t rgb = 0;
    buffer_clear(text);
    const Style style = put_value(text, tui, row, tag);
    const size_t value_size = text->size;
    hint_put(text, &row->place, dialect_of(row));
    const Bytes hint = bytes_from(buffer_bytes(text), value_size);
    const int start = pen->x;
    const int right = pen->right;
    if (hint.size == 0 || tag_kind(tag) < KIND_ARRAY) {
        if (hint.size > 0 && tag->type == TAG_STRING)
            pen->right =
                MAX(right - pen_width(&tui->theme, hint) - 2, MIN(start + VALUE_WIDTH - 2, right));
        pen_text(pen, style, bytes_slice(buffer_bytes(text), 0, value_size));
        pen->right = right;
        pen->x = MAX(pen->x + 2, MIN(start + VALUE_WIDTH, right - pen_width(&tui->theme, hint)));
    }
    pen_text(pen, STYLE_HINT, hint);
    if (hint.size > 0 && tui->theme.colours > 0 && hint_colour(&row->place, &rgb)) {
        pen->x++;
        pen_look(pen, (Look){DEFAULT_COLOUR, .background = theme_nearest_colour(&tui->theme, rgb)},
                 bytes_of("  "));
    }
}

static bool holds_unsaved(const Tui *tui, const Tag *entry)
{
    if (folder_entry_is_file(entry)) {
        const OpenFile *file = session_find_file(tui->session, folder_entry_path(entry));
        return file && document_is_modified(file->document);
    }
    for (uint32_t i = 0; i < entry->count; i++)
        if (holds_unsaved(tui, tag_item(entry, i)))
            return true;
    return false;
}

static bool is_unsaved(const Tui *tui, const Row *row)
{
    if (row->entry)
        return session_count_modified(tui->session) > 0 && holds_unsaved(tui, row->entry);
    return document_is_modified(row->file->document) &&
           document_tag_is_unsaved(row->file->document, row->place.tag);
}

/* The bar is against the largest of its siblings. */
static void draw_size(Tui *tui, Pen *pen, const Row *row)
{
    const SortedKeys *keys = row->parent ? row_order(tui, row->parent) : NULL;
    if (!keys || !keys->sizes)
        return;
    const uint64_t size = keys->sizes[row->index];
    const uint64_t largest = MAX(keys->sizes[keys->order[0]], UINT64_C(1));
    const uint64_t filled = (size * SIZE_BAR_WIDTH + largest / 2) / largest;

    pen_printf(pen, STYLE_NUMBER, "%10s ", number_size_text(size).text);
    for (uint64_t i = 0; i < SIZE_BAR_WIDTH; i++)
        pen_puts(pen, i < filled ? STYLE_HINT : STYLE_FAINT,
                 i < filled ? tui->theme.glyphs->shades[4] : tui->theme.glyphs->dot);
    pen->x++;
}

/* Only the name is lit, which keeps a move of the cursor to a few bytes on any width of screen. */
static void draw_row(Tui *tui, const Row *row, int y, bool is_cursor, Buffer *text)
{
    TreeState *tree = &tui->tab->tree;
    const Glyphs *glyphs = tui->theme.glyphs;
    const Tag *inner = row_is_unfolded(row) ? NULL : place_unwrap(&row->place);
    const Tag *tag = inner ? inner : row->place.tag;
    const bool is_marked = tree->marks > 0 && row->place.tag->is_marked;
    const bool unfolds = row_can_unfold(row) && (!inner || tag_has_items(inner));
    const uint32_t level =
        row->depth - MIN(row->depth, tree->hidden_depth + (tui->tab->file != NULL));
    const int type_x = name_end(tui->body.width);
    Pen pen = {&tui->theme, y, 0, tui->body.width};

    pen_puts(&pen, is_marked ? STYLE_SELECTION : STYLE_CHANGED,
             is_marked              ? ">"
             : is_unsaved(tui, row) ? "*"
                                    : " ");
    pen.x += (int)MIN(level * INDENT, (uint32_t)type_x);
    pen_puts(&pen, STYLE_FAINT,
             !unfolds               ? " "
             : row_is_unfolded(row) ? glyphs->unfolded
                                    : glyphs->folded);
    pen.x++;

    buffer_clear(text);
    put_name(text, row);
    buffer_repeat(text, '/', row->entry && row->parent && !folder_entry_is_file(row->entry));
    const Style style = is_cursor               ? STYLE_CURSOR
                        : is_marked             ? STYLE_SELECTION
                        : tree_is_hit(tui, row) ? STYLE_MATCH
                        : unfolds               ? STYLE_CONTAINER
                                                : STYLE_PLAIN;
    pen.right = tree->shows_sizes ? MAX(type_x - 1, pen.x + 8)
                : row->file       ? MAX(type_x, tui->body.width * 2 / 3)
                                  : pen.right;
    pen_text(&pen, style, buffer_bytes(text));
    pen_pad(&pen, is_cursor ? style : STYLE_PLAIN, type_x - 1);
    pen.right = tui->body.width;
    pen.x++;
    draw_size(tui, &pen, row);
    buffer_clear(text);
    if (row->file && !tree->shows_sizes) {
        put_type(text, row, tag);
        pen_text(&pen, STYLE_FAINT, buffer_bytes(text));
        pen.x++;
    }
    pen.x = MAX(pen.x, type_x + TYPE_WIDTH);
    if (row->entry && folder_entry_is_file(row->entry) && row_can_unfold(row)) {
        buffer_clear(text);
        row_facts_put_file(tui, row, text);
        pen_text(&pen, STYLE_FAINT, buffer_bytes(text));
        return;
    }
    if (!row->file)
        return;
    if (is_cursor) {
        tui->value_y = y;
        tui->value_x = pen.x;
    }
    draw_value_and_hint(tui, &pen, row, tag, text);
}

/* Keeps the view still while the cursor is on it, but for a margin at either edge. */
static const Row *find_top(Tui *tui, const Row *cursor, int height)
{
    TreeState *tree = &tui->tab->tree;
    const int margin = MIN(SCROLL_MARGIN, (height - 1) / 4);
    int y = 0;
    const Row *row = cursor;

    for (; row && y < height && !row_is_at(row, row_trail(&tree->top)); y++)
        row = row_previous(tui, row);
    if (!row || y == height)
        y = tree->wanted_y;
    int below = 0;
    for (row = row_next(tui, cursor); row && below < margin; row = row_next(tui, row))
        below++;
    y = CLAMP(y, margin, height - 1 - below);

    const Row *top = cursor;
    for (tree->cursor_y = 0; tree->cursor_y < y && (row = row_previous(tui, top)) != NULL;
         tree->cursor_y++)
        top = row;
    tree->wanted_y = tree->cursor_y;
    row_store(top, &tree->top);
    return top;
}

static void draw(Tui *tui, Area area)
{
    TreeState *tree = &tui->tab->tree;
    const Row *cursor = row_cursor(tui);
    const uint32_t levels = (uint32_t)MAX(name_end(area.width) / INDENT - 4, 4);
    Buffer text = {0};
    if (cursor->depth > tree->hidden_depth + levels || cursor->depth <= tree->hidden_depth)
        tree->hidden_depth = cursor->depth > levels ? cursor->depth - levels / 2 : 0;
    row_facts_refresh(tui);
    const Row *row = find_top(tui, cursor, area.height);
    for (int y = 0; row && y < area.height; y++, row = row_next(tui, row))
        draw_row(tui, row, area.top + y, y == tree->cursor_y, &text);
    buffer_free(&text);
}

static void describe(Tui *tui, Pen *status)
{
    const TreeState *tree = &tui->tab->tree;
    const Row *row = row_cursor(tui);
    Buffer text = {0};

    if (tree->marks > 0) {
        buffer_printf(&text, " %u marked ", tree->marks);
        pen_right(status, STYLE_SELECTION, buffer_bytes(&text));
        buffer_clear(&text);
    }
    if (tui->session->current_tag.size > 0)
        buffer_printf(&text, "  cd /%.*s",
                      BYTES_ARGS(text_head(buffer_bytes(&tui->session->current_tag), VALUE_WIDTH)));
    buffer_printf(&text, "%s%s", tree->is_filtered ? "  filtered" : "",
                  tree->shows_sizes ? "  by size"
                  : tree->is_sorted ? "  sorted"
                                    : "");
    row_facts_put_whereabouts(tui, row, &text);
    if (row->parent)
        buffer_printf(&text, "  %u/%u", row->index + 1, row->parent->place.tag->count);
    pen_right(status, STYLE_FAINT, buffer_bytes(&text));
    buffer_clear(&text);
    if (tui->tab->listing && row->file)
        buffer_printf(&text, "%s: ", file_path_name(row->file->path.text));
    if (row->file)
        place_put_path(&text, &row->place, dialect_of(row).text);
    else
        buffer_puts(&text, "commands go to every file here");

    /* The end of a path says the most. */
    Bytes path = buffer_bytes(&text);
    const int excess = pen_width(&tui->theme, path) - (status->right - status->x);
    if (excess > 0) {
        path = bytes_from(path, pen_fit(&tui->theme, path, excess + 2).size);
        pen_puts(status, STYLE_FAINT, tui->theme.glyphs->ellipsis);
    }
    pen_text(status, row->file ? STYLE_PLAIN : STYLE_FAINT, path);
    buffer_free(&text);
}

static void move_by(Tui *tui, const Row *row, int rows, int y)
{
    for (const Row *next = row; next && rows != 0; rows += rows < 0 ? 1 : -1) {
        next = rows < 0 ? row_previous(tui, row) : row_next(tui, row);
        row = next ? next : row;
    }
    row_move(tui, row, y);
}

static void move_sideways(Tui *tui, const Row *row, Motion motion)
{
    Error error;
    const bool toggles = row_can_unfold(row) && row_is_unfolded(row) == (motion == MOVE_LEFT);
    if (toggles && !tree_toggle_fold(tui, &error))
        screen_tell(tui, STYLE_ERROR, error.message);
    else if (!toggles && motion == MOVE_RIGHT && row_is_unfolded(row) && row->place.tag->count > 0)
        move_by(tui, row, 1, tui->body.height);
    else if (!toggles && motion == MOVE_LEFT && row->parent && row_is_shown(row->parent))
        row_move(tui, row->parent, 0);
}

static void move(Tui *tui, Motion motion)
{
    TreeState *tree = &tui->tab->tree;
    const Row *row = row_cursor(tui);
    const int height = tui->body.height;

    if (motion == MOVE_LEFT || motion == MOVE_RIGHT) {
        move_sideways(tui, row, motion);
    } else if (motion == MOVE_UP || motion == MOVE_DOWN) {
        move_by(tui, row, motion == MOVE_UP ? -1 : 1, motion == MOVE_UP ? 0 : height);
    } else if (motion == MOVE_FIRST || motion == MOVE_LAST) {
        row_move(tui, motion == MOVE_FIRST ? row_first(tui) : row_last(tui), height);
    } else {
        move_by(tui, row, (motion == MOVE_PAGE_UP ? -1 : 1) * MAX(height - 1, 1), tree->cursor_y);
        tree->top.size = 0;
    }
}

static bool click(Tui *tui, int y, int x)
{
    const int rows = y - tui->body.top - tui->tab->tree.cursor_y;
    move_by(tui, row_cursor(tui), rows, y - tui->body.top);
    const Row *row = row_cursor(tui);
    return rows == 0 ||
           (row_can_unfold(row) &&
            x <=
                GUTTER + (int)(row->depth - MIN(row->depth, tui->tab->tree.hidden_depth)) * INDENT);
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_TREE, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    /* Rows differ only in the first item, so that moving the cursor redraws little of the bar. */
    /* clang-format off */
#define EDITING {"insert inside", "add"}, {"rm @", "delete"}, {"search", "find"}, {"undo", "undo"}, {"write", "save"}
#define MORE {"prompt", "command"}, {"change line", "edit all"}, {"copy", "copy"}, {"paste", "paste"}, \
             {"keys", "help"}, {"leave", "quit"}, {0}
    static const BarItem on_value[] = {{"activate", "edit"}, EDITING, MORE};
    static const BarItem on_container[] = {{"activate", "open"}, EDITING, MORE};
    static const BarItem on_saved_value[] = {{"activate", "edit"}, EDITING, {"summary", "summary"}, MORE};
    static const BarItem on_saved_container[] = {{"activate", "open"}, EDITING, {"summary", "summary"}, MORE};
#undef EDITING
#undef MORE
    /* clang-format on */
    static const BarItem on_chunk[] = {{"activate", "open"},  {"view", "map"},
                                       {"rm @", "delete"},    {"search", "find"},
                                       {"undo", "undo"},      {"write", "save"},
                                       {"prompt", "command"}, {"keys", "help"},
                                       {"leave", "quit"},     {0}};
    static const BarItem on_folder[] = {
        {"activate", "open"}, {"find-all", "find in all"}, {"summary", "summary"},
        {"undo", "undo"},     {"write", "save"},           {"prompt", "command"},
        {"keys", "help"},     {"leave", "quit"},           {0}};
    static const BarItem on_marks[] = {{"mark", "mark"},        {"rm @", "delete marked"},
                                       {"copy", "copy"},        {"copy; rm @", "cut"},
                                       {"change type", "type"}, {"keys", "help"},
                                       {"cancel", "unmark"},    {0}};
    const Row *row = row_cursor(tui);

    if (tui->tab->tree.marks > 0)
        return on_marks;
    if (!row->file)
        return on_folder;

    if (document_part_depth(row->file->document) == 1 && row->place.depth <= 1)
        return on_chunk;
    if (summary_is_meant_for(row->file->document))
        return row_can_unfold(row) ? on_saved_container : on_saved_value;
    return row_can_unfold(row) ? on_container : on_value;
}

static bool accepts(const Tui *tui, const Row *row)
{
    (void)tui, (void)row;
    return true;
}

static bool take_text(Tui *tui, Bytes text, Error *error)
{
    return clipboard_take_text(&tui->clipboard, text, error);
}

const View tree_view = {
    OPENS_WITH_TAB,
    accepts,
    modes,
    bar,
    draw,
    move,
    describe,
    .memory = &row_facts_memory,
    .click = click,
    .take_text = take_text,
    .verbs = {[VERB_ACTIVATE] = tree_activate,
              [VERB_CANCEL] = tree_cancel,
              [VERB_TOGGLE] = tree_toggle,
              [VERB_JUMP] = tree_jump,
              [VERB_SEARCH] = tree_search,
              [VERB_INSERT] = tree_insert,
              [VERB_SIZES] = tree_toggle_sizes,
              [VERB_PASTE] = clipboard_paste},
};

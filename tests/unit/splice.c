/*
 * Saving SNBT by splicing. An outline that knows its own spacing and comments is written out, and
 * given the same edits as the document; the save must be the outline's text, byte for byte.
 */
#include "support.h"

#include "format/detect.h"
#include "model/edit.h"

#include <stdio.h>

enum { MOST_CHILDREN = 8, MOST_NODES = 2000, TEXT_SIZE = 400, DEEPEST = 4, ROUNDS = 400 };

typedef enum { COMMAS_BETWEEN, COMMAS_AFTER_EACH, COMMAS_NONE } CommaStyle;

typedef struct Node Node;
struct Node {
    TagType type;
    char key[TEXT_SIZE];
    char value[TEXT_SIZE];
    char above[TEXT_SIZE]; /* whole lines */
    char after[TEXT_SIZE];

    Node *children[MOST_CHILDREN];
    uint32_t count;
    char bottom[TEXT_SIZE]; /* whole lines before the closing bracket */
    const char *colon;
    const char *key_quote;
    const char *space; /* after a comma, on one line */
    bool is_one_line;
    bool may_be_reordered;
};

typedef struct {
    Random random;
    Node nodes[MOST_NODES];
    size_t count;
    const char *step;
    const char *newline;
    CommaStyle commas;
} Outline;

static Outline outline;

static uint32_t pick(uint32_t limit)
{
    return random_below(&outline.random, limit);
}

#define ONE_OF(...)                                                                                \
    (((const char *[]){__VA_ARGS__})[pick(COUNT_OF(((const char *[]){__VA_ARGS__})))])

static void append(char *text, const char *more)
{
    const size_t size = strlen(text);
    ck_assert_uint_lt(size + strlen(more), TEXT_SIZE);
    memcpy(text + size, more, strlen(more) + 1);
}

static void add_lines(char *lines, unsigned depth, const Node *parent)
{
    if (!parent->may_be_reordered && pick(4) == 0)
        append(lines, outline.newline);
    if (pick(3) > 0)
        return;
    for (unsigned i = 0; i < depth; i++)
        append(lines, outline.step);
    append(lines, ONE_OF("# a, \"b\": }", "// don't", "#"));
    append(lines, outline.newline);
}

static Node *new_node(TagType type)
{
    ck_assert_uint_lt(outline.count, MOST_NODES);
    Node *node = &outline.nodes[outline.count++];
    *node = (Node){type};
    snprintf(node->key, TEXT_SIZE, "k%zu", outline.count);
    return node;
}

static TagType pick_type(unsigned depth)
{
    static const TagType types[] = {TAG_INT,  TAG_LONG,     TAG_DOUBLE, TAG_STRING,
                                    TAG_BYTE, TAG_COMPOUND, TAG_LIST,   TAG_COMPOUND};
    return types[pick(depth < DEEPEST ? COUNT_OF(types) : 5)];
}

static Node *make_node(TagType type, unsigned depth, bool is_in_line)
{
    Node *node = new_node(type);
    const TagType item_type = pick_type(depth);

    append(node->value, type == TAG_INT      ? ONE_OF("+7", "0x1F", "1_000")
                        : type == TAG_LONG   ? ONE_OF("5l", "-5L")
                        : type == TAG_DOUBLE ? ONE_OF("1.50", ".5d", "1E3D")
                        : type == TAG_BYTE   ? ONE_OF("true", "1B", "1b")
                        : type == TAG_STRING ? ONE_OF("'# x'", "\"\\u0041,\"", "word")
                                             : "");
    node->is_one_line = is_in_line || pick(3) == 0;
    node->may_be_reordered = pick(2);
    node->colon = ONE_OF(": ", ":", " : ", ":\t");
    node->key_quote = ONE_OF("", "", "\"", "'");
    node->space = ONE_OF(" ", "", "  ");
    node->count = node->value[0] ? 0 : 3 + pick(2);
    for (uint32_t i = 0; i < node->count; i++) {
        Node *child = make_node(type == TAG_LIST ? item_type : pick_type(depth), depth + 1,
                                node->is_one_line);
        node->children[i] = child;
        if (!node->is_one_line) {
            add_lines(child->above, depth + 1, node);
            append(child->after, ONE_OF("", "", " # note, too", "\t// ]", "  "));
        }
    }
    if (node->count > 0 && !node->is_one_line)
        add_lines(node->bottom, depth + 1, node);
    return node;
}

static void put_indent(Buffer *out, unsigned depth)
{
    for (unsigned i = 0; i < depth; i++)
        buffer_puts(out, outline.step);
}

static void render(Buffer *out, const Node *node, unsigned depth)
{
    buffer_puts(out, node->count == 0 ? node->value : node->type == TAG_LIST ? "[" : "{");
    if (node->count == 0)
        return;
    buffer_puts(out, node->is_one_line ? "" : outline.newline);
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *child = node->children[i];
        const bool is_last = i + 1 == node->count;
        buffer_puts(out, child->above);
        put_indent(out, node->is_one_line ? 0 : depth + 1);
        if (node->type == TAG_COMPOUND)
            buffer_printf(out, "%s%s%s%s", node->key_quote, child->key, node->key_quote,
                          node->colon);
        render(out, child, depth + 1);
        if (node->is_one_line)
            buffer_printf(out, "%s%s", is_last ? "" : ",", is_last ? "" : node->space);
        else
            buffer_printf(out, "%s%s%s",
                          outline.commas == COMMAS_AFTER_EACH ||
                                  (outline.commas == COMMAS_BETWEEN && !is_last)
                              ? ","
                              : "",
                          child->after, outline.newline);
    }
    buffer_puts(out, node->bottom);
    put_indent(out, node->is_one_line ? 0 : depth);
    buffer_puts(out, node->type == TAG_LIST ? "]" : "}");
}

/* The new value is spelled as the old one was. */
static void change_value(Edit *edit, const Place *place, Node *node)
{
    const char first = node->value[0];
    const char last = node->value[strlen(node->value) - 1];
    Tag value = tag_from_bits(node->type, 42);
    Error error;

    if (node->type == TAG_STRING) {
        ASSERT_OK(
            tag_make_bytes(&edit->document->arena, TAG_STRING, bytes_of("new"), &value, &error));
        snprintf(node->value, TEXT_SIZE, first == 'w' ? "new" : first == '"' ? "\"new\"" : "'new'");
    } else if (node->type == TAG_DOUBLE) {
        value = tag_from_real(TAG_DOUBLE, 2.25);
        snprintf(node->value, TEXT_SIZE, "2.25%.*s", last != '0', &last);
    } else if (first == 't') {
        value.integer = 0;
        snprintf(node->value, TEXT_SIZE, "false");
    } else {
        snprintf(node->value, TEXT_SIZE, "42%.*s", node->type != TAG_INT, &last);
    }
    ASSERT_OK(edit_replace(edit, place, value, &error));
}

static Node *take_child(Node *node, uint32_t index)
{
    Node *child = node->children[index];
    node->count--;
    memmove(&node->children[index], &node->children[index + 1],
            (node->count - index) * sizeof(Node *));
    return child;
}

static void give_child(Node *node, uint32_t index, Node *child)
{
    memmove(&node->children[index + 1], &node->children[index],
            (node->count++ - index) * sizeof(Node *));
    node->children[index] = child;
}

/* What stood above it stays. */
static void remove_child(Edit *edit, const Place *place, Node *node)
{
    const uint32_t index = pick(node->count);
    Node *gone = take_child(node, index);
    char *next = index < node->count ? node->children[index]->above : node->bottom;
    Error error;

    append(gone->above, next);
    memcpy(next, gone->above, TEXT_SIZE);
    ASSERT_OK(edit_remove(edit, place, &index, 1, &error));
}

static void add_child(Edit *edit, const Place *place, Node *node)
{
    const uint32_t index = pick(node->count + 1);
    Node *child = new_node(TAG_INT);
    Tag value = tag_int(-9);
    Error error;

    append(child->value, "-9");
    give_child(node, index, child);
    tag_set_name(&value, bytes_of(node->type == TAG_COMPOUND ? child->key : ""));
    ASSERT_OK(edit_insert(edit, place, index, value, &error));
}

static void edit_both(Edit *edit, const Place *place, Node *node)
{
    Error error;

    if (node->count == 0 && pick(4) == 0)
        change_value(edit, place, node);
    if (node->count == 0)
        return;
    for (uint32_t i = 0; i < node->count; i++) {
        const Place child = place_item(place, i);
        edit_both(edit, &child, node->children[i]);
    }
    if (pick(3) == 0)
        remove_child(edit, place, node);
    for (uint32_t moves = node->may_be_reordered ? pick(3) : 0; moves > 0; moves--) {
        const uint32_t from = pick(node->count);
        const uint32_t to = pick(node->count);
        give_child(node, to, take_child(node, from));
        ASSERT_OK(edit_move(edit, place, from, to, &error));
    }
    if (pick(3) == 0 && (node->type == TAG_COMPOUND || node->children[0]->type == TAG_INT))
        add_child(edit, place, node);
}

static Buffer text_of(const Node *root, const char *head, const char *foot)
{
    Buffer text = {0};
    buffer_printf(&text, "%s%s", head, head[0] ? outline.newline : "");
    render(&text, root, 0);
    buffer_puts(&text, foot);
    return text;
}

static Document *read_snbt(const Buffer *text)
{
    Document *document = NULL;
    Error error;
    ASSERT_OK(detect_and_borrow(buffer_bytes(text), &(ReadOptions){"a.snbt"}, &document, &error));
    return document;
}

static void check_round(uint64_t seed)
{
    outline.random = (Random){seed};
    outline.count = 0;
    outline.step = ONE_OF("\t", "  ", "    ");
    outline.newline = ONE_OF("\n", "\n", "\r\n");
    outline.commas = (CommaStyle)pick(3);
    const char *head = ONE_OF("", "# head");
    const char *foot = ONE_OF("", outline.newline, " # foot");
    Node *root = make_node(TAG_COMPOUND, 0, false);
    Buffer before = text_of(root, head, foot);
    Document *document = read_snbt(&before);
    Edit edit = edit_begin(document);
    Error error;

    edit_both(&edit, &document->top, root);
    ASSERT_OK(edit_commit(&edit, bytes_of("edits"), &error));
    Buffer expected = text_of(root, head, foot);
    Buffer saved = encode(document, document->storage);
    Document *again = read_snbt(&saved);
    ck_assert_msg(bytes_equal(buffer_bytes(&saved), buffer_bytes(&expected)),
                  "%.1900s\nis not\n%.1900s", buffer_string(&saved), buffer_string(&expected));
    ck_assert(tag_identical(&again->root, &document->root));

    history_undo(&document->history);
    Buffer undone = encode(document, document->storage);
    ck_assert(bytes_equal(buffer_bytes(&undone), buffer_bytes(&before)));
    document_free(again);
    document_free(document);
    buffer_free(&undone);
    buffer_free(&saved);
    buffer_free(&expected);
    buffer_free(&before);
}

START_TEST(only_what_was_edited_changes)
{
    for (uint64_t seed = 0; seed < ROUNDS; seed++)
        check_round(seed);
}
END_TEST

Suite *splice_suite(void)
{
    Suite *suite = suite_create("splice");
    TCase *cases = tcase_create("splice");

    tcase_set_timeout(cases, 120);
    tcase_add_test(cases, only_what_was_edited_changes);
    suite_add_tcase(suite, cases);
    return suite;
}

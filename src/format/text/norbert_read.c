#include "format/text/norbert.h"

#include "base/escape.h"
#include "base/number.h"
#include "format/text/source_text.h"
#include "format/text/tree_builder.h"
#include "model/scalar.h"

typedef struct {
    Document *document;
    Builder builder;
    char separator;
    bool keeps_padding; /* every line is as the program writes it */
    bool has_root;
    uint32_t line_number;
    Buffer scratch;
    Error *error;
} Reader;

/* Cuts at the first "=" that a type follows, as the program leaves "=" in names unescaped. */
bool norbert_split_line(Bytes text, NorbertLine *line)
{
    for (size_t at = 0; at < text.size; at++) {
        if (text.data[at] != '=')
            continue;
        size_t open = at + 1;
        while (is_space(bytes_at(text, open)))
            open++;
        Bytes rest = bytes_from(text, open);
        if (!bytes_start_with(rest, "(TAG_") || bytes_find(rest, bytes_of(")")) == SIZE_MAX)
            continue;
        line->path = bytes_trim(bytes_slice(text, 0, at));
        line->type = bytes_from(bytes_split(&rest, ')'), 1);
        line->is_exact = line->path.size + 1 == at && open == at + 2 && bytes_at(rest, 0) == ' ';
        line->value = bytes_slice(rest, 0, rest.size - bytes_end_with(rest, "\r"));
        return true;
    }
    return false;
}

bool norbert_detect(Bytes input)
{
    Buffer text = {0};
    TextForm form;

    Error
        ignored; /* a cut character at the end, or bad text further on, is the reader's business */
    text_file_decode(&text, bytes_slice(input, 0, MIN(input.size, (size_t)1 << 18)), &form,
                     &ignored);
    Bytes rest = bytes_trim(buffer_bytes(&text));
    const Bytes first = bytes_split(&rest, '\n');
    const size_t type = bytes_find(first, bytes_of("(TAG_"));
    const bool is_norbert =
        type != SIZE_MAX && (bytes_at(first, 0) != '{' || bytes_find(first, bytes_of("\"")) > type);
    buffer_free(&text);
    return is_norbert;
}

static bool is_numeric_escape(Bytes text)
{
    const int letter = bytes_at(text, 1);
    const size_t digits = letter == 'U' ? 8 : letter == 'u' ? 4 : 2;
    for (size_t i = 0; i < digits; i++)
        if (hex_value(bytes_at(text, 2 + i)) < 0)
            return false;
    return is_one_of(letter, "xuUB");
}

/* Leaves the name in `reader->scratch`. */
static bool decode_name(Reader *reader, Bytes text, uint32_t *ordinal)
{
    reader->scratch.size = 0;
    *ordinal = 0;
    for (size_t at = 0; at < text.size; at++) {
        const Bytes rest = bytes_from(text, at);
        int64_t number = 0;
        if (rest.data[0] == '\\' && is_numeric_escape(rest)) {
            const size_t size = rest.data[1] == 'U' ? 10 : rest.data[1] == 'u' ? 6 : 4;
            if (!escape_resolve(&reader->scratch, bytes_slice(rest, 0, size), ESCAPES_SNBT,
                                TEXT_UTF8, reader->error))
                return false;
            at += size - 1;
        } else if (bytes_start_with(rest, "\\&") &&
                   number_parse_integer(bytes_from(rest, 2), &number)) {
            *ordinal = (uint32_t)number;
            break;
        } else {
            buffer_put(&reader->scratch, rest.data[0]);
        }
    }
    return buffer_ok(&reader->scratch, reader->error);
}

/* The size of "#12" at the start of `text`, if that is a whole step; else 0. */
static size_t index_size(const Reader *reader, Bytes text)
{
    size_t size = 1;
    while (is_digit(bytes_at(text, size)))
        size++;
    const bool is_whole = size == text.size || bytes_at(text, size) == '#' ||
                          bytes_at(text, size) == reader->separator;
    return bytes_at(text, 0) == '#' && size > 1 && is_whole ? size : 0;
}

/* A bare "=" shows that names are unescaped; then separators in parentheses belong to the name. */
static Bytes take_name(const Reader *reader, Bytes *rest, bool is_unescaped)
{
    size_t size = 0;
    for (size_t open = 0; size < rest->size; size++) {
        const int c = rest->data[size];
        if (is_unescaped && (c == '(' || (c == ')' && open > 0)))
            open = c == '(' ? open + 1 : open - 1;
        if (open == 0 && (c == reader->separator ||
                          (c == '#' && index_size(reader, bytes_from(*rest, size)) > 0)))
            break;
    }
    const Bytes name = bytes_slice(*rest, 0, size);
    *rest = bytes_from(*rest, size);
    return name;
}

static bool set_type(Reader *reader, uint32_t index, TagType type)
{
    Node *node = builder_node(&reader->builder, index);
    Tag *parent = &builder_node(&reader->builder, node->parent)->tag;

    if (node->is_leaf || (node->tag.type != TAG_END && node->tag.type != type))
        return FAIL(reader->error, "the path runs through what an earlier line made a%s %s",
                    node->is_leaf && tag_has_items(&node->tag) ? "n empty" : "",
                    type_name(node->tag.type));
    node->tag.type = (uint8_t)type;
    if (index == 0 || parent->type != TAG_LIST)
        return true;
    if (parent->item_type != TAG_END && parent->item_type != type)
        return FAIL(reader->error, "this list holds only %s values, not %s",
                    type_name(parent->item_type), type_name(type));
    parent->item_type = (uint8_t)type;
    return true;
}

static bool step_into_list(Reader *reader, Bytes *rest, uint32_t *node)
{
    const size_t size = index_size(reader, *rest);
    int64_t index = 0;
    if (!set_type(reader, *node, TAG_LIST))
        return false;
    const uint32_t count = builder_node(&reader->builder, *node)->tag.count;
    if (!number_parse_integer(bytes_slice(*rest, 1, size), &index) || index > count)
        return FAIL(reader->error, "item %.*s comes before item #%u",
                    BYTES_ARGS(bytes_slice(*rest, 0, size)), count);
    *rest = bytes_from(*rest, size);
    return builder_child(&reader->builder, node, (Bytes){0}, (uint32_t)index, reader->error);
}

static bool check_root_name(Reader *reader)
{
    Tag *root = &builder_node(&reader->builder, 0)->tag;
    const Bytes name = buffer_bytes(&reader->scratch);
    if (reader->has_root)
        return bytes_equal(name, tag_name(root)) ||
               FAIL(reader->error, "the root is named '%.*s' here, but '%.*s' before",
                    BYTES_ARGS(name), BYTES_ARGS(tag_name(root)));
    reader->has_root = true;
    return tag_copy_name(&reader->document->arena, root, name, reader->error);
}

static bool follow_path(Reader *reader, Bytes rest, uint32_t *node)
{
    const bool is_unescaped = bytes_find(rest, bytes_of("=")) != SIZE_MAX;
    uint32_t ordinal = 0;

    if (!decode_name(reader, take_name(reader, &rest, is_unescaped), &ordinal) ||
        !check_root_name(reader))
        return false;
    for (uint32_t depth = 0; rest.size > 0; depth++) {
        if (depth == MAX_DEPTH)
            return FAIL_AS(reader->error, ERROR_LIMIT, "tags are nested more than %d deep",
                           MAX_DEPTH);
        if (rest.data[0] == '#') {
            if (!step_into_list(reader, &rest, node))
                return false;
            continue;
        }
        rest = bytes_from(rest, 1);
        if (!set_type(reader, *node, TAG_COMPOUND) ||
            !decode_name(reader, take_name(reader, &rest, is_unescaped), &ordinal) ||
            !builder_child(&reader->builder, node, buffer_bytes(&reader->scratch), ordinal,
                           reader->error))
            return false;
    }
    return true;
}

static bool read_array(Reader *reader, Bytes text, Tag *array)
{
    const TagType type = tag_element_type(array);
    Arena *arena = &reader->document->arena;
    Buffer *elements = &reader->scratch;

    if (bytes_end_with(text, ","))
        return FAIL(reader->error, "a comma ends the array");
    for (elements->size = 0; text.size > 0;) {
        const Bytes item = bytes_trim(bytes_split(&text, ','));
        Tag element = {.type = TAG_IMAGE};
        /* The program's bytes are unsigned and the specification's signed; take both. */
        const Dialect dialect = {.is_extended = bytes_at(item, 0) != '-'};
        if (!(type == TAG_IMAGE && bytes_are(item, "-")) &&
            !scalar_parse(arena, type, item, dialect, &element, reader->error))
            return false;
        if (type == TAG_IMAGE)
            BUFFER_PUSH(elements, element);
        else
            buffer_put_big(elements, tag_stride(array), element.bits);
    }
    return buffer_ok(elements, reader->error) &&
           tag_make_bytes(arena, array->type, buffer_bytes(elements), array, reader->error);
}

static bool read_string(Reader *reader, const NorbertLine *line, Tag *string)
{
    /* The specification calls spaces around a value padding; the program prints them as data. */
    const Bytes text = reader->keeps_padding ? bytes_from(line->value, 1) : bytes_trim(line->value);
    reader->scratch.size = 0;
    if (!escape_resolve(&reader->scratch, text, ESCAPES_PYTHON, TEXT_UTF8, reader->error))
        return false;
    if (reader->scratch.size > MAX_STRING_SIZE)
        return FAIL(reader->error, "a string of %zu bytes is too long; the limit is %d",
                    reader->scratch.size, MAX_STRING_SIZE);
    return tag_make_bytes(&reader->document->arena, TAG_STRING, buffer_bytes(&reader->scratch),
                          string, reader->error);
}

static bool read_value(Reader *reader, const NorbertLine *line, Tag *value)
{
    const Bytes text = bytes_trim(line->value);
    TagType type = TAG_END;
    int64_t id = 0;

    if (!type_find(line->type, &type, reader->error))
        return false;
    *value = (Tag){.type = (uint8_t)type};
    if (type == TAG_END)
        return FAIL(reader->error, "TAG_End cannot hold a value");
    if (type == TAG_STRING)
        return read_string(reader, line, value);
    if (type == TAG_LIST && number_parse_integer(text, &id) && id >= 0 && id < TAG_TYPE_LIMIT) {
        value->item_type = (uint8_t)id;
        return true;
    }
    if (type == TAG_LIST) {
        const bool ok = type_find(text, &type, reader->error);
        value->item_type = (uint8_t)type;
        return ok;
    }
    if (tag_is_sequence(value))
        return read_array(reader, text, value);
    return type == TAG_COMPOUND ||
           scalar_parse(&reader->document->arena, type, text, (Dialect){0}, value, reader->error);
}

static bool read_line(Reader *reader, Bytes text)
{
    NorbertLine line;
    uint32_t index = 0;
    Tag value;

    if (!norbert_split_line(text, &line))
        return FAIL(reader->error, "expected PATH = (TAG_Type) VALUE");
    if (!follow_path(reader, line.path, &index) || !read_value(reader, &line, &value))
        return false;
    Node *node = builder_node(&reader->builder, index);
    if (node->tag.type != TAG_END)
        return FAIL(reader->error, "an earlier line has already set this path");
    if (!set_type(reader, index, value.type))
        return false;
    tag_set_name(&value, tag_name(&node->tag));
    tag_set_origin(&value, reader->line_number);
    node->tag = value;
    node->is_leaf = true;
    return true;
}

/* Nothing says which separator a text uses, but it is the first one to follow the root's name. */
static char detect_separator(Bytes rest)
{
    while (rest.size > 0) {
        NorbertLine line = {0};
        norbert_split_line(bytes_split(&rest, '\n'), &line);
        const size_t comma = bytes_find(line.path, bytes_of(","));
        const size_t slash = bytes_find(line.path, bytes_of("/"));
        if (comma != slash)
            return comma < slash ? ',' : '/';
    }
    return ',';
}

static bool is_spaced_exactly(Bytes rest)
{
    while (rest.size > 0) {
        NorbertLine line;
        if (norbert_split_line(bytes_split(&rest, '\n'), &line) && !line.is_exact)
            return false;
    }
    return true;
}

static bool read_lines(Reader *reader, Bytes text)
{
    Document *document = reader->document;
    for (Bytes rest = text; rest.size > 0;) {
        const size_t offset = text.size - rest.size;
        const Bytes line = bytes_split(&rest, '\n');
        reader->line_number++;
        if (bytes_trim(line).size > 0 && !read_line(reader, line)) {
            error_locate(reader->error, text, offset);
            return false;
        }
    }
    if (reader->has_root && !builder_finish(&reader->builder, &document->root, reader->error))
        return false;
    const TagSurvey survey = tag_survey(&document->root);
    document->text = TEXT_UTF8;
    document->is_extended = tag_int(survey.has_extended);
    document->storage->text.uses_slash = reader->separator == '/';
    return survey.depth <= MAX_DEPTH ||
           FAIL_AS(reader->error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
}

bool norbert_read(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                  Error *error)
{
    (void)options, (void)fit;
    Reader reader = {document, {.arena = &document->arena}, .error = error};
    Buffer text = {0};
    bool ok = text_file_decode_exactly(&text, input, &document->storage->text.form, error) &&
              builder_start(&reader.builder, error);
    reader.separator = detect_separator(buffer_bytes(&text));
    reader.keeps_padding = reader.separator == '/' && is_spaced_exactly(buffer_bytes(&text));
    ok = ok && read_lines(&reader, buffer_bytes(&text)) &&
         source_text_keep(document, &text, reader.line_number, error);
    builder_free(&reader.builder);
    buffer_free(&reader.scratch);
    buffer_free(&text);
    return ok;
}

#include "command/file/summary.h"

#include "game/hint.h"
#include "kind/kinds.h"
#include "model/value.h"
#include "session/current_tag.h"
#include "session/matching.h"

enum { LABEL_WIDTH = 16, VALUE_WIDTH = 30 };

typedef struct {
    Dialect dialect;
    Buffer value;
    Buffer hint;
    Arena *arena;
    Location location; /* of the first value */
} Line;

static bool add_value(const Place *place, void *context, Error *error)
{
    Line *line = context;
    const Tag value = place_value(place);
    const bool is_numbers =
        tag_is_sequence(&value) && value.count <= 5 && type_is_number(tag_element_type(&value));
    if (!line->location.has_trail && !place_trail(line->arena, place, &line->location.trail, error))
        return false;
    line->location.has_trail = true;

    hint_put(&line->hint, place, line->dialect);
    for (uint32_t i = 0; i < (is_numbers ? value.count : 1); i++) {
        const Tag part = is_numbers ? tag_element(&value, i) : value;
        buffer_repeat(&line->value, ' ', line->value.size > 0);
        if (tag_kind(&part) == KIND_REAL)
            buffer_printf(&line->value, "%.1f", tag_real(&part));
        else if (tag_kind(&part) >= KIND_ARRAY)
            value_put_brief(&line->value, &part, line->dialect);
        else
            value_put_raw(&line->value, &part, line->dialect);
    }
    if (is_numbers && line->hint.size > 0) /* a UUID says it better than its four numbers */
        line->value.size = 0;
    return true;
}

/*
 * Prints the row, and is true, if any of its paths leads somewhere. `other` is NULL for this file.
 */
static bool print_row(Call *call, TableRow *row, const OpenFile *other, const Place *start)
{
    Document *document = other ? other->document : call->document;
    Line line = {document_dialect(document), .arena = &call->scratch,
                 .location.file = other ? other->path.text : NULL};
    for (Bytes rest = bytes_of((*row)[SUMMARY_PATHS]); rest.size > 0;) {
        Path path;
        Error ignored;
        if (path_parse(&call->scratch, bytes_split(&rest, ' '), line.dialect, &path, &ignored))
            match_walk(&(Walk){document, add_value, &line, NULL, true}, start, &path, &ignored);
    }
    const bool is_found = line.value.size + line.hint.size > 0;
    if (line.hint.size > 0)
        buffer_printf(&line.value, line.value.size > 0 ? " (%s)" : "%s", buffer_string(&line.hint));
    if (is_found) {
        const char *file = (*row)[SUMMARY_FILE];
        if (call->session->output.has_locations)
            result_put_location(call->out, &line.location);
        buffer_printf(call->out, "%s:%*s%-*s  %s%s%s\n", (*row)[SUMMARY_LABEL],
                      (int)(LABEL_WIDTH - 1 - strlen((*row)[SUMMARY_LABEL])), "", VALUE_WIDTH,
                      buffer_string(&line.value), (*row)[SUMMARY_PATHS], file[0] ? " in " : "",
                      file);
    }
    buffer_free(&line.value);
    buffer_free(&line.hint);
    return is_found;
}

static bool print_row_of_other_file(Call *call, TableRow *row)
{
    const OpenFile *level = call->session->file;
    const bool is_for_player = bytes_start_with(bytes_of((*row)[SUMMARY_FILE]), "../");
    OpenFile *other = NULL;
    FilePath path;
    Error ignored;
    const bool is_found =
        file_has_path(level) && tag_lookup(&call->document->root, is_for_player ? "Pos" : "Data") &&
        file_path_beside(&path,
                         io_is_link(level->path.text) ? level->real_path.text : level->path.text,
                         (*row)[SUMMARY_FILE], &ignored) &&
        file_open(path.text, &(ReadOptions){0}, &other, &ignored) &&
        print_row(call, row, other, &other->document->top);
    file_close(other);
    return is_found;
}

bool summary_is_meant_for(const Document *document)
{
    enum { MOST_KEYS = 1000 }; /* the key bar asks on every frame */
    const Tag *root = document->root.count <= MOST_KEYS ? &document->root : NULL;
    return tag_lookup(root, "Data") || tag_lookup(root, "LevelName") || tag_lookup(root, "Pos");
}

/* The root; or where parts have summaries, the one that the current tag is in, or the usual one. */
static bool find_start(Call *call, const Place **start)
{
    const char *usual = kind_of(call->document)->summarised_part;

    *start = &call->document->top;
    if (!usual)
        return true;
    if (!current_tag_find(call, start))
        return false;
    if (!document_is_above_parts(call->document, *start)) {
        *start = place_ancestor(*start, document_part_depth(call->document));
        return true;
    }
    const uint8_t *blamed = call->blamed; /* the path is no part of the command */
    const bool ok = call_match_one(call, bytes_of(usual), start);
    call->blamed = blamed;
    return ok;
}

bool summary_run(Call *call)
{
    const Place *start = NULL;
    const char *printed = "";
    if (session_is_part(call->session) && !summary_is_meant_for(call->document)) {
        call_note_matches(call, 0);
        return true;
    }
    if (!find_start(call, &start))
        return false;
    for (TableRow *row = summary_table; (*row)[SUMMARY_LABEL]; row++)
        if (strcmp((*row)[SUMMARY_LABEL], printed) != 0 &&
            ((*row)[SUMMARY_FILE][0] ? print_row_of_other_file(call, row)
                                     : print_row(call, row, NULL, start)))
            printed = (*row)[SUMMARY_LABEL];
    call_note_matches(call, printed[0] != '\0');
    return true;
}

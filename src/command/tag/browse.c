/* Looking around: ls, cd, pwd, tree and get. */
#include "model/snbt.h"
#include "model/value.h"
#include "session/current_tag.h"
#include "session/matching.h"
#include "session/scan.h"
#include "store/folder.h"

enum { WIDEST_NAME = 32, TYPE_WIDTH = 10, INDENT = 2 };

static void put_label(Buffer *out, const Place *place, TextEncoding encoding)
{
    if (!place->parent)
        buffer_put(out, '/');
    else if (place->tag && place->parent->tag->type == TAG_COMPOUND)
        place_put_key(out, tag_name(place->tag), encoding);
    else
        buffer_printf(out, "[%u]", place->index);
}

static void put_entry(Call *call, const Place *place, Buffer *label, size_t width)
{
    const Tag value = place_value(place);
    const bool is_unread = value.type == TAG_SEALED && !call->document->rules->knows_stored_sizes;
    call_locate(call, call->out, place);
    label->size = 0;
    put_label(label, place, call->document->text);
    buffer_printf(call->out, "%-*s  %-*s  ", (int)width, buffer_string(label), TYPE_WIDTH,
                  is_unread ? "unread" : type_name(value.type));
    if (is_unread)
        buffer_puts(call->out, "...");
    else if (value.type == TAG_SEALED)
        buffer_printf(call->out, "%u bytes stored", value.count);
    else
        value_put_brief(call->out, &value, call_dialect(call));
    buffer_put(call->out, '\n');
}

static bool list_place(Call *call, const Place *place, Buffer *label)
{
    if (!document_unseal(call->document, place->tag, call->error))
        return call_blame_place(call, place);
    if (!place->tag || tag_kind(place->tag) < KIND_ARRAY) {
        put_entry(call, place, label, 0);
        return true;
    }
    size_t width = tag_is_sequence(place->tag) ? 5 : 0;
    for (uint32_t i = 0; place->tag->type == TAG_COMPOUND && i < place->tag->count; i++)
        width = MAX(width, MIN((size_t)tag_item(place->tag, i)->name_size, (size_t)WIDEST_NAME));
    for (uint32_t i = 0; i < place->tag->count && !call->out->failed; i++) {
        const Place child = place_child(place, i);
        put_entry(call, &child, label, width);
    }
    return true;
}

static bool list_folder(Call *call)
{
    Buffer paths = {0};
    folder_gather_as(call->session->folder, REACH_DATABASES_TOO, &paths);
    for (size_t i = 0; i < BUFFER_COUNT(&paths, const char *); i++) {
        const char *path = BUFFER_ITEMS(&paths, const char *)[i];
        const OpenFile *file = session_find_file(call->session, path);
        if (call->session->output.has_locations)
            result_put_location(call->out, &(Location){.file = path});
        text_put_safe(call->out, bytes_of(path), TEXT_UTF8);
        buffer_puts(call->out, file && document_is_modified(file->document) ? " *\n" : "\n");
    }
    const bool ok = buffer_ok(&paths, call->error);
    buffer_free(&paths);
    return ok;
}

static bool run_ls(Call *call)
{
    if (!call->document)
        return call->session->folder ? list_folder(call) : FAIL(call->error, "no file is open");
    Matches matches = {0};
    Buffer label = {0};
    Path path;
    bool ok = call_path(call, call->arguments[0], &path) && call_match(call, &path, &matches);
    for (size_t i = 0; ok && i < matches_count(&matches); i++) {
        if (!path_is_plain(&path)) {
            call_put_path(call, call->out, matches_at(&matches, i), call->document->text);
            call_locate(call, call->out, matches_at(&matches, i));
            buffer_puts(call->out, ":\n");
        }
        ok = list_place(call, matches_at(&matches, i), &label);
    }
    ok = ok && buffer_ok(&label, call->error);
    buffer_free(&label);
    matches_free(&matches);
    return ok;
}

static bool run_cd(Call *call)
{
    const Place *place = NULL;
    if (!call->document)
        return FAIL(call->error, "this is a folder; 'open FILE' goes into one of its files");
    if (!call_match_one(call, call->count > 0 ? call->arguments[0] : bytes_of("/"), &place))
        return false;
    if (!document_unseal(call->document, place->tag, call->error))
        return call_blame_place(call, place);
    if (place->parent && (!place->tag || tag_kind(place->tag) < KIND_ARRAY))
        return FAIL_AT(call, place, "this %s has nothing inside it",
                       type_name(place_value(place).type));
    return call_enter(call, place);
}

static bool run_pwd(Call *call)
{
    const Place *place = NULL;
    if (!current_tag_find(call, &place))
        return false;
    buffer_repeat(call->out, '/', place->parent != NULL);
    place_put_path(call->out, place, call->document->text);
    buffer_put(call->out, '\n');
    return true;
}

typedef struct {
    const Call *call;
    Dialect dialect;
    int64_t depth;
    bool is_raw;
    bool shows_paths;
} Printing;

static void put_tree(Buffer *out, const Place *place, const Printing *printing, int64_t level)
{
    const Tag value = place_value(place);
    call_locate(printing->call, out, place);
    buffer_repeat(out, ' ', (size_t)level * INDENT);
    if (level == 0)
        call_put_path(printing->call, out, place, printing->dialect.text);
    else
        put_label(out, place, printing->dialect.text);
    buffer_puts(out, ": ");
    const bool is_shown_whole = value.count <= 4 && type_is_number(tag_element_type(&value));
    if (value.type == TAG_STRING)
        snbt_write_compact(out, &value, printing->dialect);
    else
        value_put_brief(out, &value, printing->dialect);
    buffer_put(out, '\n');
    for (uint32_t i = 0; place->tag && tag_has_items(&value) && !is_shown_whole &&
                         level < printing->depth && i < value.count && !out->failed;
         i++) {
        const Place child = place_item(place, i);
        put_tree(out, &child, printing, level + 1);
    }
}

static bool print_tree(const Place *place, Buffer *out, unsigned worker, void *printing,
                       Error *error)
{
    (void)worker, (void)error;
    put_tree(out, place, printing, 0);
    return true;
}

static bool run_tree(Call *call)
{
    Printing printing = {call, call_dialect(call), .depth = INT64_MAX};
    uint64_t count = 0;
    if ((call_has(call, "depth") &&
         !call_integer(call, call_option(call, "depth"), 0, INT32_MAX, &printing.depth)) ||
        !call_visit_matches(call, call->arguments[0], &(MatchVisitor){print_tree, &printing, true},
                            &count))
        return false;
    if (call->count > 0)
        call_note_matches(call, count);
    return true;
}

static bool print_value(const Place *place, Buffer *out, unsigned worker, void *context,
                        Error *error)
{
    const Printing *printing = context;
    const Tag value = place_meaning(place);
    (void)worker, (void)error;
    if (printing->shows_paths)
        call_put_path(printing->call, out, place, printing->dialect.text);
    call_locate(printing->call, out, place);
    buffer_puts(out, printing->shows_paths ? " = " : "");
    snbt_write(
        out, &value,
        &(SnbtStyle){printing->dialect, .fidelity = printing->is_raw ? SNBT_BARE : SNBT_FOR_GAME});
    buffer_put(out, '\n');
    return true;
}

static bool run_get(Call *call)
{
    Printing printing = {call, call_dialect(call), .is_raw = call_has(call, "raw"),
                         .shows_paths = call_has(call, "paths")};
    uint64_t count = 0;
    if (!call_visit_matches(call, call->arguments[0],
                            &(MatchVisitor){print_value, &printing, false}, &count))
        return false;
    call_note_matches(call, count);
    return true;
}

static const Option tree_options[] = {{"depth", "N", .help = "go only N levels down"}, {0}};

static const Option get_options[] = {
    {"raw", .help = "without quotes and suffixes"},
    {"paths", .help = "start each line with the tag's path"},
    {0},
};

const Command browse_commands[] = {
    {"ls", "[PATH]", "list what a tag or the folder holds", USES_SESSION, run_ls},
    {"cd", "[PATH]", "make a tag the current one, where paths start", USES_SESSION, run_cd},
    {"pwd", "", "print the current tag's path", READS_FILE, run_pwd},
    {"tree", "[PATH]", "print a tag and all below it", READS_FILE, run_tree, tree_options},
    {"get", "PATH", "print each match as one line of SNBT", READS_FILE, run_get, get_options,
     "Paths are the game's: Data.Player.Pos[0], Pos[-1], servers[].ip, \"a key\".b,\n"
     "Inventory[{id:\"minecraft:tnt\"}]. Also: a leading / is the root, .. the parent,\n"
     "* any child, ** any depth, and in the full screen @ is the cursor."},
    {0},
};

#include "model/document.h"

#include <stdlib.h>

const DocumentRules tree_rules = {"tree", .has_root_name = true};

Document *document_new(void)
{
    Document *document = malloc(sizeof *document);
    if (!document)
        return NULL;
    *document = (Document){
        .root = {.type = TAG_COMPOUND},
        .top = {.tag = &document->root},
        .text = TEXT_JAVA,
        .size_limit = DEFAULT_SIZE_LIMIT,
        .is_extended = tag_int(false),
        .rules = &tree_rules,
    };
    return document;
}

void document_free(Document *document)
{
    if (!document)
        return;
    if (document->rules->free_source)
        document->rules->free_source(document->source);
    for (size_t i = 0; i < BUFFER_COUNT(&document->kept, Buffer); i++)
        buffer_free(&BUFFER_ITEMS(&document->kept, Buffer)[i]);
    buffer_free(&document->kept);
    buffer_free(&document->original);
    buffer_free(&document->notices);
    history_free(&document->history);
    arena_free(&document->arena);
    free(document->storage);
    free(document);
}

void document_notice(Document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&document->notices, format, arguments);
    va_end(arguments);
    buffer_put(&document->notices, '\n');
}

bool document_keep(Document *document, Buffer *bytes, Error *error)
{
    document->kept.failed = false;
    BUFFER_PUSH(&document->kept, *bytes);
    if (document->kept.failed)
        buffer_free(bytes);
    *bytes = (Buffer){0};
    return buffer_ok(&document->kept, error);
}

static bool read_sealed(const Document *document, const Tag *sealed, Workspace *workspace, Tag *tag,
                        Error *error)
{
    Tag contents = {0};
    if (!document->rules->unseal(document, sealed, workspace, &contents, error))
        return false;
    *tag = *sealed;
    tag->type = contents.type;
    tag->item_type = contents.item_type;
    tag->data = contents.data;
    tag->count = contents.count;
    return true;
}

bool document_unseal(Document *document, Tag *tag, Error *error)
{
    if (!tag || tag->type != TAG_SEALED)
        return true;
    Workspace workspace = {.arena = document->arena, .is_lasting = true};
    Tag contents = {0};
    const bool ok = read_sealed(document, tag, &workspace, &contents, error) &&
                    (workspace.bytes.size == 0 || document_keep(document, &workspace.bytes, error));
    document->arena = workspace.arena;
    buffer_free(&workspace.bytes);
    if (ok && workspace.warning)
        document_notice(document, "%s %.*s: %s", document->rules->part_noun,
                        BYTES_ARGS(tag_name(tag)), workspace.warning);
    if (ok)
        *tag = contents;
    return ok;
}

bool document_unseal_all(Document *document, const Place *place, Error *error)
{
    if (!document_unseal(document, place->tag, error))
        return place_blame(place, document->text, error);
    if (!document_is_above_parts(document, place))
        return true;
    for (uint32_t i = 0; i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        if (!document_unseal_all(document, &child, error))
            return false;
    }
    return true;
}

bool document_peek(const Document *document, const Tag *tag, Workspace *workspace, Tag *contents,
                   Error *error)
{
    *contents = *tag;
    workspace->warning = NULL;
    if (tag->type != TAG_SEALED)
        return true;
    arena_reset(&workspace->arena);
    return read_sealed(document, tag, workspace, contents, error);
}

void workspace_free(Workspace *workspace)
{
    buffer_free(&workspace->bytes);
    arena_free(&workspace->arena);
}

Workspace *workspaces_new(unsigned count)
{
    return calloc(count, sizeof(Workspace));
}

void workspaces_free(Workspace *workspaces, unsigned count)
{
    for (unsigned i = 0; workspaces && i < count; i++)
        workspace_free(&workspaces[i]);
    free(workspaces);
}

const Place *document_follow(Document *document, Trail trail, Arena *arena)
{
    Place *places = arena_alloc_array(arena, trail.depth, sizeof *places);
    const Place *place = &document->top;
    for (uint32_t i = 0; places && i < trail.depth; i++) {
        Error ignored;
        Tag *tag = place->tag;
        if (!tag || !document_unseal(document, tag, &ignored) || tag_kind(tag) < KIND_ARRAY ||
            tag->count == 0)
            break;
        places[i] = place_child(place, MIN(trail.indices[i], tag->count - 1));
        place = &places[i];
    }
    return places ? place : NULL;
}

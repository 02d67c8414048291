#include "format/bedrock/database_rules.h"

#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/bedrock/part_read.h"
#include "format/bedrock/part_write.h"
#include "model/edit.h"

/* Neighbours share blocks, which two threads would each have to inflate. */
enum { PARTS_PER_TASK = 256 };

typedef struct {
    Database *database;
    Group group;
    Arena *arena;
    Buffer name;
    Buffer parts; /* of Tag */
} Listing;

static bool add_sealed_part(Bytes key, void *context, Error *error)
{
    Listing *listing = context;
    uint32_t origin = 0;
    Tag part;

    part_name_of_key(listing->group, key, &listing->name);
    if (!buffer_ok(&listing->name, error) ||
        !seal_make(listing->database,
                   (Seal){listing->group, true, key, (uint32_t)BUFFER_COUNT(&listing->parts, Tag)},
                   listing->arena, &part, error) ||
        !tag_copy_name(listing->arena, &part, buffer_bytes(&listing->name), error))
        return false;
    if (listing->group == GROUP_ORPHANS &&
        !entity_origin_of_id(listing->database, actor_id_of_key(key), &origin, error))
        return false;
    tag_set_origin(&part, origin);
    BUFFER_PUSH(&listing->parts, part);
    return buffer_ok(&listing->parts, error);
}

/* The list of parts can be long, so it stays in the buffer that it grew in. */
static bool read_group(Database *database, Group group, Workspace *workspace, Tag *tag,
                       Error *error)
{
    Listing listing = {database, group, &workspace->arena, .parts = workspace->bytes};
    bool is_whole = true;

    buffer_clear(&listing.parts);
    const bool ok = catalog_list(database, group, add_sealed_part, &listing, &is_whole, error);
    workspace->bytes = listing.parts;
    buffer_free(&listing.name);
    if (!is_whole)
        workspace->warning = "damage may hide some of what it holds; 'check' says where";
    *tag = (Tag){.type = group == GROUP_ORPHANS ? TAG_LIST : TAG_COMPOUND,
                 .item_type = group == GROUP_ORPHANS ? TAG_COMPOUND : TAG_END,
                 .count = (uint32_t)BUFFER_COUNT(&listing.parts, Tag)};
    tag_set_items(tag, BUFFER_ITEMS(&listing.parts, Tag));
    return ok;
}

static bool unseal(const Document *document, const Tag *sealed, Workspace *workspace, Tag *tag,
                   Error *error)
{
    const Seal seal = seal_of(sealed);
    return seal.is_part ? part_read(database_of(document), seal, workspace, tag, error)
                        : read_group(database_of(document), seal.group, workspace, tag, error);
}

/* Real worlds have millions of orphans. Where there is trouble, listing them reports it. */
static bool count_unlisted(const Document *document, const Tag *group, uint32_t *count)
{
    const Catalog *catalog = NULL;
    if (seal_of(group).group != GROUP_ORPHANS ||
        !catalog_get(database_of(document), &catalog, &(Error){0}) || catalog->has_entity_damage)
        return false;
    *count = catalog_orphan_count(catalog);
    return true;
}

static bool peek_unlisted(const Document *document, uint32_t index, Workspace *workspace, Tag *tag,
                          Error *error)
{
    Database *database = database_of(document);
    const BedrockKeyBytes key = catalog_orphan_key(&database->catalog, index);

    arena_reset(&workspace->arena);
    workspace->warning = NULL;
    return part_read(database, (Seal){GROUP_ORPHANS, true, bedrock_key_bytes(&key)}, workspace, tag,
                     error);
}

/* Tries it out, so that a save holds no surprise. A part that was renamed is read at last. */
static bool check_part(Document *document, Group group, Tag *part, Error *error)
{
    Database *database = database_of(document);
    KeyChanges unused = {0};
    Buffer key = {0};
    bool ok = document_unseal(document, part, error) &&
              (group == GROUP_ORPHANS || part_key(database, group, part, &key, error));
    const Seal seal = {group, true, buffer_bytes(&key)};

    ok = ok && (group == GROUP_ORPHANS || part_read_keys(database, seal, &unused, error)) &&
         part_write_keys(database, seal, part, &unused, error);
    key_changes_free(&unused);
    buffer_free(&key);
    return ok;
}

static bool check_group(const Edit *edit, Group group, Error *error)
{
    Document *document = edit->document;
    const Place place = database_group(document, group);
    const TagType type = group == GROUP_ORPHANS ? TAG_LIST : TAG_COMPOUND;

    if (!edit_touched(edit, place.tag) && place.tag->origin == group_origin(group))
        return true;
    if (!document_unseal(document, place.tag, error))
        return place_blame(&place, document->text, error);
    if (place.tag->type != type)
        return FAIL(error, "%s must stay a %s", group_table[group].name, type_name(type));
    for (uint32_t i = 0; i < place.tag->count; i++) {
        const Place part = place_item(&place, i);
        if ((place.tag->is_new || edit_touched(edit, part.tag)) &&
            !check_part(document, group, part.tag, error))
            return place_blame(&part, document->text, error);
    }
    return true;
}

static bool finish_edit(Edit *edit, Error *error)
{
    const Tag *root = &edit->document->root;

    for (Group group = 0; group < GROUP_COUNT; group++) {
        const char *name = group_table[group].name;
        if (!tag_child(root, bytes_of(name)))
            return FAIL(error, "a database always has %s; 'rm %s.*' empties it", name, name);
    }
    if (root->count != GROUP_COUNT)
        return FAIL(error, "a database has no more groups than these; a new key goes in other");
    for (Group group = 0; group < GROUP_COUNT; group++)
        if (!check_group(edit, group, error))
            return false;
    return true;
}

static const char *explain_missing_key(const Place *place, Bytes key)
{
    for (Group group = GROUP_OVERWORLD; place->depth == 1 && group <= GROUP_END; group++)
        if (bytes_are(tag_name(place->tag), group_table[group].name) &&
            bytes_find(key, bytes_of(",")) == SIZE_MAX)
            return "a dimension holds chunks, named X,Z, and * stands for all of them";
    return NULL;
}

static void free_source(void *source)
{
    database_free(source);
}

const DocumentRules database_rules = {
    "database",
    .finish_edit = finish_edit,
    .explain_missing_key = explain_missing_key,
    .free_source = free_source,
    .part_noun = "entry",
    .has_groups = true,
    .parts_per_task = PARTS_PER_TASK,
    .unseal = unseal,
    .count_unlisted = count_unlisted,
    .peek_unlisted = peek_unlisted,
};

static bool make_root(Document *document, Error *error)
{
    Tag groups[GROUP_COUNT];
    for (Group group = 0; group < GROUP_COUNT; group++) {
        if (!seal_make(database_of(document), (Seal){.group = group}, &document->arena,
                       &groups[group], error))
            return false;
        tag_set_name(&groups[group], bytes_of(group_table[group].name));
        tag_set_origin(&groups[group], group_origin(group));
    }
    return tag_make_container(&document->arena, TAG_COMPOUND, groups, GROUP_COUNT, &document->root,
                              error);
}

bool database_new_document(DatabaseBase base, const ReadOptions *options, Document **document,
                           Error *error)
{
    Document *made =
        storage_new_document(&(Storage){.format = FORMAT_LEVELDB, .nbt.encoding = ENCODING_LITTLE});
    Database *database = made ? arena_alloc(&made->arena, sizeof *database) : NULL;

    if (!database) {
        base.release(base.owner);
        document_free(made);
        return FAIL_MEMORY(error);
    }
    *database = (Database){base, MAX(options->jobs, 1U), .cursor_lock = PTHREAD_MUTEX_INITIALIZER,
                           .catalog_lock = PTHREAD_MUTEX_INITIALIZER};
    made->source = database;
    made->rules = &database_rules;
    made->text = TEXT_UTF8;
    made->size_limit = read_size_limit(options);
    if (!make_root(made, error)) {
        document_free(made);
        return false;
    }
    const Error *damage = leveldb_log_damage(base.db);
    if (damage)
        document_notice(made, "%s; recent changes may be missing, and it cannot be saved",
                        damage->message);
    *document = made;
    return true;
}

bool database_refuse_writing(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    (void)document, (void)storage, (void)out;
    return FAIL(error, "a database cannot be written as one file; copy the world's folder, or "
                       "save its tags with --format snbt");
}

/* A file in memory: a tree of tags, how it was stored, and its history. */
#ifndef NBEDIT_MODEL_DOCUMENT_H
#define NBEDIT_MODEL_DOCUMENT_H

#include "model/history.h"

typedef struct Document Document;
typedef struct Edit Edit;
typedef struct Storage Storage; /* how it was stored, which only the formats know */

/* Memory for reading sealed tags one after another. Zero is ready for use. */
typedef struct {
    Buffer bytes;
    Arena arena;
    bool is_lasting;     /* the tag is for keeps, and so are `bytes` unless they are left empty */
    const char *warning; /* about the tag last read, which was usable all the same; or NULL */
} Workspace;

/* What the model needs to know of a kind of document. Each function may be NULL. */
typedef struct {
    const char *noun; /* "song" */
    bool has_long_strings;
    bool has_root_name;
    bool has_fixed_shape; /* so none of the game's data can be in it */
    /* Judges, and may complete, a transaction as it ends. Failure rolls it back. */
    bool (*finish_edit)(Edit *edit, Error *error);
    /* What to tell someone who looked for that key there, if there is more to say than its name. */
    const char *(*explain_missing_key)(const Place *place, Bytes key);
    /* Frees what the document's `source` holds outside the arena. */
    void (*free_source)(void *source);

    /*
     * A container's root only gathers parts that are stored apart, and sealed until they are read.
     */
    const char *part_noun; /* "chunk"; NULL for what is no container */
    bool has_groups;       /* the root holds sealed groups, and those hold the parts */
    bool
        knows_stored_sizes; /* a sealed tag's bytes are those stored, not just a way to find them */
    unsigned parts_per_task; /* how many neighbours a scan gives one thread at a time; 0 for 1 */
    /* Reads a sealed tag into `workspace`. Safe to call from several threads. */
    bool (*unseal)(const Document *document, const Tag *sealed, Workspace *workspace, Tag *tag,
                   Error *error);
    /* For a sealed group that is a list too long to hold, and so is scanned without unsealing. */
    bool (*count_unlisted)(const Document *document, const Tag *group, uint32_t *count);
    bool (*peek_unlisted)(const Document *document, uint32_t index, Workspace *workspace, Tag *tag,
                          Error *error);
    /* Why a sealed tag cannot be read, if that is known without trying. */
    const char *(*known_damage)(const Document *document, const Tag *sealed);
} DocumentRules;

/* For tags that may be anything. */
extern const DocumentRules tree_rules;

/* Never moves: places and changes point into it. It owns everything its tags point at. */
struct Document {
    Tag root;
    Place top;           /* the root's place */
    Storage *storage;    /* from malloc; NULL for a document that is never stored */
    bool has_many_roots; /* then the root is a list of them */
    TextEncoding text;
    History history;
    const DocumentRules *rules;
    void *source; /* its kind's own data, in the arena */
    size_t size_limit;

    Tag is_extended; /* edits can change it, so it is a tag, which undo restores */
    Tag source_text; /* likewise; see format/text/source_text.h */

    Arena arena;
    Buffer original; /* the file as it was read */
    Buffer kept;     /* of Buffer: inflated bytes that tags point into */
    Buffer notices;  /* lines for the user, which whoever shows them clears */
};

enum { DEFAULT_SIZE_LIMIT = 512 << 20 };

/* An empty compound in Java's encoding, or NULL. */
Document *document_new(void);
void document_free(Document *document);

static inline Dialect document_dialect(const Document *document)
{
    return (Dialect){document->text, document->is_extended.integer != 0,
                     document->rules->has_long_strings};
}

static inline bool document_is_modified(const Document *document)
{
    return history_revision(&document->history) != document->history.saved_revision;
}

static inline bool document_tag_is_unsaved(const Document *document, const Tag *tag)
{
    return tag->stamp > document->history.saved_serial;
}

static inline bool document_is_container(const Document *document)
{
    return document->rules->part_noun != NULL;
}

/* 0 for what is no container. */
static inline uint32_t document_part_depth(const Document *document)
{
    return (uint32_t)document_is_container(document) + document->rules->has_groups;
}

/* Whether it is a container's root, or a group. */
static inline bool document_is_above_parts(const Document *document, const Place *place)
{
    return place->depth < document_part_depth(document);
}

/* Whether its children are the parts themselves. */
static inline bool document_holds_parts(const Document *document, const Place *place)
{
    return place->depth + 1 == document_part_depth(document);
}

/* Whether the root only gathers the real roots: a container's parts, or several in a row. */
static inline bool document_gathers_roots(const Document *document)
{
    return document->has_many_roots || document_is_container(document);
}

/* Ends the reason why a part cannot be read, if it may well be sound. */
#define UNSUPPORTED_PART ", which nbedit cannot unpack"

static inline bool part_is_unsupported(const char *reason)
{
    return reason && strstr(reason, UNSUPPORTED_PART);
}

/* The word for a part that cannot be read for that reason. */
static inline const char *part_trouble(const char *reason)
{
    return part_is_unsupported(reason) ? "unsupported" : "damaged";
}

void document_notice(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);

/* Takes over the memory of `bytes`, even on failure, leaving it empty. */
bool document_keep(Document *document, Buffer *bytes, Error *error);

/* Reads a sealed tag for good; any other tag is left alone. Not an edit. */
bool document_unseal(Document *document, Tag *tag, Error *error);

/* The same for the tag at `place` and all that is sealed in it. The error names the damaged one. */
bool document_unseal_all(Document *document, const Place *place, Error *error);

/* Gives `tag` itself, or a sealed one's contents, valid until `workspace` is used again. */
bool document_peek(const Document *document, const Tag *tag, Workspace *workspace, Tag *contents,
                   Error *error);
void workspace_free(Workspace *workspace);

/* One for each thread; NULL when out of memory, which can be freed too. */
Workspace *workspaces_new(unsigned count);
void workspaces_free(Workspace *workspaces, unsigned count);

/* Follows `trail` as far as it still leads. NULL only when out of memory. */
const Place *document_follow(Document *document, Trail trail, Arena *arena);

#endif

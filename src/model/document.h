/* A file in memory: a tree of tags, how it was stored, and its history. */
#ifndef NBEDIT_MODEL_DOCUMENT_H
#define NBEDIT_MODEL_DOCUMENT_H

#include "model/history.h"
#include "model/storage.h"

typedef struct Document Document;
typedef struct Edit Edit;

/* Memory for reading sealed tags one after another. Zero is ready for use. */
typedef struct {
    Buffer bytes;
    Arena arena;
    const char *warning; /* about the tag last read, which was usable all the same; or NULL */
} Workspace;

/* What a kind of document adds to a plain tree. Either may be NULL. */
typedef struct {
    /* Judges, and may complete, a transaction as it ends. Failure rolls it back. */
    bool (*finish_edit)(Edit *edit, Error *error);

    /* Reads a sealed tag into `workspace`. Safe to call from several threads. */
    bool (*unseal)(const Document *document, const Tag *sealed, Workspace *workspace, Tag *tag,
                   Error *error);
} DocumentRules;

/* Never moves: places and changes point into it. It owns everything its tags point at. */
struct Document {
    Tag root;
    Place top; /* the root's place */
    Storage storage;
    TextEncoding text;
    History history;
    const DocumentRules *rules;
    void *source; /* the format's own data, in the arena */
    size_t size_limit;

    /* Facts that edits can change, held as tags so that undo restores them. */
    Tag is_extended;
    Tag first_custom_instrument;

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
    return (Dialect){document->text, document->is_extended.integer != 0};
}

static inline bool document_is_modified(const Document *document)
{
    return history_revision(&document->history) != document->history.saved_revision;
}

static inline bool document_tag_is_unsaved(const Document *document, const Tag *tag)
{
    return tag->stamp > document->history.saved_serial;
}

/* Whether the root only gathers the real roots: chunks, or several in a row. */
static inline bool document_gathers_roots(const Document *document)
{
    return document->storage.has_many_roots || document->storage.format == FORMAT_REGION;
}

void document_notice(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);

/* Takes over the memory of `bytes`, even on failure, leaving it empty. */
bool document_keep(Document *document, Buffer *bytes, Error *error);

/* Reads a sealed tag for good; any other tag is left alone. Not an edit. */
bool document_unseal(Document *document, Tag *tag, Error *error);

/* The same for the tag at `place` and its children. The error names the damaged one. */
bool document_unseal_all(Document *document, const Place *place, Error *error);

/* Gives `tag` itself, or a sealed one's contents, valid until `workspace` is used again. */
bool document_peek(const Document *document, const Tag *tag, Workspace *workspace, Tag *contents,
                   Error *error);
void workspace_free(Workspace *workspace);

/* Follows `trail` as far as it still leads. NULL only when out of memory. */
const Place *document_follow(Document *document, Trail trail, Arena *arena);

#endif

/* A Bedrock world's database as a document: sealed groups of sealed parts. See docs/bedrock.md. */
#ifndef NBEDIT_FORMAT_BEDROCK_DATABASE_RULES_H
#define NBEDIT_FORMAT_BEDROCK_DATABASE_RULES_H

#include "format/bedrock/database.h"
#include "format/codec.h"

extern const DocumentRules database_rules;

static inline bool document_is_database(const Document *document)
{
    return document->rules == &database_rules;
}

/* Reads no table. Takes over `base`, even on failure. The caller frees the document. */
bool database_new_document(DatabaseBase base, const ReadOptions *options, Document **document,
                           Error *error);

/* For the table of formats. A database is not one file, so it only says so. */
FormatWriter database_refuse_writing;

#endif

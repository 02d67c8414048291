/* File formats: their table, and converting between them. No I/O happens here. */
#ifndef NBEDIT_FORMAT_FORMAT_H
#define NBEDIT_FORMAT_FORMAT_H

#include "format/codec.h"

bool storage_choice_has_option(const char *option);

/* Sets one part from an option, such as "encoding" and "little". */
bool storage_choice_set(StorageChoice *choice, const char *option, Bytes value, Error *error);

/* The choice that leaves nothing of that form to be detected. */
StorageChoice storage_choice_of(const Storage *storage);

/* Each ends with NULL, and is indexed by its enum. */
extern const char *const format_names[];
extern const char *const compression_names[];
extern const char *const encoding_names[];
extern const char *const root_names[];

typedef struct {
    const char *title;
    const char *extensions; /* parted by spaces */
    FormatReader *read;
    FormatWriter *write;
    CopyChecker *check_copy; /* NULL for a format that is not meant to come back the same */
    FormatStarter *start;    /* NULL for an empty compound */
    FormatFitter *fit;       /* NULL if every form of it holds everything */
    const char
        *saved_as; /* for one that is only imported and exported: the extension to save under */
    const char *unchosen_name; /* for one that no option chooses, and only its back end reads */
    bool is_text;
    bool is_written_by_game;
    bool can_be_compacted;
    bool has_siblings; /* parts of it may be files beside it */
} FormatInfo;

/* Indexed by Format. */
extern const FormatInfo format_table[];

/* As `info` prints it. */
const char *format_name(Format format);

/* The format that a file name's extension stands for. */
bool format_of_name(const char *name, Format *format);

/* Whether `name` has the extension of some other kind of file, unlike a copy of `original`. */
bool format_name_misleads(const char *name, const char *original);

/* Changes `storage` as `choice` says, or as the extension of `name` does if that is given. */
bool format_choose_storage(const Document *document, const char *name, const StorageChoice *choice,
                           Storage *storage, Error *error);

/* An empty document for a new file of that name, whose form `*form` is. The caller frees it. */
bool format_start_document(Format format, const char *name, const ReadOptions *options,
                           Document **document, Storage *form, Error *error);

/* The form that keeps all of the document, and is quick to write. */
Storage format_lossless_storage(const Document *document);

/* Takes the compression and encoding of `model`, if that is binary NBT. */
bool format_copy_nbt_form(Storage *form, const Storage *model);

/* Whether the two differ in nothing that a StorageChoice can change. */
bool format_is_same_storage(const Storage *a, const Storage *b);

bool format_write(Document *document, const Storage *storage, Encoded *out, Error *error);

#endif

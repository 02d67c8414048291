/* Note Block Songs, classic and versions 1 to 6. */
#ifndef NBEDIT_FORMAT_NBS_NBS_H
#define NBEDIT_FORMAT_NBS_NBS_H

#include "format/codec.h"

FormatReader nbs_read;
FormatWriter nbs_write;
CopyChecker nbs_check_copy;

/* One field of a record in the file. A table of them ends with a width of 0. */
typedef struct {
    uint8_t field; /* its index in the compound */
    uint8_t width; /* in bytes; for a string, that of its length */
    uint8_t since; /* the first version that has it */
} NbsField;

extern const NbsField nbs_title_fields[];  /* the header up to the tempo */
extern const NbsField nbs_header_fields[]; /* from there up to the loop */
extern const NbsField nbs_loop_fields[];
extern const NbsField nbs_note_fields[];
extern const NbsField nbs_layer_fields[];
extern const NbsField nbs_custom_fields[];

static inline bool nbs_has_length(uint8_t version)
{
    return version == 0 || version >= 3;
}

/* A classic file does not say where its custom ids start; this is how it is guessed. */
uint8_t nbs_classic_builtin_count(int32_t highest_id, uint32_t custom_count);

/* The layer count for the header, which leaves out layers that only their notes ever mentioned. */
uint32_t nbs_counted_layers(const Document *song, const SongStorage *form);

/* Makes a new document an empty song of that version. */
bool nbs_start_version(Document *document, uint8_t version, Error *error);
FormatStarter nbs_start;
FormatFitter nbs_fit;

/* Gives `document` if it is a song, else a new song made from its tree, which the caller frees. */
bool nbs_as_song(Document *document, uint8_t version, Document **song, Error *error);

#endif

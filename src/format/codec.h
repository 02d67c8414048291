/* What a format's reader and writer are given, and what they give back. */
#ifndef NBEDIT_FORMAT_CODEC_H
#define NBEDIT_FORMAT_CODEC_H

#include "format/storage.h"

/* What the user said about a file's form. Zero leaves everything to the file. */
typedef struct {
    bool has_format;
    bool has_compression;
    bool has_encoding;
    bool has_root;
    bool has_header;
    bool has_song_version;
    Format format;
    Compression compression;
    Encoding encoding;
    RootNaming root;
    int64_t header; /* a version, or NO_HEADER */
    uint8_t song_version;
} StorageChoice;

enum { NO_HEADER = -1 };

enum { MOST_TRACK_CHOICES = 64, FINEST_GRID = 96, BEST_GRID = UINT8_MAX, FITTING_INSTRUMENT = -1 };

typedef struct {
    uint16_t track; /* from 1; in a file of one track, its channel */
    int16_t instrument;
    int16_t octaves;
    bool is_off;
} TrackChoice;

/* How MIDI becomes a song. Zero is the usual way. */
typedef struct {
    uint8_t ticks_per_beat; /* or BEST_GRID */
    uint8_t count;
    TrackChoice tracks[MOST_TRACK_CHOICES];
    uint16_t only_track; /* 0 for all that are not off */
    bool is_provisional; /* a person is about to choose, so there is nothing to say yet */
} MidiChoice;

typedef struct {
    const char *name; /* without its folder; a hint, and a region's position */
    StorageChoice choice;
    size_t size_limit;         /* 0 for the default */
    bool salvages;             /* keep what precedes the damage */
    bool takes_plain_json;     /* the root is then only fit for json_make_like() */
    const char *text_encoding; /* of a song; NULL for Latin-1 */
    MidiChoice midi;
    unsigned jobs; /* threads for later reading and packing; 0 for one */

    /* Reads a file beside this one, for a region's external chunks. May be NULL. */
    bool (*read_sibling)(const void *context, const char *name, Buffer *out, Error *error);
    const void *sibling_context;
} ReadOptions;

static inline size_t read_size_limit(const ReadOptions *options)
{
    return options->size_limit ? options->size_limit : DEFAULT_SIZE_LIMIT;
}

/* How much a reader may overlook. Every format is tried exactly before any is tried loosely. */
typedef enum {
    FIT_EXACT,
    FIT_LOOSE,   /* bytes may follow, and a size field may be wrong */
    FIT_SALVAGE, /* damage ends the reading, with a notice */
} Fit;

/* A file that belongs beside the main one. */
typedef struct {
    char name[48];
    Buffer bytes;
} Sibling;

/* For a vector of Sibling. */
bool siblings_add(Buffer *siblings, Bytes name, Bytes bytes, Error *error);
const Sibling *siblings_find(const Buffer *siblings, const char *name);

/* `siblings` may be NULL. */
static inline size_t siblings_count(const Buffer *siblings)
{
    return siblings ? BUFFER_COUNT(siblings, Sibling) : 0;
}

static inline const Sibling *siblings_at(const Buffer *siblings, size_t index)
{
    return &BUFFER_ITEMS(siblings, Sibling)[index];
}

/* A `read_sibling` for ReadOptions whose context is such a vector. */
bool siblings_read(const void *siblings, const char *name, Buffer *out, Error *error);
void siblings_free(Buffer *siblings);

/* What a form may be unable to hold. Saving then needs --force, and all else is still verified. */
typedef enum {
    LOSS_COMMENTS,
    LOSS_NEWER_FIELDS, /* of a song, in an older version */
    LOSS_TRUMPETS,     /* which become custom instruments */
    LOSS_CLASSIC_IDS,  /* built-in instruments that a classic song takes for custom ones */
    LOSS_EMPTY_CHUNKS, /* damaged ones that have no record to move */
    LOSS_KIND_COUNT,
} LossKind;

/* What a writer made. Zero is ready for use. */
typedef struct {
    Buffer bytes;
    Buffer siblings; /* of Sibling */
    bool is_lost[LOSS_KIND_COUNT];
    Buffer losses; /* the same in words, with commas between them */
} Encoded;

void encoded_add_loss(Encoded *encoded, LossKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
void encoded_free(Encoded *encoded);

/* A reader may borrow from `input`. On failure the error's offset says how far it got. */
typedef bool FormatReader(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                          Error *error);

/* Writes without compression. It changes no data, but may unseal chunks and leave notices. */
typedef bool FormatWriter(Document *document, const Storage *storage, Encoded *out, Error *error);

typedef struct {
    Document *document;
    const Encoded *encoded; /* from it */
    const Document *copy;   /* read back from that */
} Verification;

/* Fails, naming the tag, unless the copy differs only by what its writer declared lost. */
typedef bool CopyChecker(const Verification *verification, Error *error);

/* For formats that keep every tag. */
CopyChecker verify_same_tags;

/* The same, but for the differences that `is_expected` accepts. Either place may be NULL. */
typedef bool DifferenceFilter(const Verification *verification, const Place *before,
                              const Place *after);
bool verify_tags(const Verification *verification, DifferenceFilter *is_expected, Error *error);

/* Turns a new document, with its storage, into an empty one of that format. */
typedef bool FormatStarter(Document *document, const ReadOptions *options, Error *error);

/* Changes `storage` to a form that holds all that the document now has. */
typedef void FormatFitter(const Document *document, Storage *storage);

#endif

/* How a document was stored: everything outside the tree that a save must put back. */
#ifndef NBEDIT_FORMAT_STORAGE_H
#define NBEDIT_FORMAT_STORAGE_H

#include "base/compress.h"
#include "base/text_file.h"
#include "model/document.h"
#include "model/snbt.h"

typedef enum {
    FORMAT_NBT,
    FORMAT_NBS,
    FORMAT_REGION,
    FORMAT_SNBT,
    FORMAT_NORBERT,
    FORMAT_MIDI,
    FORMAT_TYPED_JSON,
    FORMAT_LEVELDB,
} Format;
typedef enum { ENCODING_BIG, ENCODING_LITTLE, ENCODING_VARINT } Encoding;
typedef enum { ROOT_NAMED, ROOT_NAMELESS } RootNaming;

typedef struct {
    Encoding encoding;
    RootNaming root;
    bool has_fixed_arrays; /* some libraries' varint files do not use varints in arrays */
    bool has_header;       /* Bedrock's level.dat */
    bool has_signature;    /* before the header, in Pocket Edition's entities.dat */
    uint32_t header_version;
} NbtStorage;

typedef enum { SONG_ENDS_AFTER_NOTES, SONG_ENDS_AFTER_LAYERS, SONG_IS_COMPLETE } SongExtent;

/* Oddities are written back for as long as no edit contradicts them. */
typedef struct {
    uint8_t version;
    uint8_t builtin_count;
    SongExtent extent;
    uint16_t stated_length;
    uint32_t ticks; /* the true length when the stated one was read */
    uint16_t stated_layers;
    uint32_t layers; /* with those that only notes mention */
} SongStorage;

typedef struct {
    TextForm form;
    SnbtLayout layout;
    uint8_t indent;     /* spaces; 0 for a tab */
    bool has_comments;  /* as the file is now */
    bool is_plain_json; /* see `takes_plain_json` */
    bool uses_slash;    /* norbert as the program writes it, not as its manual says */
} TextStorage;

struct Storage {
    Format format;
    Wrapping wrapping;
    Bytes trailing; /* after the last root, or after a song's last part */
    bool
        has_mixed_roots; /* of many, those that are not compounds are wrapped, as in a mixed list */
    bool is_salvaged;    /* only part of the file could be read */
    bool compacts;       /* a region is to be written without free sectors */
    NbtStorage nbt;
    SongStorage song;
    TextStorage text;
};

/* An empty compound that is stored so; NULL when out of memory. */
Document *storage_new_document(const Storage *storage);

#endif

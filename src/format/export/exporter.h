/* One way to write tags, or a whole document, for another program. exporters.c has the table. */
#ifndef NBEDIT_FORMAT_EXPORT_EXPORTER_H
#define NBEDIT_FORMAT_EXPORT_EXPORTER_H

#include "audio/sample.h"
#include "format/bundle.h"
#include "format/codec.h"

#include <stdatomic.h>

/* Where an export goes. */
typedef struct {
    Buffer *out;      /* the file that was named, or the output; it may drain */
    Buffer *siblings; /* of Sibling: more files to go beside it; NULL where there can be none */
} ExportSink;

typedef struct {
    Document *document; /* takes notices, but is not changed */
    bool uses_slash;
    const atomic_bool *stop;
    const Kit *kit; /* for one that uses sounds */
    bool may_drop;  /* what the format cannot hold, rather than fail with ERROR_NEEDS_FORCE */
} ExportRequest;

/* Packs for the game, which songs are added to one by one. Zero is empty. */
typedef struct {
    Bundle data;
    Bundle resources; /* stays empty unless a song has sounds of its own */
    Buffer names;     /* of Bytes: the songs' namespaces */
    bool uses_extra_notes;
} Packs;

typedef struct {
    /* `name` is any text. */
    bool (*add_song)(Packs *packs, const ExportRequest *request, Bytes name, Error *error);
    bool (*finish)(Packs *packs, Bytes title, Error *error);
} PackWriter;

/* Handed over a row at a time, from the top. */
typedef struct {
    uint32_t width;
    uint32_t height;
    /* 0xRRGGBB for each byte of a row, with 0 for nothing. Without it a row is RGBA. */
    const uint32_t *palette;
    size_t palette_count;
    bool (*next_row)(void *context, const uint8_t **row, Error *error);
    void *context;
} Picture;

typedef struct {
    const char *name;
    const char *summary;
    const char *extension;      /* that stands for it in a file name; may be NULL */
    const DocumentRules *takes; /* NULL for any kind of document */
    const char *options;        /* those of `export` that are only for it, with spaces between */
    bool is_binary;

    /*
     * It has one of these. The first is for each tag that a path matches, and runs on any thread.
     */
    bool (*write_tag)(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error);
    bool (*write_document)(const ExportSink *sink, const ExportRequest *request, Error *error);
    bool (*write_picture)(Buffer *out, const Picture *picture, Error *error);
    const PackWriter *pack_writer;
    /* `save` refuses its extension. Not for a new one, as scripts may save under such names. */
    bool reserves_extension;
    bool uses_sounds;
    bool streams; /* the second gives one file, too large to hold, and may be run again */
} Exporter;

#endif

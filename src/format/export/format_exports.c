/* Exports in the formats that nbedit also reads, which have their writers elsewhere. */
#include "format/export/exporter.h"

#include "format/midi/midi.h"
#include "format/nbt/nbt.h"
#include "format/text/norbert.h"
#include "song/rules.h"

static bool write_snbt(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    (void)error;
    snbt_write(out, tag,
               &(SnbtStyle){document_dialect(request->document), SNBT_PRETTY,
                            .indent = SNBT_USUAL_INDENT});
    buffer_put(out, '\n');
    return true;
}

const Exporter snbt_exporter = {"snbt", "the game's own text", "snbt", .write_tag = write_snbt};

static bool write_norbert(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    return norbert_print(out, tag, document_dialect(request->document),
                         request->uses_slash ? NORBERT_PROGRAM : NORBERT_SPECIFIED, error);
}

const Exporter norbert_exporter = {"norbert", "a line for each value", "norbert",
                                   .options = "slash", .write_tag = write_norbert};

static bool write_nbt(Buffer *out, const Tag *tag, const ExportRequest *request, Error *error)
{
    const Dialect dialect = document_dialect(request->document);
    Arena arena = {0};
    Tag root;
    bool ok = tag_copy(&arena, tag, dialect.text,
                       nbt_text_encoding(ENCODING_BIG, dialect.is_extended), &root, error);
    root.name_size = 0;
    ok = ok && nbt_write_root(out, &root, error);
    arena_free(&arena);
    return ok;
}

const Exporter nbt_exporter = {"nbt",
                               "a binary file of its own",
                               "nbt",
                               .options = "compression encoding root header",
                               .is_binary = true,
                               .write_tag = write_nbt};

static bool write_midi(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    Encoded encoded = {0};
    const bool ok = midi_write(request->document, request->document->storage, &encoded, error) &&
                    buffer_ok(&encoded.bytes, error);
    if (ok)
        buffer_put_bytes(sink->out, buffer_bytes(&encoded.bytes));
    encoded_free(&encoded);
    return ok;
}

const Exporter midi_exporter = {
    "midi",      "a song as standard MIDI", "mid",
    &song_rules, .is_binary = true,         .write_document = write_midi};

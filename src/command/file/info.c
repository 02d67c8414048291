/* About the file as a whole: info, check and summary. */
#include "command/file/check.h"
#include "command/file/summary.h"
#include "format/nbs/nbs.h"
#include "format/nbt/nbt.h"
#include "format/region/region.h"
#include "session/call.h"
#include "session/scan.h"
#include "song/timing.h"

#include <inttypes.h>

static void print_tree_info(Call *call, const Storage *form)
{
    const Document *document = call->document;
    const bool has_many_roots = document->storage.has_many_roots;
    TagSurvey survey = tag_survey(&document->root);

    for (uint32_t i = 0; document->storage.has_mixed_roots && i < document->root.count; i++)
        survey.tags -= nbt_unwrap_root(document, &document->root.items[i]) != NULL;
    buffer_printf(call->out, "compression: %s\n", compression_names[form->wrapping.method]);
    if (form->format == FORMAT_NBT) {
        buffer_printf(call->out, "encoding: %s\nroot: %s\n", encoding_names[form->nbt.encoding],
                      root_names[form->nbt.root]);
        if (form->nbt.has_header)
            buffer_printf(call->out, "header: %u\n", form->nbt.header_version);
        else
            buffer_puts(call->out, "header: none\n");
    }
    buffer_printf(call->out, "roots: %u\ntags: %" PRIu64 "\ndepth: %u\n",
                  has_many_roots ? document->root.count : 1, survey.tags - has_many_roots,
                  survey.depth - has_many_roots);
    if (call_dialect(call).is_extended)
        buffer_puts(call->out, "dialect: extended\n");
    else if (form->format == FORMAT_SNBT && form->text.layout >= SNBT_FTB)
        buffer_puts(call->out, "dialect: ftb\n");
    if (document->root.name_size > 0) {
        buffer_puts(call->out, "name: ");
        text_put_safe(call->out, tag_name(&document->root), document->text);
        buffer_put(call->out, '\n');
    }
}

static void print_instrument_counts(Call *call)
{
    const Document *song = call->document;
    uint64_t counts[INSTRUMENT_ID_LIMIT] = {0};
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++)
        for (uint32_t i = 0; i < song_notes(song, layer)->count; i++)
            counts[field_get(&song_notes(song, layer)->items[i], NOTE_INSTRUMENT)]++;
    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++) {
        if (counts[id] == 0)
            continue;
        buffer_printf(call->out, "instrument %d (", id);
        instrument_put_name(call->out, song, id);
        buffer_printf(call->out, "): %" PRIu64 "\n", counts[id]);
    }
}

static bool print_song_info(Call *call, const Storage *form)
{
    const Document *song = call->document;
    const uint32_t layers = nbs_counted_layers(song, &form->song);
    Timing timing = {0};
    const bool ok = timing_build(&timing, song, call->error);

    if (ok) {
        buffer_printf(call->out, "version: %d\nticks: %d\nlayers: %u\n", form->song.version,
                      song_tick_count(song), layers);
        if (layers < song_layers(song)->count)
            buffer_printf(call->out, "uncounted_layers: %u\n", song_layers(song)->count - layers);
        buffer_printf(call->out,
                      "notes: %" PRIu64 "\nduration: %.2f\ntempo: %.2f\ncustom_instruments: %u\n",
                      song_note_count(song), timing_seconds(&timing, song_tick_count(song)),
                      tag_real(&song->root.items[SONG_TEMPO]), song_customs(song)->count);
        print_instrument_counts(call);
    }
    timing_free(&timing);
    return ok;
}

typedef struct {
    uint64_t tags[REGION_SLOTS]; /* 0 for a damaged chunk */
} Census;

static bool count_chunk(const ScannedChunk *chunk, void *census, Error *error)
{
    (void)error;
    ((Census *)census)->tags[chunk->task->index] =
        chunk->damage ? 0 : tag_survey(chunk->place->tag).tags;
    return true;
}

static bool print_region_info(Call *call)
{
    const uint32_t chunks = call->document->root.count;
    Census census = {{0}};
    uint64_t tags = 0;
    uint32_t damaged = 0;
    if (!scan_chunks(call, count_chunk, &census))
        return false;
    for (uint32_t i = 0; i < chunks; i++) {
        tags += census.tags[i];
        damaged += census.tags[i] == 0;
    }
    buffer_printf(call->out, "chunks: %u\ndamaged: %u\ntags: %" PRIu64 "\n", chunks, damaged, tags);
    return true;
}

static bool run_info(Call *call)
{
    const Storage *form = &call->session->file->form;
    buffer_printf(call->out, "format: %s\n", format_names[form->format]);
    if (document_is_song(call->document))
        return print_song_info(call, form);
    if (document_is_region(call->document))
        return print_region_info(call);
    print_tree_info(call, form);
    return true;
}

const Command report_commands[] = {
    {"info", "", "print the file's format and size as key: value lines", READS_FILE, run_info},
    {"check", "", "list damage, and what the game would refuse", READS_FILE, check_run},
    {"summary", "", "print a world's or player's main facts, with their paths", READS_FILE,
     summary_run},
    {0},
};

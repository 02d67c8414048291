/* A song as a build of note blocks. */
#include "format/export/exporter.h"

#include "format/in_game/build_files.h"
#include "song/rules.h"

#include <inttypes.h>
#include <stdio.h>

#define CUSTOM_DROPPED                                                                             \
    "with a custom instrument, which note blocks lack ('instrument' gives them another)"

static bool accept_drops(const NoteLine *line, const ExportRequest *request, Error *error)
{
    char crowded[160];

    snprintf(crowded, sizeof crowded, "in chords of up to %u, where %d fit ('dedupe' thins them)",
             line->thickest, MOST_AT_ONCE);
    if (note_line_drops_any(line) && !request->may_drop) {
        error_set(error, ERROR_NEEDS_FORCE, "the build would lack ");
        if (line->custom > 0)
            error_append(error, "%" PRIu64 " note%s " CUSTOM_DROPPED "%s", line->custom,
                         plural(line->custom), line->crowded > 0 ? ", and " : "");
        if (line->crowded > 0)
            error_append(error, "%" PRIu64 " note%s %s", line->crowded, plural(line->crowded),
                         crowded);
        error_append(error, "; --force leaves them out");
        return false;
    }
    if (line->custom > 0)
        document_notice(request->document, "left out %" PRIu64 " note%s " CUSTOM_DROPPED,
                        line->custom, plural(line->custom));
    if (line->crowded > 0)
        document_notice(request->document, "left out %" PRIu64 " note%s %s", line->crowded,
                        plural(line->crowded), crowded);
    return line->count > 0 || FAIL(error, "the song has no note that a note block can play");
}

static void say_what_changed(Document *song, const Score *score, const NoteLine *line,
                             const Build *build)
{
    char moved[128];

    snprintf(
        moved, sizeof moved,
        "moved by up to %.0f ms, as redstone counts in tenths of a second ('retime 10' shows how)",
        line->farthest_move * 1000);
    song_report(song, line->moved, moved);
    song_report(
        song, line->folded,
        "moved by octaves into the game's range ('fit' or 'transpose' does that in the song)");
    song_report(song, line->tuned, "rounded to a semitone, as note blocks have no fine pitch");
    song_report(song, line->evened, "without their velocity or panning, which note blocks lack");
    song_report(song, score->muted, "left out by a layer's lock or solo");
    song_report(song, build->unheard,
                "too far from the mark to be heard ('dedupe' thins a song, and 'delete-ticks' "
                "shortens it)");
    if (score->repeats != 0)
        document_notice(song, "the build does not loop");
    document_notice(song,
                    "%d by %d by %d blocks%s: stand on the diamond block, at %d %d %d from its "
                    "corner, and press the button",
                    build->size.x, build->size.y, build->size.z,
                    build->has_trumpets ? ", for Minecraft 26.1 or later" : "", build->mark.x,
                    build->mark.y, build->mark.z);
}

static bool write_build(BuildWriter *write, const ExportSink *sink, const ExportRequest *request,
                        Error *error)
{
    Score score = {0};
    NoteLine line = {0};
    Build build = {0};
    Buffer file = {0};
    const bool ok = score_build(&score, request->document, NULL, error) &&
                    note_line_make(&line, request->document, &score, error) &&
                    accept_drops(&line, request, error) && build_lay_out(&build, &line, error) &&
                    write(&file, &build, error);

    if (ok) {
        buffer_put_bytes(sink->out, buffer_bytes(&file));
        say_what_changed(request->document, &score, &line, &build);
    }
    buffer_free(&file);
    build_free(&build);
    note_line_free(&line);
    score_free(&score);
    return ok;
}

static bool write_structure(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    return write_build(build_put_structure, sink, request, error);
}

static bool write_schematic(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    return write_build(build_put_schematic, sink, request, error);
}

const Exporter structure_exporter = {"structure",
                                     "a song in redstone, as the game's structure",
                                     "nbt",
                                     &song_rules,
                                     .is_binary = true,
                                     .write_document = write_structure};
const Exporter schem_exporter = {"schem",           "a song in redstone, for WorldEdit",
                                 "schem",           &song_rules,
                                 .is_binary = true, .write_document = write_schematic};

/* The export command. */
#include "command/block/map_picture.h"
#include "command/file/export_form.h"
#include "command/file/writing.h"
#include "command/song/export_packs.h"
#include "command/world/selecting.h"
#include "format/export/exporters.h"
#include "session/matching.h"
#include "session/signals.h"
#include "session/sounds.h"

#include <stdio.h>

typedef struct {
    const Exporter *exporter;
    ExportRequest request;
} Export;

static bool has_option(const Exporter *exporter, const char *name)
{
    for (Bytes rest = bytes_of(exporter->options ? exporter->options : ""); rest.size > 0;)
        if (bytes_are(bytes_split(&rest, ' '), name))
            return true;
    return false;
}

static bool takes_form(const Exporter *exporter)
{
    return has_option(exporter, "compression");
}

static bool check_export(Call *call, const Exporter *exporter)
{
    for (const Option *option = call->command->options; option->name; option++) {
        if (!call_has(call, option->name) || has_option(exporter, option->name))
            continue;
        for (size_t i = 0; exporters[i]; i++)
            if (has_option(exporters[i], option->name))
                return FAIL(call->error, "--%s is for %s", option->name, exporters[i]->name);
    }
    const DocumentRules *takes = exporter->takes;
    if (takes && call->document && takes != call->document->rules)
        return FAIL(call->error, "%s is for a whole %s", exporter->name, takes->noun);
    if (takes && !exporter->write_tag && call->count > 1)
        return FAIL(call->error,
                    "%s is for a whole %s; to name a file, put --output FILE before it",
                    exporter->name, takes->noun);
    return true;
}

static bool export_match(const Place *place, Buffer *out, unsigned worker, void *context,
                         Error *error)
{
    const Export *export = context;
    const Tag value = place_value(place);
    (void)worker;
    return export->exporter->write_tag(out, &value, &export->request, error) ||
           place_blame(place, export->request.document->text, error);
}

/* `*count` is how many things there were to write. */
static bool write_export(Call *call, Export *export, const ExportSink *sink, uint64_t *count)
{
    *count = 1;
    if (export->exporter->write_picture) {
        Buffer picture = {0};
        const bool ok = map_picture_write(call, call->arguments[1], export->exporter, &picture);
        buffer_put_bytes(sink->out, ok ? buffer_bytes(&picture) : (Bytes){0});
        *count = picture.size > 0;
        buffer_free(&picture);
        return ok;
    }
    if (export->exporter->write_document)
        return export->exporter->write_document(sink, &export->request, call->error);

    Buffer *out = call->out;
    call->out = sink->out;
    const bool ok = call_visit_matches(call, call->arguments[1],
                                       &(MatchVisitor){export_match, export, false}, count);
    call->out = out;
    if (ok)
        call_note_matches(call, *count);
    return ok;
}

/* `path` is NULL for the output. */
static bool gather_export(Call *call, Export *export, const char *path, Encoded *files,
                          uint64_t *count)
{
    if (!write_export(call, export, &(ExportSink){&files->bytes, path ? &files->siblings : NULL},
                      count) ||
        !buffer_ok(&files->bytes, call->error))
        return false;
    return !takes_form(export->exporter) || *count == 0 ||
           export_form_convert(call, path, &files->bytes);
}

static bool produce(Buffer *out, const void *context, Error *error)
{
    const Export *export = context;
    return export->exporter->write_document(&(ExportSink){out, NULL}, &export->request, error);
}

/* A person is asked, and need not type it again with --force. */
static bool may_drop_after_all(Call *call, Export *export)
{
    const Frontend *frontend = call->session->frontend;
    const char *advice = strstr(call->error->message, "; --force");
    char question[sizeof call->error->message + 32];

    if (!frontend || call->error->kind != ERROR_NEEDS_FORCE || !advice)
        return false;
    snprintf(question, sizeof question, "%.*s. Go on?", (int)(advice - call->error->message),
             call->error->message);
    export->request.may_drop = frontend->confirm(frontend->context, question);
    return export->request.may_drop || FAIL_AS(call->error, ERROR_STOPPED, "cancelled");
}

static bool export_to_file(Call *call, Export *export, const char *path)
{
    if (call->session->file && file_is_at(call->session->file, path))
        return FAIL(call->error, "an export cannot replace the file that it comes from");
    if (export->exporter->write_picture && format_of_name(path, &(Format){0}) && io_exists(path))
        return FAIL(call->error, "a picture cannot replace %s, which holds tags or a song", path);
    if (!writing_names_each_file(call, call_option(call, "output")))
        return false;
    if (export->exporter->streams)
        return writing_write_file(call, path, &(Contents){.produce = produce, .context = export},
                                  NULL);

    Encoded files = {0};
    uint64_t count = 0;
    bool ok =
        gather_export(call, export, path, &files, &count) ||
        (may_drop_after_all(call, export) && gather_export(call, export, path, &files, &count));
    if (ok && count > 0)
        ok = writing_write_file(call, path, &(Contents){.bytes = buffer_bytes(&files.bytes)},
                                files.siblings.size > 0 ? &files.siblings : NULL);
    encoded_free(&files);
    return ok;
}

static bool export_to_output(Call *call, Export *export)
{
    Encoded files = {0};
    uint64_t count = 0;

    if (export->exporter->is_binary && !writing_allows_binary(call))
        return false;
    if (!takes_form(export->exporter) || !call_has_options(call))
        return write_export(call, export, &(ExportSink){call->out, NULL}, &count);
    const bool ok = gather_export(call, export, NULL, &files, &count);
    if (ok)
        buffer_put_bytes(call->out, buffer_bytes(&files.bytes));
    encoded_free(&files);
    return ok;
}

static bool run_export(Call *call)
{
    Export export = {.request = {call->document, call_has(call, "slash"), signals_stop(),
                                 .may_drop = call_has(call, "force")}};
    const char *path = "-";
    Kit kit;

    call->blamed = call->arguments[0].data;
    if (!exporter_find(call->arguments[0], &export.exporter, call->error) ||
        (call_has(call, "output") && !call_file_name(call, call_option(call, "output"), &path)) ||
        !check_export(call, export.exporter))
        return false;
    if (export.exporter->pack_writer)
        return export_packs(call, export.exporter, path);
    export.request.kit = export.exporter->uses_sounds ? &kit : NULL;
    if (export.exporter->uses_sounds &&
        !sounds_make_kit(call->session, call->session->file, &kit, call->error))
        return false;
    return strcmp(path, "-") == 0 ? export_to_output(call, &export)
                                  : export_to_file(call, &export, path);
}

static const Option export_options[] = {
    {"output", "FILE", .help = "write there; {} is this file without its extension"},
    {"slash", .help = "norbert as the real program writes it"},
    {"compression", "METHOD", "for nbt: none, gzip, zlib, deflate or double-gzip",
     compression_names},
    {"encoding", "ENCODING", "for nbt: big (Java), little (Bedrock) or varint", encoding_names},
    {"root", "ROOT", "for nbt: named or nameless", root_names},
    {"header", "VERSION", .help = "for nbt: none, or the version in Bedrock's header"},
    {"name", "NAME", .help = "for datapack: what comes before :play"},
    {"extra-notes", .help = "for datapack: with Note Block Studio's extra octaves"},
    {"scale", "N", .help = "for png: N by N pixels to a block"},
    SELECTION_OPTIONS,
    {"force", .help = "as for save; and drop what redstone cannot play"},
    {0},
};

static const Command *choose_variant(const Call *call)
{
    static const Command for_pictures = {"export",
                                         "FORMAT [PATH]",
                                         "",
                                         USES_SESSION,
                                         run_export,
                                         export_options,
                                         .reach = REACH_WORLD_OR_FILE};
    static const Command for_packs = {
        "export",       "FORMAT [PATH]",       "", USES_SESSION, run_export,
        export_options, .reach = REACH_CURRENT};
    const Exporter *exporter = NULL;

    if (!exporter_find(call->arguments[0], &exporter, &(Error){0}))
        return call->command;
    return exporter->write_picture ? &for_pictures
           : exporter->pack_writer ? &for_packs
                                   : call->command;
}

const Command export_commands[] = {
    {"export", "FORMAT [PATH]", "write tags, a song or a map in another format", READS_FILE,
     run_export, export_options, .choose_variant = choose_variant},
    {0},
};

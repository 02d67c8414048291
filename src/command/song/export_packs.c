#include "command/song/export_packs.h"

#include "command/file/writing.h"
#include "format/in_game/game_name.h"
#include "session/call.h"
#include "session/signals.h"
#include "session/sounds.h"
#include "song/song.h"
#include "store/archive/zipped.h"
#include "store/backends.h"
#include "store/bundle_folder.h"
#include "store/folder.h"

enum { MOST_LISTED_NAMES = 8 };

typedef struct {
    Call *call;
    const Exporter *exporter;
    Packs packs;
    Bytes name; /* from --name, or empty */
    Buffer title;
} PackExport;

static Bytes without_extension(const char *path)
{
    return file_path_without_extension(file_path_name(path));
}

static bool add_song(PackExport *export, const OpenFile *file, Bytes name)
{
    Call *call = export->call;
    Kit kit;
    const bool ok =
        signals_allow_work(call->error) &&
        sounds_make_kit(call->session, file, &kit, call->error) &&
        export->exporter->pack_writer->add_song(
            &export->packs, &(ExportRequest){file->document, .kit = &kit}, name, call->error);

    session_say_notices(call->session,
                        call->document ? session_subject(call->session) : file->path.text,
                        file->document);
    return ok;
}

static bool add_listed_song(PackExport *export, const char *path)
{
    Call *call = export->call;
    OpenFile *open = session_find_same_file(call->session, path);
    OpenFile *file = open;
    ReadOptions options = call->session->settings.read;
    Buffer name = {0};

    options.midi.is_provisional = false; /* no form will follow */
    buffer_printf(&name, "%.*s %.*s", BYTES_ARGS(export->name),
                  BYTES_ARGS(without_extension(path)));
    const bool ok = (open || file_open(path, &options, &file, call->error)) &&
                    (file->document->rules != export->exporter->takes ||
                     add_song(export, file, buffer_bytes(&name)));
    if (!open)
        file_close(file);
    buffer_free(&name);
    return ok || FAIL_WITHIN(call->error, "%s", path);
}

static bool add_folder(PackExport *export)
{
    Call *call = export->call;
    Buffer paths = {0};
    bool ok = true;

    folder_gather(call->session->folder, &paths);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&paths, const char *); i++) {
        const char *path = BUFFER_ITEMS(&paths, const char *)[i];
        Format format = FORMAT_NBT;
        if (format_of_name(path, &format) && format_table[format].start)
            ok = add_listed_song(export, path);
    }
    buffer_free(&paths);
    buffer_printf(&export->title, "%zu songs", BUFFER_COUNT(&export->packs.names, Bytes));
    return ok &&
           (export->packs.names.size > 0 || FAIL(call->error, "there is no song in this folder"));
}

static bool add_current_song(PackExport *export)
{
    const OpenFile *file = export->call->session->file;
    const Bytes own_name = without_extension(file->path.text);
    const Bytes title = field_text(&file->document->root, SONG_NAME);

    text_convert(&export->title, title.size > 0 ? title : own_name,
                 title.size > 0 ? file->document->text : TEXT_UTF8, TEXT_UTF8);
    return add_song(export, file, export->name.size > 0 ? export->name : own_name);
}

static bool is_zip_name(const char *path)
{
    return bytes_fit_pattern(bytes_of(path), bytes_of("*.zip"));
}

static bool may_write_folder(Call *call, const char *path)
{
    FilePath description;

    if (io_exists(path) && !io_is_folder(path))
        return FAIL(call->error, "%s is a file; name a folder, or a file that ends in .zip", path);
    if (!io_folder_has_entries(path))
        return true;
    if (!file_path_format(&description, call->error, "%s/pack.mcmeta", path) ||
        !io_exists(description.text))
        return FAIL(call->error, "%s holds other things; name a new folder in it, or a .zip", path);
    return file_path_format(&description, call->error,
                            "%s is a pack already, and a folder gets no backup", path) &&
           call_confirm(call, description.text, "Write over it?");
}

static bool write_bundle(Call *call, const Bundle *bundle, const char *path)
{
    Buffer bytes = {0};
    const bool is_output = strcmp(path, "-") == 0;

    if (!is_output && !is_zip_name(path)) {
        if (call->session->journal->is_dry)
            call_say(call, "would write %s, %zu files", path, bundle_count(bundle));
        return call->session->journal->is_dry || bundle_folder_write(bundle, path, call->error) ||
               FAIL_WITHIN(call->error, "%s", path);
    }
    if (call->session->file && file_is_at(call->session->file, path))
        return FAIL(call->error, "an export cannot replace the file that it comes from");
    const bool ok =
        zipped_from_bundle(bundle, &bytes, call->error) &&
        (is_output ||
         writing_write_file(call, path, &(Contents){.bytes = buffer_bytes(&bytes)}, NULL));
    buffer_put_bytes(call->out, ok && is_output ? buffer_bytes(&bytes) : (Bytes){0});
    buffer_free(&bytes);
    return ok;
}

static void say_how_to_play(const PackExport *export, const char *path, const char *resources)
{
    const size_t count = BUFFER_COUNT(&export->packs.names, Bytes);
    const Bytes *names = BUFFER_ITEMS(&export->packs.names, Bytes);
    Buffer others = {0};

    for (size_t i = 1; i < MIN(count, (size_t)MOST_LISTED_NAMES); i++)
        buffer_printf(&others, "%s%.*s", i == 1 ? "; the other songs are " : ", ",
                      BYTES_ARGS(names[i]));
    if (count > MOST_LISTED_NAMES)
        buffer_printf(&others, " and %zu more", count - MOST_LISTED_NAMES);
    if (resources)
        call_say(export->call,
                 "each listener needs %s in their resourcepacks folder, and turned on", resources);
    call_say(export->call, "put %s in the world's datapacks folder",
             strcmp(path, "-") == 0 ? "it" : path);
    call_say(export->call, "then type /reload and /function %.*s:play (or pause, stop)%s",
             BYTES_ARGS(names[0]), buffer_string(&others));
    buffer_free(&others);
}

static bool write_packs(const PackExport *export, const char *path)
{
    Call *call = export->call;
    const bool has_resources = bundle_count(&export->packs.resources) > 0;
    Bytes stem = bytes_of(path);
    FilePath resources;

    stem.size -= is_zip_name(path) ? strlen(".zip") : 0;
    while (stem.size > 1 && bytes_end_with(stem, "/"))
        stem.size--;
    if (has_resources && strcmp(path, "-") == 0)
        return FAIL(call->error, "the song's own sounds make a second pack, so give --output");
    if (!file_path_format(&resources, call->error, "%.*s-sounds%s", (int)stem.size, path,
                          is_zip_name(path) ? ".zip" : "") ||
        (strcmp(path, "-") != 0 && !is_zip_name(path) &&
         (!may_write_folder(call, path) ||
          (has_resources && !may_write_folder(call, resources.text)))) ||
        !write_bundle(call, &export->packs.data, path) ||
        (has_resources && !write_bundle(call, &export->packs.resources, resources.text)))
        return false;
    say_how_to_play(export, path, has_resources ? resources.text : NULL);
    return true;
}

static bool read_name(Call *call, Bytes *name)
{
    if (!call_has(call, "name"))
        return true;
    if (!call_text(call, call_option(call, "name"), name))
        return false;
    const GameName allowed = game_name_from(*name, "song");
    return bytes_are(*name, allowed.text) ||
           FAIL(call->error, "--name takes a-z, 0-9, _ and -, such as %s", allowed.text);
}

bool export_packs(Call *call, const Exporter *exporter, const char *path)
{
    PackExport export = {call, exporter, {.uses_extra_notes = call_has(call, "extra-notes")}};

    if (!call->document && !call->session->folder)
        return FAIL(call->error, "no file is open");
    const bool ok =
        (strcmp(path, "-") == 0 ? writing_allows_binary(call)
                                : writing_names_each_file(call, call_option(call, "output"))) &&
        read_name(call, &export.name) &&
        (call->document ? add_current_song(&export) : add_folder(&export)) &&
        exporter->pack_writer->finish(&export.packs, buffer_bytes(&export.title), call->error) &&
        write_packs(&export, path);
    bundle_free(&export.packs.data);
    bundle_free(&export.packs.resources);
    buffer_free(&export.packs.names);
    buffer_free(&export.title);
    return ok;
}

/* The form behind a song's export key. It only puts an ordinary command together. */
#include "format/export/exporters.h"
#include "session/sounds.h"
#include "session/syntax.h"
#include "song/rules.h"
#include "tui/song/song_state.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"

typedef enum { LINE_EXPORT, LINE_FILE, LINE_SOUNDS, LINE_NAME, LINE_EXTRA_NOTES } ExportLine;

typedef struct {
    const Exporter *exporter;
    Buffer file;
    Buffer name;
    bool uses_extra_notes;
} ExportForm;

static bool pick_exporter(Tui *tui, size_t *line, const Exporter **picked)
{
    const Exporter *offered[MOST_EXPORTERS];
    size_t count = 0;
    Buffer text = {0};

    for (const Exporter *const *exporter = exporters; *exporter; exporter++) {
        if ((*exporter)->takes != &song_rules)
            continue;
        offered[count++] = *exporter;
        buffer_printf(&text, "%-10s %s\n", (*exporter)->name, (*exporter)->summary);
    }
    List list = {LIST_MENU, "Export as", buffer_bytes(&text), *line};
    const bool is_picked = dialog_list(tui, &list) && list.chosen < count;
    *line = list.chosen;
    *picked = is_picked ? offered[list.chosen] : NULL;
    buffer_free(&text);
    return is_picked;
}

/* Never the song's own file, as a zipped song's pack or an imported song's MIDI would be. */
static void suggest_file(const Tui *tui, ExportForm *form)
{
    const char *path = file_has_path(tui->tab->file) ? tui->tab->file->path.text : "song";
    const Bytes stem = file_path_without_extension(path);
    const bool is_own = path[stem.size] == '.' && bytes_are_caseless(bytes_of(path + stem.size + 1),
                                                                     form->exporter->extension);

    buffer_clear(&form->file);
    buffer_printf(&form->file, "%.*s%s.%s", BYTES_ARGS(stem), is_own ? "-exported" : "",
                  form->exporter->extension);
}

static void put_lines(Buffer *out, Tui *tui, ExportForm *form)
{
    Error error;

    buffer_printf(out, "Export\n%-12s ", "To");
    text_put_safe(out, buffer_bytes(&form->file), TEXT_UTF8);
    if (form->exporter->uses_sounds)
        buffer_printf(out, "\n%-12s ", "Sounds");
    if (form->exporter->uses_sounds && !sounds_put_title(tui->session, out, &error))
        text_put_safe(out, bytes_of(error.message), TEXT_UTF8);
    if (form->exporter->pack_writer) {
        buffer_printf(out, "\n%-12s ", "Name");
        text_put_safe(out,
                      form->name.size > 0 ? buffer_bytes(&form->name)
                                          : bytes_of("(that of the song's file)"),
                      TEXT_UTF8);
        buffer_printf(out, "\n%-12s %s", "Extra notes",
                      form->uses_extra_notes ? "on: needs Note Block Studio's resource pack"
                                             : "off");
    }
    buffer_put(out, '\n');
}

static void ask(Tui *tui, const char *label, const char *completed_as, Buffer *text)
{
    Buffer answer = {0};

    if (prompt_ask(tui, (Prompt){label, buffer_bytes(text), .completed_as = completed_as},
                   &answer)) {
        buffer_clear(text);
        buffer_put_bytes(text, bytes_trim(buffer_bytes(&answer)));
    }
    buffer_free(&answer);
}

static void edit_line(Tui *tui, size_t line, const void *context)
{
    ExportForm *form = *(ExportForm *const *)context;

    if (line == LINE_FILE)
        ask(tui, "Write it to: ", "open ", &form->file);
    else if (line == LINE_SOUNDS)
        prompt_finish_with_string(
            tui, (Prompt){"Folder of sounds, or none: ", .completed_as = "sounds "}, "sounds");
    else if (line == LINE_NAME)
        ask(tui, "Name, as in /function NAME:play: ", NULL, &form->name);
    form->uses_extra_notes ^= line == LINE_EXTRA_NOTES;
}

static bool fill_in(Tui *tui, ExportForm *form)
{
    Buffer text = {0};
    List list = {LIST_MENU, form->exporter->summary, .act = edit_line, .context = &form};
    bool is_picked = false;

    suggest_file(tui, form);
    do {
        buffer_clear(&text);
        put_lines(&text, tui, form);
        list.lines = buffer_bytes(&text);
        is_picked = dialog_list(tui, &list);
    } while (is_picked && list.chosen != LINE_EXPORT);
    buffer_free(&text);
    return is_picked;
}

static bool run_form(Tui *tui, const ExportForm *form, Error *error)
{
    Buffer options = {0};

    buffer_puts(&options, "--output ");
    syntax_put_word(&options, buffer_bytes(&form->file));
    if (form->exporter->pack_writer && form->name.size > 0) {
        buffer_puts(&options, " --name ");
        syntax_put_word(&options, buffer_bytes(&form->name));
    }
    buffer_puts(&options,
                form->exporter->pack_writer && form->uses_extra_notes ? " --extra-notes" : "");
    const bool ok =
        screen_run(tui, error, "export %s %s", buffer_string(&options), form->exporter->name);
    buffer_free(&options);
    return ok;
}

static bool run_export_form(Call *call)
{
    Tui *tui = tui_of(call);
    ExportForm form = {0};
    bool is_filled = false;

    if (!song_view_is_needed(call))
        return false;
    for (size_t line = 0; !is_filled && pick_exporter(tui, &line, &form.exporter);)
        is_filled = fill_in(tui, &form);
    const bool ok = !is_filled || run_form(tui, &form, call->error);
    buffer_free(&form.file);
    buffer_free(&form.name);
    return ok;
}

const Command song_export_commands[] = {
    {"export-form", "", "ask what to export the song as, and where", USES_SESSION, run_export_form},
    {0},
};

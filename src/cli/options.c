#include "cli/options.h"

#include "base/code_page.h"
#include "base/machine.h"
#include "base/nearest.h"
#include "base/number.h"
#include "base/parallel.h"
#include "format/export/exporters.h"
#include "format/midi/midi_choice.h"

#include <getopt.h>
#include <stdio.h>

/* Copies `text`. */
static bool options_add_script(Options *options, Bytes text, const char *name, Error *error)
{
    const Script script = {{arena_copy(&options->texts, text), text.size}, name};
    BUFFER_PUSH(&options->scripts, script);
    return script.text.data ? buffer_ok(&options->scripts, error) : FAIL_MEMORY(error);
}

bool options_add_script_file(Options *options, const char *path, Error *error)
{
    const bool is_input = strcmp(path, "-") == 0;
    Buffer text = {0};
    options->reads_script_from_input |= is_input;
    const bool ok =
        script_load(path, &text, error) &&
        options_add_script(options, buffer_bytes(&text), is_input ? "standard input" : path, error);
    buffer_free(&text);
    return ok;
}

static bool parse_count(const char *option, Bytes text, unsigned most, unsigned *count,
                        Error *error)
{
    int64_t number = 0;
    if (!number_parse_integer(text, &number) || number < 1 || number > most)
        return FAIL(error, "--%s takes a number from 1 to %u", option, most);
    *count = (unsigned)number;
    return true;
}

static bool parse_size(const char *option, Bytes text, size_t *size, Error *error)
{
    static const char units[] = "kmg";
    size_t digits = 0;
    int64_t number = 0;

    while (is_digit(bytes_at(text, digits)))
        digits++;
    const int unit = to_lower(bytes_at(text, digits));
    const unsigned shift =
        is_one_of(unit, units) ? 10 * (unsigned)(strchr(units, unit) - units + 1) : 0;
    const Bytes rest = bytes_from(text, digits + (shift > 0));
    if (!number_parse_integer(bytes_slice(text, 0, digits), &number) || number < 1 ||
        number > INT64_MAX / 4 >> shift ||
        !(rest.size == 0 || bytes_are_caseless(rest, "b") || bytes_are_caseless(rest, "ib")))
        return FAIL(error, "--%s takes a size such as 800M or 2G", option);
    *size = (size_t)MIN((uint64_t)number << shift, (uint64_t)SIZE_MAX / 2);
    return true;
}

static bool take_command(Options *options, const ProgramOption *option, const char *value,
                         Error *error)
{
    return option->takes == TAKES_FILE ? options_add_script_file(options, value, error)
                                       : options_add_script(options, bytes_of(value), NULL, error);
}

static bool take_print(Options *options, const ProgramOption *option, const char *value,
                       Error *error)
{
    const Exporter *exporter = NULL;
    char command[64];
    if (!exporter_find(bytes_of(value), &exporter, error))
        return FAIL_WITHIN(error, "-%c", option->letter);
    snprintf(command, sizeof command, "export %s", exporter->name);
    return options_add_script(options, bytes_of(command), NULL, error);
}

static bool take_new(Options *options, const ProgramOption *option, const char *value, Error *error)
{
    StorageChoice choice = {0};
    int index = 0;
    options->creates = nearest_choose(bytes_of(value), option->choices, &index, error) &&
                       storage_choice_set(&choice, "format", bytes_of(value), error);
    options->created_format = choice.format;
    return options->creates || FAIL_WITHIN(error, "--%s", option->name);
}

static bool take_jobs(Options *options, const ProgramOption *option, const char *value,
                      Error *error)
{
    return parse_count(option->name, bytes_of(value), MAX_JOBS, &options->settings.jobs, error);
}

static bool take_ticks(Options *options, const ProgramOption *option, const char *value,
                       Error *error)
{
    unsigned count = BEST_GRID;
    const bool ok = strcmp(value, "auto") == 0 ||
                    parse_count(option->name, bytes_of(value), FINEST_GRID, &count, error);

    if (!ok)
        error_append(error, ", or auto");
    options->settings.read.midi.ticks_per_beat = (uint8_t)count;
    return ok;
}

static bool take_track(Options *options, const ProgramOption *option, const char *value,
                       Error *error)
{
    return midi_choice_parse(&options->settings.read.midi, bytes_of(value), error) ||
           FAIL_WITHIN(error, "--%s", option->name);
}

static bool take_text_encoding(Options *options, const ProgramOption *option, const char *value,
                               Error *error)
{
    options->settings.read.text_encoding = value;
    return code_page_check(value, error) || FAIL_WITHIN(error, "--%s", option->name);
}

static bool take_sounds(Options *options, const ProgramOption *option, const char *value,
                        Error *error)
{
    options->settings.sounds = value;
    return strcmp(value, "none") == 0 || io_exists(value) ||
           FAIL(error, "--%s: there is no folder %s", option->name, value);
}

static bool take_max_size(Options *options, const ProgramOption *option, const char *value,
                          Error *error)
{
    return parse_size(option->name, bytes_of(value), &options->settings.read.size_limit, error);
}

static bool take_max_memory(Options *options, const ProgramOption *option, const char *value,
                            Error *error)
{
    return parse_size(option->name, bytes_of(value), &options->settings.memory_limit, error);
}

static bool take_form(Options *options, const ProgramOption *option, const char *value,
                      Error *error)
{
    return storage_choice_set(&options->settings.read.choice, option->name, bytes_of(value), error);
}

static bool take_switch(Options *options, const ProgramOption *option, const char *value,
                        Error *error)
{
    Settings *settings = &options->settings;
    const Bytes name = bytes_of(option->name);

    (void)value, (void)error;
    settings->is_read_only |= bytes_are(name, "read-only");
    settings->is_dry_run |= bytes_are(name, "dry-run");
    settings->read.salvages |= bytes_are(name, "salvage");
    settings->keeps_backups &= !bytes_are(name, "no-backup");
    return true;
}

static bool take_mode(Options *options, const ProgramOption *option, const char *value,
                      Error *error)
{
    static const char *const modes[] = {
        [MODE_AUTOMATIC] = "", [MODE_SHELL] = "shell",     [MODE_DIFF] = "diff",
        [MODE_HELP] = "help",  [MODE_VERSION] = "version", NULL};
    int mode = 0;
    (void)value;
    const bool ok = nearest_choose(bytes_of(option->name), modes, &mode, error);
    options->mode = (Mode)mode;
    return ok;
}

static const char *const new_kinds[] = {"nbt", "nbs", NULL};
static const char *const header_values[] = {"none", NULL};

const ProgramOption program_options[] = {
    {"command", 'c', "COMMANDS", "run these on each file; may be repeated", TAKES_COMMAND,
     take_command},
    {"script", 's', "FILE", "run the commands in FILE (- is standard input)", TAKES_FILE,
     take_command},
    {"print", 'p', "FORMAT", "print in one of the formats below", TAKES_EXPORTER, take_print},
    {"shell", .help = "a readline prompt instead of the full screen", .take = take_mode},
    {"diff", 0, "OLD NEW", "print the differences between two files", .take = take_mode},
    {"new", .help = "start a file that does not exist yet", TAKES_CHOICE, take_new, new_kinds},
    {"read-only", 'R', .help = "refuse edits", .take = take_switch},
    {"dry-run", 'n', .help = "say what would be saved, and write nothing", .take = take_switch},
    {"jobs", 'j', "N", "use N threads (default: one for each core)", TAKES_TEXT, take_jobs},
    {"salvage", .help = "open what can be read of a damaged file", .take = take_switch},
    {"no-backup", .help = "keep no backup when saving", .take = take_switch},
    {"max-size", 0, "SIZE", "the most that a file or chunk may inflate to (512M)", TAKES_TEXT,
     take_max_size},
    {"max-memory", 0, "SIZE", "the most memory to use (half of what there is)", TAKES_TEXT,
     take_max_memory},
    {"ticks-per-beat", 0, "N|auto", "how finely MIDI is imported (4)", TAKES_TEXT, take_ticks},
    {"midi-track", 0, "N=CHOICE", "an instrument for it, such as bell+1; or off", TAKES_TEXT,
     take_track},
    {"text-encoding", 0, "NAME", "of a song's text: gbk, shift_jis, cp1251, ...", TAKES_TEXT,
     take_text_encoding},
    {"sounds", 0, "DIR|none", "play songs with the sounds that are there", TAKES_FILE, take_sounds},
    {"help", 'h', .help = "print the options", .take = take_mode},
    {"version", 'V', .help = "print the version", .take = take_mode},
    {"format", .takes = TAKES_CHOICE, take_form, format_names},
    {"compression", .takes = TAKES_CHOICE, take_form, compression_names},
    {"encoding", .takes = TAKES_CHOICE, take_form, encoding_names},
    {"root", .takes = TAKES_CHOICE, take_form, root_names},
    {"header", 0, "none|N", .takes = TAKES_CHOICE, take_form, header_values},
    {0},
};

void options_put_usage(Buffer *out, const ProgramOption *option)
{
    if (option->letter)
        buffer_printf(out, "-%c, ", option->letter);
    buffer_printf(out, "--%s", option->name);
    if (option->value)
        buffer_printf(out, " %s", option->value);
    for (size_t i = 0; !option->value && option->choices && option->choices[i]; i++)
        buffer_printf(out, "%c%s", i == 0 ? ' ' : '|', option->choices[i]);
}

void options_put_help(Buffer *out)
{
    enum { HELP_COLUMN = 27 };

    buffer_puts(out, "Usage: nbedit [OPTION]... FILE|FOLDER...\n"
                     "Edit Minecraft's NBT files, regions and worlds, and Note Block Songs.\n\n"
                     "With no commands it opens the full screen, where ? lists the keys.\n");
    for (const ProgramOption *option = program_options; option->name; option++) {
        if (!option->help && option[-1].help)
            buffer_puts(out,
                        "\nA file's form is detected from its content. These override that:\n");
        const size_t start = out->size;
        buffer_puts(out, option->letter ? "  " : "      ");
        options_put_usage(out, option);
        if (option->help)
            buffer_printf(out, "%*s%s", MAX(HELP_COLUMN - (int)(out->size - start), 1), "",
                          option->help);
        buffer_put(out, '\n');
    }
    buffer_puts(out, "\nFormats to print in:");
    for (size_t i = 0; exporters[i]; i++)
        buffer_printf(out, " %s", exporters[i]->name);
    buffer_puts(
        out,
        "\n\nExamples:\n"
        "  nbedit level.dat -c 'set Data.GameType 1; save'\n"
        "  nbedit world -c 'find elytra'\n"
        "  nbedit -c help           lists the commands\n\n"
        "Exit status: 0 done; 1 nothing matched, or diff or check found something; 2 error.\n");
}

/* For getopt_long(). Files come in order among the options, so POSIXLY_CORRECT changes nothing. */
enum { OPERAND = 1, FIRST_LONG_CODE = 256 };
typedef struct {
    struct option names[COUNT_OF(program_options)];
    char letters[2 * COUNT_OF(program_options) + 2];
} Syntax;

static void describe_syntax(Syntax *syntax)
{
    *syntax = (Syntax){.letters = "-:"};
    char *end = strchr(syntax->letters, '\0');
    for (int i = 0; program_options[i].name; i++) {
        const ProgramOption *option = &program_options[i];
        const bool has_value = option->takes != TAKES_NOTHING;
        syntax->names[i] =
            (struct option){option->name, has_value ? required_argument : no_argument, NULL,
                            option->letter ? option->letter : FIRST_LONG_CODE + i};
        if (option->letter)
            *end++ = option->letter;
        if (option->letter && has_value)
            *end++ = ':';
    }
}

static bool take_option(Options *options, const Syntax *syntax, int code, Error *error)
{
    size_t i = 0;
    while (syntax->names[i].val != code)
        i++;
    return program_options[i].take(options, &program_options[i], optarg ? optarg : "", error);
}

static bool refuse_option(int code, const char *word, Error *error)
{
    Nearest nearest = {.typed = bytes_of(word + strspn(word, "-"))};
    if (code == ':')
        return FAIL(error, "%s needs a value", word);
    if (optopt > 0 && optopt < FIRST_LONG_CODE && !bytes_start_with(bytes_of(word), "--"))
        return FAIL(error, "unknown option -%c; try --help", optopt);
    for (const ProgramOption *option = program_options; option->name; option++)
        nearest_offer(&nearest, bytes_of(option->name));
    error_set(error, ERROR_INVALID, "unknown option %s", word);
    nearest_suggest(&nearest, error);
    return false;
}

bool options_parse(Options *options, int count, char **arguments, Error *error)
{
    Syntax syntax;

    describe_syntax(&syntax);
    options->settings.keeps_backups = true;
    opterr = 0;
    for (;;) {
        const int code = getopt_long(count, arguments, syntax.letters, syntax.names, NULL);
        if (code == -1)
            break;
        if (code == '?' || code == ':')
            return refuse_option(code, arguments[optind - 1], error);
        if (code == OPERAND)
            arguments[1 + options->path_count++] = optarg;
        else if (!take_option(options, &syntax, code, error))
            return false;
    }
    if (options->settings.jobs == 0) {
        const unsigned cores = machine_cores();
        options->settings.jobs = MIN(cores, (unsigned)MAX_JOBS);
    }
    while (optind < count) /* those after "--" */
        arguments[1 + options->path_count++] = arguments[optind++];
    options->paths = arguments + 1;
    return true;
}

void options_free(Options *options)
{
    buffer_free(&options->scripts);
    arena_free(&options->texts);
}

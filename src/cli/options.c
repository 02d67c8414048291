#include "cli/options.h"

#include "base/machine.h"
#include "base/nearest.h"
#include "base/number.h"
#include "base/parallel.h"
#include "session/command.h"

#include <getopt.h>

const char options_help[] =
    "Usage: nbedit [OPTION]... FILE|FOLDER...\n"
    "Edit Minecraft's NBT files, regions and worlds, and Note Block Songs.\n"
    "\n"
    "With no commands it opens the full screen, where ? lists the keys.\n"
    "  -c, --command COMMANDS   run these on each file; may be repeated\n"
    "  -s, --script FILE        run the commands in FILE (- is standard input)\n"
    "  -p, --print FORMAT       print as snbt, norbert, json, text, nbt, midi or wav\n"
    "      --shell              a readline prompt instead of the full screen\n"
    "      --diff OLD NEW       print the differences between two files\n"
    "      --new nbt|nbs        start a file that does not exist yet\n"
    "  -R, --read-only          refuse edits\n"
    "  -n, --dry-run            say what would be saved, and write nothing\n"
    "  -j, --jobs N              use N threads (default: one for each core)\n"
    "      --salvage            open what can be read of a damaged file\n"
    "      --no-backup          keep no backup when saving\n"
    "      --max-size SIZE      the most that a file or chunk may inflate to (512M)\n"
    "      --max-memory SIZE    the most memory to use (half of the machine's)\n"
    "      --ticks-per-beat N   how finely MIDI is imported (4)\n"
    "  -h, --help               print this\n"
    "  -V, --version            print the version\n"
    "\n"
    "A file's form is detected from its content. These override that:\n"
    "      --format nbt|nbs|region|snbt|norbert|midi\n"
    "      --compression none|gzip|zlib\n"
    "      --encoding big|little|varint\n"
    "      --root named|nameless\n"
    "      --header none|N\n"
    "\n"
    "Examples:\n"
    "  nbedit level.dat -c 'set Data.GameType 1; save'\n"
    "  nbedit world -c 'find elytra'\n"
    "  nbedit -c help           lists the commands\n"
    "\n"
    "Exit status: 0 done; 1 nothing matched, or diff or check found something; 2 error.\n";

/* Files come in order among the options, so that POSIXLY_CORRECT changes nothing. */
enum { OPERAND = 1 };
enum { SHELL = 256, DIFF, NEW, SALVAGE, NO_BACKUP, MAX_SIZE, MAX_MEMORY, TICKS, STORAGE };

static const struct option long_options[] = {
    {"command", required_argument, NULL, 'c'},
    {"script", required_argument, NULL, 's'},
    {"print", required_argument, NULL, 'p'},
    {"read-only", no_argument, NULL, 'R'},
    {"dry-run", no_argument, NULL, 'n'},
    {"jobs", required_argument, NULL, 'j'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {"shell", no_argument, NULL, SHELL},
    {"diff", no_argument, NULL, DIFF},
    {"new", required_argument, NULL, NEW},
    {"salvage", no_argument, NULL, SALVAGE},
    {"no-backup", no_argument, NULL, NO_BACKUP},
    {"max-size", required_argument, NULL, MAX_SIZE},
    {"max-memory", required_argument, NULL, MAX_MEMORY},
    {"ticks-per-beat", required_argument, NULL, TICKS},
    {"format", required_argument, NULL, STORAGE},
    {"compression", required_argument, NULL, STORAGE},
    {"encoding", required_argument, NULL, STORAGE},
    {"root", required_argument, NULL, STORAGE},
    {"header", required_argument, NULL, STORAGE},
    {0},
};

bool options_add_script(Options *options, Bytes text, const char *name, Error *error)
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
        run_load_script(path, &text, error) &&
        options_add_script(options, buffer_bytes(&text), is_input ? "standard input" : path, error);
    buffer_free(&text);
    return ok;
}

static bool add_print(Options *options, Bytes format, Error *error)
{
    char command[32] = "export ";
    int index = 0;
    if (!nearest_choose(format, export_names, &index, error))
        return FAIL_WITHIN(error, "-p");
    memcpy(command + strlen(command), format.data, format.size);
    return options_add_script(options, bytes_of(command), NULL, error);
}

static bool parse_count(const char *option, Bytes text, unsigned most, unsigned *count,
                        Error *error)
{
    int64_t number = 0;
    if (!number_parse_integer(text, &number) || number < 1 || number > most)
        return FAIL(error, "%s takes a number from 1 to %u", option, most);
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
        return FAIL(error, "%s takes a size such as 800M or 2G", option);
    *size = (size_t)MIN((uint64_t)number << shift, (uint64_t)SIZE_MAX / 2);
    return true;
}

static bool take_new(Options *options, Bytes kind, Error *error)
{
    static const char *const kinds[] = {"nbt", "nbs", NULL};
    int index = 0;
    options->creates = nearest_choose(kind, kinds, &index, error);
    options->created_format = (Format)index;
    return options->creates || FAIL_WITHIN(error, "--new");
}

static bool take_option(Options *options, int code, const char *name, Error *error)
{
    Settings *settings = &options->settings;
    const char *text = optarg ? optarg : "";
    const Bytes value = bytes_of(text);

    switch (code) {
    case 'c':
        return options_add_script(options, value, NULL, error);
    case 's':
        return options_add_script_file(options, text, error);
    case 'p':
        return add_print(options, value, error);
    case 'j':
        return parse_count("--jobs", value, MAX_JOBS, &settings->jobs, error);
    case NEW:
        return take_new(options, value, error);
    case MAX_SIZE:
        return parse_size("--max-size", value, &settings->read.size_limit, error);
    case MAX_MEMORY:
        return parse_size("--max-memory", value, &settings->memory_limit, error);
    case TICKS:
        return parse_count("--ticks-per-beat", value, 96, &settings->read.ticks_per_beat, error);
    case STORAGE:
        return storage_choice_set(&settings->read.choice, name, value, error);
    case 'R':
        settings->is_read_only = true;
        return true;
    case 'n':
        settings->is_dry_run = true;
        return true;
    case SALVAGE:
        settings->read.salvages = true;
        return true;
    case NO_BACKUP:
        settings->keeps_backups = false;
        return true;
    default:
        options->mode = code == 'h'     ? MODE_HELP
                        : code == 'V'   ? MODE_VERSION
                        : code == SHELL ? MODE_SHELL
                                        : MODE_DIFF;
        return true;
    }
}

static bool refuse_option(int code, const char *word, Error *error)
{
    Nearest nearest = {.typed = bytes_of(word + strspn(word, "-"))};
    if (code == ':')
        return FAIL(error, "%s needs a value", word);
    if (optopt > 0 && optopt < SHELL && !bytes_start_with(bytes_of(word), "--"))
        return FAIL(error, "unknown option -%c; try --help", optopt);
    for (const struct option *option = long_options; option->name; option++)
        nearest_offer(&nearest, bytes_of(option->name));
    error_set(error, ERROR_INVALID, "unknown option %s", word);
    nearest_suggest(&nearest, error);
    return false;
}

bool options_parse(Options *options, int count, char **arguments, Error *error)
{
    options->settings.keeps_backups = true;
    opterr = 0;
    for (;;) {
        int index = 0;
        const int code = getopt_long(count, arguments, "-:c:s:p:j:nRhV", long_options, &index);
        if (code == -1)
            break;
        if (code == '?' || code == ':')
            return refuse_option(code, arguments[optind - 1], error);
        if (code == OPERAND)
            arguments[1 + options->path_count++] = optarg;
        else if (!take_option(options, code, long_options[index].name, error))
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

/* The program's own command line. */
#ifndef NBEDIT_CLI_OPTIONS_H
#define NBEDIT_CLI_OPTIONS_H

#include "session/script.h"

typedef enum { MODE_AUTOMATIC, MODE_SHELL, MODE_DIFF, MODE_HELP, MODE_VERSION } Mode;

/* Zero is ready for options_parse(). */
typedef struct {
    Mode mode;
    Settings settings;
    bool creates;
    Format created_format;
    Buffer scripts; /* of Script, in the order given */
    bool reads_script_from_input;
    char *const *paths;
    size_t path_count;
    Arena texts;
} Options;

/* Free `options` whatever the outcome. */
bool options_parse(Options *options, int count, char **arguments, Error *error);
void options_free(Options *options);

/* Adds a script from a file, or from standard input for "-". */
bool options_add_script_file(Options *options, const char *path, Error *error);

/* What the value of an option is, for a shell to complete. */
typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_CHOICE,
    TAKES_FILE,
    TAKES_COMMAND,
    TAKES_EXPORTER
} OptionValue;

typedef struct ProgramOption ProgramOption;
struct ProgramOption {
    const char *name;  /* NULL ends the table */
    char letter;       /* 0 for none */
    const char *value; /* as --help names it; NULL for none, and for choices, which are listed */
    const char *help;  /* NULL for one that overrides what is detected */
    OptionValue takes;
    bool (*take)(Options *options, const ProgramOption *option, const char *value, Error *error);
    const char *const *choices;
};

/* The one table of them, from which --help and the shells' completions are made. */
extern const ProgramOption program_options[];

/* Appends "-c, --command COMMANDS". */
void options_put_usage(Buffer *out, const ProgramOption *option);
void options_put_help(Buffer *out);

#endif

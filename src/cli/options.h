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

/* Copies `text`. */
bool options_add_script(Options *options, Bytes text, const char *name, Error *error);

extern const char options_help[];

#endif

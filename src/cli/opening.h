/* Opens what the command line names, for one session to work on. */
#ifndef NBEDIT_CLI_OPENING_H
#define NBEDIT_CLI_OPENING_H

#include "cli/options.h"

/* The first becomes the current one. */
bool opening_open_paths(Session *session, const Options *options, Error *error);

#endif

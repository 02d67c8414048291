/* A batch run: the scripts from the command line, on the files that it names. */
#ifndef NBEDIT_CLI_BATCH_H
#define NBEDIT_CLI_BATCH_H

#include "cli/options.h"

bool batch_run(Session *session, Options *options, Error *error);

/* Says how far a run got that has failed or was stopped, and how to take that back. */
void batch_say_unfinished(Session *session, const Options *options);

#endif

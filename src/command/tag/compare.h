/* The diff command. */
#ifndef NBEDIT_COMMAND_TAG_COMPARE_H
#define NBEDIT_COMMAND_TAG_COMPARE_H

#include "session/command.h"

bool compare_run(Call *call);

/* How many lines `diff` would print for that file. */
bool compare_count_unsaved(const OpenFile *file, uint64_t *count, Error *error);

/* Prints how the current file differs from the one at `old_path`. */
bool compare_files(Session *session, const char *old_path, Error *error);

#endif

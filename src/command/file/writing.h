/* What the commands that write files share: asking, forcing, and saying what was done. */
#ifndef NBEDIT_COMMAND_FILE_WRITING_H
#define NBEDIT_COMMAND_FILE_WRITING_H

#include "session/command.h"
#include "store/save.h"

/* Takes --force, and the options that choose a form, as far as the command has them. */
bool writing_read_request(Call *call, SaveRequest *request);

/* Asks a person before another file is written over. */
bool writing_may_overwrite(Call *call, const char *path);

/* In a run over many files, a name to write to must have {} in it. */
bool writing_names_each_file(Call *call, Bytes word);

/*
 * After a failure: whether to try again, because a person who gave --force before seeing the
 * reasons has now seen them and agreed.
 */
bool writing_is_confirmed(Call *call, const OpenFile *file, const SaveRequest *request);

/* Writes a file that is not the document, asking first and keeping a backup as `save` does. */
bool writing_write_file(Call *call, const char *path, const Contents *contents,
                        const Buffer *siblings);

/* Whether bytes that are not text can go to the output. */
bool writing_allows_binary(Call *call);

#endif

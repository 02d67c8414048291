/* The picture that a command means: of a map item, or of blocks from above. */
#ifndef NBEDIT_COMMAND_BLOCK_MAP_PICTURE_H
#define NBEDIT_COMMAND_BLOCK_MAP_PICTURE_H

#include "format/export/exporter.h"
#include "session/command.h"

/* `path` is as typed, and may be empty. `out` stays empty for one of many files that has none. */
bool map_picture_write(Call *call, Bytes path, const Exporter *exporter, Buffer *out);

#endif

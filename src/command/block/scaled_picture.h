/* Writes a picture at the size that --scale asks for. */
#ifndef NBEDIT_COMMAND_BLOCK_SCALED_PICTURE_H
#define NBEDIT_COMMAND_BLOCK_SCALED_PICTURE_H

#include "format/export/exporter.h"
#include "session/command.h"

enum { LONGEST_PICTURE_SIDE = 1 << 16 };

bool write_scaled(Call *call, const Exporter *exporter, Buffer *out, const Picture *picture);

#endif

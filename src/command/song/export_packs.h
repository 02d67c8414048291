/* The export of a song, or of a folder's songs, as packs for the game. */
#ifndef NBEDIT_COMMAND_SONG_EXPORT_PACKS_H
#define NBEDIT_COMMAND_SONG_EXPORT_PACKS_H

#include "format/export/exporter.h"
#include "session/command.h"

/* `path` is a zip file, a folder, or "-". */
bool export_packs(Call *call, const Exporter *exporter, const char *path);

#endif

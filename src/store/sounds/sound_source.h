/*
 * A place that has sounds: the game's assets, a resource pack, or a plain folder such as Note Block
 * Studio's.
 */
#ifndef NBEDIT_STORE_SOUNDS_SOUND_SOURCE_H
#define NBEDIT_STORE_SOUNDS_SOUND_SOURCE_H

#include "song/instrument.h"
#include "store/archive/zipped.h"
#include "store/io.h"

typedef enum { SOURCE_GAME, SOURCE_PACK, SOURCE_FOLDER } SourceKind;

typedef struct {
    SourceKind kind;
    FilePath path;
    Zip *zip;        /* instead of a folder; it is then the source's to close */
    const char *top; /* in the zip file, what comes before each name */

    /* The game's indexes, which are read one by one as they are needed. */
    Arena arena;
    Buffer indexes; /* of Tag: each is named by its path, and of type TAG_END until it is read */
} SoundSource;

/* Works out what is at `path`, or just below it. Close the source whatever happens. */
bool sound_source_open(SoundSource *source, const char *path, Error *error);
void sound_source_close(SoundSource *source);

/* "the game's sounds" */
const char *sound_source_title(const SoundSource *source);

/* Each replaces the contents of `out`, and fails with ERROR_MISSING if the source lacks it. */
bool sound_source_read_builtin(SoundSource *source, const Builtin *builtin, Buffer *out,
                               Error *error);

/* `name` is UTF-8 from a song. Case does not matter, and it cannot lead out of the source. */
bool sound_source_read_custom(SoundSource *source, Bytes name, Buffer *out, Error *error);

/* Appends the folders where the game or Note Block Studio may be, each with a NUL after it. */
void sound_source_list_usual(Buffer *paths);

#endif

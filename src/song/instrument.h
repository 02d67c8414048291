/* Instruments and keys: what their numbers mean and what people call them. */
#ifndef NBEDIT_SONG_INSTRUMENT_H
#define NBEDIT_SONG_INSTRUMENT_H

#include "song/song.h"

enum {
    CLASSIC_BUILTIN_COUNT = 10,
    FIRST_TRUMPET = 16,
    BUILTIN_COUNT = 20,
    MAX_CUSTOMS = 240,
    MIDI_NOTE_OF_KEY_0 = 21,
    OCTAVE = 12,
};

typedef struct {
    const char *name;        /* as Note Block Studio has it */
    const char *sound;       /* the end of the game's sound id */
    char letter;             /* tells instruments apart where there is no colour */
    int8_t octave;           /* how far it sounds from the written key */
    uint8_t program;         /* General MIDI, from 0 */
    uint8_t drum;            /* its note on the drum channel; 0 for a pitched instrument */
    const char *asset;       /* the name of the game's sound file */
    const char *studio_file; /* and of Note Block Studio's */
    const char *block;       /* that goes under a note block */
    const char *nickname;    /* may be NULL */
} Builtin;

extern const Builtin builtins[BUILTIN_COUNT];

/* The drums are among the instruments that every song has, so their ids never change. */
static inline bool instrument_is_drum(int32_t id)
{
    return id >= 0 && id < CLASSIC_BUILTIN_COUNT && builtins[id].drum != 0;
}

static inline uint8_t builtin_count_of_version(uint8_t version)
{
    return version >= LAST_SONG_VERSION ? BUILTIN_COUNT : FIRST_TRUMPET;
}

/* A version that holds everything that the song can have now. */
static inline uint8_t song_fitting_version(const Document *song)
{
    return song_first_custom(song) > FIRST_TRUMPET ? LAST_SONG_VERSION : USUAL_SONG_VERSION;
}

#define TEMPO_CHANGER_NAME "Tempo Changer"

typedef enum {
    ROLE_SOUND,
    ROLE_UNDEFINED,
    /* The rest are commands to Note Block Studio, and make no sound. */
    ROLE_TEMPO_CHANGER,
    ROLE_SOUND_STOPPER,
    ROLE_APPEARANCE,
} InstrumentRole;

static inline bool role_is_command(InstrumentRole role)
{
    return role >= ROLE_TEMPO_CHANGER;
}

/* The role of every id, worked out once for a pass over many notes. */
typedef struct {
    InstrumentRole of[INSTRUMENT_ID_LIMIT];
} InstrumentRoles;

InstrumentRoles instrument_roles(const Document *song);

/* Each is NULL when the id is not of that kind. */
const Builtin *instrument_builtin(const Document *song, int32_t id);
const Tag *instrument_custom(const Document *song, int32_t id);

/*
 * The built-in one that it is, or that it stands for as a trumpet does before version 6; or NULL.
 */
const Builtin *instrument_voice(const Document *song, int32_t id);

/* Appends the name, safe for a terminal. */
void instrument_put_name(Buffer *out, const Document *song, int32_t id);

/*
 * Takes an id, a custom instrument's name, or a built-in's name or sound; case, spaces and
 * underscores do not matter. `is_lacking` says that it is a built-in this song has no id for yet.
 */
bool instrument_find(const Document *song, Bytes text, int32_t *id, bool *is_lacking, Error *error);

/* By any of its names; NULL if there is none. */
const Builtin *builtin_find(Bytes text);

/* "F#4" for 45. */
void key_put_name(Buffer *out, int32_t key);
bool key_is_black(int32_t key);

/* Takes a number, or a name such as F#4 or Gb4. */
bool key_parse(Bytes text, int32_t *key, Error *error);

static inline bool key_is_in_game_range(int32_t key)
{
    return key >= FIRST_GAME_KEY && key <= LAST_GAME_KEY;
}

/* By octaves, into that range. */
static inline int32_t key_fold(int32_t key)
{
    while (!key_is_in_game_range(key))
        key += key < FIRST_GAME_KEY ? OCTAVE : -OCTAVE;
    return key;
}

#endif

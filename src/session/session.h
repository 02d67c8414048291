/*
 * Everything that one run of commands works on: open files, output, and what has happened so far.
 */
#ifndef NBEDIT_SESSION_SESSION_H
#define NBEDIT_SESSION_SESSION_H

#include "base/parallel.h"
#include "model/match.h"
#include "session/ranking.h"
#include "song/clip.h"
#include "store/backends.h"
#include "world/dimension.h"
#include "world/selection.h"

typedef struct Command Command;
typedef struct Player Player;
typedef struct SoundBank SoundBank;

/* From the command line. */
typedef struct {
    ReadOptions read;
    unsigned jobs;
    size_t memory_limit; /* 0 for the default */
    const char *sounds;  /* NULL unless it was given */
    bool is_read_only;
    bool keeps_backups;
    bool is_dry_run;
} Settings;

/* What the full screen means one command to act on. Zero is its cursor, marks or selection. */
typedef struct {
    const Place *place; /* the meaning of @ */
    bool is_cell;       /* in a song with no selection: only the cell under the cursor */
} Target;

/* What a map is showing. Zero is no map. */
typedef struct {
    bool is_of_world; /* whatever the current file is */
    bool is_marked;
    BlockArea area;
    bool has_height; /* it shows only that one */
    int32_t height;
} MapArea;

/* What the shell or the full screen adds. Only `confirm` is required. */
typedef struct {
    void *context;
    bool (*confirm)(void *context, const char *question);

    const Command *const *families; /* more commands; ends with NULL */
    void (*lend_terminal)(void *context);
    void (*take_terminal)(void *context);
    void (*show_progress)(void *context, size_t done, size_t count);
    void (*note_listing)(void *context, Bytes command); /* one that only read, and printed */
    void (*show_place)(void *context, Trail trail);
    void (*show_edit)(void *context, Trail trail);
    void (*show_undo)(void *context, Trail trail);
    void (*forget_file)(void *context, const OpenFile *file, OpenFile *replacement);
    bool (*add_cursor)(void *context, Matches *matches, Error *error); /* the meaning of @ */
    bool (*get_selection)(void *context, Target target, Scope *scope);
    void (*move_selection)(void *context, Target target, int32_t ticks, int32_t semitones);
    int32_t (*get_tick)(void *context);
    void (*get_dimension)(void *context, Dimension *dimension); /* if the cursor is on one */
    MapArea (*get_map_area)(void *context);
} Frontend;

/* What decides the exit status. */
typedef struct {
    bool has_matched;
    bool has_missed; /* a wildcard, filter or search came to nothing */
    bool has_found;  /* diff or check did */
    bool has_failed;
    bool has_tried_saving;
} Outcome;

typedef struct {
    bool is_terminal;
    bool has_colour;
    bool shows_progress; /* the messages go to a terminal */
    bool has_locations;  /* see session/result.h */
} OutputKind;

typedef enum {
    SESSION_MAIN,
    SESSION_COMPARING,       /* for --diff, where nothing could be saved */
    SESSION_PART_OF_BATCH,   /* runs whole scripts on one of many files */
    SESSION_PART_OF_COMMAND, /* runs one command on one of many files, which stays open if changed
                              */
} SessionMode;

typedef struct Session Session;
struct Session {
    Settings settings;
    SessionMode mode;
    const Session *parent;          /* of a part */
    const Task *task;               /* what it is in its parent's run over many files; else NULL */
    const Command *const *families; /* the commands; ends with NULL */
    const Frontend *frontend;       /* NULL in a batch run */

    Journal *journal;   /* of the run; sessions that work side by side share one */
    char *const *named; /* the paths on the command line, until they are opened */
    size_t named_count;

    Buffer files;   /* of OpenFile *, which it owns */
    Buffer folders; /* of Document *, the listings that it owns */
    OpenFile *file; /* the current one; NULL when commands go to all of `folder` */
    const Tag *folder;
    bool is_world_wide;        /* a command has reached for a world's other files */
    Buffer current_tag;        /* the current tag's path from the root, in `file` */
    bool has_lost_current_tag; /* an edit has removed that tag */

    Buffer *out;
    Buffer *messages;
    OutputKind output;
    Rankings *rankings; /* shared by the parts */

    Outcome outcome;
    bool is_ending;
    bool only_searches; /* its file is a database that a batch run came upon in a folder */
    uint64_t moment;    /* counts commands, so that undo can go across files */
    unsigned reverts;   /* counts the times that files changed without being open */
    unsigned source_depth;
    NoteClip clip;
    Player *player;
    SoundBank *sounds;
    bool has_chosen_sounds;
    bool reads_settings; /* just now */
};

void session_free(Session *session);

/* For a batch run: closes its files and folders, and is ready for others. */
void session_close_all(Session *session);

static inline bool session_is_part(const Session *session)
{
    return session->mode == SESSION_PART_OF_BATCH || session->mode == SESSION_PART_OF_COMMAND;
}

/* Whether other parts may run at the same time, or have the terminal. */
static inline bool session_is_parallel(const Session *session)
{
    return session_is_part(session) &&
           (session->parent->frontend || session->parent->settings.jobs > 1);
}

/* A folder has been warned of as a whole, as its files would all give the same warnings. */
static inline bool session_warns_on_opening(const Session *session)
{
    return session_is_part(session) ? !session->parent->folder : session->mode == SESSION_MAIN;
}

/* Whether its files share one line of history, and a plain save writes them all. */
static inline bool session_joins_files(const Session *session)
{
    return session->folder || session->is_world_wide;
}

static inline size_t session_file_count(const Session *session)
{
    return BUFFER_COUNT(&session->files, OpenFile *);
}

static inline OpenFile *session_file_at(const Session *session, size_t index)
{
    return BUFFER_ITEMS(&session->files, OpenFile *)[index];
}

/* By the path that it was opened under; NULL if it is not open. */
OpenFile *session_find_file(const Session *session, const char *path);

/* The same under any name. */
OpenFile *session_find_same_file(const Session *session, const char *path);

/* Takes over `file`, even on failure, and warns of the game, other nbedits and lost work. */
bool session_add_file(Session *session, OpenFile *file, Error *error);

/* The same without the warnings, for one of hundreds. */
bool session_add_file_quietly(Session *session, OpenFile *file, Error *error);

/* Warns of a player's file that single player does not read. */
void session_warn_if_ignored(Session *session, const OpenFile *file);

/* Gives the file, opening it if need be. It does not become the current one. */
bool session_get_file(Session *session, const char *path, OpenFile **file, Error *error);

/* Makes a file or a folder the current one. The error names it. */
bool session_open(Session *session, const char *path, Error *error);

/* Makes the root the current tag. */
void session_leave_current_tag(Session *session);

/* `file` may be NULL, for `folder`. */
void session_select(Session *session, OpenFile *file);

/* Puts `fresh` in the place of `file`, which is closed; or just closes it, if `fresh` is NULL. */
void session_replace_file(Session *session, OpenFile *file, OpenFile *fresh);

/* A number that changes whenever any of its files is edited, or an edit is taken back. */
uint64_t session_revisions(const Session *session);

size_t session_count_modified(const Session *session);

/* Brings the recovery files up to date, which is needed when there is unkept work. */
void session_keep_recovery(Session *session);
bool session_has_unkept_work(const Session *session);

/* Ends an interactive session: keeps unsaved work after a hang-up, and drops it after `quit`. */
void session_end(Session *session);

/* One escaped line for the user, about `subject`, which may be NULL. */
void session_say(Session *session, const char *subject, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same about the current file, but only for a person: a batch run stays quiet. */
void session_chat(Session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Says and clears a document's notices. */
void session_say_notices(Session *session, const char *subject, Document *document);

/* Says the error, unless the run was only stopped, and remembers the failure. */
void session_fail(Session *session, const char *subject, const Error *error);

static inline const char *session_subject(const Session *session)
{
    return session->file ? session->file->path.text : NULL;
}

#endif

/* The one table of commands. Keys, the prompt, the shell, scripts, help and Tab all use it. */
#ifndef NBEDIT_SESSION_COMMAND_H
#define NBEDIT_SESSION_COMMAND_H

#include "model/edit.h"
#include "session/session.h"

enum { MAX_ARGUMENTS = 4, MAX_OPTIONS = 24 };

typedef struct {
    const char *name;  /* without the dashes; NULL ends a list */
    const char *value; /* what it takes, named as in a usage; NULL for a switch */
    const char *help;
    const char *const *choices; /* for completion; may be NULL */
} Option;

typedef enum {
    USES_SESSION, /* needs no file */
    USES_NAMES,   /* needs only the names on the command line, which may not even open */
    READS_FILE,   /* with a folder for the current one, it runs on each file */
    EDITS_FILE,   /* also runs as one transaction */
} Effect;

/* Which files a command works on, when a folder or several are named. */
typedef enum {
    REACH_EACH_FILE,
    REACH_EDITED_FILES,  /* the same; but after an edit across a world, those that it changed */
    REACH_CURRENT,       /* each file that is named, but never all of a folder's */
    REACH_WORLD,         /* it runs once, for the world that holds them */
    REACH_WORLD_OR_FILE, /* the same where a world is named, and else each file */
} Reach;

typedef struct Call Call;

/* A family is an array of these that ends with a NULL name. */
struct Command {
    const char *name;

    /*
     * The arguments: "PATH [VALUE]". Their number is checked from this, and their names choose what
     * Tab offers. VALUE and COMMAND take the rest of the line.
     */
    const char *usage;
    const char *summary;
    Effect effect;
    bool (*run)(Call *call);
    const Option *options;      /* may be NULL */
    const char *details;        /* may be NULL */
    const DocumentRules *takes; /* the one kind of document that it is for; NULL for any */
    Reach reach;
    bool searches_databases; /* when it is run over a folder that has one */
    /* May be NULL. Gives what runs in its place for those arguments, with the same options. */
    const Command *(*choose_variant)(const Call *call);
};

/* One command being run. */
struct Call {
    const Command *command;
    Session *session;
    Document *document; /* the current file's, or NULL */
    Target target;
    Buffer *out;
    Edit edit; /* open for a command that edits */
    Bytes text;
    Bytes label;                    /* for the history, when `text` would not say what was edited */
    Bytes arguments[MAX_ARGUMENTS]; /* as typed, quotes and all */
    size_t count;
    Bytes options[MAX_OPTIONS]; /* in the order of the command's; data is NULL when not given */
    const uint8_t *blamed;      /* where in `text` the error lies */
    Buffer report;              /* said once the transaction has held */
    Arena scratch;              /* freed when the command ends */
    Error *error;
};

/* The nth family, the frontend's last; NULL past the end. */
const Command *command_family(const Session *session, size_t index);

/* Whether it is one that needs no frontend. */
bool command_is_general(const Session *session, const Command *command);

/* The error suggests the nearest. */
bool command_find(const Session *session, Bytes name, const Command **command, Error *error);

/* The name of the nth argument, without brackets; empty past the last. */
Bytes command_argument_name(const Command *command, size_t index);

/* Appends "name [--option VALUE] ARGUMENTS". */
void command_put_usage(Buffer *out, const Command *command);

#endif

/* Which command each key runs. */
#ifndef NBEDIT_TUI_TERM_KEYMAP_H
#define NBEDIT_TUI_TERM_KEYMAP_H

#include "base/arena.h"
#include "tui/term/key.h"

/* A view has a chain of these; the first that binds a key wins. */
typedef enum {
    KEYS_GLOBAL,
    KEYS_TREE,
    KEYS_ARRAY,
    KEYS_PICTURE,
    KEYS_CHUNKS,
    KEYS_SONG,
    KEYS_GRID,
    KEYS_ROLL,
    KEYS_ENTRY,
    KEYS_WORLD,
    KEYS_MAP,
} KeyMode;

/* Ends with NULL. */
extern const char *const key_mode_names[];

typedef struct {
    KeyMode mode;
    const char *keys; /* parted by spaces */
    const char *command;
    const char *help;
} DefaultBinding;

/* Ends with NULL keys. */
extern const DefaultBinding default_bindings[];

typedef struct {
    KeyMode mode;
    Key key;
    const char *command;
    const char *help; /* NULL for the user's own */
} Binding;

typedef struct {
    Buffer bindings; /* of Binding */
    Arena commands;
} KeyTable;

bool keymap_start(KeyTable *keymap, Error *error);
void keymap_free(KeyTable *keymap);

/* Copies `command`. An empty one unbinds the key. */
bool keymap_bind(KeyTable *keymap, KeyMode mode, Key key, Bytes command, Error *error);

/* `modes` ends with KEYS_GLOBAL. Both give NULL when there is none. */
const Binding *keymap_find(const KeyTable *keymap, const KeyMode *modes, Key key);
const Binding *keymap_find_command(const KeyTable *keymap, const KeyMode *modes,
                                   const char *command);

/* Appends a line for each command that keys run in those modes. */
void keymap_describe(const KeyTable *keymap, const KeyMode *modes, Buffer *out);

#endif

/* How things look: named styles that the user can change, and glyphs that the terminal has. */
#ifndef NBEDIT_TUI_TERM_THEME_H
#define NBEDIT_TUI_TERM_THEME_H

#include "base/error.h"

typedef enum {
    STYLE_PLAIN,
    STYLE_FAINT,
    STYLE_STRONG,
    STYLE_TITLE,
    STYLE_CURSOR,
    STYLE_SELECTION,
    STYLE_MATCH,
    STYLE_NUMBER,
    STYLE_STRING,
    STYLE_CONTAINER,
    STYLE_HINT,
    STYLE_CHANGED,
    STYLE_ADDED,
    STYLE_ERROR,
    STYLE_KEY,
    STYLE_PLAYHEAD,
    STYLE_COUNT,
} Style;

enum { DEFAULT_COLOUR = -1 };

typedef struct {
    int foreground;
    int background;
    bool is_bold : 1;
    bool is_dim : 1;
    bool is_reversed : 1;
    bool is_underlined : 1;
} Look;

typedef struct {
    const char *folded;
    const char *unfolded;
    const char *ellipsis;
    const char *dot;
    const char *times;
    const char *bar_line;
    const char *beat_line;
    const char *above;
    const char *below;
    const char *playhead;
    const char *shades[5]; /* from nothing to full */
    const char *heights[8];
} Glyphs;

typedef struct {
    Look looks[STYLE_COUNT];
    const Glyphs *glyphs;
    bool is_unicode; /* else other characters are shown as escapes */
    int colours;     /* 0 for none */
} Theme;

/* Ends with NULL. */
extern const char *const style_names[];

/* Once curses has started. */
void theme_start(Theme *theme, bool is_utf8);

/* Reads words such as "yellow on blue bold". */
bool theme_parse_look(Bytes words, Look *look, Error *error);

/* Sets the curses attributes for what is drawn next. */
void theme_use(const Theme *theme, Look look);

Look theme_instrument(const Theme *theme, int32_t id);

/* The nearest colour that the terminal has to 0xRRGGBB. */
int theme_nearest_colour(const Theme *theme, uint32_t rgb);

#endif

#include "tui/widget/prompt.h"

#include "base/escape.h"
#include "cli/readline_setup.h"
#include "tui/input.h"

#include <curses.h>
#include <stdlib.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { LEAST_ROOM = 20, MOST_LISTED = 400 };

/* Readline's callbacks take no context. */
static struct {
    Tui *tui;
    bool is_ready;
    Bytes waiting; /* bytes that readline has yet to read */
    char *entered;
    bool has_ended;
} editor;

/*
 * Readline may ask for more than it was given, in the middle of a sequence; then it is told to
 * abort.
 */
static int give_byte(FILE *unused)
{
    (void)unused;
    const int byte = editor.waiting.size > 0 ? editor.waiting.data[0] : CONTROL('G');
    editor.waiting = bytes_from(editor.waiting, editor.waiting.size > 0);
    return byte;
}

static int has_byte(void)
{
    return editor.waiting.size > 0;
}

static void draw_nothing(void)
{
}

static void take_line(char *line)
{
    editor.entered = line;
    editor.has_ended = true;
    rl_callback_handler_remove();
}

static void list_candidates(char **matches, int count, int widest)
{
    Buffer list = {0};
    (void)widest;
    for (int i = 1; i <= MIN(count, MOST_LISTED); i++) {
        buffer_put_bytes(&list, bytes_trim(bytes_of(readline_candidate_label(matches[i]))));
        buffer_puts(&list, "  ");
    }
    screen_tell(editor.tui, STYLE_HINT, buffer_string(&list));
    buffer_free(&list);
}

/* Curses owns the terminal, so readline gets bytes by hand and its output goes nowhere. */
static void start_readline(Tui *tui)
{
    editor.tui = tui;
    if (editor.is_ready)
        return;
    editor.is_ready = true;
    readline_start(tui->session);
    rl_catch_sigwinch = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = give_byte;
    rl_input_available_hook = has_byte;
    rl_redisplay_function = draw_nothing;
    rl_completion_display_matches_hook = list_candidates;
    rl_outstream = fopen("/dev/null", "we");
    rl_initialize();
    rl_variable_bind("show-all-if-ambiguous", "on");
}

static void feed(Bytes bytes)
{
    for (editor.waiting = bytes; editor.waiting.size > 0 && !editor.has_ended;)
        rl_callback_read_char();
    editor.waiting = (Bytes){0};
}

static void feed_key(Key key, bool is_meta)
{
    uint8_t room[8];
    Buffer bytes = {room, .capacity = sizeof room};
    buffer_repeat(&bytes, PRESS_ESCAPE, is_meta);
    text_put(&bytes, (Character)key, TEXT_UTF8);
    feed(buffer_bytes(&bytes));
}

static void insert_text(Bytes text)
{
    Buffer line = {0};
    for (size_t i = 0; i < text.size; i++)
        buffer_put(&line, text.data[i] < ' ' ? ' ' : text.data[i]);
    rl_insert_text(buffer_string(&line));
    buffer_free(&line);
}

static void set_text(Bytes text)
{
    rl_replace_line("", 1);
    rl_point = 0;
    insert_text(text);
}

/* The index of the choice that the text is the value or the name of, or the count. */
static size_t find_choice(const Prompt *prompt, Bytes text)
{
    size_t i = 0;
    while (i < prompt->choice_count && !bytes_are(text, prompt->choices[i][CHOICE_VALUE]) &&
           !bytes_are_caseless(text, prompt->choices[i][CHOICE_NAME]))
        i++;
    return i;
}

static void step_choice(const Prompt *prompt, bool goes_back)
{
    const size_t count = prompt->choice_count;
    const size_t index = find_choice(prompt, bytes_of(rl_line_buffer));
    set_text(
        bytes_of(prompt->choices[index == count ? 0 : (index + (goes_back ? count - 1 : 1)) % count]
                                [CHOICE_VALUE]));
}

static void press(const Prompt *prompt, Input input)
{
    static const struct {
        Key key;
        rl_command_func_t *function;
    } special[] = {
        {PRESS_LEFT, rl_backward_char},    {PRESS_RIGHT, rl_forward_char},
        {PRESS_HOME, rl_beg_of_line},      {PRESS_END, rl_end_of_line},
        {PRESS_DELETE, rl_delete},         {PRESS_UP, rl_get_previous_history},
        {PRESS_DOWN, rl_get_next_history},
    };
    const Key key = input.key;
    if (input.is_meta) {
        /* Only a command has a history to go through, and no Meta key has more than one byte. */
        if (key < 0x80 && (prompt->is_command || !is_one_of(key, "<>pn._\031")))
            feed_key(key, true);
        return;
    }
    const bool is_history = key == PRESS_UP || key == PRESS_DOWN || key == CONTROL('P') ||
                            key == CONTROL('N') || key == CONTROL('R');
    if (prompt->choice_count > 0 &&
        (key == PRESS_TAB || key == PRESS_BACK_TAB || key == PRESS_UP || key == PRESS_DOWN)) {
        step_choice(prompt, key == PRESS_BACK_TAB || key == PRESS_UP);
        return;
    }
    if (is_history && !prompt->is_command)
        return;
    if (key == CONTROL('U') && rl_point == 0) /* where a long value starts out */
        rl_kill_full_line(1, 0);
    else if (key == PRESS_PASTE)
        insert_text(bytes_trim(input.pasted));
    else if (key < PRESS_UP)
        feed_key(key, false);
    for (size_t i = 0; i < COUNT_OF(special); i++) {
        if (special[i].key != key)
            continue;
        if (RL_ISSTATE(RL_STATE_ISEARCH))
            feed_key('\n', false);
        special[i].function(1, 0);
    }
}

static const char *prompt_bar(const Prompt *prompt);
static void prompt_draw(Tui *tui, void *context);

/* The caller frees the line. NULL if the user gave up. */
static char *read_line(Tui *tui, Prompt *prompt, Bytes initial)
{
    const Overlay overlay = {prompt_draw, prompt, prompt_bar(prompt), prompt->label != NULL};
    Buffer before = {0};
    editor.entered = NULL;
    editor.has_ended = false;
    readline_complete_after(prompt->is_command ? "" : prompt->completed_as);
    rl_callback_handler_install("", take_line);
    set_text(initial);
    if (!prompt->label &&
        pen_width(&tui->theme, initial) > COLS - MIN(tui->value_x, COLS - LEAST_ROOM) - 2)
        rl_point = 0;
    tui->prompt = &overlay;
    while (!editor.has_ended) {
        const Input input = screen_read(tui);
        if (input.key == PRESS_ESCAPE || input.key == PRESS_GONE ||
            (input.key == PRESS_BACKSPACE && !input.is_meta && rl_end == 0 && prompt->is_command &&
             !RL_ISSTATE(RL_STATE_ISEARCH))) {
            rl_callback_sigcleanup();
            rl_free_line_state();
            rl_callback_handler_remove();
            break;
        }
        if (prompt->is_command || prompt->completed_as)
            buffer_clear(&tui->message);
        buffer_clear(&before);
        buffer_puts(&before, rl_line_buffer);
        press(prompt, input);
        if (prompt->change && !editor.has_ended &&
            !bytes_are(buffer_bytes(&before), rl_line_buffer))
            prompt->change(tui, bytes_of(rl_line_buffer), prompt->context);
    }
    tui->prompt = NULL;
    buffer_clear(&tui->message);
    buffer_free(&before);
    return editor.entered;
}

bool prompt_run(Tui *tui, Prompt prompt)
{
    start_readline(tui);

    for (char *line = read_line(tui, &prompt, prompt.initial); line;) {
        const size_t choice = find_choice(&prompt, bytes_trim(bytes_of(line)));
        Error error;
        if (prompt.is_command)
            readline_remember(line);
        if (prompt.accept(tui,
                          bytes_of(choice < prompt.choice_count
                                       ? prompt.choices[choice][CHOICE_VALUE]
                                       : line),
                          prompt.context, &error)) {
            free(line);
            return true;
        }
        screen_tell(tui, STYLE_ERROR, error.message);
        char *rejected = line;
        line = read_line(tui, &prompt, bytes_of(rejected));
        free(rejected);
    }
    return false;
}

static bool keep_answer(Tui *tui, Bytes text, void *answer, Error *error)
{
    (void)tui;
    buffer_clear(answer);
    buffer_put_bytes(answer, text);
    return buffer_ok(answer, error);
}

bool prompt_ask(Tui *tui, Prompt prompt, Buffer *answer)
{
    prompt.accept = keep_answer;
    prompt.context = answer;
    return prompt_run(tui, prompt);
}

static bool run_with_text(Tui *tui, Bytes text, void *start, Error *error)
{
    if (bytes_trim(text).size == 0)
        return FAIL(error, "type a value, or press Esc");
    return screen_run(tui, error, "%s %.*s", *(const char **)start, (int)text.size,
                      (const char *)text.data);
}

static bool run_with_string(Tui *tui, Bytes text, void *start, Error *error)
{
    Buffer quoted = {0};
    text_put_quoted(&quoted, text, TEXT_UTF8, QUOTE_GAME);
    const bool ok =
        buffer_ok(&quoted, error) &&
        run_with_text(tui, escape_is_quoted(text) ? text : buffer_bytes(&quoted), start, error);
    buffer_free(&quoted);
    return ok;
}

bool prompt_finish_command(Tui *tui, Prompt prompt, const char *start)
{
    prompt.accept = run_with_text;
    prompt.context = &start;
    return prompt_run(tui, prompt);
}

bool prompt_finish_with_string(Tui *tui, Prompt prompt, const char *start)
{
    prompt.accept = run_with_string;
    prompt.context = &start;
    return prompt_run(tui, prompt);
}

void prompt_put_string(Buffer *out, Bytes string, TextEncoding encoding)
{
    bool is_plain = !escape_is_quoted(string) && text_is_canonical(string, encoding);
    for (TextReader reader = text_reader(string, encoding); is_plain && reader.rest.size > 0;)
        is_plain = character_is_safe(text_next(&reader));
    if (is_plain)
        text_convert(out, string, encoding, TEXT_UTF8);
    else
        text_put_quoted(out, string, encoding, QUOTE_EXACT);
}

static const char *prompt_bar(const Prompt *prompt)
{
    if (prompt->is_command)
        return "Enter run  Tab complete  Up history  Esc cancel";
    if (prompt->completed_as)
        return "Enter accept  Tab complete  ^U clear  Esc cancel";
    return prompt->choice_count > 0 ? "Enter accept  Tab next choice  Esc cancel"
                                    : "Enter accept  ^U clear  Esc cancel";
}

static void draw_choices(Tui *tui, const Prompt *prompt)
{
    const size_t current = find_choice(prompt, bytes_of(rl_line_buffer));
    Pen pen = {&tui->theme, prompt->label ? LINES - 3 : LINES - 2, 0, COLS};

    pen_pad(&pen, STYLE_PLAIN, 1);
    for (size_t i = current < prompt->choice_count && current > 3 ? current - 3 : 0;
         i < prompt->choice_count; i++) {
        TableRow *choice = &prompt->choices[i];
        const bool is_own_name = strcmp((*choice)[CHOICE_VALUE], (*choice)[CHOICE_NAME]) == 0;
        pen_printf(&pen, i == current ? STYLE_CURSOR : STYLE_HINT, "%s%s%s",
                   (*choice)[CHOICE_VALUE], is_own_name ? "" : " ",
                   is_own_name ? "" : (*choice)[CHOICE_NAME]);
        pen_pad(&pen, STYLE_PLAIN, pen.x + 2);
    }
    pen_pad(&pen, STYLE_PLAIN, COLS);
}

static void prompt_draw(Tui *tui, void *context)
{
    const Prompt *prompt = context;
    Pen pen = {&tui->theme, LINES - 2, 0, COLS};
    Bytes text = {(const uint8_t *)rl_line_buffer, (size_t)rl_end};

    if (prompt->choice_count > 0 && tui->message.size == 0)
        draw_choices(tui, prompt);
    if (prompt->label)
        pen_printf(&pen, STYLE_STRONG, " %s",
                   rl_display_prompt && rl_display_prompt[0] ? rl_display_prompt : prompt->label);
    else
        pen = (Pen){&tui->theme, tui->value_y, MAX(MIN(tui->value_x, COLS - LEAST_ROOM), 0), COLS};

    /* Scrolls sideways, half a line at a time, to keep the point in view. */
    const int room = MAX(COLS - pen.x - 2, 12);
    size_t point = (size_t)rl_point;
    while (pen_fit(&tui->theme, bytes_slice(text, 0, point), room).size < point) {
        const size_t skipped = MAX(pen_fit(&tui->theme, text, MAX(room / 2, 10)).size, (size_t)1);
        text = bytes_from(text, skipped);
        point -= MIN(skipped, point);
    }
    tui->text_cursor_y = pen.y;
    tui->text_cursor_x = pen.x + pen_width(&tui->theme, bytes_slice(text, 0, point));
    pen_text(&pen, prompt->label ? STYLE_PLAIN : STYLE_MATCH, text);
    pen_pad(&pen, STYLE_PLAIN, COLS);
}

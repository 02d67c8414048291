#include "tui/term/key.h"

#include "base/number.h"
#include "base/text.h"

static const struct {
    Key key;
    const char *label;
} labels[] = {
    {PRESS_TAB, "Tab"},
    {PRESS_ENTER, "Enter"},
    {PRESS_ESCAPE, "Esc"},
    {PRESS_BACKSPACE, "Backspace"},
    {' ', "Space"},
    {PRESS_UP, "Up"},
    {PRESS_DOWN, "Down"},
    {PRESS_LEFT, "Left"},
    {PRESS_RIGHT, "Right"},
    {PRESS_HOME, "Home"},
    {PRESS_END, "End"},
    {PRESS_PAGE_UP, "PgUp"},
    {PRESS_PAGE_DOWN, "PgDn"},
    {PRESS_INSERT, "Ins"},
    {PRESS_DELETE, "Del"},
    {PRESS_BACK_TAB, "BackTab"},
};

void key_put_label(Buffer *out, Key key)
{
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        if (labels[i].key == key) {
            buffer_puts(out, labels[i].label);
            return;
        }
    }
    if (key >= PRESS_F1)
        buffer_printf(out, "F%d", key - PRESS_F1 + 1);
    else if (key < ' ')
        buffer_printf(out, "^%c", key + '@');
    else
        text_put(out, (Character)key, TEXT_UTF8);
}

bool key_from_label(Bytes label, Key *key, Error *error)
{
    TextReader reader = text_reader(label, TEXT_UTF8);
    int64_t number = 0;

    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        *key = labels[i].key;
        if (bytes_are_caseless(label, labels[i].label))
            return true;
    }
    if (label.size == 2 && label.data[0] == '^' && is_letter(label.data[1]))
        *key = CONTROL(label.data[1]);
    else if (bytes_at(label, 0) == 'F' && number_parse_integer(bytes_from(label, 1), &number) &&
             number >= 1 && number <= 12)
        *key = PRESS_F1 + (Key)number - 1;
    else if (label.size == 0 || (*key = (Key)text_next(&reader)) >= PRESS_UP ||
             reader.rest.size > 0)
        return FAIL(error,
                    "'%.*s' is no key: write a character, ^X, F1, or a name such as Enter or PgUp",
                    BYTES_ARGS(label));
    return true;
}

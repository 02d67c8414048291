#include "tui/term/keymap.h"

#include "base/text.h"

enum { KEYS_WIDTH = 20 };

const char *const key_mode_names[] = {"global", "tree", "array", "picture", "chunks", "song",
                                      "grid",   "roll", "entry", "world",   "map",    NULL};

static Binding *binding_at(const KeyTable *keymap, size_t index)
{
    return index < BUFFER_COUNT(&keymap->bindings, Binding)
               ? &BUFFER_ITEMS(&keymap->bindings, Binding)[index]
               : NULL;
}

bool keymap_start(KeyTable *keymap, Error *error)
{
    for (const DefaultBinding *given = default_bindings; given->keys; given++) {
        for (Bytes rest = bytes_of(given->keys); rest.size > 0;) {
            Binding binding = {given->mode, 0, given->command, given->help};
            if (!key_from_label(bytes_split(&rest, ' '), &binding.key, error))
                return false;
            BUFFER_PUSH(&keymap->bindings, binding);
        }
    }
    return buffer_ok(&keymap->bindings, error);
}

void keymap_free(KeyTable *keymap)
{
    buffer_free(&keymap->bindings);
    arena_free(&keymap->commands);
}

bool keymap_bind(KeyTable *keymap, KeyMode mode, Key key, Bytes command, Error *error)
{
    Binding binding = {mode, key, arena_copy(&keymap->commands, command), NULL};
    size_t kept = 0;

    if (!binding.command || !buffer_reserve(&keymap->bindings, sizeof binding))
        return FAIL_MEMORY(error);
    for (size_t i = 0; binding_at(keymap, i); i++) {
        const Binding old = *binding_at(keymap, i);
        if (old.help && strcmp(old.command, binding.command) == 0)
            binding.help = old.help;
        if (old.mode != mode || old.key != key)
            *binding_at(keymap, kept++) = old;
    }
    keymap->bindings.size = kept * sizeof binding;
    if (command.size > 0)
        BUFFER_PUSH(&keymap->bindings, binding);
    return true;
}

const Binding *keymap_find(const KeyTable *keymap, const KeyMode *modes, Key key)
{
    for (;; modes++) {
        for (size_t i = 0; binding_at(keymap, i); i++)
            if (binding_at(keymap, i)->mode == *modes && binding_at(keymap, i)->key == key)
                return binding_at(keymap, i);
        if (*modes == KEYS_GLOBAL)
            return NULL;
    }
}

static bool is_in_force(const KeyTable *keymap, const KeyMode *modes, const Binding *binding)
{
    return keymap_find(keymap, modes, binding->key) == binding;
}

const Binding *keymap_find_command(const KeyTable *keymap, const KeyMode *modes,
                                   const char *command)
{
    for (size_t i = 0; binding_at(keymap, i); i++)
        if (strcmp(binding_at(keymap, i)->command, command) == 0 &&
            is_in_force(keymap, modes, binding_at(keymap, i)))
            return binding_at(keymap, i);
    return NULL;
}

static bool shares_line(const Binding *a, const Binding *b)
{
    return a->mode == b->mode &&
           strcmp(a->help ? a->help : a->command, b->help ? b->help : b->command) == 0;
}

/* Nothing for a binding whose line an earlier one has printed. */
static void describe_line(const KeyTable *keymap, const KeyMode *modes, const Binding *first,
                          Buffer *out)
{
    const size_t start = out->size;
    for (size_t i = 0; binding_at(keymap, i); i++) {
        const Binding *binding = binding_at(keymap, i);
        if (!shares_line(binding, first) || !is_in_force(keymap, modes, binding))
            continue;
        if (binding < first)
            return;
        buffer_puts(out, out->size == start ? "  " : " ");
        key_put_label(out, binding->key);
    }
    buffer_repeat(out, ' ', out->size - start < KEYS_WIDTH ? KEYS_WIDTH - (out->size - start) : 2);
    text_put_safe(out, bytes_of(first->help ? first->help : first->command), TEXT_UTF8);
    buffer_put(out, '\n');
}

void keymap_describe(const KeyTable *keymap, const KeyMode *modes, Buffer *out)
{
    for (const KeyMode *mode = modes;; mode++) {
        buffer_printf(out, "%s keys\n", key_mode_names[*mode]);
        for (size_t i = 0; binding_at(keymap, i); i++)
            if (binding_at(keymap, i)->mode == *mode &&
                is_in_force(keymap, modes, binding_at(keymap, i)))
                describe_line(keymap, modes, binding_at(keymap, i), out);
        buffer_put(out, '\n');
        if (*mode == KEYS_GLOBAL)
            return;
    }
}

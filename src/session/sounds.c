#include "session/sounds.h"

#include "audio/sound_file.h"
#include "session/script.h"
#include "session/sound_bank.h"
#include "session/syntax.h"
#include "store/archive/archive_path.h"
#include "store/state.h"

#include <stdlib.h>

static bool add_source(SoundBank *bank, const char *path, Error *error)
{
    SoundSource source;
    const bool ok = sound_source_open(&source, path, error) &&
                    (buffer_reserve(&bank->sources, sizeof source) || FAIL_MEMORY(error));

    if (ok)
        BUFFER_PUSH(&bank->sources, source);
    else
        sound_source_close(&source);
    return ok;
}

static void add_usual_sources(SoundBank *bank)
{
    Buffer paths = {0};

    sound_source_list_usual(&paths);
    for (size_t at = 0; !paths.failed && at < paths.size;
         at += strlen((const char *)paths.data + at) + 1)
        add_source(bank, (const char *)paths.data + at, &(Error){0});
    buffer_free(&paths);
}

/*
 * `path` is NULL for the usual places. A resource pack has only what it changes, so they follow
 * one.
 */
static bool choose(Session *session, const char *path, Error *error)
{
    SoundBank chosen = {.is_silent_choice = path && strcmp(path, "none") == 0};

    if (!session->sounds && !(session->sounds = calloc(1, sizeof *session->sounds)))
        return FAIL_MEMORY(error);
    if (path && !chosen.is_silent_choice && !add_source(&chosen, path, error)) {
        sound_bank_close_sources(&chosen);
        return false;
    }
    if (!path ||
        (sound_bank_count(&chosen) > 0 && sound_bank_source(&chosen, 0)->kind == SOURCE_PACK))
        add_usual_sources(&chosen);
    sound_bank_close_sources(session->sounds);
    session->sounds->sources = chosen.sources;
    session->sounds->is_silent_choice = chosen.is_silent_choice;
    session->sounds->outdated = session->sounds->newest;
    return session->has_chosen_sounds = true;
}

bool sounds_choose(Session *session, const char *path, Error *error)
{
    return (session->reads_settings && session->settings.sounds) || choose(session, path, error);
}

/* Only the full screen runs the settings file, but its choice of sounds holds for every run. */
static bool follow_settings(Session *session, Error *error)
{
    FilePath path;
    Buffer text = {0};
    bool ok = true;

    if (state_config_path(&path, &(Error){0}) && io_exists(path.text))
        script_load(path.text, &text, &(Error){0});
    for (Bytes rest = buffer_bytes(&text), statement;
         ok && rest.size > 0 && syntax_take_statement(&rest, &statement, &(Error){0});) {
        Bytes words = statement;
        if (bytes_are(syntax_take_word(&words), "sounds") && bytes_trim(words).size > 0)
            ok = script_run_command(session, statement, (Target){0}, error) ||
                 FAIL_WITHIN(error, "%s", path.text);
    }
    buffer_free(&text);
    return ok;
}

static bool make_ready(Session *session, Error *error)
{
    if (!session->has_chosen_sounds && !session->settings.sounds && !session->frontend &&
        !follow_settings(session, error))
        return false;
    return session->has_chosen_sounds || choose(session, session->settings.sounds, error);
}

/* Its own zip file, or the folder of sounds that was unpacked beside it. */
static bool open_own_source(const OpenFile *song, SoundSource *source)
{
    ArchivePath split;
    FilePath folder;

    *source = (SoundSource){SOURCE_FOLDER};
    if (archive_path_split(song->real_path.text, &split))
        return sound_source_open(source, split.archive.text, &(Error){0});
    return file_has_path(song) &&
           file_path_beside(&folder, song->real_path.text, "sounds", &(Error){0}) &&
           io_is_folder(folder.text) && !io_is_link(folder.text) &&
           sound_source_open(source, folder.text, &(Error){0});
}

/* `builtin` is NULL for a custom instrument, whose file is `name`. */
static bool read_sound(SoundBank *bank, const OpenFile *song, const Builtin *builtin, Bytes name,
                       Buffer *file, Error *error)
{
    SoundSource own;
    bool is_read = false;

    error_set(error, ERROR_MISSING, "no such file");
    if (!builtin) {
        is_read = open_own_source(song, &own) && sound_source_read_custom(&own, name, file, error);
        sound_source_close(&own);
    }
    for (size_t i = 0; !is_read && error->kind == ERROR_MISSING && i < sound_bank_count(bank); i++)
        is_read = builtin
                      ? sound_source_read_builtin(sound_bank_source(bank, i), builtin, file, error)
                      : sound_source_read_custom(sound_bank_source(bank, i), name, file, error);
    return is_read;
}

typedef struct {
    SoundBank *bank;
    const OpenFile *song;
    Buffer missing; /* the names of those that have just been missed */
    Error *error;
} KitMaker;

static bool look_for(KitMaker *maker, const Builtin *builtin, Bytes name, Sample *sample)
{
    Buffer file = {0};
    Error why;
    const bool is_found = read_sound(maker->bank, maker->song, builtin, name, &file, &why) &&
                          sound_file_read(buffer_bytes(&file), sample, &why);

    buffer_free(&file);
    if (is_found || (builtin && sound_bank_count(maker->bank) == 0))
        return true;
    buffer_puts(&maker->missing, maker->missing.size > 0 ? ", " : "");
    text_put_safe(&maker->missing, text_head(name, 100), TEXT_UTF8);
    if (why.kind != ERROR_MISSING)
        buffer_printf(&maker->missing, " (%s)", why.message);
    return why.kind != ERROR_MEMORY || FAIL_MEMORY(maker->error);
}

static bool find_sample(KitMaker *maker, int32_t id, const Sample **sample)
{
    SoundBank *bank = maker->bank;
    const Document *song = maker->song->document;
    const Tag *custom = instrument_custom(song, id);
    const Builtin *builtin =
        custom || instrument_builtin(song, id) ? instrument_voice(song, id) : builtins;
    Buffer key = {0};
    KnownSound *known = bank->newest;

    buffer_printf(&key, "%s%c", builtin ? "" : maker->song->real_path.text, '\0');
    const size_t name_start = key.size;
    if (builtin)
        buffer_puts(&key, builtin->sound);
    else if (custom)
        text_convert(&key, field_text(custom, CUSTOM_FILE), song->text, TEXT_UTF8);
    while (known != bank->outdated && !bytes_equal(known->key, buffer_bytes(&key)))
        known = known->older;
    bool ok = true;
    if (known == bank->outdated && key.size > name_start) {
        known = arena_alloc(&bank->arena, sizeof *known);
        const Bytes kept = {arena_copy(&bank->arena, buffer_bytes(&key)), key.size};
        ok = (known && kept.data && !key.failed) || FAIL_MEMORY(maker->error);
        if (ok) {
            *known = (KnownSound){bank->newest, kept};
            bank->newest = known;
            ok = look_for(maker, builtin, bytes_from(kept, name_start), &known->sample);
        }
    }
    *sample = ok && known != bank->outdated && known->sample.frames > 0 ? &known->sample : NULL;
    buffer_free(&key);
    return ok;
}

static bool make_kit(Session *session, const OpenFile *song,
                     const uint64_t counts[INSTRUMENT_ID_LIMIT], Kit *kit, Error *error)
{
    const InstrumentRoles roles = instrument_roles(song->document);

    *kit = (Kit){{0}};
    if (!make_ready(session, error))
        return false;
    KitMaker maker = {session->sounds, song, .error = error};
    bool ok = true;
    for (int32_t id = 0; ok && !maker.bank->is_silent_choice && id < INSTRUMENT_ID_LIMIT; id++)
        if (counts[id] > 0 && !role_is_command(roles.of[id]))
            ok = find_sample(&maker, id, &kit->of[id]);
    if (ok && maker.missing.size > 0)
        document_notice(song->document, "found no sound for %s", buffer_string(&maker.missing));
    buffer_free(&maker.missing);
    return ok;
}

bool sounds_make_kit(Session *session, const OpenFile *song, Kit *kit, Error *error)
{
    uint64_t counts[INSTRUMENT_ID_LIMIT];
    song_count_by_instrument(song->document, counts);
    return make_kit(session, song, counts, kit, error);
}

bool sounds_make_kit_for_note(Session *session, const OpenFile *song, const Tag *note, Kit *kit,
                              Error *error)
{
    uint64_t counts[INSTRUMENT_ID_LIMIT] = {0};
    counts[field_get(note, NOTE_INSTRUMENT)] = 1;
    return make_kit(session, song, counts, kit, error);
}

bool sounds_put_title(Session *session, Buffer *out, Error *error)
{
    if (!make_ready(session, error))
        return false;
    if (sound_bank_count(session->sounds) == 0) {
        buffer_puts(out, "the synthesizer");
        return true;
    }
    buffer_printf(out, "%s in ", sound_source_title(sound_bank_source(session->sounds, 0)));
    text_put_safe(out, bytes_of(sound_bank_source(session->sounds, 0)->path.text), TEXT_UTF8);
    return true;
}

bool sounds_are_lacking(const Session *session)
{
    return session->sounds && sound_bank_count(session->sounds) == 0 &&
           !session->sounds->is_silent_choice;
}

const char *sounds_short_title(const Session *session)
{
    static const char *const words[] = {
        [SOURCE_GAME] = "game sounds", [SOURCE_PACK] = "pack sounds", [SOURCE_FOLDER] = "samples"};

    if (!session->has_chosen_sounds)
        return NULL;
    return sound_bank_count(session->sounds) > 0
               ? words[sound_bank_source(session->sounds, 0)->kind]
               : "synthesizer";
}

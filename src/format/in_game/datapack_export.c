/* Songs as a data pack, with a resource pack for the sounds that the game lacks. */
#include "format/export/exporter.h"

#include "audio/sound_file.h"
#include "base/compress.h"
#include "format/in_game/build_files.h"
#include "format/in_game/song_functions.h"
#include "format/json/json.h"
#include "song/rules.h"

#include <inttypes.h>
#include <stdio.h>

/* From 1.20 to 26.3. */
enum {
    FIRST_PACK_FORMAT = 15,
    LAST_DATA_FORMAT = 121,
    LAST_RESOURCE_FORMAT = 97,
    LONGEST_TITLE = 120
};

typedef struct {
    Packs *packs;
    const ExportRequest *request;
    GameName name;
    GameSound sounds[INSTRUMENT_ID_LIMIT];
    Buffer sound_list; /* the entries of sounds.json */
    uint64_t unheard;
    bool has_trumpets;
    Error *error;
} PackedSong;

static bool is_taken(const Packs *packs, const char *name)
{
    for (size_t i = 0; i < BUFFER_COUNT(&packs->names, Bytes); i++)
        if (bytes_are(BUFFER_ITEMS(&packs->names, Bytes)[i], name))
            return true;
    return false;
}

static GameName take_name(Packs *packs, Bytes wanted)
{
    const GameName first = game_name_from(wanted, "song");
    GameName name = first;
    Buffer text = {0};

    for (unsigned number = 2; is_taken(packs, name.text); number++)
        snprintf(name.text, sizeof name.text, "%.*s_%u", LONGEST_GAME_NAME + 2, first.text, number);
    buffer_puts(&text, name.text);
    const Bytes kept = bundle_keep(&packs->data, &text);
    BUFFER_PUSH(&packs->names, kept);
    buffer_free(&text);
    return name;
}

static bool add_own_sound(PackedSong *song, int32_t id, Bytes title)
{
    const char *space = song->name.text;
    Buffer file = {0};
    char name[sizeof(GameName)];

    snprintf(name, sizeof name, "%.*s_%d", LONGEST_GAME_NAME + 2,
             game_name_from(title, "sound").text, id);
    snprintf(song->sounds[id].id, sizeof song->sounds[id].id, "%s:%s", space, name);
    buffer_printf(&song->sound_list, "%s\n  \"%s\": {\"sounds\": [\"%s:%s\"]}",
                  song->sound_list.size > 0 ? "," : "{", name, space, name);
    const bool ok = sound_file_put_for_game(&file, song->request->kit->of[id], song->error);
    bundle_add(&song->packs->resources, bundle_keep(&song->packs->resources, &file),
               "assets/%s/sounds/%s.ogg", space, name);
    buffer_free(&file);
    return ok;
}

/* An id that the song does not define is a harp, as in Note Block Studio. */
static bool choose_sound(PackedSong *song, int32_t id)
{
    const Document *document = song->request->document;
    const Tag *custom = instrument_custom(document, id);
    const Builtin *voice = instrument_voice(document, id);
    const Bytes name = custom ? field_text(custom, CUSTOM_NAME) : (Bytes){0};
    GameSound *sound = &song->sounds[id];

    if (custom && game_name_is_sound(name)) {
        snprintf(sound->id, sizeof sound->id, "%s%.*s",
                 bytes_start_with(name, "minecraft:") ? "" : "minecraft:", BYTES_ARGS(name));
    } else if (voice || !custom) {
        snprintf(sound->id, sizeof sound->id, "minecraft:block.note_block.%s",
                 (voice ? voice : builtins)->sound);
        sound->has_extra_notes = song->packs->uses_extra_notes;
        song->has_trumpets |= voice && voice - builtins >= FIRST_TRUMPET;
    } else if (song->request->kit->of[id]) {
        return add_own_sound(song, id, name);
    }
    return true;
}

static bool choose_sounds(PackedSong *song, const Score *score)
{
    bool is_chosen[INSTRUMENT_ID_LIMIT] = {false};

    for (size_t i = 0; i < score_count(score); i++) {
        const Sound *sound = score_at(score, i);
        if (sound->gain == 0)
            continue;
        if (!is_chosen[sound->instrument] && !choose_sound(song, sound->instrument))
            return false;
        is_chosen[sound->instrument] = true;
        song->unheard += !song->sounds[sound->instrument].id[0] && !sound->is_marker;
    }
    if (song->sound_list.size > 0) {
        Bundle *resources = &song->packs->resources;
        buffer_puts(&song->sound_list, "\n}\n");
        bundle_add(resources, bundle_keep(resources, &song->sound_list), "assets/%s/sounds.json",
                   song->name.text);
    }
    return true;
}

/* Only a build that lacks no note, and can be heard. */
static bool add_structure(const PackedSong *song, const Score *score)
{
    Bundle *pack = &song->packs->data;
    NoteLine line;
    Build build = {0};
    Buffer file = {0};
    bool ok = note_line_make(&line, song->request->document, score, song->error);
    const bool fits = ok && !note_line_drops_any(&line) && line.count > 0 &&
                      build_lay_out(&build, &line, &(Error){0}) && build.unheard == 0;

    if (fits) {
        ok = build_put_structure(&file, &build, song->error);
        const Bytes kept = bundle_keep(pack, &file);
        bundle_add(pack, kept, "data/%s/structure/build.nbt", song->name.text);
        bundle_add(pack, kept, "data/%s/structures/build.nbt", song->name.text);
        document_notice(
            song->request->document, "/place template %s:build makes it in redstone%s",
            song->name.text,
            note_line_changes_any(&line) ? ", with changes that 'export structure' lists" : "");
    }
    buffer_free(&file);
    build_free(&build);
    note_line_free(&line);
    return ok;
}

static void say_what_changed(const PackedSong *song, const Score *score, const FunctionTally *tally)
{
    Document *document = song->request->document;

    song_report(document, tally->folded,
                song->packs->uses_extra_notes
                    ? "moved by octaves into the range that can be played"
                    : "moved by octaves into the game's range; --extra-notes keeps more of them");
    song_report(document, tally->extra,
                "left to Note Block Studio's extra-notes resource pack, and silent without it");
    song_report(document, song->unheard,
                "left out, for want of a sound file; --sounds says where those are");
    song_report(document, score->muted, "left out by a layer's lock or solo");
    song_report(document, tally->stoppers, "of the Sound Stopper left out");
    if (song->has_trumpets)
        document_notice(document, "trumpets are silent before Minecraft 26.1");
}

static void add_description(Bundle *pack, Bytes title, int last_format)
{
    Buffer text = {0};

    buffer_puts(&text, "{\"pack\": {\"description\": ");
    json_put_string(&text, text_head(title, LONGEST_TITLE), TEXT_UTF8);
    buffer_printf(&text,
                  ", \"pack_format\": %d, \"supported_formats\": [%d, %d], \"min_format\": %d, "
                  "\"max_format\": %d}}\n",
                  FIRST_PACK_FORMAT, FIRST_PACK_FORMAT, last_format, FIRST_PACK_FORMAT,
                  last_format);
    bundle_add(pack, bundle_keep(pack, &text), "pack.mcmeta");
    buffer_free(&text);
}

static void add_function_tag(Packs *packs, const char *function)
{
    Buffer text = {0};

    buffer_puts(&text, "{\"values\": [");
    for (size_t i = 0; i < BUFFER_COUNT(&packs->names, Bytes); i++)
        buffer_printf(&text, "%s\"%.*s:%s\"", i > 0 ? ", " : "",
                      BYTES_ARGS(BUFFER_ITEMS(&packs->names, Bytes)[i]), function);
    buffer_puts(&text, "]}\n");
    const Bytes kept = bundle_keep(&packs->data, &text);
    bundle_add(&packs->data, kept, "data/minecraft/tags/function/%s.json", function);
    bundle_add(&packs->data, kept, "data/minecraft/tags/functions/%s.json", function);
    buffer_free(&text);
}

static bool finish_packs(Packs *packs, Bytes title, Error *error)
{
    add_function_tag(packs, "load");
    add_function_tag(packs, "tick");
    add_description(&packs->data, title, LAST_DATA_FORMAT);
    if (bundle_count(&packs->resources) > 0)
        add_description(&packs->resources, title, LAST_RESOURCE_FORMAT);
    return buffer_ok(&packs->names, error) && buffer_ok(&packs->data.files, error) &&
           buffer_ok(&packs->resources.files, error);
}

static bool add_song(Packs *packs, const ExportRequest *request, Bytes name, Error *error)
{
    PackedSong song = {packs, request, take_name(packs, name), .error = error};
    FunctionTally tally = {0};
    Score score = {0};
    bool ok = score_build(&score, request->document, NULL, error) && choose_sounds(&song, &score) &&
              song_functions_add(&packs->data, song.name.text, &score, song.sounds, &tally, error);

    if (ok)
        say_what_changed(&song, &score, &tally);
    ok = ok && add_structure(&song, &score);
    buffer_free(&song.sound_list);
    score_free(&score);
    return ok;
}

static const PackWriter pack_writer = {add_song, finish_packs};

const Exporter datapack_exporter = {"datapack",
                                    "a data pack that plays songs in Java Edition",
                                    "zip",
                                    &song_rules,
                                    "name extra-notes",
                                    .is_binary = true,
                                    .pack_writer = &pack_writer,
                                    .uses_sounds = true};

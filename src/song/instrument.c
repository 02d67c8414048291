#include "song/instrument.h"

#include "base/nearest.h"
#include "base/number.h"

const Builtin builtins[BUILTIN_COUNT] = {
    {"Harp", "harp", 'h', 0, 0, 0, "harp2", "harp", "dirt", "piano"},
    {"Double Bass", "bass", 'b', -2, 32, 0, "bassattack", "dbass", "oak_planks"},
    {"Bass Drum", "basedrum", 'k', 0, 116, 36, "bd", "bdrum", "stone", "kick"},
    {"Snare Drum", "snare", 's', 0, 119, 38, "snare", "sdrum", "sand"},
    {"Click", "hat", 'c', 0, 120, 42, "hat", "click", "glass", "hi-hat"},
    {"Guitar", "guitar", 'g', -1, 24, 0, "guitar", "guitar", "white_wool"},
    {"Flute", "flute", 'f', 1, 73, 0, "flute", "flute", "clay"},
    {"Bell", "bell", 'l', 2, 9, 0, "bell", "bell", "gold_block"},
    {"Chime", "chime", 'm', 2, 112, 0, "icechime", "icechime", "packed_ice"},
    {"Xylophone", "xylophone", 'x', 2, 13, 0, "xylobone", "xylobone", "bone_block"},
    {"Iron Xylophone", "iron_xylophone", 'i', 0, 11, 0, "iron_xylophone", "iron_xylophone",
     "iron_block"},
    {"Cow Bell", "cow_bell", 'w', 1, 113, 0, "cow_bell", "cow_bell", "soul_sand"},
    {"Didgeridoo", "didgeridoo", 'd', -2, 43, 0, "didgeridoo", "didgeridoo", "pumpkin"},
    {"Bit", "bit", 'q', 0, 80, 0, "bit", "bit", "emerald_block"},
    {"Banjo", "banjo", 'j', 0, 105, 0, "banjo", "banjo", "hay_block"},
    {"Pling", "pling", 'p', 0, 2, 0, "pling", "pling", "glowstone"},
    {"Trumpet", "trumpet", 't', 0, 56, 0, "trumpet", "trumpet", "waxed_copper_block"},
    {"Exposed Trumpet", "trumpet_exposed", 'e', 0, 57, 0, "trumpet_exposed", "trumpet_exposed",
     "waxed_exposed_copper"},
    {"Weathered Trumpet", "trumpet_weathered", 'r', -1, 59, 0, "trumpet_weathered",
     "trumpet_weathered", "waxed_weathered_copper"},
    {"Oxidized Trumpet", "trumpet_oxidized", 'o', -1, 58, 0, "trumpet_oxidized", "trumpet_oxidized",
     "waxed_oxidized_copper"},
};

static const char *const pitch_names[OCTAVE] = {"C",  "C#", "D",  "D#", "E",  "F",
                                                "F#", "G",  "G#", "A",  "A#", "B"};

const Builtin *instrument_builtin(const Document *song, int32_t id)
{
    return id >= 0 && id < song_first_custom(song) && id < BUILTIN_COUNT ? &builtins[id] : NULL;
}

const Tag *instrument_custom(const Document *song, int32_t id)
{
    const int64_t index = (int64_t)id - song_first_custom(song);
    return index >= 0 && index < song_customs(song)->count
               ? tag_item(song_customs(song), (size_t)index)
               : NULL;
}

const Builtin *instrument_voice(const Document *song, int32_t id)
{
    const Tag *custom = instrument_custom(song, id);

    for (size_t i = FIRST_TRUMPET; custom && i < BUILTIN_COUNT; i++) {
        Bytes file = field_text(custom, CUSTOM_FILE);
        if (bytes_are(bytes_split(&file, '.'), builtins[i].studio_file) && bytes_are(file, "ogg") &&
            bytes_are(field_text(custom, CUSTOM_NAME), builtins[i].name))
            return &builtins[i];
    }
    return instrument_builtin(song, id);
}

static InstrumentRole role_of_name(Bytes name)
{
    static const char colour[] = "Change Color to #";
    if (bytes_are(name, TEMPO_CHANGER_NAME))
        return ROLE_TEMPO_CHANGER;
    if (bytes_are(name, "Sound Stopper"))
        return ROLE_SOUND_STOPPER;
    const bool is_appearance = bytes_are(name, "Toggle Rainbow") ||
                               bytes_are(name, "Toggle Background Accent") ||
                               bytes_are(name, "Show Save Popup") ||
                               bytes_are_caseless(text_head(name, sizeof colour - 1), colour);
    return is_appearance ? ROLE_APPEARANCE : ROLE_SOUND;
}

InstrumentRoles instrument_roles(const Document *song)
{
    InstrumentRoles roles;
    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++) {
        const Tag *custom = instrument_custom(song, id);
        if (custom)
            roles.of[id] = role_of_name(field_text(custom, CUSTOM_NAME));
        else
            roles.of[id] = id < song_first_custom(song) ? ROLE_SOUND : ROLE_UNDEFINED;
    }
    return roles;
}

void instrument_put_name(Buffer *out, const Document *song, int32_t id)
{
    const Builtin *builtin = instrument_builtin(song, id);
    const Tag *custom = instrument_custom(song, id);
    if (builtin)
        buffer_puts(out, builtin->name);
    else if (custom && field_text(custom, CUSTOM_NAME).size > 0)
        text_put_safe(out, field_text(custom, CUSTOM_NAME), TEXT_LATIN1);
    else
        buffer_printf(out, "Instrument %d", id);
}

static Character next_significant(TextReader *reader)
{
    while (reader->rest.size > 0) {
        const Character c = text_next(reader);
        if (c != ' ' && c != '_' && c != '-')
            return (Character)to_lower((int)c);
    }
    return RAW_BYTE;
}

static bool is_same_name(Bytes typed, Bytes name)
{
    TextReader a = text_reader(typed, TEXT_UTF8);
    TextReader b = text_reader(name, TEXT_LATIN1);
    for (;;) {
        const Character c = next_significant(&a);
        if (c != next_significant(&b))
            return false;
        if (c == RAW_BYTE)
            return true;
    }
}

const Builtin *builtin_find(Bytes text)
{
    for (const Builtin *builtin = builtins; builtin < builtins + BUILTIN_COUNT; builtin++)
        if (is_same_name(text, bytes_of(builtin->name)) ||
            is_same_name(text, bytes_of(builtin->sound)) ||
            (builtin->nickname && is_same_name(text, bytes_of(builtin->nickname))))
            return builtin;
    return NULL;
}

bool instrument_find(const Document *song, Bytes text, int32_t *id, bool *is_lacking, Error *error)
{
    const int32_t end = song_first_custom(song) + (int32_t)song_customs(song)->count;
    int64_t number = 0;

    *is_lacking = false;
    if (number_parse_integer(text, &number)) {
        *id = (int32_t)CLAMP(number, 0, end);
        return (number >= 0 && number < end) ||
               FAIL(error, "there is no instrument %.*s; this song has 0 to %d", BYTES_ARGS(text),
                    end - 1);
    }
    Nearest nearest = {.typed = text};
    for (*id = song_first_custom(song); *id < end; (*id)++) {
        const Bytes name = field_text(instrument_custom(song, *id), CUSTOM_NAME);
        if (is_same_name(text, name))
            return true;
        nearest_offer(&nearest, name);
    }
    const Builtin *builtin = builtin_find(text);
    *id = builtin ? (int32_t)(builtin - builtins) : 0;
    *is_lacking = *id >= song_first_custom(song);
    if (builtin)
        return true;
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        nearest_offer(&nearest, bytes_of(builtins[i].sound));
    error_set(error, ERROR_INVALID, "unknown instrument '%.*s'", BYTES_ARGS(text));
    nearest_suggest(&nearest, error);
    return false;
}

void key_put_name(Buffer *out, int32_t key)
{
    const int32_t note = key + MIDI_NOTE_OF_KEY_0;
    buffer_printf(out, "%s%d", pitch_names[note % OCTAVE], note / OCTAVE - 1);
}

bool key_is_black(int32_t key)
{
    return pitch_names[(key + MIDI_NOTE_OF_KEY_0) % OCTAVE][1] == '#';
}

static bool parse_key_name(Bytes text, int64_t *key)
{
    static const int8_t semitones[] = {9, 11, 0, 2, 4, 5, 7}; /* A to G, above C */
    const int letter = to_lower(bytes_at(text, 0));
    const int accidental = (bytes_at(text, 1) == '#') - (bytes_at(text, 1) == 'b');
    const size_t size = accidental ? 3 : 2;
    if (letter < 'a' || letter > 'g' || text.size != size || !is_digit(text.data[size - 1]))
        return false;
    *key = (text.data[size - 1] - '0' + 1) * OCTAVE + semitones[letter - 'a'] + accidental -
           MIDI_NOTE_OF_KEY_0;
    return true;
}

bool key_parse(Bytes text, int32_t *key, Error *error)
{
    int64_t number = 0;
    if ((!number_parse_integer(text, &number) && !parse_key_name(text, &number)) || number < 0 ||
        number > LAST_KEY)
        return FAIL(error, "'%.*s' is not a key: those are 0 to 87, or A0 to C8", BYTES_ARGS(text));
    *key = (int32_t)number;
    return true;
}

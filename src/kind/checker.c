#include "kind/checker.h"

#include "base/calendar.h"
#include "format/nbt/nbt.h"

#include "world/blocks/volume.h"
#include <stdio.h>

#include <stdlib.h>

void checker_report(Checker *checker, const Place *place, const char *format, ...)
{
    char text[sizeof(Error)];
    va_list arguments;

    if (place) {
        call_put_path(checker->call, checker->out, place, checker->document->text);
        call_locate(checker->call, checker->out, place);
        buffer_puts(checker->out, ": ");
    }
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_put_safe(checker->out, bytes_of(text), TEXT_UTF8);
    buffer_put(checker->out, '\n');
    checker->has_found = true;
}

/* Java's reader takes one to three bytes a character, and little else matters to it. */
static bool java_reads(Bytes text)
{
    for (size_t at = 0; at < text.size;) {
        const uint8_t lead = text.data[at++];
        if (lead >= 0xf0 || (lead & 0xc0) == 0x80)
            return false;
        for (int more = lead >= 0xe0 ? 2 : lead >= 0xc0; more > 0; more--)
            if (at == text.size || (text.data[at++] & 0xc0) != 0x80)
                return false;
    }
    return true;
}

static bool check_keys(Checker *checker, const Place *place, Error *error)
{
    bool *is_shadowed = calloc(place->tag->count, sizeof *is_shadowed);
    const bool ok =
        is_shadowed ? tag_find_shadowed(place->tag, is_shadowed, error) : FAIL_MEMORY(error);
    for (uint32_t i = 0; ok && i < place->tag->count; i++) {
        const Place child = place_item(place, i);
        if (is_shadowed[i])
            checker_report(checker, &child,
                           "this key comes again, and the game reads only the last");
    }
    free(is_shadowed);
    return ok;
}

static bool check_tag(Checker *checker, const Place *place, Error *error)
{
    const Tag *tag = place->tag;
    if (checker->is_java &&
        (!java_reads(tag_name(tag)) || (tag->type == TAG_STRING && !java_reads(tag_bytes(tag)))))
        checker_report(checker, place, "not modified UTF-8, so Java Edition refuses the file");
    if (tag->type == TAG_LONG_ARRAY && document_dialect(checker->document).is_extended)
        checker_report(
            checker, place,
            "a long_array, which the extended tags' library refuses; it has slong_array");
    if (checker->is_java && nbt_list_counts_nothing(tag))
        checker_report(checker, place,
                       "a list of no type that counts %u items, so Java Edition refuses the file",
                       (unsigned)tag->origin);
    if (tag->type == TAG_DATETIME && tag->bits > LAST_DATE_TICKS)
        checker_report(checker, place, "outside the years 1 to 9999");
    if (checker->check_in_world)
        checker->check_in_world(checker, place);
    if (tag->type == TAG_COMPOUND && tag->count > 1 && !check_keys(checker, place, error))
        return false;
    for (uint32_t i = 0; tag_has_items(tag) && i < tag->count; i++) {
        const Place child = place_item(place, i);
        if (!check_tag(checker, &child, error))
            return false;
    }
    return true;
}

static bool check_blocks(Checker *checker, const Place *root, Error *error)
{
    Arena arena = {0};
    Volume volume = {.root = root->tag, .arena = &arena, .is_strict = true};
    bool ok = volume_open(&volume, error);

    for (uint32_t i = 0; ok && i < volume.count; i++)
        ok = volume_read_palette(&volume, &volume.boxes[i], error) &&
             (volume.boxes[i].is_uniform || volume_read_blocks(&volume, &volume.boxes[i], error));
    if (!ok && error->kind == ERROR_INVALID)
        checker_report(checker, root->parent ? root : NULL, "%s", error->message);
    arena_free(&arena);
    return ok || error->kind != ERROR_MEMORY;
}

bool checker_check_root(Checker *checker, const Place *root, Error *error)
{
    const TagSurvey survey = tag_survey(root->tag);
    if (survey.depth > GAME_MAX_DEPTH)
        checker_report(checker, root, "nested %u deep, and the game refuses more than %d",
                       survey.depth, GAME_MAX_DEPTH);
    if (survey.has_extended)
        checker_report(checker, root, "has extended tags, which the game refuses");
    return check_blocks(checker, root, error) && check_tag(checker, root, error);
}

#include "song/song_text.h"

#include "base/code_page.h"

typedef bool StringVisitor(Document *song, Tag *string, void *context, Error *error);

/* With an edit, only those that it has touched. */
static bool visit_strings(Document *song, const Edit *edit, Tag *tag, uint32_t depth,
                          StringVisitor *visit, void *context, Error *error)
{
    if (edit && !edit_touched(edit, tag))
        return true;
    for (uint32_t i = 0; tag_has_items(tag) && depth <= LAYER_DEPTH && i < tag->count; i++)
        if (!visit_strings(song, edit, tag_item(tag, i), depth + 1, visit, context, error))
            return false;
    return tag->type != TAG_STRING || text_is_ascii(tag_bytes(tag)) ||
           visit(song, tag, context, error);
}

static bool decode(Document *song, Tag *string, void *context, Error *error)
{
    Buffer text = {0};
    Tag decoded = *string;

    (void)context;
    string->is_loose = !code_page_decode(&text, tag_bytes(string), song_facts(song)->code_page);
    const bool ok = buffer_ok(&text, error) &&
                    (string->is_loose || tag_make_bytes(&song->arena, TAG_STRING,
                                                        buffer_bytes(&text), &decoded, error));
    string->data = decoded.data;
    string->count = decoded.count;
    buffer_free(&text);
    return ok;
}

static bool note_if_foreign(Document *song, Tag *string, void *is_foreign, Error *error)
{
    (void)error;
    *(bool *)is_foreign |= string != tag_item(&song->root, SONG_IMPORTED_FROM) &&
                           code_page_is_likely(tag_bytes(string));
    return true;
}

bool song_text_decode(Document *song, const char *code_page, Error *error)
{
    bool is_foreign = false;

    song_facts(song)->code_page = code_page;
    song->text = code_page ? TEXT_UTF8 : TEXT_LATIN1;
    if (!visit_strings(song, NULL, &song->root, 0, code_page ? decode : note_if_foreign,
                       &is_foreign, error))
        return false;
    if (is_foreign)
        document_notice(
            song,
            "its text does not look like Latin-1; try --text-encoding gbk, shift_jis or cp1251");
    return true;
}

bool song_text_put(Buffer *out, const Document *song, const Tag *string)
{
    const char *code_page = song_facts(song)->code_page;
    const Bytes text = tag_bytes(string);

    if (code_page && !string->is_loose && !text_is_ascii(text) &&
        text_is_canonical(text, TEXT_UTF8))
        return code_page_encode(out, text, code_page);
    buffer_put_bytes(out, text);
    return true;
}

static bool check_string(Document *song, Tag *string, void *is_wide, Error *error)
{
    Buffer stored = {0};
    const bool fits = song_text_put(&stored, song, string);

    buffer_free(&stored);
    for (TextReader reader = text_reader(tag_bytes(string), song->text);
         song->text == TEXT_LATIN1 && reader.rest.size > 0;)
        *(bool *)is_wide |= text_next(&reader) > 0x7f && !reader.is_latin1;
    return fits || FAIL(error, "%s cannot hold all of '%.*s'", song_facts(song)->code_page,
                        BYTES_ARGS(tag_bytes(string)));
}

bool song_text_check(const Edit *edit, Error *error)
{
    bool is_wide = false;

    if (!visit_strings(edit->document, edit, &edit->document->root, 0, check_string, &is_wide,
                       error))
        return false;
    if (is_wide)
        document_notice(edit->document,
                        "stored as UTF-8; Note Block Studio shows only Latin-1 text rightly");
    return true;
}

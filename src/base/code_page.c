#include "base/code_page.h"

#include "base/memory.h"
#include "base/text.h"

#include <iconv.h>

static bool convert(Buffer *out, Bytes text, const char *from, const char *to)
{
    enum { MOST_GROWTH = 4, SHIFT_ROOM = 16 };
    const size_t most = size_times(text.size, MOST_GROWTH) + SHIFT_ROOM;
    iconv_t converter = iconv_open(to, from);

    if ((intptr_t)converter == -1)
        return false;
    bool ok = buffer_reserve(out, most);
    char *source = NULL;
    char *target = ok ? (char *)out->data + out->size : NULL;
    size_t room = most;
    memcpy(&source, &text.data, sizeof source); /* it is only read */
    ok = ok && (text.size == 0 || iconv(converter, &source, &text.size, &target, &room) == 0) &&
         iconv(converter, NULL, NULL, &target, &room) == 0;
    out->size += ok ? most - room : 0;
    iconv_close(converter);
    return ok;
}

static bool convert_exactly(Buffer *out, Bytes text, const char *one, const char *other)
{
    const size_t start = out->size;
    Buffer back = {0};
    const bool ok = convert(out, text, one, other) &&
                    convert(&back, bytes_from(buffer_bytes(out), start), other, one) &&
                    bytes_equal(buffer_bytes(&back), text);

    out->size = ok ? out->size : start;
    buffer_free(&back);
    return ok;
}

bool code_page_decode(Buffer *utf8, Bytes text, const char *name)
{
    return convert_exactly(utf8, text, name, "UTF-8");
}

bool code_page_encode(Buffer *text, Bytes utf8, const char *name)
{
    return convert_exactly(text, utf8, "UTF-8", name);
}

bool code_page_check(const char *name, Error *error)
{
    static const char sample[] = "Song 1";
    Buffer text = {0};
    const bool is_known =
        name[0] && !strchr(name, '/') && code_page_encode(&text, bytes_of(sample), name);
    const bool keeps_ascii = is_known && bytes_are(buffer_bytes(&text), sample);

    buffer_free(&text);
    return keeps_ascii ||
           FAIL(error, "%s %s; try gbk, shift_jis or cp1251",
                is_known ? "a song cannot hold" : "this system has no text encoding", name);
}

/* Note Block Studio cuts other characters to one byte, which leaves control codes among them. */
bool code_page_is_likely(Bytes text)
{
    enum { SHORTEST_RUN = 4 };
    size_t run = 0;
    size_t longest = 0;

    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] < ' ' && !is_space(text.data[i]))
            return false;
        run = text.data[i] >= 0x80 ? run + 1 : 0;
        longest = MAX(longest, run);
    }
    return longest >= SHORTEST_RUN && !text_is_canonical(text, TEXT_UTF8);
}

#include "model/search.h"

#include "base/uuid.h"
#include "model/caseless.h"
#include "model/lazy.h"
#include "model/scalar.h"

#include <wctype.h>

enum { GROUP_COUNT = 10, SHORTEST_UUID_START = 4, UUID_HALF_TEXT_SIZE = 18 };

/* Appends UTF-8, in lower case if the search ignores case. */
static void put_folded(const Search *search, Buffer *out, Bytes text, TextEncoding encoding)
{
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        text_put(out, search->ignores_case && c < RAW_BYTE ? (Character)towlower((wint_t)c) : c,
                 TEXT_UTF8);
    }
}

static bool has_capital(const Query *query)
{
    for (TextReader reader = text_reader(query->text, TEXT_UTF8); reader.rest.size > 0;) {
        const Character c = text_next(&reader);
        if (c == '\\' && query->syntax == SYNTAX_REGEX && reader.rest.size > 0)
            text_next(&reader); /* \W is no capital */
        else if (c < RAW_BYTE && iswupper((wint_t)c))
            return true;
    }
    return false;
}

bool search_init(Search *search, const Query *query, Dialect dialect, Error *error)
{
    *search =
        (Search){*query, dialect, .is_ascii = text_is_ascii(query->text), .may_be_number = true};
    search->ignores_case = query->letter_case == CASE_SMART && !has_capital(query);
    buffer_put_bytes(&search->needle, query->text);
    if (query->syntax == SYNTAX_PLAIN) {
        search->needle.size = 0;
        put_folded(search, &search->needle, query->text, TEXT_UTF8);
        for (size_t i = 0; i < query->text.size; i++)
            search->may_be_number &= is_one_of(query->text.data[i], "0123456789.-eE");
        search->may_be_uuid =
            query->text.size >= SHORTEST_UUID_START && uuid_could_start_with(query->text);
        search->may_be_number |= dialect.is_extended || bytes_are_caseless(query->text, "nan") ||
                                 bytes_are_caseless(query->text, "infinity");
    }
    bool ok = buffer_ok(&search->needle, error);
    if (ok && query->syntax == SYNTAX_REGEX) {
        const int code = regcomp(&search->regex, buffer_string(&search->needle),
                                 REG_EXTENDED | (search->ignores_case ? REG_ICASE : 0));
        char reason[128];
        if (code != 0) {
            regerror(code, &search->regex, reason, sizeof reason);
            ok = FAIL(error, "bad regular expression: %s", reason);
        }
    }
    if (!ok)
        buffer_free(&search->needle);
    return ok;
}

void search_free(Search *search)
{
    if (search->query.syntax == SYNTAX_REGEX)
        regfree(&search->regex);
    buffer_free(&search->needle);
    buffer_free(&search->subject);
}

/* Finds the next occurrence in `search->subject`. Offsets in `groups` are from its start. */
static bool find_from(Search *search, size_t from, regmatch_t groups[GROUP_COUNT])
{
    const Bytes subject = buffer_bytes(&search->subject);
    if (search->query.syntax == SYNTAX_PLAIN) {
        const size_t found = bytes_find(bytes_from(subject, from), buffer_bytes(&search->needle));
        groups[0] =
            (regmatch_t){(regoff_t)(from + found), (regoff_t)(from + found + search->needle.size)};
        return found != SIZE_MAX;
    }
    const char *string = buffer_string(&search->subject);
    for (; from <= subject.size; from += strlen(string + from) + 1) { /* regexec stops at a NUL */
        if (regexec(&search->regex, string + from, GROUP_COUNT, groups,
                    from > 0 ? REG_NOTBOL : 0) != 0)
            continue;
        for (size_t i = 0; i < GROUP_COUNT; i++)
            if (groups[i].rm_so >= 0)
                groups[i] = (regmatch_t){groups[i].rm_so + (regoff_t)from,
                                         groups[i].rm_eo + (regoff_t)from};
        return true;
    }
    return false;
}

/* An ASCII needle is the same bytes in every encoding. */
static bool looks_at_stored_bytes(const Search *search)
{
    return search->query.syntax == SYNTAX_PLAIN && search->is_ascii;
}

bool search_matches_text(Search *search, Bytes text, TextEncoding encoding)
{
    const Bytes needle = buffer_bytes(&search->needle);
    if (looks_at_stored_bytes(search))
        return text.size >= needle.size &&
               (search->ignores_case ? caseless_contains(text, needle)
                                     : bytes_find(text, needle) != SIZE_MAX);
    regmatch_t groups[GROUP_COUNT];
    search->subject.size = 0;
    put_folded(search, &search->subject, text, encoding);
    return find_from(search, 0, groups);
}

static bool number_matches(Search *search, const Tag *tag)
{
    uint8_t room[128]; /* ample for any number, date or address */
    Buffer text = {room, .capacity = sizeof room};
    scalar_put(&text, tag, search->dialect);
    return search_matches_text(search, buffer_bytes(&text), TEXT_UTF8);
}

/* Before 1.16 a UUID was two longs, and then the first half stands for it. */
static bool uuid_matches(const Search *search, const Tag *tag)
{
    const Bytes text = search->query.text;
    Uuid uuid = {{0}};

    if (tag->type == TAG_INT_ARRAY && tag->count == 4) {
        memcpy(uuid.bytes, tag->data, UUID_SIZE);
        return uuid_starts_with(&uuid, text);
    }
    if (tag->type != TAG_LONG || !bytes_end_with(tag_name(tag), "Most"))
        return false;
    store_big(uuid.bytes, UUID_SIZE / 2, tag->bits);
    return uuid_starts_with(&uuid, text_head(text, UUID_HALF_TEXT_SIZE));
}

bool search_matches(Search *search, const Tag *tag)
{
    const Query *query = &search->query;
    if (query->type != TAG_END && query->type != tag->type)
        return false;
    if (query->text.size == 0)
        return true;
    if (query->scope != SEARCH_VALUES && tag->name_size > 0 &&
        search_matches_text(search, tag_name(tag), search->dialect.text))
        return true;
    if (query->scope == SEARCH_NAMES)
        return false;
    if (tag->type == TAG_STRING)
        return search_matches_text(search, tag_bytes(tag), search->dialect.text);
    if (search->may_be_uuid && uuid_matches(search, tag))
        return true;
    return search->may_be_number && (type_is_number(tag->type) || tag->type == TAG_IP) &&
           number_matches(search, tag);
}

bool search_rules_out(Search *search, const Tag *tag)
{
    const bool needs_text = search->query.scope == SEARCH_NAMES ||
                            search->query.type == TAG_STRING ||
                            !(search->may_be_number || search->may_be_uuid);
    Unbuilt unbuilt;

    return tag_is_unbuilt(tag, &unbuilt) && needs_text && looks_at_stored_bytes(search) &&
           !search_matches_text(search, unbuilt.bytes, search->dialect.text);
}

bool search_tree(Search *search, const Place *place, PlaceVisitor *visit, void *context,
                 Error *error)
{
    const Tag value = place_value(place);
    const bool has_items = place->tag && tag_has_items(place->tag);

    if ((place->parent || !has_items) && search_matches(search, &value) &&
        !visit(place, context, error))
        return false;
    if (!has_items || search_rules_out(search, &value))
        return buffer_ok(&search->subject, error);
    for (uint32_t i = 0; i < value.count; i++) {
        const Place child = place_item(place, i);
        if (!search_tree(search, &child, visit, context, error))
            return false;
    }
    return true;
}

bool search_check_replacement(const Search *search, Bytes replacement, Error *error)
{
    for (size_t i = 0; search->query.syntax == SYNTAX_REGEX && i < replacement.size; i++) {
        const int next = replacement.data[i] == '\\' ? bytes_at(replacement, ++i) : -1;
        if (is_digit(next) && (size_t)(next - '0') > search->regex.re_nsub)
            return FAIL(error, "there is no group \\%c in the regular expression", next);
    }
    return true;
}

static void put_replacement(const Search *search, Buffer *out, Bytes replacement,
                            const regmatch_t groups[GROUP_COUNT])
{
    for (size_t i = 0; i < replacement.size; i++) {
        const int next = search->query.syntax == SYNTAX_REGEX && replacement.data[i] == '\\'
                             ? bytes_at(replacement, i + 1)
                             : -1;
        if (is_digit(next)) {
            const regmatch_t group = groups[next - '0'];
            if (group.rm_so >= 0)
                buffer_put_bytes(out, bytes_slice(buffer_bytes(&search->subject),
                                                  (size_t)group.rm_so, (size_t)group.rm_eo));
            i++;
        } else {
            buffer_put(out, replacement.data[i]);
            i += next == '\\';
        }
    }
}

size_t search_replace(Search *search, const Tag *tag, Bytes replacement, Buffer *out)
{
    Buffer result = {0};
    regmatch_t groups[GROUP_COUNT];
    size_t count = 0;
    size_t copied = 0;

    search->subject.size = 0;
    text_convert(&search->subject, tag_bytes(tag), search->dialect.text, TEXT_UTF8);
    const Bytes subject = buffer_bytes(&search->subject);
    for (size_t from = 0; from <= subject.size && find_from(search, from, groups);) {
        const size_t start = (size_t)groups[0].rm_so;
        const size_t end = (size_t)groups[0].rm_eo;
        if (end > start || count == 0 || start > copied) { /* no empty match right after another */
            buffer_put_bytes(&result, bytes_slice(subject, copied, start));
            put_replacement(search, &result, replacement, groups);
            copied = end;
            count++;
        }
        for (from = end + (end == start);
             (bytes_at(subject, from) & 0xc0) == 0x80 && from < subject.size;)
            from++;
    }
    buffer_put_bytes(&result, bytes_from(subject, copied));
    text_convert(out, buffer_bytes(&result), TEXT_UTF8, search->dialect.text);
    out->failed |= result.failed || search->subject.failed;
    buffer_free(&result);
    return count;
}

#include "format/odd_file.h"

#include "base/text.h"

#define NO_SUCH_FORMAT ", which nbedit cannot read"

static const struct {
    const char *start; /* or NULL */
    const char *names; /* patterns */
    const char *message;
    bool holds_land;
} kinds[] = {
    {"PK\3\4", "", "this is a ZIP archive; unpack it first"},
    {"\x89PNG", "", "this is a PNG image, not NBT or a song"},
    {"\xff\xd8\xff", "", "this is a JPEG image, not NBT or a song"},
    {"\177ELF", "", "this is a program, not NBT or a song"},
    {"\x28\xb5\x2f\xfd", "", "this is compressed with zstd; unpack it first"},
    {"\3757zXZ", "", "this is compressed with xz; unpack it first"},
    {"\xc3\xff\x13\x18\x3c\xca\x9d\x9a", "*.linear *.b_linear",
     "this is a region in the Linear format" NO_SUCH_FORMAT "; convert it to .mca first", true},
    {NULL, "*.2dr *.3dr", "this is a region of the Cubic Chunks mod" NO_SUCH_FORMAT, true},
    {NULL, "*.slime *.polar *.mcapm", "this is land in a server's own format" NO_SUCH_FORMAT, true},
    {NULL, "uid.dat",
     "this is Bukkit's uid.dat, which holds only the 16 bytes of the world's UUID"},
};

const char *odd_file_name_kind(Bytes input, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if ((kinds[i].start && bytes_start_with(input, kinds[i].start)) ||
            (name && bytes_fit_any_pattern(bytes_of(name), bytes_of(kinds[i].names))))
            return kinds[i].message;
    return NULL;
}

bool odd_file_holds_land(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].holds_land && bytes_fit_any_pattern(bytes_of(name), bytes_of(kinds[i].names)))
            return true;
    return false;
}

static size_t count_of(Bytes input, Bytes needle)
{
    size_t count = 0;
    for (size_t at = bytes_find(input, needle); at != SIZE_MAX; at = bytes_find(input, needle)) {
        input = bytes_from(input, at + needle.size);
        count++;
    }
    return count;
}

static bool has_control_characters(Bytes input)
{
    for (size_t i = 0; i < input.size; i++)
        if (input.data[i] < '\t')
            return true;
    return false;
}

/*
 * What becomes of gzip's 1f 8b and zlib's 78 9c in UTF-8, by way of a code page or none, or in
 * UTF-16.
 */
static bool was_recoded(Bytes input)
{
    static const char *const starts[] = {"\x1f\xef\xbf\xbd", "\x1f\xc2\x8b",     "\x1f\xe2\x80\xb9",
                                         "\x1f?\x08",        "\xef\xbb\xbf\x1f", "\xff\xfe\x1f",
                                         "x\xef\xbf\xbd",    "x\xc2\x9c",        "x\xc5\x93"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (bytes_start_with(input, starts[i]))
            return true;
    for (TextReader reader = {input, false}; reader.rest.size > 0;)
        if (text_next(&reader) >= RAW_BYTE)
            return false;
    return count_of(input, bytes_of("\xef\xbf\xbd")) > 0;
}

const char *odd_file_name_harm(Bytes input)
{
    const size_t lines = count_of(input, bytes_of("\n"));
    const Bytes root = bytes_from(input, bytes_start_with(input, "\r"));

    if (!has_control_characters(input))
        return NULL;
    if (was_recoded(input))
        return "its bytes were changed to another character set";
    if (count_of(input, (Bytes){(const uint8_t *)"", 1}) == 0 &&
        (bytes_start_with(input, "\x1f\x8b\x08 ") || bytes_start_with(root, "\n ")))
        return "its zero bytes became spaces";
    return lines > 0 && lines == count_of(input, bytes_of("\r\n"))
               ? "a carriage return was put before each line feed"
               : NULL;
}

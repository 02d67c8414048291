#include "format/game_form.h"

#include <fnmatch.h>

enum { USUAL_HEADER_VERSION = 10 };

typedef struct {
    const char *path; /* a pattern, in which * also stands for slashes */
    const char *key;  /* in the root, so that another file of that name is left alone */
    Compression compression;
    bool may_be_plain;
    Encoding encoding;
    bool has_header;
} GameForm;

static const GameForm forms[] = {
    {"*/level.dat", "Data", .compression = COMPRESSION_GZIP},
    {"*/level.dat", "LevelName", .encoding = ENCODING_LITTLE, .has_header = true},
    {"*/playerdata/*.dat", "Pos", .compression = COMPRESSION_GZIP},
    {"*/players/*.dat", "Pos", .compression = COMPRESSION_GZIP},
    {"*/data/*.dat", "data", COMPRESSION_GZIP, .may_be_plain = true},
    {"*/generated/*.nbt", "blocks", .compression = COMPRESSION_GZIP},
    {"*/datapacks/*.nbt", "blocks", .compression = COMPRESSION_GZIP},
    {"*/servers.dat", .key = "servers"},
    {"*/hotbar.nbt", .key = "0"},
    {"*.mcstructure", "structure", .encoding = ENCODING_LITTLE},
};

static const GameForm *find_form(const char *real_path, const Tag *root)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (fnmatch(forms[i].path, real_path, 0) == 0 && tag_lookup(root, forms[i].key))
            return &forms[i];
    return NULL;
}

bool game_form_at(const char *real_path, const Tag *root, Storage *form)
{
    const GameForm *wanted = find_form(real_path, root);
    if (wanted)
        *form = (Storage){FORMAT_NBT,
                          {.method = wanted->compression},
                          .nbt = {wanted->encoding, .has_header = wanted->has_header,
                                  .header_version = wanted->has_header ? USUAL_HEADER_VERSION : 0}};
    return wanted != NULL;
}

bool game_form_is_refused(const char *real_path, const Tag *root, const Storage *form, Buffer *why)
{
    const GameForm *wanted = find_form(real_path, root);
    if (!wanted)
        return false;
    const bool is_nbt = form->format == FORMAT_NBT;
    const Compression method = form->wrapping.method;
    const bool compression_fits =
        method == wanted->compression || (method == COMPRESSION_NONE && wanted->may_be_plain);
    const bool encoding_fits = is_nbt && form->nbt.encoding == wanted->encoding;
    const bool root_fits = !is_nbt || form->nbt.root == ROOT_NAMED;
    const bool header_fits = (is_nbt && form->nbt.has_header) == wanted->has_header;
    if (compression_fits && encoding_fits && root_fits && header_fits)
        return false;

    buffer_puts(why, method == COMPRESSION_DOUBLE_GZIP ? "it is compressed with gzip twice; " : "");
    buffer_printf(
        why, "the game will refuse this file, as it reads only %s, %s-endian NBT%s here; 'save",
        wanted->compression == COMPRESSION_NONE ? "uncompressed" : "gzipped",
        encoding_names[wanted->encoding], wanted->has_header ? " with a header" : "");
    buffer_puts(why, is_nbt ? "" : " --format nbt");
    if (!compression_fits || !is_nbt)
        buffer_printf(why, " --compression %s", compression_names[wanted->compression]);
    if (!encoding_fits)
        buffer_printf(why, " --encoding %s", encoding_names[wanted->encoding]);
    buffer_puts(why, root_fits ? "" : " --root named");
    if (!header_fits && wanted->has_header)
        buffer_printf(why, " --header %d", USUAL_HEADER_VERSION);
    else if (!header_fits)
        buffer_puts(why, " --header none");
    buffer_puts(why, "' mends that");
    return true;
}

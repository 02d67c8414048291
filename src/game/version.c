#include "game/version.h"

#include "base/number.h"
#include "game/tables.h"

int32_t version_of(const Tag *root)
{
    const Tag *own = tag_lookup(root, "DataVersion");
    const Tag *number = own ? own : tag_lookup(root, "Data.DataVersion");
    return number && number->type == TAG_INT ? (int32_t)number->integer : 0;
}

int32_t version_at(const Place *place)
{
    int32_t version = 0;
    for (; place && version == 0; place = place->parent)
        version = version_of(place->tag);
    return version;
}

void version_put_name(Buffer *out, int64_t version)
{
    const char *name = NULL;
    int64_t named = 0;

    for (TableRow *row = choices_table; (*row)[CHOICE_SET]; row++) {
        int64_t number = 0;
        if (strcmp((*row)[CHOICE_SET], "release") == 0 &&
            number_parse_integer(bytes_of((*row)[CHOICE_VALUE]), &number) && number <= version) {
            name = (*row)[CHOICE_NAME];
            named = number;
        }
    }
    if (name)
        buffer_printf(out, "%s%s", named < version ? "after " : "", name);
}

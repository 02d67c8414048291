#include "kind/kinds.h"

extern const DocumentKind tree_kind, song_kind, region_kind, database_kind;

static const DocumentKind *const kinds[] = {&tree_kind, &song_kind, &region_kind, &database_kind};

const DocumentKind *kind_of(const Document *document)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i]->rules == document->rules)
            return kinds[i];
    return &tree_kind;
}

#include "format/storage.h"

#include <stdlib.h>

Document *storage_new_document(const Storage *storage)
{
    Document *document = document_new();
    if (document)
        document->storage = malloc(sizeof *storage);
    if (!document || !document->storage) {
        document_free(document);
        return NULL;
    }
    *document->storage = *storage;
    return document;
}

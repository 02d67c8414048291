/* The last check before a save: what was encoded must read back as the document. */
#ifndef NBEDIT_FORMAT_VERIFY_H
#define NBEDIT_FORMAT_VERIFY_H

#include "format/format.h"

bool verify_encoded(Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error);

#endif

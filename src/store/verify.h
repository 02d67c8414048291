/* The last check before a save: what was encoded must read back as the document. */
#ifndef NBEDIT_STORE_VERIFY_H
#define NBEDIT_STORE_VERIFY_H

#include "format/format.h"

bool verify_encoded(const Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error);

#endif

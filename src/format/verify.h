/* The last check before a save: what was encoded must read back as the document. */
#ifndef NBEDIT_FORMAT_VERIFY_H
#define NBEDIT_FORMAT_VERIFY_H

#include "format/format.h"

bool verify_encoded(Document *document, const Storage *storage, const Encoded *encoded,
                    Error *error);

/* For formats that keep every tag. */
CopyChecker verify_same_tags;

/* The same, but for the differences that `is_expected` accepts. Either place may be NULL. */
typedef bool DifferenceFilter(const Verification *verification, const Place *before,
                              const Place *after);
bool verify_tags(const Verification *verification, DifferenceFilter *is_expected, Error *error);

#endif

/* The table of the kinds of document. */
#ifndef NBEDIT_KIND_KINDS_H
#define NBEDIT_KIND_KINDS_H

#include "kind/kind.h"

const DocumentKind *kind_of(const Document *document);

#endif

/* Makes a document hold what another one does, as an edit that can be undone. */
#ifndef NBEDIT_STORE_ADOPT_H
#define NBEDIT_STORE_ADOPT_H

#include "model/edit.h"

/*
 * `source` stays the caller's, but its chunks may be unsealed. Damaged ones are left out, with a
 * notice, and clear `*is_whole`.
 */
bool adopt_contents(Edit *edit, Document *source, bool *is_whole, Error *error);

#endif

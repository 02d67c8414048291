/* Makes an edit of a backup or a recovery file, which hold only some keys. */
#ifndef NBEDIT_FORMAT_BEDROCK_BRING_BACK_H
#define NBEDIT_FORMAT_BEDROCK_BRING_BACK_H

#include "model/edit.h"

/* Each part that shows one of the keys kept in `source` becomes what it is there. Others stay. */
bool database_bring_back(Edit *edit, Document *source, bool *is_whole, Error *error);

#endif

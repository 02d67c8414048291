/* Text components: names, lore, signs and books. */
#ifndef NBEDIT_GAME_COMPONENT_H
#define NBEDIT_GAME_COMPONENT_H

#include "model/tag.h"

/* Appends the start of the words, from NBT or from JSON in a string; nothing for plain text. */
void component_put_text(Buffer *out, const Tag *component, Dialect dialect);

#endif

/* Writes the shells' completions from the tables of options, commands and exporters. */
#ifndef NBEDIT_TESTS_REFERENCE_COMPLETIONS_H
#define NBEDIT_TESTS_REFERENCE_COMPLETIONS_H

#include "base/buffer.h"

void completions_put_bash(Buffer *out);
void completions_put_fish(Buffer *out);
void completions_put_zsh(Buffer *out);

#endif

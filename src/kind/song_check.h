/* What a note block could not play, and what Note Block Studio may misread. */
#ifndef NBEDIT_KIND_SONG_CHECK_H
#define NBEDIT_KIND_SONG_CHECK_H

#include "kind/checker.h"

bool song_check(Call *call, Checker *checker);

#endif

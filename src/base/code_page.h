/* Text in an older character set, through the C library's iconv. */
#ifndef NBEDIT_BASE_CODE_PAGE_H
#define NBEDIT_BASE_CODE_PAGE_H

#include "base/buffer.h"

/* Whether the system knows it, and ASCII is the same in it. */
bool code_page_check(const char *name, Error *error);

/* Each appends. False, with nothing appended, unless the text would come back as it is. */
bool code_page_decode(Buffer *utf8, Bytes text, const char *name);
bool code_page_encode(Buffer *text, Bytes utf8, const char *name);

/*
 * Whether text that is not UTF-8 looks less like Latin-1 than like Chinese, Japanese or Cyrillic.
 */
bool code_page_is_likely(Bytes text);

#endif

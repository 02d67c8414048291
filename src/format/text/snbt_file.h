/* SNBT files, which keep their layout and text form through a save. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_FILE_H
#define NBEDIT_FORMAT_TEXT_SNBT_FILE_H

#include "format/codec.h"

FormatReader snbt_file_read;
FormatWriter snbt_file_write;

#endif

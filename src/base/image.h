/* Tells an image file's format and size from its first bytes, without decoding it. */
#ifndef NBEDIT_BASE_IMAGE_H
#define NBEDIT_BASE_IMAGE_H

#include "base/buffer.h"

/* Whether the bytes start a PNG, JPEG, BMP, GIF or TIFF file. */
bool image_is_known(Bytes image);

/* Appends "png 16x8, 256 bytes", or "no image". */
void image_describe(Buffer *out, Bytes image);

#endif

#include "store/archive/libzip.h"

#if HAVE_LIBZIP

LibZip libzip;

/* Debian 12 and older call it 4. */
DEFINE_LIBRARY_LOADER(load, libzip, LIBZIP_FUNCTIONS, "libzip.so.5", "libzip.so.4",
                      "libzip.5.dylib")

bool libzip_load(Error *error)
{
    return load() ||
           FAIL(error, "a zip file or .mcworld needs libzip; install that, or use a folder");
}

#endif

#include "store/archive/libzip.h"

#if HAVE_LIBZIP

#include "base/library.h"

#include <pthread.h>

LibZip libzip;
static bool is_loaded;

#define FIND(name) is_loaded &= library_find(library, "zip_" #name, (void *)&libzip.name);

static void load(void)
{
    /* Debian 12 and older call it 4. */
    void *library =
        library_load((const char *const[]){"libzip.so.5", "libzip.so.4", "libzip.5.dylib", NULL});

    is_loaded = true;
    LIBZIP_FUNCTIONS(FIND)
}

bool libzip_load(Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded ||
           FAIL(error, "a zip file or .mcworld needs libzip; install that, or use a folder");
}

#endif

#include "store/archive/libzip.h"

#if HAVE_LIBZIP

#include <dlfcn.h>
#include <pthread.h>

LibZip libzip;
static bool is_loaded;

/* ISO C has no cast from an object's address to a function's. */
static bool find_function(void *library, const char *name, void *function)
{
    const void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

#define FIND(name) is_loaded &= find_function(library, "zip_" #name, (void *)&libzip.name);

static void load(void)
{
    /* Debian 12 and older call it 4. */
    static const char *const names[] = {"libzip.so.5", "libzip.so.4", "libzip.5.dylib"};
    void *library = NULL;

    for (size_t i = 0; !library && i < COUNT_OF(names); i++)
        library = dlopen(names[i], RTLD_NOW); /* and it stays */
    if (!library)
        return;
    is_loaded = true;
    LIBZIP_FUNCTIONS(FIND)
}

bool libzip_load(Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded || FAIL(error, "a .mcworld needs libzip; install that, or unzip the file");
}

#endif

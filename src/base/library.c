#include "base/library.h"

#if !IS_STATIC_BINARY

#include <dlfcn.h>
#include <string.h>

void *library_load(const char *const *names)
{
    void *library = NULL;
    for (; !library && *names; names++)
        library = dlopen(*names, RTLD_NOW | RTLD_GLOBAL); /* libao's drivers call back into it */
    return library;
}

/* ISO C has no cast from an object's address to a function's. */
bool library_find(void *library, const char *name, void *function)
{
    const void *address = library ? dlsym(library, name) : NULL;
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

#endif

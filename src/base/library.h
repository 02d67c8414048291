/*
 * Libraries that would slow every start, and so are loaded when they are first used.
 *
 *     #define MD_FUNCTIONS(EACH) EACH(MD5, Init) EACH(MD5, Final)
 *     static LIBRARY_TABLE(MD_FUNCTIONS) md;
 *     DEFINE_LIBRARY_LOADER(load_md, md, MD_FUNCTIONS, "libmd.so.0", "libmd.dylib")
 *
 * load_md() then says whether md.Init() can be called. It is safe to call from several threads.
 */
#ifndef NBEDIT_BASE_LIBRARY_H
#define NBEDIT_BASE_LIBRARY_H

#include <pthread.h>
#include <stdbool.h>

/* The first of those, which end with NULL, that is installed; else NULL. It stays loaded. */
void *library_load(const char *const *names);

/* `function` points at a pointer to a function. `library` may be NULL. */
bool library_find(void *library, const char *name, void *function);

/* NOLINTBEGIN(bugprone-macro-parentheses) */
/* clang-format off */
#define LIBRARY_POINTER(prefix, name) __typeof__(prefix##name) *name;
#define LIBRARY_TABLE(FUNCTIONS) struct { FUNCTIONS(LIBRARY_POINTER) }

#if IS_STATIC_BINARY
#define LIBRARY_OPEN(...) NULL
#define LIBRARY_FIND(prefix, name) found.name = prefix##name;
#else
#define LIBRARY_OPEN(...) library_load((const char *const[]){__VA_ARGS__, NULL})
#define LIBRARY_FIND(prefix, name) is_whole &= library_find(library, #prefix #name, (void *)&found.name);
#endif

#define DEFINE_LIBRARY_LOADER(loader, table, FUNCTIONS, ...) \
    static bool loader##_worked; \
    static void loader##_once(void) \
    { \
        void *library = LIBRARY_OPEN(__VA_ARGS__); \
        __typeof__(table) found; \
        bool is_whole = true; \
        (void)library; \
        FUNCTIONS(LIBRARY_FIND) \
        table = found; \
        loader##_worked = is_whole; \
    } \
    static bool loader(void) \
    { \
        static pthread_once_t once = PTHREAD_ONCE_INIT; \
        pthread_once(&once, loader##_once); \
        return loader##_worked; \
    }
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */

#endif

/*
 * Linked into a copy of nbedit in the place of some of libc, to make one call go wrong.
 * NBEDIT_FAULT is "fail N", "kill N" or "starve N": the Nth call that writes to the disk fails or
 * kills the process, or the Nth allocation fails. Then "FAULT" is written to standard error.
 */
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>

/*
 * NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses)
 */
#define WRAP(Result, name, parameters, arguments, goes_wrong, failure)                             \
    Result __real_##name parameters;                                                               \
    Result __wrap_##name parameters;                                                               \
    Result __wrap_##name parameters                                                                \
    {                                                                                              \
        return (goes_wrong) ? (failure) : __real_##name arguments;                                 \
    }

static bool is_due(const char *kind, atomic_long *calls)
{
    const char *fault = getenv("NBEDIT_FAULT");
    if (!fault || strncmp(fault, kind, strlen(kind)) != 0 ||
        ++*calls != strtol(fault + strlen(kind), NULL, 10))
        return false;
    return write(STDERR_FILENO, "FAULT\n", 6) == 6;
}

static bool disk_fails(void)
{
    static atomic_long calls;
    if (is_due("kill", &calls))
        raise(SIGKILL);
    const bool fails = is_due("fail", &calls);
    errno = fails ? ENOSPC : errno;
    return fails;
}

static bool memory_fails(void)
{
    static atomic_long calls;
    const bool fails = is_due("starve", &calls);
    errno = fails ? ENOMEM : errno;
    return fails;
}

/* clang-format off */
WRAP(ssize_t, write, (int file, const void *data, size_t size), (file, data, size), file > STDERR_FILENO && disk_fails(), -1)
WRAP(int, fsync, (int file), (file), disk_fails(), -1)
WRAP(int, close, (int file), (file), disk_fails(), __real_close(file) * 0 - 1)
WRAP(int, rename, (const char *from, const char *to), (from, to), disk_fails(), -1)
WRAP(int, linkat, (int a, const char *from, int b, const char *to, int flags), (a, from, b, to, flags), disk_fails(), -1)
WRAP(void *, malloc, (size_t size), (size), memory_fails(), NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), memory_fails(), NULL)
WRAP(void *, realloc, (void *old, size_t size), (old, size), memory_fails(), NULL)
WRAP(int, posix_memalign, (void **block, size_t alignment, size_t size), (block, alignment, size), memory_fails(), ENOMEM)
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses) */

/*
 * Linked into a copy of nbedit in the place of some of libc, to make one call go wrong.
 * NBEDIT_FAULT is "fail N", "kill N", "interrupt N" or "starve N": the Nth call that writes to the
 * disk fails, kills the process or brings a Ctrl-C, or the Nth allocation fails. Then "FAULT" is
 * written to standard error. With "network" every file is on NFS, where flock() must not be used.
 * With "sound N" the Nth block of sound cannot be played, and closing the device says "CLOSED".
 */
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <sys/vfs.h>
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

static bool is_killed(void)
{
    static atomic_long calls;
    if (is_due("kill", &calls))
        raise(SIGKILL);
    if (is_due("interrupt", &calls))
        raise(SIGINT);
    return false;
}

static bool disk_fails(void)
{
    static atomic_long calls;
    is_killed();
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

static atomic_long sounds;

static bool is_on_network(void)
{
    const char *fault = getenv("NBEDIT_FAULT");
    return fault && strcmp(fault, "network") == 0;
}

static int describe_nfs(struct statfs *system)
{
    *system = (struct statfs){.f_type = 0x6969};
    return 0;
}

static int (*real_play)(void *device, char *bytes, unsigned size);
static int (*real_close)(void *device);

static int play_or_fail(void *device, char *bytes, unsigned size)
{
    return is_due("sound", &sounds) ? 0 : real_play(device, bytes, size);
}

static int close_and_tell(void *device)
{
    return sounds > 0 && write(STDERR_FILENO, "CLOSED\n", 7) < 0 ? 0 : real_close(device);
}

/* libao is loaded on demand, so its functions are swapped as they are found. */
static bool find_and_swap(void *library, const char *name, void *function);

/* clang-format off */
WRAP(bool, library_find, (void *library, const char *name, void *function), (library, name, function), true, find_and_swap(library, name, function))
WRAP(int, fstatfs, (int file, struct statfs *system), (file, system), is_on_network(), describe_nfs(system))
WRAP(int, flock, (int file, int operation), (file, operation), is_on_network(), raise(SIGABRT))
WRAP(ssize_t, write, (int file, const void *data, size_t size), (file, data, size), file > STDERR_FILENO && disk_fails(), -1)
WRAP(int, fsync, (int file), (file), disk_fails(), -1)
WRAP(int, close, (int file), (file), disk_fails(), __real_close(file) * 0 - 1)
WRAP(int, rename, (const char *from, const char *to), (from, to), disk_fails(), -1)
WRAP(int, link, (const char *from, const char *to), (from, to), disk_fails(), -1)
WRAP(int, unlink, (const char *path), (path), is_killed(), -1)
WRAP(int, ftruncate, (int file, off_t size), (file, size), disk_fails(), -1)
WRAP(int, linkat, (int a, const char *from, int b, const char *to, int flags), (a, from, b, to, flags), disk_fails(), -1)
WRAP(void *, malloc, (size_t size), (size), memory_fails(), NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), memory_fails(), NULL)
WRAP(void *, realloc, (void *old, size_t size), (old, size), memory_fails(), NULL)
WRAP(int, posix_memalign, (void **block, size_t alignment, size_t size), (block, alignment, size), memory_fails(), ENOMEM)
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses) */

static bool find_and_swap(void *library, const char *name, void *function)
{
    if (strcmp(name, "ao_play") == 0) {
        *(__typeof__(real_play) *)function = play_or_fail;
        return __real_library_find(library, name, (void *)&real_play);
    }
    if (strcmp(name, "ao_close") == 0) {
        *(__typeof__(real_close) *)function = close_and_tell;
        return __real_library_find(library, name, (void *)&real_close);
    }
    return __real_library_find(library, name, function);
}

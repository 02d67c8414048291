#include "store/lock.h"

#include "base/clock.h"
#include "store/io.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The game takes a POSIX lock on the whole file; flock() would not see it. */
static bool is_locked(const char *path)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    const bool is_held = fcntl(descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(descriptor);
    return is_held;
}

bool lock_is_world_in_use(const char *real_path)
{
    FilePath path;
    Error ignored;
    for (size_t size = strlen(real_path); size-- > 0;)
        if (real_path[size] == '/' &&
            file_path_format(&path, &ignored, "%.*s/session.lock", (int)size, real_path) &&
            is_locked(path.text))
            return true;
    return false;
}

#ifdef F_OFD_SETLK

/* A shared lock on one byte far past any file's end gets in nobody's way, and dies with us. */
static struct flock presence(short type)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = 0x7e6e6274, .l_len = 1};
}

int lock_announce(const char *real_path)
{
    struct flock lock = presence(F_RDLCK);
    const int descriptor = open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor >= 0)
        (void)fcntl(descriptor, F_OFD_SETLK, &lock); /* some file systems have no locks */
    return descriptor;
}

bool lock_is_open_elsewhere(const char *real_path, int own)
{
    struct flock lock = presence(F_WRLCK);
    const int descriptor = own >= 0 ? own : open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    const bool is_held = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    if (descriptor != own)
        close(descriptor);
    return is_held;
}

#else

int lock_announce(const char *real_path)
{
    (void)real_path;
    return -1;
}

bool lock_is_open_elsewhere(const char *real_path, int own)
{
    (void)real_path, (void)own;
    return false;
}

#endif

#ifdef LOCK_EX

static bool is_still_at(int descriptor, const char *path)
{
    struct stat held;
    struct stat named;
    return fstat(descriptor, &held) != 0 || stat(path, &named) != 0 || held.st_ino == named.st_ino;
}

/* A lock that lasts is some other program's, so the wait has an end. */
int lock_for_saving(const char *real_path)
{
    enum { PATIENCE_SECONDS = 20 };
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    while (io_is_regular(real_path) && clock_seconds() < deadline) {
        const int descriptor = open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        if (descriptor < 0)
            break;
        const bool is_held = flock(descriptor, LOCK_EX | LOCK_NB) == 0;
        if (is_held ? is_still_at(descriptor, real_path) : errno != EWOULDBLOCK)
            return descriptor;
        close(descriptor);
        clock_sleep(0.01);
    }
    return -1;
}

#else

int lock_for_saving(const char *real_path)
{
    (void)real_path;
    return -1;
}

#endif

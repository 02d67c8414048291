#include "store/lock.h"

#include "base/clock.h"
#include "store/database/db_users.h"
#include "store/io.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#if HAVE_SYS_VFS_H
#include <sys/vfs.h>
#endif

/*
 * Our locks are each on one byte far past any file's end. There they get in nobody's way, even on
 * SMB, where a lock keeps every other descriptor from the bytes that it covers.
 */
enum { OPEN_BYTE = 0x7e6e6274, SAVING_BYTE };

static bool is_on_network(int descriptor)
{
#if HAVE_SYS_VFS_H
    /* NFS; SMB in three kinds; 9P; AFS in two; Ceph; Coda; VirtualBox. */
    static const uint32_t types[] = {0x6969,     0x517b,     0xff534d42, 0xfe534d42, 0x01021997,
                                     0x5346414f, 0x6b414653, 0x00c36400, 0x73757245, 0x786f4256};
    struct statfs system;
    const bool is_known = fstatfs(descriptor, &system) == 0;
    for (size_t i = 0; is_known && i < COUNT_OF(types); i++)
        if ((uint32_t)system.f_type == types[i])
            return true;
#else
    (void)descriptor;
#endif
    return false;
}

/* The game takes a POSIX lock on the whole file; flock() would not see it. */
static WorldUse read_session_lock(const char *path)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return errno != ENOENT && io_exists(path) ? WORLD_LOCK_UNREADABLE : WORLD_FREE;

    WorldUse use = is_on_network(descriptor) ? WORLD_ON_NETWORK : WORLD_FREE;
    if (fcntl(descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)
        use = WORLD_IN_USE;
    close(descriptor);
    return use;
}

/* For a folder that may be a Bedrock world's database. */
static WorldUse use_of_database(Bytes parent, const char *name)
{
    FilePath folder;
    FilePath file;
    Error ignored;

    if (!file_path_format(&folder, &ignored, "%.*s%s", (int)parent.size, (const char *)parent.data,
                          name) ||
        !file_path_format(&file, &ignored, "%s/CURRENT", folder.text) || !io_exists(file.text) ||
        !file_path_format(&file, &ignored, "%s/LOCK", folder.text))
        return WORLD_FREE;
    return db_is_open_elsewhere(folder.text) ? WORLD_IN_USE : read_session_lock(file.text);
}

static WorldUse use_above(const char *path)
{
    WorldUse worst = use_of_database(bytes_of(path), "");
    FilePath lock;
    Error ignored;
    for (size_t size = strlen(path); size-- > 0;) {
        if (path[size] != '/' ||
            !file_path_format(&lock, &ignored, "%.*s/session.lock", (int)size, path))
            continue;
        const WorldUse use = read_session_lock(lock.text);
        const bool is_world =
            file_path_format(&lock, &ignored, "%.*s/level.dat", (int)size, path) &&
            io_exists(lock.text);
        const WorldUse bedrock_use =
            is_world ? use_of_database(bytes_slice(bytes_of(path), 0, size), "/db") : WORLD_FREE;
        worst = MAX(worst, MAX(use, bedrock_use));
    }
    return worst;
}

WorldUse lock_world_use(const char *path, const char *real_path)
{
    FilePath named;
    Error ignored;
    const WorldUse real = use_above(real_path);
    if (!file_path_as_named(&named, path, &ignored) || strcmp(named.text, real_path) == 0)
        return real;
    const WorldUse linked = use_above(named.text);
    return MAX(real, linked);
}

#ifdef F_OFD_SETLK

static struct flock lock_on(off_t byte, short type)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

static bool is_byte_taken(int descriptor, short type)
{
    struct flock lock = lock_on(SAVING_BYTE, type);
    return fcntl(descriptor, F_OFD_SETLK, &lock) != 0 && (errno == EAGAIN || errno == EACCES);
}

int lock_announce(const char *real_path)
{
    struct flock lock = lock_on(OPEN_BYTE, F_RDLCK);
    const int descriptor = open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor >= 0)
        (void)fcntl(descriptor, F_OFD_SETLK, &lock); /* some file systems have no locks */
    return descriptor;
}

bool lock_is_open_elsewhere(const char *real_path, int own)
{
    struct flock lock = lock_on(OPEN_BYTE, F_WRLCK);
    const int descriptor = own >= 0 ? own : open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    const bool is_held = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    if (descriptor != own)
        close(descriptor);
    return is_held;
}

#else

static bool is_byte_taken(int descriptor, short type)
{
    (void)descriptor, (void)type;
    return false;
}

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

/* Linux gives a read lease only on a file that nobody can write through a descriptor. */
bool lock_is_open_for_writing(const char *real_path)
{
#if defined F_SETLEASE && defined F_SETSIG
    const int descriptor =
        io_is_regular(real_path) ? open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    if (descriptor < 0)
        return false;
    /* Whoever opens it meanwhile sends us a signal, which must be one that is ignored. */
    const bool is_open = fcntl(descriptor, F_SETSIG, SIGURG) == 0 &&
                         fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
    close(descriptor);
    return is_open;
#else
    (void)real_path;
    return false;
#endif
}

/*
 * NFS and SMB make flock() a lock on all of the file's bytes, so it is only for local files. There
 * it also serves where we cannot write, where there are no byte locks, and against nbedit 1.0.
 */
static bool is_taken(int descriptor, short type)
{
    return is_byte_taken(descriptor, type) ||
           (!is_on_network(descriptor) && flock(descriptor, LOCK_EX | LOCK_NB) != 0 &&
            errno == EWOULDBLOCK);
}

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
        const int writable = open(real_path, O_RDWR | O_CLOEXEC | O_NONBLOCK);
        const int descriptor =
            writable >= 0 ? writable : open(real_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        if (descriptor < 0)
            break;
        if (!is_taken(descriptor, writable >= 0 ? F_WRLCK : F_RDLCK) &&
            is_still_at(descriptor, real_path))
            return descriptor;
        close(descriptor);
        clock_sleep(0.01);
    }
    return -1;
}

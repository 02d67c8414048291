#include "base/machine.h"

#include "base/bytes.h"

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { TEXT_SIZE = 4096 };

/* Gives nothing for a file that cannot be read. */
static Bytes read_small_file(const char *folder, const char *name, uint8_t room[TEXT_SIZE])
{
    char path[2 * TEXT_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return (Bytes){0};
    const ssize_t size = read(descriptor, room, TEXT_SIZE);
    close(descriptor);
    return bytes_trim((Bytes){room, size > 0 ? (size_t)size : 0});
}

/* "max", -1 and nothing all mean no limit. */
static uint64_t parse_limit(Bytes text)
{
    uint64_t limit = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] < '0' || text.data[i] > '9' || limit > UINT64_MAX / 10 - 1)
            return UINT64_MAX;
        limit = limit * 10 + (text.data[i] - '0');
    }
    return limit > 0 ? limit : UINT64_MAX;
}

static uint64_t read_limit(const char *folder, const char *name)
{
    uint8_t room[TEXT_SIZE];
    return parse_limit(read_small_file(folder, name, room));
}

static uint64_t cores_of_quota(uint64_t quota, uint64_t period)
{
    return quota == UINT64_MAX || period == UINT64_MAX ? UINT64_MAX : (quota - 1) / period + 1;
}

typedef enum { GROUPS_V1, GROUPS_V2 } GroupVersion;
typedef uint64_t LimitReader(const char *folder, GroupVersion version);

static uint64_t read_core_limit(const char *folder, GroupVersion version)
{
    if (version == GROUPS_V1) {
        const uint64_t quota = read_limit(folder, "cpu.cfs_quota_us");
        return quota == UINT64_MAX ? quota
                                   : cores_of_quota(quota, read_limit(folder, "cpu.cfs_period_us"));
    }
    uint8_t room[TEXT_SIZE];
    Bytes rest = read_small_file(folder, "cpu.max", room);
    const uint64_t quota = parse_limit(bytes_split(&rest, ' '));
    return cores_of_quota(quota, parse_limit(rest));
}

static uint64_t read_memory_limit(const char *folder, GroupVersion version)
{
    return read_limit(folder, version == GROUPS_V1 ? "memory.limit_in_bytes" : "memory.max");
}

static bool lists(Bytes controllers, const char *controller)
{
    while (controllers.size > 0)
        if (bytes_are(bytes_split(&controllers, ','), controller))
            return true;
    return false;
}

/* Every group above ours limits us too. In a container only the topmost may be visible. */
static uint64_t find_limit(const char *root, const char *controller, LimitReader *read_group)
{
    uint8_t room[TEXT_SIZE];
    uint64_t limit = UINT64_MAX;

    for (Bytes rest = read_small_file(root, "proc/self/cgroup", room); rest.size > 0;) {
        Bytes group = bytes_split(&rest, '\n');
        bytes_split(&group, ':');
        const Bytes controllers = bytes_split(&group, ':');
        const GroupVersion version = controllers.size > 0 ? GROUPS_V1 : GROUPS_V2;
        if (version == GROUPS_V1 && !lists(controllers, controller))
            continue;
        for (size_t size = group.size + 1; size-- > 0;) {
            char folder[TEXT_SIZE];
            const bool is_whole_name = size == group.size ? size > 1 : group.data[size] == '/';
            if (!is_whole_name)
                continue;
            snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%.*s", root,
                     version == GROUPS_V1 ? controller : "", (int)size, (const char *)group.data);
            const uint64_t own = read_group(folder, version);
            limit = MIN(limit, own);
        }
    }
    return limit;
}

uint64_t machine_core_quota(const char *root)
{
    return find_limit(root, "cpu", read_core_limit);
}

uint64_t machine_memory_quota(const char *root)
{
    return find_limit(root, "memory", read_memory_limit);
}

static long usable_cores(void)
{
#if HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

void machine_move_to_other_core(pthread_t thread)
{
#if HAVE_SCHED_GETAFFINITY && HAVE_PTHREAD_SETAFFINITY_NP
    const int here = sched_getcpu();
    cpu_set_t allowed;

    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    cpu_set_t others = allowed;
    CPU_CLR((size_t)here, &others);
    if (pthread_setaffinity_np(thread, sizeof others, &others) == 0)
        pthread_setaffinity_np(thread, sizeof allowed, &allowed);
#else
    (void)thread;
#endif
}

unsigned machine_cores(void)
{
    const long cores = usable_cores();
    if (cores <= 1)
        return 1;
    const uint64_t quota = machine_core_quota("");
    return (unsigned)MIN((uint64_t)cores, quota);
}

uint64_t machine_memory(void)
{
    const uint64_t quota = machine_memory_quota("");
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0)
        return MIN(quota, (uint64_t)pages * (uint64_t)page_size);
#endif
    return quota;
}

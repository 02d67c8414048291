#include "store/park.h"

#include "store/state.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SMALLEST_PARKED = 64 << 10,
    ROOM_LEFT_FOR_SAVING = 256 << 20,
};

static int make_nameless_file(size_t size)
{
    FilePath path;
    FilePath folder;
    Error ignored;

    if (size < SMALLEST_PARKED || !state_path(&path, "parked-XXXXXX", &ignored) ||
        !state_make_folders(path.text, &ignored) ||
        !file_path_folder(&folder, path.text, &ignored) ||
        !io_check_room(folder.text, (uint64_t)size + ROOM_LEFT_FOR_SAVING, &ignored))
        return -1;
    const int descriptor = mkstemp(path.text);
    if (descriptor >= 0)
        unlink(path.text);
    return descriptor;
}

/* Closes the descriptor, and replaces `bytes`. A buffer always has room for a terminator. */
static bool map_and_close(int descriptor, bool is_filled, size_t size, Buffer *bytes)
{
    void *mapping = is_filled && io_write_all(descriptor, (Bytes){(const uint8_t *)"", 1})
                        ? mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, 0)
                        : MAP_FAILED;
    close(descriptor);
    if (mapping == MAP_FAILED)
        return false;
    buffer_free(bytes);
    *bytes = (Buffer){mapping, size, size + 1, .is_mapped = true};
    return true;
}

void park_bytes(Buffer *bytes)
{
    const int descriptor = bytes->is_mapped ? -1 : make_nameless_file(bytes->size);
    if (descriptor >= 0)
        map_and_close(descriptor, io_write_all(descriptor, buffer_bytes(bytes)), bytes->size,
                      bytes);
}

/* Some file systems do this without copying anything. */
static bool copy_whole(int source, int target, size_t size)
{
#ifdef HAVE_COPY_FILE_RANGE
    for (ssize_t step = 0; size > 0; size -= (size_t)step) {
        step = copy_file_range(source, NULL, target, NULL, size, 0);
        if (step <= 0)
            return false;
    }
    return read(source, &(char){0}, 1) == 0;
#else
    (void)source, (void)target, (void)size;
    return false;
#endif
}

bool park_file(const char *path, size_t limit, Buffer *bytes)
{
    const int source = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;

    if (source < 0)
        return false;
    const bool fits =
        fstat(source, &status) == 0 && S_ISREG(status.st_mode) && (uint64_t)status.st_size <= limit;
    const size_t size = fits ? (size_t)status.st_size : 0;
    const int target = make_nameless_file(size);
    const bool ok =
        target >= 0 && map_and_close(target, copy_whole(source, target, size), size, bytes);
    close(source);
    return ok;
}

void park_rest(const Buffer *bytes)
{
    if (bytes->is_mapped)
        madvise(bytes->data, bytes->capacity, MADV_DONTNEED);
}

/*
 * dump DB-FOLDER pairs   prints each live pair as u32 key size, key, u32 value size, value
 * dump DB-FOLDER count   prints how many there are, scanning in ranges on several threads
 * dump DB-FOLDER scan    the same, in one go on one thread
 * dump DB-FOLDER get KEY prints one value
 */
#include "base/parallel.h"
#include "format/leveldb/leveldb_cursor.h"
#include "store/io.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SIZE_LIMIT = 256 << 20, JOBS = 4, RANGES = 16 };

typedef struct {
    LevelDbFileVisitor *visit;
    void *visitor;
} Listing;

typedef struct {
    LevelDb *db;
    Buffer cuts;
    bool prints_pairs;
    atomic_size_t count;
} Scan;

static void require(bool holds, const Error *error)
{
    if (holds)
        return;
    fprintf(stderr, "%s\n", error->message);
    _exit(2);
}

static bool list_one(const char *folder, const char *name, void *context, Error *error)
{
    const Listing *listing = context;
    (void)folder;
    return listing->visit(listing->visitor, name, error);
}

static bool list(void *folder, LevelDbFileVisitor *visit, void *visitor, Error *error)
{
    return io_list_folder(folder, list_one, &(Listing){visit, visitor}, error);
}

static bool read_file(void *folder, const char *name, Buffer *out, Error *error)
{
    FilePath path;
    return file_path_format(&path, error, "%s/%s", (const char *)folder, name) &&
           io_read_file(path.text, SIZE_LIMIT, out, error);
}

static bool read_range(void *folder, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error)
{
    FilePath path;
    buffer_clear(out);
    if (!file_path_format(&path, error, "%s/%s", (const char *)folder, name))
        return false;
    if (!buffer_reserve(out, size))
        return FAIL_MEMORY(error);
    const int descriptor = open(path.text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot open");
    const ssize_t got = pread(descriptor, out->data, size, (off_t)offset);
    const bool ok = got >= 0 || FAIL_SYSTEM(error, "cannot read");
    out->size = ok ? (size_t)got : 0;
    close(descriptor);
    return ok;
}

static void print_sized(Bytes bytes)
{
    uint8_t size[4];
    store_little(size, sizeof size, bytes.size);
    fwrite(size, 1, sizeof size, stdout);
    fwrite(bytes.data, 1, bytes.size, stdout);
}

static bool scan_range(void *context, const Task *task)
{
    Scan *scan = context;
    const Bytes *cuts = BUFFER_ITEMS(&scan->cuts, Bytes);
    const size_t range = task->index;
    LevelDbCursor *cursor = NULL;
    LevelDbItem item;
    size_t count = 0;
    Error error;

    require(leveldb_cursor_new(scan->db, &cursor, &error), &error);
    leveldb_seek_range(cursor, range > 0 ? cuts[range - 1] : (Bytes){0},
                       range < BUFFER_COUNT(&scan->cuts, Bytes) ? cuts[range] : (Bytes){0});
    for (LevelDbStep step; (step = leveldb_next(cursor, &item, &error)) != LEVELDB_END; count++) {
        require(step == LEVELDB_PAIR, &error);
        if (scan->prints_pairs) {
            print_sized(item.key);
            print_sized(item.value);
        }
    }
    scan->count += count;
    leveldb_cursor_free(cursor);
    return true;
}

static void print_value(LevelDb *db, const char *key)
{
    LevelDbCursor *cursor = NULL;
    LevelDbItem item;
    Error error = {.message = "no such key"};
    require(leveldb_cursor_new(db, &cursor, &error), &error);
    require(leveldb_get(cursor, bytes_of(key), &item, &error) == LEVELDB_PAIR, &error);
    fwrite(item.value.data, 1, item.value.size, stdout);
    leveldb_cursor_free(cursor);
}

static void print_count_in_ranges(Scan *scan)
{
    Buffer unused = {0};
    Error error;
    require(leveldb_split(scan->db, RANGES, &scan->cuts, &error), &error);
    parallel_run(&(Parallel){BUFFER_COUNT(&scan->cuts, Bytes) + 1, JOBS, scan, scan_range,
                             .out = &unused, .messages = &unused});
    printf("%zu\n", (size_t)scan->count);
    buffer_free(&scan->cuts);
    buffer_free(&unused);
}

int main(int count, char **arguments)
{
    Scan scan = {0};
    Error error = {.message = "usage: dump DB-FOLDER pairs|count|scan|get KEY"};

    require(count == 3 || count == 4, &error);
    const LevelDbSource source = {arguments[1], list, read_file, read_range};
    require(leveldb_open(&source, SIZE_LIMIT, &scan.db, &error), &error);
    require(!leveldb_log_damage(scan.db), leveldb_log_damage(scan.db));
    if (count == 4) {
        print_value(scan.db, arguments[3]);
    } else if (strcmp(arguments[2], "count") == 0) {
        print_count_in_ranges(&scan);
    } else {
        scan.prints_pairs = strcmp(arguments[2], "pairs") == 0;
        scan_range(&scan, &(Task){0});
        if (!scan.prints_pairs)
            printf("%zu\n", (size_t)scan.count);
    }
    leveldb_close(scan.db);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

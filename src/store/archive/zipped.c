#include "store/archive/zipped.h"

#include "store/archive/libzip.h"
#include "store/io.h"

#include <pthread.h>
#include <stdlib.h>

#if HAVE_LIBZIP

typedef struct {
    bool is_read;
    Buffer contents;
} Entry;

struct Zip {
    Buffer bytes;
    size_t size_limit;
    zip_t *archive;
    pthread_mutex_t lock; /* over `archive` and `entries` */
    Entry *entries;
    size_t count;
};

static bool fail_in_library(zip_error_t *cause, const char *what, Error *error)
{
    if (libzip.error_code_zip(cause) == ZIP_ER_MEMORY)
        return FAIL_MEMORY(error);
    return FAIL(error, "%s: %s", what, libzip.error_strerror(cause));
}

/* libzip 1.7 frees the bytes of a source that it has written to, even borrowed ones. */
static zip_source_t *copy_as_source(Bytes bytes, zip_error_t *cause)
{
    if (bytes.size == 0)
        return libzip.source_buffer_create(NULL, 0, 0, cause);
    void *copy = malloc(bytes.size);
    if (!copy) {
        libzip.error_set(cause, ZIP_ER_MEMORY, 0);
        return NULL;
    }
    memcpy(copy, bytes.data, bytes.size);
    zip_source_t *source = libzip.source_buffer_create(copy, bytes.size, 1, cause);
    if (!source)
        free(copy);
    return source; /* NOLINT(clang-analyzer-unix.Malloc): the source owns the copy */
}

/* It is writable if `source` is given. That outlives it, and the caller frees it. */
static zip_t *open_bytes(Bytes bytes, zip_source_t **source, Error *error)
{
    zip_error_t cause;
    libzip.error_init(&cause);
    zip_source_t *made = source ? copy_as_source(bytes, &cause)
                                : libzip.source_buffer_create(bytes.data, bytes.size, 0, &cause);
    zip_t *archive = made ? libzip.open_from_source(made, source ? 0 : ZIP_RDONLY, &cause) : NULL;

    if (!archive) {
        libzip.source_free(made);
        fail_in_library(&cause, "cannot read it as a zip file", error);
    } else if (source) {
        libzip.source_keep(made);
        *source = made;
    }
    libzip.error_fini(&cause);
    return archive;
}

static bool open_archive(Zip *zip, Error *error)
{
    zip->archive = open_bytes(buffer_bytes(&zip->bytes), NULL, error);
    if (!zip->archive)
        return false;
    const size_t count = (size_t)libzip.get_num_entries(zip->archive, 0);
    zip->entries = calloc(count + 1, sizeof *zip->entries);
    zip->count = zip->entries ? count : 0;
    return zip->entries || FAIL_MEMORY(error);
}

bool zipped_open(const char *path, size_t size_limit, Zip **zip, Error *error)
{
    Zip *made = malloc(sizeof *made);

    *zip = NULL;
    if (!made)
        return FAIL_MEMORY(error);
    *made = (Zip){.size_limit = size_limit, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!libzip_load(error) || !io_read_file(path, size_limit, &made->bytes, error) ||
        !open_archive(made, error)) {
        zipped_close(made);
        return false;
    }
    *zip = made;
    return true;
}

void zipped_close(Zip *zip)
{
    if (!zip)
        return;
    if (zip->archive)
        libzip.discard(zip->archive);
    for (size_t i = 0; i < zip->count; i++)
        buffer_free(&zip->entries[i].contents);
    free(zip->entries);
    buffer_free(&zip->bytes);
    free(zip);
}

Bytes zipped_bytes(const Zip *zip)
{
    return buffer_bytes(&zip->bytes);
}

size_t zipped_count(const Zip *zip)
{
    return zip->count;
}

const char *zipped_name(const Zip *zip, size_t index)
{
    const char *name = libzip.get_name(zip->archive, index, ZIP_FL_ENC_RAW);
    return name ? name : "";
}

/* The stated size is not trusted. Reading to the end is what makes the library check the CRC. */
static bool inflate_entry(zip_t *archive, zip_uint64_t index, size_t limit, Buffer *out,
                          Error *error)
{
    enum { STEP = 64 << 10 };
    zip_file_t *file = libzip.fopen_index(archive, index, 0);
    bool ok = file || fail_in_library(libzip.get_error(archive), "cannot read", error);

    buffer_clear(out);
    for (zip_int64_t got = 1; ok && got > 0;) {
        ok = buffer_reserve(out, STEP) || FAIL_MEMORY(error);
        got = ok ? libzip.fread(file, out->data + out->size, STEP) : 0;
        if (got < 0)
            ok = fail_in_library(libzip.file_get_error(file), "cannot read", error);
        out->size += got > 0 ? (size_t)got : 0;
        if (out->size > limit)
            ok = FAIL_AS(error, ERROR_LIMIT,
                         "it inflates to more than %zu bytes; --max-size raises the limit", limit);
    }
    if (file)
        libzip.fclose(file);
    return ok;
}

static zip_int64_t find_entry(zip_t *archive, const char *name, Error *error)
{
    const zip_int64_t index = libzip.name_locate(archive, name, ZIP_FL_ENC_RAW);
    if (index < 0)
        error_set(error, ERROR_INVALID, "the zip file has no such entry");
    return index;
}

bool zipped_read(Zip *zip, const char *name, Bytes *contents, Error *error)
{
    pthread_mutex_lock(&zip->lock);
    const zip_int64_t index = find_entry(zip->archive, name, error);
    Entry *entry = index >= 0 ? &zip->entries[index] : NULL;

    if (entry && !entry->is_read)
        entry->is_read = inflate_entry(zip->archive, (zip_uint64_t)index, zip->size_limit,
                                       &entry->contents, error);
    const bool ok = entry && entry->is_read;
    if (ok)
        *contents = buffer_bytes(&entry->contents);
    else if (entry)
        buffer_free(&entry->contents);
    pthread_mutex_unlock(&zip->lock);
    return ok;
}

/* Closes or discards the archive. */
static bool put_entries(zip_t *archive, const BundledFile *files, size_t count, Error *error)
{
    bool is_added = true;

    for (size_t i = 0; is_added && i < count; i++) {
        zip_source_t *source =
            libzip.source_buffer(archive, files[i].contents.data, files[i].contents.size, 0);
        is_added = source && libzip.file_add(archive, files[i].path, source, ZIP_FL_OVERWRITE) >= 0;
        if (!is_added)
            libzip.source_free(source);
    }
    if (is_added && libzip.close(archive) == 0)
        return true;
    fail_in_library(libzip.get_error(archive), "cannot make the zip file", error);
    libzip.discard(archive);
    return false;
}

static bool take_bytes(zip_source_t *source, Buffer *out, Error *error)
{
    zip_stat_t status;
    if (libzip.source_stat(source, &status) != 0 || libzip.source_open(source) != 0)
        return fail_in_library(libzip.source_error(source), "cannot make the zip file", error);

    buffer_clear(out);
    const bool ok =
        ((status.size < SIZE_MAX && buffer_reserve(out, (size_t)status.size)) ||
         FAIL_MEMORY(error)) &&
        (libzip.source_read(source, out->data, status.size) == (zip_int64_t)status.size ||
         fail_in_library(libzip.source_error(source), "cannot make the zip file", error));
    out->size = ok ? (size_t)status.size : 0;
    libzip.source_close(source);
    return ok;
}

static bool has_entries_of(zip_t *archive, const Zip *old, const char *but)
{
    for (size_t i = 0; i < old->count; i++) {
        zip_stat_t before;
        zip_stat_t after;
        if (libzip.stat_index(old->archive, i, ZIP_FL_ENC_RAW, &before) != 0 ||
            libzip.stat_index(archive, i, ZIP_FL_ENC_RAW, &after) != 0 ||
            strcmp(before.name, after.name) != 0)
            return false;
        if (strcmp(before.name, but) != 0 && (before.crc != after.crc || before.size != after.size))
            return false;
    }
    return true;
}

static bool check_copy(const Zip *old, Bytes copy, const char *name, Bytes contents, Error *error)
{
    zip_t *archive = open_bytes(copy, NULL, error);
    if (!archive)
        return false;

    const zip_int64_t index = find_entry(archive, name, error);
    Buffer read = {0};
    const bool ok =
        index >= 0 && inflate_entry(archive, (zip_uint64_t)index, contents.size, &read, error) &&
        ((bytes_equal(buffer_bytes(&read), contents) && has_entries_of(archive, old, name)) ||
         FAIL(error, "the new zip file does not read back as it should"));
    buffer_free(&read);
    libzip.discard(archive);
    return ok;
}

bool zipped_with_entry(const Zip *zip, const char *name, Bytes contents, Buffer *out, Error *error)
{
    zip_source_t *source = NULL;
    zip_t *archive = open_bytes(buffer_bytes(&zip->bytes), &source, error);
    const bool ok = archive && put_entries(archive, &(BundledFile){name, contents}, 1, error) &&
                    take_bytes(source, out, error) &&
                    check_copy(zip, buffer_bytes(out), name, contents, error);
    libzip.source_free(source);
    return ok;
}

bool zipped_from_bundle(const Bundle *bundle, Buffer *out, Error *error)
{
    zip_source_t *source = NULL;

    if (!libzip_load(error))
        return false;
    zip_t *archive = open_bytes((Bytes){0}, &source, error);
    const bool ok = archive &&
                    put_entries(archive, bundle_at(bundle, 0), bundle_count(bundle), error) &&
                    take_bytes(source, out, error);
    libzip.source_free(source);
    return ok;
}

#else

static bool refuse(Error *error)
{
    return FAIL(error, "this nbedit was built without libzip; use a folder, or build it with that");
}

bool zipped_from_bundle(const Bundle *bundle, Buffer *out, Error *error)
{
    (void)bundle, (void)out;
    return refuse(error);
}

bool zipped_open(const char *path, size_t size_limit, Zip **zip, Error *error)
{
    (void)path, (void)size_limit;
    *zip = NULL;
    return refuse(error);
}

/* As no Zip can be had, the rest are never reached with one. */
void zipped_close(Zip *zip)
{
    (void)zip;
}

Bytes zipped_bytes(const Zip *zip)
{
    (void)zip;
    return (Bytes){0};
}

size_t zipped_count(const Zip *zip)
{
    (void)zip;
    return 0;
}

const char *zipped_name(const Zip *zip, size_t index)
{
    (void)zip, (void)index;
    return "";
}

bool zipped_read(Zip *zip, const char *name, Bytes *contents, Error *error)
{
    (void)zip, (void)name, (void)contents;
    return refuse(error);
}

bool zipped_with_entry(const Zip *zip, const char *name, Bytes contents, Buffer *out, Error *error)
{
    (void)zip, (void)name, (void)contents, (void)out;
    return refuse(error);
}

#endif

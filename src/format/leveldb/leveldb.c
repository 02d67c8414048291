#include "format/leveldb/leveldb.h"

#include "format/leveldb/leveldb_state.h"

#include <stdlib.h>

enum { MOST_DIGITS = 18 };

/* Of two tables with one number, the earlier kind is taken. */
typedef enum { FILE_TABLE, FILE_OLD_TABLE, FILE_LOG, FILE_MANIFEST, FILE_OTHER } FileKind;

typedef struct {
    FileKind kind;
    uint64_t number;
    const char *name;
} File;

typedef struct {
    LevelDb *db;
    Buffer files; /* of File, sorted once all are there */
    bool has_current;
    Buffer contents;
} Opening;

/* False for a name that has no number where LevelDB puts one. */
static bool parse_name(Bytes name, File *file)
{
    const bool is_manifest = bytes_start_with(name, "MANIFEST-");
    const Bytes rest = bytes_from(name, is_manifest ? strlen("MANIFEST-") : 0);
    size_t digits = 0;

    *file = (File){FILE_OTHER};
    for (; digits < MOST_DIGITS && is_digit(bytes_at(rest, digits)); digits++)
        file->number = file->number * 10 + (uint64_t)(rest.data[digits] - '0');
    const Bytes ending = bytes_from(rest, digits);
    if (is_manifest)
        file->kind = ending.size == 0 ? FILE_MANIFEST : FILE_OTHER;
    else if (bytes_are(ending, ".ldb"))
        file->kind = FILE_TABLE;
    else if (bytes_are(ending, ".sst"))
        file->kind = FILE_OLD_TABLE;
    else if (bytes_are(ending, ".log"))
        file->kind = FILE_LOG;
    return digits > 0;
}

static bool note_file(void *visitor, const char *name, Error *error)
{
    Opening *opening = visitor;
    LevelDb *db = opening->db;
    File file;

    opening->has_current |= strcmp(name, "CURRENT") == 0;
    if (!parse_name(bytes_of(name), &file))
        return true;
    db->highest_file_number = MAX(db->highest_file_number, file.number);
    file.name = arena_copy(&db->arena, bytes_of(name));
    BUFFER_PUSH(&opening->files, file);
    return (file.name && !opening->files.failed) || FAIL_MEMORY(error);
}

static int compare_files(const void *left, const void *right)
{
    const File *a = left;
    const File *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (int)a->kind - (int)b->kind;
}

static bool list_files(Opening *opening, Error *error)
{
    const LevelDbSource *source = &opening->db->source;
    if (!source->list(source->context, note_file, opening, error))
        return false;
    if (opening->files.size > 0)
        qsort(opening->files.data, BUFFER_COUNT(&opening->files, File), sizeof(File),
              compare_files);
    return opening->has_current || FAIL(error, "the database has no file named CURRENT");
}

/* Its name, or NULL. */
static const char *find_file(const Opening *opening, FileKind kind, uint64_t number)
{
    if (opening->files.size == 0)
        return NULL;
    const File *file = bsearch(&(File){kind, number}, opening->files.data,
                               BUFFER_COUNT(&opening->files, File), sizeof(File), compare_files);
    return file ? file->name : NULL;
}

static bool read_file(Opening *opening, const char *name, Error *error)
{
    const LevelDbSource *source = &opening->db->source;
    buffer_clear(&opening->contents);
    return (source->read_file(source->context, name, &opening->contents, error) &&
            buffer_ok(&opening->contents, error)) ||
           FAIL_WITHIN(error, "%s", name);
}

static bool check_not_encrypted(Bytes current, Error *error)
{
    if (bytes_start_with(current, "\x80\x1d\x30\x01") ||
        bytes_start_with(current, "\x90\x1d\x30\x01"))
        return FAIL(error, "CURRENT: the world is encrypted by the NetEase (China) edition");
    if (current.size > 4 && bytes_start_with(bytes_from(current, 4), "\xfc\xb9\xcf\x9b"))
        return FAIL(error, "CURRENT: the world is encrypted Marketplace content");
    return true;
}

static bool read_manifest(Opening *opening, Error *error)
{
    File file;
    if (!read_file(opening, "CURRENT", error) ||
        !check_not_encrypted(buffer_bytes(&opening->contents), error))
        return false;
    const Bytes wanted = bytes_trim(buffer_bytes(&opening->contents));
    if (!parse_name(wanted, &file) || file.kind != FILE_MANIFEST)
        return FAIL(error, "CURRENT: does not name a manifest");
    const char *name = find_file(opening, FILE_MANIFEST, file.number);
    if (!name)
        return FAIL(error, "%.*s is missing, though CURRENT names it", BYTES_ARGS(wanted));
    return read_file(opening, name, error) &&
           leveldb_manifest_read(&opening->db->manifest, name, buffer_bytes(&opening->contents),
                                 error);
}

static bool find_tables(Opening *opening, Error *error)
{
    LevelDb *db = opening->db;
    const LevelDbListing *listings = BUFFER_ITEMS(&db->manifest.tables, LevelDbListing);
    const size_t count = BUFFER_COUNT(&db->manifest.tables, LevelDbListing);

    db->tables = arena_alloc_array(&db->arena, count, sizeof *db->tables);
    if (!db->tables)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        const uint64_t number = listings[i].number;
        const char *name = find_file(opening, FILE_TABLE, number);
        if (!name)
            name = find_file(opening, FILE_OLD_TABLE, number);
        if (!name)
            return FAIL(error,
                        "the table %06" PRIu64 ".ldb is missing, though the manifest lists it",
                        number);
        leveldb_table_init(&db->tables[db->table_count++], &listings[i], name);
    }
    return true;
}

static bool read_logs(Opening *opening, Error *error)
{
    LevelDb *db = opening->db;
    for (size_t i = 0; i < BUFFER_COUNT(&opening->files, File); i++) {
        const File *file = &BUFFER_ITEMS(&opening->files, File)[i];
        if (file->kind != FILE_LOG ||
            (file->number < db->manifest.log_number && file->number != db->manifest.previous_log))
            continue;
        if (!read_file(opening, file->name, error) ||
            !leveldb_logs_add(&db->logs, file->name, buffer_bytes(&opening->contents), error))
            return false;
    }
    leveldb_logs_sort(&db->logs);
    return true;
}

bool leveldb_open(const LevelDbSource *source, size_t size_limit, LevelDb **opened, Error *error)
{
    LevelDb *db = calloc(1, sizeof *db);
    Opening opening = {db};

    *opened = NULL;
    if (!db)
        return FAIL_MEMORY(error);
    db->source = *source;
    db->size_limit = size_limit;
    const bool ok = list_files(&opening, error) && read_manifest(&opening, error) &&
                    find_tables(&opening, error) && read_logs(&opening, error);
    buffer_free(&opening.files);
    buffer_free(&opening.contents);
    if (ok)
        *opened = db;
    else
        leveldb_close(db);
    return ok;
}

void leveldb_close(LevelDb *db)
{
    if (!db)
        return;
    for (size_t i = 0; i < db->table_count; i++)
        leveldb_table_free(&db->tables[i]);
    leveldb_logs_free(&db->logs);
    leveldb_manifest_free(&db->manifest);
    arena_free(&db->arena);
    free(db);
}

uint64_t leveldb_next_file_number(const LevelDb *db)
{
    return 1 + MAX(MAX(db->manifest.next_file, db->manifest.log_number), db->highest_file_number);
}

uint64_t leveldb_next_sequence(const LevelDb *db)
{
    return 1 + MAX(db->manifest.last_sequence, db->logs.last_sequence);
}

const Error *leveldb_log_damage(const LevelDb *db)
{
    return db->logs.is_damaged ? &db->logs.damage : NULL;
}

#include "format/leveldb/leveldb.h"
#include "format/leveldb/leveldb_state.h"

#include <stdlib.h>

/* Logs are not compressed, so their bytes count for less than a table's. */
enum { USUAL_RATIO = 16 };

/* So many stored bytes, which end at this key. */
typedef struct {
    Bytes key;
    double size;
} Piece;

static bool gather_tables(LevelDb *db, Buffer *pieces, Error *error)
{
    LevelDbTableReader reader = {&db->source, db->size_limit};
    bool ok = true;

    for (size_t i = 0; ok && i < db->table_count; i++) {
        LevelDbTable *table = &db->tables[i];
        if (!leveldb_table_open(table, &reader, error)) {
            ok = leveldb_is_damage(error);
            continue;
        }
        for (size_t block = 0; block < leveldb_block_count(&table->index); block++) {
            const Piece piece = {leveldb_table_block_range(table, block).last,
                                 (double)leveldb_table_block_size(table, block)};
            BUFFER_PUSH(pieces, piece);
        }
    }
    leveldb_table_reader_free(&reader);
    return ok;
}

static void gather_logs(const LevelDb *db, Buffer *pieces)
{
    const LevelDbEntry *entries = BUFFER_ITEMS(&db->logs.entries, LevelDbEntry);
    for (size_t i = 0; i < BUFFER_COUNT(&db->logs.entries, LevelDbEntry); i++) {
        const Piece piece = {entries[i].key,
                             (double)(entries[i].key.size + entries[i].value.size) / USUAL_RATIO};
        BUFFER_PUSH(pieces, piece);
    }
}

static int compare_pieces(const void *a, const void *b)
{
    return bytes_compare(((const Piece *)a)->key, ((const Piece *)b)->key);
}

static void choose_cuts(Piece *pieces, size_t count, size_t parts, Buffer *cuts)
{
    Bytes previous = {0};
    double total = 0;
    double passed = 0;

    qsort(pieces, count, sizeof *pieces, compare_pieces);
    for (size_t i = 0; i < count; i++)
        total += pieces[i].size;
    for (size_t i = 0, part = 1; i + 1 < count && part < parts; i++) {
        passed += pieces[i].size;
        if (passed * (double)parts < total * (double)part || bytes_equal(pieces[i].key, previous))
            continue;
        previous = pieces[i].key;
        BUFFER_PUSH(cuts, previous);
        part++;
    }
}

bool leveldb_split(LevelDb *db, size_t parts, Buffer *cuts, Error *error)
{
    Buffer pieces = {0};

    buffer_clear(cuts);
    gather_logs(db, &pieces);
    const bool ok = gather_tables(db, &pieces, error) && buffer_ok(&pieces, error);
    if (ok && pieces.size > 0)
        choose_cuts(BUFFER_ITEMS(&pieces, Piece), BUFFER_COUNT(&pieces, Piece), parts, cuts);
    buffer_free(&pieces);
    return ok && buffer_ok(cuts, error);
}

#include "format/leveldb/leveldb_record.h"

#include "format/leveldb/leveldb_coding.h"
#include "format/leveldb/leveldb_crc.h"

enum { HEADER_SIZE = LEVELDB_FRAGMENT_HEADER_SIZE, LENGTH_AT = 4, TYPE_AT = 6 };
enum { TYPE_UNUSED, TYPE_WHOLE, TYPE_FIRST, TYPE_MIDDLE, TYPE_LAST };

typedef struct {
    size_t offset;
    int type;
    Bytes data;
} Fragment;

static LevelDbRecordStep damaged(const LevelDbRecords *records, size_t offset, const char *what,
                                 Error *error)
{
    error_set(error, ERROR_INVALID, "%s", what);
    leveldb_fail_at(error, records->name, offset);
    return LEVELDB_RECORD_FAILED;
}

static LevelDbRecordStep next_fragment(LevelDbRecords *records, Fragment *fragment, Error *error)
{
    size_t room = LEVELDB_PAGE_SIZE - records->next % LEVELDB_PAGE_SIZE;
    if (room < HEADER_SIZE) {
        records->next += MIN(room, records->file.size - records->next);
        room = LEVELDB_PAGE_SIZE;
    }
    const size_t offset = records->next;
    const Bytes rest = bytes_from(records->file, offset);
    if (rest.size < HEADER_SIZE)
        return LEVELDB_RECORD_END;
    const size_t end = HEADER_SIZE + (size_t)load_little(rest.data + LENGTH_AT, 2);
    *fragment = (Fragment){offset, rest.data[TYPE_AT]};

    /* Unless the fragment proves sound its length means nothing, and the whole page is lost. */
    records->next += MIN(room, rest.size);
    if (fragment->type == TYPE_UNUSED && end == HEADER_SIZE)
        return LEVELDB_RECORD_READ;
    if (end > room)
        return damaged(records, offset, "a record has an impossible length", error);
    if (end > rest.size)
        return LEVELDB_RECORD_END;
    if (leveldb_crc(bytes_slice(rest, TYPE_AT, end)) != load_little(rest.data, 4))
        return damaged(records, offset, "a record has a bad checksum", error);
    records->next = offset + end;
    fragment->data = bytes_slice(rest, HEADER_SIZE, end);
    if (fragment->type < TYPE_WHOLE || fragment->type > TYPE_LAST)
        return damaged(records, offset, "a record has an unknown type", error);
    return LEVELDB_RECORD_READ;
}

LevelDbRecordStep leveldb_record_next(LevelDbRecords *records, Error *error)
{
    bool has_begun = false;

    buffer_clear(&records->record);
    for (;;) {
        Fragment fragment = {0};
        const LevelDbRecordStep step = next_fragment(records, &fragment, error);
        if (step != LEVELDB_RECORD_READ)
            return step;
        if (fragment.type == TYPE_UNUSED) {
            /* The game may size a file in advance, so that a torn one ends in zeros. */
            if (has_begun && !bytes_all_zero(bytes_from(records->file, records->next)))
                return damaged(records, records->record_offset, "a record lacks its end", error);
            if (has_begun)
                records->next = records->file.size;
            continue;
        }
        if (fragment.type == TYPE_WHOLE || fragment.type == TYPE_FIRST) {
            /* Early writers could leave an empty first fragment at the end of a page. */
            if (records->record.size > 0) {
                records->next = fragment.offset;
                return damaged(records, records->record_offset, "a record lacks its end", error);
            }
            has_begun = true;
            records->record_offset = fragment.offset;
        }
        if (!has_begun)
            return damaged(records, fragment.offset, "a record lacks its start", error);
        buffer_put_bytes(&records->record, fragment.data);
        if (!buffer_ok(&records->record, error))
            return LEVELDB_RECORD_FAILED;
        if (fragment.type == TYPE_WHOLE || fragment.type == TYPE_LAST)
            return LEVELDB_RECORD_READ;
    }
}

static void put_fragment(Buffer *file, int type, Bytes data)
{
    const size_t start = file->size;
    buffer_put_little(file, 4, 0);
    buffer_put_little(file, 2, data.size);
    buffer_put(file, type);
    buffer_put_bytes(file, data);
    if (!file->failed)
        store_little(file->data + start, 4,
                     leveldb_crc(bytes_from(buffer_bytes(file), start + TYPE_AT)));
}

void leveldb_record_put(Buffer *file, Bytes record)
{
    for (bool is_first = true; !file->failed; is_first = false) {
        size_t room = LEVELDB_PAGE_SIZE - file->size % LEVELDB_PAGE_SIZE;
        if (room < HEADER_SIZE) {
            buffer_repeat(file, 0, room);
            room = LEVELDB_PAGE_SIZE;
        }
        room -= HEADER_SIZE;
        if (record.size <= room) {
            put_fragment(file, is_first ? TYPE_WHOLE : TYPE_LAST, record);
            return;
        }
        put_fragment(file, is_first ? TYPE_FIRST : TYPE_MIDDLE, bytes_slice(record, 0, room));
        record = bytes_from(record, room);
    }
}

#include "game/text_table.h"

bool text_table_find(Bytes table, Bytes key, Bytes *columns)
{
    while (table.size > 0) {
        size_t start = table.size / 2;
        while (start > 0 && table.data[start - 1] != '\n')
            start--;
        Bytes after = bytes_from(table, start);
        *columns = bytes_split(&after, '\n');
        const int order = bytes_compare(key, bytes_split(columns, '\t'));
        if (order == 0)
            return true;
        table = order < 0 ? bytes_slice(table, 0, start) : after;
    }
    return false;
}

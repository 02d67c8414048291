/* The checksum of log fragments and table blocks. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_CRC_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_CRC_H

#include "base/bytes.h"

/* CRC-32C, masked as LevelDB stores it. */
uint32_t leveldb_crc(Bytes bytes);

/* The same without the processor's help, which is what other machines get. */
uint32_t leveldb_crc_portable(Bytes bytes);

#endif

/*
 * The world that holds a path, and where it keeps things: vanilla before and from 26.1, modded
 * dimensions, and Bukkit's folders beside the world. Paths are spelled as the user began them.
 */
#ifndef NBEDIT_WORLD_WORLD_H
#define NBEDIT_WORLD_WORLD_H

#include "store/file.h"
#include "world/chunk_fit.h"
#include "world/dimension.h"

/* From the most complete to the least. */
typedef enum {
    WORLD_JAVA,
    WORLD_BEDROCK,
    WORLD_WITHOUT_LEVEL, /* only a dimension's folders, as in some backups */
    WORLD_LOOSE_REGIONS, /* region files in a folder of another name; they count as land */
} WorldKind;

typedef struct {
    WorldKind kind;
    FilePath root;
    FilePath home; /* the same; but if that is a link, perhaps its target, which has the server
                      around it */
    Dimension dimension;    /* that the path lies in; else the overworld */
    FilePath own;           /* that dimension's folder */
    ChunkKind own_kind;     /* which of its three folders the path lies in; else the land */
    bool is_in_side_folder; /* such as playerdata/, or that of a data pack's structures */

    /* Set these afterwards, so that unsaved edits count. */
    const Buffer *open_files; /* of OpenFile *; may be NULL */
    size_t size_limit;
} World;

bool world_find(const char *path, World *world, Error *error);

/* `below` is from the root. */
bool world_path(const World *world, const char *below, FilePath *path, Error *error);

/* A file for reading, which is either open already or ours. Zero is none. */
typedef struct {
    OpenFile *file;
    bool is_ours;
} Loan;

/* `choice` may be NULL. Errors name the file. */
bool world_borrow(const World *world, const char *path, const StorageChoice *choice, Loan *loan,
                  Error *error);
bool world_borrow_level(const World *world, Loan *loan, Error *error);
bool world_borrow_database(const World *world, Loan *loan, Error *error);
void loan_end(Loan *loan);

/* Of level.dat; 0 if it has none, or cannot be read. */
int32_t world_version(const World *world);

/* Whether a dedicated server runs it, which reads no player from level.dat. */
bool world_is_on_server(const World *world);

/* Appends a FilePath for each of Bukkit's worlds beside it that holds one of its dimensions. */
void world_list_siblings(const World *world, Buffer *paths);

/* Where the dimension is, or would be. It is an error if two folders could be it. */
bool world_dimension_folder(const World *world, const Dimension *dimension, FilePath *folder,
                            Error *error);

/*
 * Its region/, entities/ and poi/, which need not exist. A path is empty where there can be none.
 */
bool world_chunk_folders(const World *world, const Dimension *dimension,
                         FilePath folders[CHUNK_KIND_COUNT], Error *error);

/* Appends each Dimension that has a folder of land, the game's own three first. */
bool world_list_dimensions(const World *world, Buffer *dimensions, Error *error);

/* Whether the game has it: it is one of its own, the world's settings list it, or it has land. */
bool world_has_dimension(const World *world, const Dimension *dimension);

#endif

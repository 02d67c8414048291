#include "format/nbs/nbs.h"

#include "model/edit.h"
#include "song/instrument.h"
#include "song/rules.h"
#include "song/song_text.h"

const NbsField nbs_title_fields[] = {{SONG_NAME, 4, 0},
                                     {SONG_AUTHOR, 4, 0},
                                     {SONG_ORIGINAL_AUTHOR, 4, 0},
                                     {SONG_DESCRIPTION, 4, 0},
                                     {0}};

const NbsField nbs_header_fields[] = {
    {SONG_AUTO_SAVE, 1, 0},      {SONG_AUTO_SAVE_MINUTES, 1, 0},
    {SONG_TIME_SIGNATURE, 1, 0}, {SONG_MINUTES_SPENT, 4, 0},
    {SONG_LEFT_CLICKS, 4, 0},    {SONG_RIGHT_CLICKS, 4, 0},
    {SONG_NOTES_ADDED, 4, 0},    {SONG_NOTES_REMOVED, 4, 0},
    {SONG_IMPORTED_FROM, 4, 0},  {0},
};

const NbsField nbs_loop_fields[] = {
    {SONG_LOOP, 1, 4}, {SONG_LOOP_COUNT, 1, 4}, {SONG_LOOP_START, 2, 4}, {0}};

const NbsField nbs_note_fields[] = {{NOTE_INSTRUMENT, 1, 0}, {NOTE_KEY, 1, 0},
                                    {NOTE_VELOCITY, 1, 4},   {NOTE_PANNING, 1, 4},
                                    {NOTE_PITCH, 2, 4},      {0}};

const NbsField nbs_layer_fields[] = {
    {LAYER_NAME, 4, 0}, {LAYER_LOCK, 1, 4}, {LAYER_VOLUME, 1, 0}, {LAYER_PANNING, 1, 2}, {0}};

const NbsField nbs_custom_fields[] = {
    {CUSTOM_NAME, 4, 0}, {CUSTOM_FILE, 4, 0}, {CUSTOM_KEY, 1, 0}, {CUSTOM_PRESS, 1, 0}, {0}};

uint8_t nbs_classic_builtin_count(int32_t highest_id, uint32_t custom_count)
{
    const bool needs_more = highest_id >= CLASSIC_BUILTIN_COUNT + (int64_t)custom_count;
    return custom_count == 0 || needs_more ? FIRST_TRUMPET : CLASSIC_BUILTIN_COUNT;
}

static SongStorage new_storage(uint8_t version, uint8_t builtin_count)
{
    return (SongStorage){version, builtin_count, SONG_IS_COMPLETE, .ticks = UINT32_MAX};
}

bool nbs_start_version(Document *document, uint8_t version, Error *error)
{
    document->storage->format = FORMAT_NBS;
    document->storage->song = new_storage(version, builtin_count_of_version(version));
    return song_start(document, document->storage->song.builtin_count, error);
}

bool nbs_start(Document *document, const ReadOptions *options, Error *error)
{
    return nbs_start_version(document, USUAL_SONG_VERSION, error) &&
           song_text_decode(document, options->text_encoding, error);
}

void nbs_fit(const Document *song, Storage *storage)
{
    *storage = (Storage){FORMAT_NBS, .song = new_storage(song_fitting_version(song),
                                                         (uint8_t)song_first_custom(song))};
}

bool nbs_as_song(Document *document, uint8_t version, Document **song, Error *error)
{
    *song = document;
    if (document_is_song(document))
        return true;
    if (!tag_lookup(&document->root, "layers"))
        return FAIL(error, "this is not a song: it has no 'layers'");
    *song = storage_new_document(&(Storage){.format = FORMAT_NBS});
    if (!*song)
        return FAIL_MEMORY(error);
    Edit edit = edit_begin(*song);
    Tag tree;
    bool ok = nbs_start_version(*song, version, error) &&
              tag_copy(&(*song)->arena, &document->root, document->text, TEXT_LATIN1, &tree, error);
    if (ok)
        edit_claim(&edit, &tree);
    if (ok && edit_replace(&edit, &(*song)->top, tree, error) &&
        edit_commit(&edit, bytes_of("convert"), error))
        return true;
    edit_rollback(&edit);
    document_free(*song);
    return FAIL_WITHIN(error, "this is not a song");
}

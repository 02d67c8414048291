#include "tui/song/layer_rows.h"

#include "tui/song/timeline.h"
#include "tui/widget/dialog.h"

enum { WIDEST_LISTED_NAME = 40 };

static int page_height(const Tui *tui)
{
    return MAX(tui->body.height - TIMELINE_ROWS, 1);
}

/* The cursor's always is, so that a new layer can be written in. */
static bool has_row(const Tui *tui, int32_t layer)
{
    const SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);

    return !state->hides_empty_layers || layer == state->cursor.layer ||
           ((uint32_t)layer < song_layers(song)->count &&
            song_notes(song, (uint32_t)layer)->count > 0);
}

int32_t layer_rows_step(const Tui *tui, int32_t layer, int rows)
{
    /* The rows below the last layer can be written in, which makes them layers. */
    const int32_t last =
        MAX((int32_t)song_layers(song_view_document(tui))->count, song_state(tui)->cursor.layer) +
        tui->body.height;
    const int direction = rows < 0 ? -1 : 1;

    for (int32_t next = layer + direction; rows != 0 && next >= 0 && next <= last;
         next += direction) {
        if (has_row(tui, next)) {
            layer = next;
            rows -= direction;
        }
    }
    return layer;
}

void layer_rows_scroll(Tui *tui, int height)
{
    SongState *state = song_state(tui);
    const int32_t highest = layer_rows_step(tui, state->cursor.layer, 1 - MAX(height, 1));

    state->corner.layer = CLAMP(state->corner.layer, highest, state->cursor.layer);
    if (!has_row(tui, state->corner.layer))
        state->corner.layer = layer_rows_step(tui, state->corner.layer, 1);
}

void layer_rows_page(Tui *tui, int direction)
{
    SongState *state = song_state(tui);
    const int rows = direction * page_height(tui);
    const int32_t last =
        MAX((int32_t)song_layers(song_view_document(tui))->count - 1, state->cursor.layer);
    const int32_t layer = layer_rows_step(tui, state->cursor.layer, rows);

    state->corner.layer = MIN(layer_rows_step(tui, state->corner.layer, rows),
                              layer_rows_step(tui, last, 1 - page_height(tui)));
    song_view_go(tui, state->cursor.tick, MIN(layer, last));
}

static void put_layer(Buffer *out, const Tui *tui, uint32_t layer)
{
    const Document *song = song_view_document(tui);
    const Tag *notes = song_notes(song, layer);

    buffer_printf(out, "%4u  ", layer);
    const size_t start = out->size;
    song_put_layer_name(out, tag_item(song_layers(song), layer));
    const int width = pen_width(&tui->theme, bytes_from(buffer_bytes(out), start));
    buffer_repeat(out, ' ',
                  (size_t)MAX(MIN(song_state(tui)->widest_name, WIDEST_LISTED_NAME) - width, 0));
    if (notes->count > 0) {
        buffer_printf(out, " %6u note%-1s  ", notes->count, plural(notes->count));
        instrument_put_name(out, song, field_get(tag_item(notes, 0), NOTE_INSTRUMENT));
    }
    buffer_put(out, '\n');
}

/* Its nearest note, unless one is in sight already. */
static int32_t tick_to_show(Tui *tui, const Tag *notes)
{
    const Timeline timeline = timeline_lay_out(tui);
    const uint32_t next = notes_seek(notes, timeline.first_tick);

    if (notes->count == 0 ||
        next < notes_seek(notes, (int64_t)timeline.first_tick + timeline.tick_count))
        return song_state(tui)->cursor.tick;
    return field_get(tag_item(notes, MIN(next, notes->count - 1)), NOTE_TICK);
}

bool layer_rows_search(Tui *tui, Call *call)
{
    SongState *state = song_state(tui);
    const uint32_t count = song_layers(call->document)->count;
    Buffer text = {0};

    if (count == 0)
        return FAIL(call->error, "this song has no layers yet");
    song_view_measure(tui);
    for (uint32_t layer = 0; layer < count; layer++)
        put_layer(&text, tui, layer);
    List list = {LIST_MENU, "Go to a layer: type its name or number", buffer_bytes(&text),
                 MIN((uint32_t)state->cursor.layer, count - 1)};
    if (dialog_list(tui, &list)) {
        song_view_go(tui, tick_to_show(tui, song_notes(call->document, (uint32_t)list.chosen)),
                     (int64_t)list.chosen);
        state->corner.layer = layer_rows_step(tui, state->cursor.layer, -page_height(tui) / 2);
        song_view_face_note(tui);
    }
    buffer_free(&text);
    return true;
}

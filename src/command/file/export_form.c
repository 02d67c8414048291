#include "command/file/export_form.h"

#include "command/file/writing.h"
#include "format/detect.h"
#include "format/game_form.h"
#include "format/verify.h"

/* The form of the NBT file that is being replaced, or else the one that the game wants there. */
static void find_usual_form(const Call *call, const char *path, Document *exported, Storage *form)
{
    OpenFile *old = NULL;
    FilePath real_path;
    FilePath level;
    Error ignored;

    if (io_is_regular(path) &&
        file_open(path, &(ReadOptions){.size_limit = call->document->size_limit}, &old, &ignored) &&
        format_copy_nbt_form(form, &old->form)) {
        if (!exported->has_many_roots)
            tag_copy_name(&exported->arena, &exported->root, tag_name(&old->document->root),
                          &ignored);
    } else if (file_path_resolve(&real_path, path, &ignored) &&
               io_find_above(real_path.text, "level.dat", &level)) {
        game_form_at(real_path.text, &exported->root, form);
    }
    file_close(old);
}

static void warn_of_form(Call *call, const char *path, const Document *exported,
                         const Storage *form)
{
    Buffer why = {0};
    FilePath real_path;
    Error ignored;
    if (file_path_resolve(&real_path, path, &ignored) &&
        game_form_is_refused(real_path.text, &exported->root, form, &why))
        session_say(call->session, path, "%s", buffer_string(&why));
    buffer_free(&why);
}

bool export_form_convert(Call *call, const char *path, Buffer *bytes)
{
    const ReadOptions plain = {.choice = storage_choice_of(&(Storage){.format = FORMAT_NBT}),
                               .size_limit = SIZE_MAX / 2};
    SaveRequest request;
    Document *exported = NULL;
    Encoded encoded = {0};

    if (!writing_read_request(call, &request) ||
        !detect_and_read(bytes, &plain, &exported, call->error))
        return false;
    Storage form = *exported->storage;
    if (path)
        find_usual_form(call, path, exported, &form);
    const bool ok = format_choose_storage(exported, NULL, &request.choice, &form, call->error) &&
                    format_write(exported, &form, &encoded, call->error) &&
                    verify_encoded(exported, &form, &encoded, call->error);
    if (ok && path)
        warn_of_form(call, path, exported, &form);
    buffer_put_bytes(&call->document->notices, buffer_bytes(&exported->notices));
    *bytes = encoded.bytes;
    encoded.bytes = (Buffer){0};
    encoded_free(&encoded);
    document_free(exported);
    return ok;
}

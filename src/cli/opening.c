#include "cli/opening.h"

bool opening_open_paths(Session *session, const Options *options, Error *error)
{
    OpenFile *file = NULL;
    if (options->creates) {
        if (!file_create(options->paths[0], options->created_format, &options->settings.read, &file,
                         error))
            return FAIL_WITHIN(error, "%s", options->paths[0]);
        session->file = session_add_file(session, file, error) ? file : NULL;
        return session->file != NULL;
    }
    for (size_t i = 0; i < options->path_count; i++) {
        if (session_open(session, options->paths[i], error))
            continue;
        if (error->kind == ERROR_MISSING)
            error_append(error, "; --new nbt or --new nbs makes one");
        return false;
    }
    return options->path_count < 2 || strcmp(options->paths[0], "-") == 0 ||
           session_open(session, options->paths[0], error);
}

#include "command/tag/external_editor.h"

#include "base/text_file.h"
#include "format/text/snbt_excerpt.h"
#include "model/snbt.h"
#include "model/value.h"
#include "session/matching.h"
#include "session/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_UNASKED_TRIES = 5 };

typedef struct {
    Call *call;
    Trail trail;
    FilePath folder;
    FilePath path;
    Buffer text; /* as the file last was */
    Excerpt excerpt;
} Draft;

static bool write_draft(Draft *draft, const Place *place)
{
    Call *call = draft->call;
    const char *base = getenv("TMPDIR");
    const Tag value = place_value(place);

    if (!excerpt_take(&draft->excerpt, call->document, place, &draft->text, call->error))
        return false;
    if (draft->excerpt.end == 0) {
        snbt_write(&draft->text, &value,
                   &(SnbtStyle){call_dialect(call), SNBT_PRETTY, SNBT_USUAL_INDENT,
                                .fidelity = SNBT_EXACT});
        buffer_put(&draft->text, '\n');
    }
    if (!buffer_ok(&draft->text, call->error) ||
        !file_path_format(&draft->folder, call->error, "%s/nbedit-XXXXXX",
                          base && base[0] == '/' ? base : "/tmp"))
        return false;
    if (!mkdtemp(draft->folder.text))
        return FAIL_SYSTEM(call->error, "cannot make a temporary folder");
    if (!file_path_format(&draft->path, call->error, "%s/value.snbt", draft->folder.text))
        return false;
    const int descriptor = open(draft->path.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    const bool is_written = descriptor >= 0 && io_write_all(descriptor, buffer_bytes(&draft->text));
    return (descriptor >= 0 && close(descriptor) == 0 && is_written) ||
           FAIL_SYSTEM(call->error, "cannot write a temporary file");
}

static bool wait_for(pid_t child, Error *error)
{
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0)
        if (errno != EINTR || signals_must_exit())
            return FAIL_SYSTEM(error, "lost the editor");
    if (child < 0)
        return FAIL_SYSTEM(error, "cannot start the editor");
    return (WIFEXITED(status) && WEXITSTATUS(status) == 0) ||
           FAIL(error, "the editor failed; set VISUAL or EDITOR to the one you want");
}

/* The shell expands the user's own variable, and gets the file's name only as an argument. */
static bool run_editor(const Draft *draft, size_t line)
{
    static const char script[] = "eval \"exec ${VISUAL:-${EDITOR:-vi}} \\\"\\$@\\\"\"";
    const Frontend *frontend = draft->call->session->frontend;
    char at_line[32];

    snprintf(at_line, sizeof at_line, "+%zu", line);
    if (frontend && frontend->lend_terminal)
        frontend->lend_terminal(frontend->context);
    const pid_t child = fork();
    if (child == 0) {
        const int terminal = isatty(STDIN_FILENO) ? -1 : open("/dev/tty", O_RDONLY);
        if (terminal >= 0) /* the commands came on standard input */
            dup2(terminal, STDIN_FILENO);
        execl("/bin/sh", "sh", "-c", script, "sh", line > 0 ? at_line : draft->path.text,
              line > 0 ? draft->path.text : NULL, (char *)NULL);
        _exit(127);
    }
    const bool ok = wait_for(child, draft->call->error);
    if (frontend && frontend->take_terminal)
        frontend->take_terminal(frontend->context);
    if (frontend)
        signals_take_interrupt(); /* it was meant for the editor */
    return ok;
}

static bool apply_draft(Draft *draft)
{
    Call *call = draft->call;
    Buffer text = {0};
    TextForm form;
    Tag value;
    bool ok = text_file_decode(&text, buffer_bytes(&draft->text), &form, call->error);
    const bool is_excerpt = draft->excerpt.end > 0;
    SnbtReader reader = {
        &call->document->arena, call_dialect(call), is_excerpt ? SNBT_FILE_DRAFT : SNBT_DRAFT,
        .saw_ftb = is_excerpt && draft->excerpt.is_ftb, .text = buffer_bytes(&text)};
    const Place *place = document_follow(call->document, draft->trail, &call->scratch);

    const Tag old = place ? place_value(place) : (Tag){0};
    ok =
        ok && (place || FAIL_MEMORY(call->error)) &&
        snbt_read_all(&reader, NULL, &value, call->error) &&
        value_settle(reader.arena, &value, &old, reader.dialect, call->error) &&
        edit_assign(&call->edit, place, value, call->error) &&
        (!is_excerpt || excerpt_put_back(&draft->excerpt, &call->edit, reader.text, call->error)) &&
        call_commit(call);
    buffer_free(&text);
    if (!ok) {
        edit_rollback(&call->edit);
        error_prefix_line(call->error);
    }
    return ok;
}

/* Reads the file back, and says whether the editor changed it. */
static bool read_draft(Draft *draft, bool *has_changed)
{
    *has_changed = !io_file_holds(draft->path.text, buffer_bytes(&draft->text));
    return !*has_changed ||
           io_read_file(draft->path.text, DEFAULT_SIZE_LIMIT, &draft->text, draft->call->error);
}

static bool goes_again(const Draft *draft, unsigned tries, bool has_changed)
{
    const Call *call = draft->call;
    const Frontend *frontend = call->session->frontend;
    char question[sizeof call->error->message + 32];
    if (call->error->kind == ERROR_MEMORY || *signals_stop())
        return false;
    snprintf(question, sizeof question, "%s. Edit again?", call->error->message);
    if (frontend)
        return frontend->confirm(frontend->context, question);
    if (!has_changed || tries == MOST_UNASKED_TRIES)
        return false;
    session_say(call->session, session_subject(call->session), "%s", call->error->message);
    return true;
}

/* `*has_work` says that the file holds something of the user's that was not taken. */
static bool edit_until_right(Draft *draft, bool *has_work)
{
    size_t line = 0;
    for (unsigned tries = 1;; tries++) {
        bool has_changed = false;
        const bool has_run = run_editor(draft, line);
        const bool is_read = read_draft(draft, &has_changed);
        *has_work |= has_changed;
        if (!has_run || !is_read)
            return false;
        if (!*has_work || apply_draft(draft)) {
            *has_work = false;
            return true;
        }
        line = draft->call->error->line;
        if (!goes_again(draft, tries, has_changed))
            return false;
    }
}

bool external_editor_run(Call *call)
{
    const Place *place = NULL;
    Draft draft = {.call = call};
    bool has_work = false;

    if (session_is_parallel(call->session))
        return FAIL(call->error, "edit takes one file at a time; add -j 1");
    if (!call_match_one(call, call->arguments[0], &place) ||
        !document_unseal_all(call->document, place, call->error) ||
        !place_trail(&call->scratch, place, &draft.trail, call->error))
        return false;
    const bool ok = write_draft(&draft, place) && edit_until_right(&draft, &has_work);
    if (has_work) {
        error_append(call->error, "; your text is kept in %s", draft.path.text);
    } else {
        unlink(draft.path.text);
        rmdir(draft.folder.text);
    }
    buffer_free(&draft.text);
    buffer_free(&draft.excerpt.file);
    return ok;
}

#include "command/tag/compare.h"

#include "format/detect.h"
#include "kind/kinds.h"
#include "model/diff.h"
#include "model/snbt.h"
#include "session/signals.h"

typedef struct {
    Call *call;
    const Document *old;
    const DiffStyle *style; /* NULL for the usual one */
    uint64_t count;
} Report;

/* One that cannot be read stays sealed, which prints as {...}. */
static void put_unread(Buffer *out, const Document *document, const Tag *sealed)
{
    Workspace workspace = {0};
    Tag contents;
    Error ignored;

    if (!document_peek(document, sealed, &workspace, &contents, &ignored))
        contents = *sealed;
    snbt_write_compact(out, &contents, document_dialect(document));
    workspace_free(&workspace);
}

static void put_value(const Report *report, const Document *document, const Place *place)
{
    const Tag value = place_value(place);
    Buffer *out = report->call->out;

    if (report->style && report->style->put_value(out, document, place))
        return;
    if (value.type == TAG_SEALED && !document->rules->knows_stored_sizes)
        put_unread(out, document, &value);
    else if (value.type == TAG_SEALED)
        buffer_printf(out, "a %s of %u stored bytes", document->rules->part_noun, value.count);
    else
        snbt_write_compact(out, &value, document_dialect(document));
}

static void put_place(const Report *report, const Document *document, const Place *place, Tone tone)
{
    const Call *call = report->call;
    Location location = {.tone = tone};
    const bool is_put = report->style && report->style->put_place(call->out, place, &location);

    if (!is_put)
        call_put_path(call, call->out, place, document->text);
    if (call->session->output.has_locations)
        result_put_place(call->out, place, location);
    buffer_puts(call->out, is_put ? "" : " = ");
}

static bool print_difference(const Place *before, const Place *after, void *context, Error *error)
{
    static const char *const signs[] = {
        [TONE_ADDED] = "+ ", [TONE_REMOVED] = "- ", [TONE_CHANGED] = "~ "};
    static const char *const colours[] = {
        [TONE_ADDED] = "\033[32m", [TONE_REMOVED] = "\033[31m", [TONE_CHANGED] = "\033[33m"};
    Report *report = context;
    const Call *call = report->call;
    const DiffStyle *style = report->style;
    const Tone tone = before && after ? TONE_CHANGED : after ? TONE_ADDED : TONE_REMOVED;
    const bool has_colour = call->session->output.has_colour;
    Place list;

    if (style && before && after && style->is_same(report->old, before, call->document, after))
        return true;
    buffer_puts(call->out, has_colour ? colours[tone] : "");
    buffer_puts(call->out, signs[tone]);
    put_place(report, after ? call->document : report->old, after ? after : before, tone);
    if (before)
        put_value(report, report->old, before);
    buffer_puts(call->out, before && after ? " -> " : "");
    if (after)
        put_value(report, call->document, after);
    buffer_puts(call->out, has_colour ? "\033[m\n" : "\n");
    report->count++;

    const bool has_list = style && style->find_inner_list(after ? after : before, &list);
    for (uint32_t i = 0; has_list && i < list.tag->count; i++) {
        const Place item = place_item(&list, i);
        if (!print_difference(before ? &item : NULL, after ? &item : NULL, report, error))
            return false;
    }
    return signals_allow_work(error);
}

static bool print_differences(Call *call, const Document *old, uint64_t *count)
{
    Report report = {call, old,
                     old->rules == call->document->rules ? kind_of(old)->diff_style : NULL, 0};
    const bool ok = diff_documents(&(Diff){old, call->document, print_difference, &report,
                                           report.style ? report.style->identifying_key : NULL},
                                   call->error);
    *count = report.count;
    return ok;
}

static bool compare_with(Call *call, const Document *old)
{
    uint64_t count = 0;
    if (!print_differences(call, old, &count))
        return false;
    call->session->outcome.has_found |= count > 0;
    if (count == 0)
        session_chat(call->session, "no differences");
    return true;
}

/* Without a file on disk, the comparison is with what was read, or with nothing. */
static bool read_unsaved_base(const OpenFile *file, Document **old, Error *error)
{
    if (file->is_on_disk)
        return file->backend->read_again(file, old, error);
    if (file->document->original.data)
        return detect_and_borrow(buffer_bytes(&file->document->original), &file->options, old,
                                 error);
    Storage form;
    return format_start_document(file->document->storage->format, NULL, &(ReadOptions){0}, old,
                                 &form, error);
}

static bool discard(void *context, Bytes bytes)
{
    (void)context, (void)bytes;
    return true;
}

bool compare_count_unsaved(const OpenFile *file, uint64_t *count, Error *error)
{
    Buffer nowhere = {.drain = discard};
    Call call = {.session = &(Session){.out = &nowhere},
                 .document = file->document,
                 .out = &nowhere,
                 .error = error};
    Document *old = NULL;

    const bool ok = read_unsaved_base(file, &old, error) && print_differences(&call, old, count);
    document_free(old);
    buffer_free(&nowhere);
    return ok;
}

bool compare_files(Session *session, const char *old_path, Error *error)
{
    Call call = {.session = session,
                 .document = session->file->document,
                 .out = session->out,
                 .error = error};
    OpenFile *old = NULL;
    if (!file_open(
            old_path,
            &(ReadOptions){.size_limit = call.document->size_limit, .jobs = session->settings.jobs},
            &old, error))
        return FAIL_WITHIN(error, "%s", old_path);
    const bool ok = compare_with(&call, old->document);
    file_close(old);
    return ok;
}

bool compare_run(Call *call)
{
    const char *path = NULL;
    Document *old = NULL;
    if (call->count > 0)
        return call_file_name(call, call->arguments[0], &path) &&
               compare_files(call->session, path, call->error);
    const bool ok =
        read_unsaved_base(call->session->file, &old, call->error) && compare_with(call, old);
    document_free(old);
    return ok;
}

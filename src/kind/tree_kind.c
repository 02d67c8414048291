/* Plain tags, in binary or as text. */
#include "kind/kind.h"

#include "format/game_form.h"
#include "format/nbt/nbt.h"
#include "format/text/source_text.h"
#include "game/hint.h"

#include <inttypes.h>

static bool describe(Call *call)
{
    const Storage *form = &call->session->file->form;
    const Document *document = call->document;
    const bool has_many_roots = document->has_many_roots;
    TagSurvey survey = tag_survey(&document->root);

    for (uint32_t i = 0; document->storage->has_mixed_roots && i < document->root.count; i++)
        survey.tags -= nbt_unwrap_root(document, tag_item(&document->root, i)) != NULL;
    buffer_printf(call->out, "compression: %s\n", compression_names[form->wrapping.method]);
    if (form->format == FORMAT_NBT) {
        buffer_printf(call->out, "encoding: %s\nroot: %s\n", encoding_names[form->nbt.encoding],
                      root_names[form->nbt.root]);
        if (form->nbt.has_header)
            buffer_printf(call->out, "header: %u\n", form->nbt.header_version);
        else
            buffer_puts(call->out, "header: none\n");
    }
    buffer_printf(call->out, "roots: %u\ntags: %" PRIu64 "\ndepth: %u\n",
                  has_many_roots ? document->root.count : 1, survey.tags - has_many_roots,
                  survey.depth - has_many_roots);
    if (call_dialect(call).is_extended)
        buffer_puts(call->out, "dialect: extended\n");
    else if (form->format == FORMAT_SNBT && form->text.layout >= SNBT_FTB)
        buffer_puts(call->out, "dialect: ftb\n");
    if (document->root.name_size > 0) {
        buffer_puts(call->out, "name: ");
        text_put_safe(call->out, tag_name(&document->root), document->text);
        buffer_put(call->out, '\n');
    }
    return true;
}

static bool check(Call *call, Checker *checker)
{
    const Storage *form = &call->session->file->form;
    Error *error = call->error;
    const Document *document = checker->document;
    const bool is_java_file = checker->is_java && form->nbt.root == ROOT_NAMED;

    Buffer why = {0};

    if (game_form_is_refused(call->session->file->real_path.text, &document->root, form, &why))
        checker_report(checker, NULL, "%s", buffer_string(&why));
    else if (form->wrapping.method == COMPRESSION_DOUBLE_GZIP)
        checker_report(checker, NULL,
                       "it is compressed with gzip twice, which the game cannot read; 'save "
                       "--compression gzip' mends that");
    buffer_free(&why);
    if (form->wrapping.trailing.size > 0)
        checker_report(checker, NULL, "%zu byte%s of something else follow the compressed data",
                       form->wrapping.trailing.size, plural(form->wrapping.trailing.size));
    if (is_java_file && document->has_many_roots)
        checker_report(checker, NULL, "there are %u roots, and Java Edition reads only the first",
                       document->root.count);
    else if (is_java_file && document->root.type != TAG_COMPOUND)
        checker_report(checker, NULL,
                       "the root is of type %s, and Java Edition takes only a compound",
                       type_name(document->root.type));
    for (uint32_t i = 0; document->has_many_roots && i < document->root.count; i++) {
        const Place root = place_item(&document->top, i);
        if (!checker_check_root(checker, &root, error))
            return false;
    }
    return document->has_many_roots || checker_check_root(checker, &document->top, error);
}

static bool copy_from(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    Document *document = edit->document;
    Tag root;

    *is_whole = true;
    if (source->has_many_roots && !document->has_many_roots &&
        document->storage->format == FORMAT_NBT)
        return FAIL(error, "that has several roots, and this file now has one");
    edit->allows_extended = true;
    if (!tag_copy(&document->arena, &source->root, source->text, document->text, &root, error))
        return false;
    if (document->has_many_roots && !source->has_many_roots &&
        source->storage->format == FORMAT_NBT) {
        const Tag only = root;
        if (!tag_make_container(&document->arena, TAG_LIST, &only, 1, &root, error))
            return false;
    }
    const Bytes text = source_text_of(source, document->storage->format);
    return edit_assign(edit, &document->top, root, error) &&
           edit_rename(edit, &document->top, tag_name(&root), error) &&
           (text.size == 0 || source_text_replace(edit, text, &source->root, error));
}

static void put_form(Buffer *out, const OpenFile *file, const char *dot)
{
    enum { MOST_KEYS = 1000 }; /* it looks keys up, on every frame */
    static const char *const encodings[] = {"big-endian", "little-endian", "varint"};
    const Storage *form = &file->form;
    const size_t start = out->size;

    if (file->document->root.count <= MOST_KEYS)
        hint_put_edition(out, &file->document->root);
    if (out->size > start)
        buffer_printf(out, " %s ", dot);
    if (form->wrapping.method != COMPRESSION_NONE)
        buffer_printf(out, "%s %s ", compression_names[form->wrapping.method], dot);
    buffer_puts(out, form->format == FORMAT_NBT ? encodings[form->nbt.encoding]
                                                : format_table[form->format].title);
}

const DocumentKind tree_kind = {&tree_rules, describe, check, copy_from, .put_form = put_form};

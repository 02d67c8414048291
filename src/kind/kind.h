/* What each kind of document does in its own way. kind/kinds.c has the table of them. */
#ifndef NBEDIT_KIND_KIND_H
#define NBEDIT_KIND_KIND_H

#include "kind/checker.h"

/*
 * How `diff` speaks of two documents of one kind. Each `put` is false to leave it to the usual way.
 */
typedef struct {
    const char *(*identifying_key)(const Place *list); /* see model/diff.h */
    /* Whether two values that differ mean the same. */
    bool (*is_same)(const Document *old, const Place *before, const Document *new,
                    const Place *after);
    bool (*put_place)(Buffer *out, const Place *place, Location *location);
    bool (*put_value)(Buffer *out, const Document *document, const Place *place);
    /* For a tag on one side only: a list in it whose items get lines of their own. */
    bool (*find_inner_list)(const Place *place, Place *list);
} DiffStyle;

typedef struct {
    char label[48];
    char command[48];
} SaveOffer;

typedef struct {
    char text[48];
} PartName;

/* Everything after `put_form` may be NULL. */
typedef struct {
    const DocumentRules *rules; /* by which a document is known to be of this kind */
    /* Prints the lines of `info` that follow the format. */
    bool (*describe)(Call *call);
    bool (*check)(Call *call, Checker *checker);
    /*
     * Makes the edit's document hold what `source`, of the same kind, does. Its parts may be
     * unsealed. Damaged ones are left out, with a notice, and then `*is_whole` is false.
     */
    bool (*copy_from)(Edit *edit, Document *source, bool *is_whole, Error *error);
    /* For the title bar: a few words, with `dot` between them. */
    void (*put_form)(Buffer *out, const OpenFile *file, const char *dot);

    /* The name that it has inside, in the document's encoding. */
    Bytes (*title_of)(const Document *document);
    /* After a refusal for a loss: a save in another form that has none, if there is one. */
    bool (*offer_lossless_save)(const OpenFile *file, SaveOffer *offer);
    const DiffStyle *diff_style;
    const char
        *summarised_part; /* the path of the one that `summary` is about, outside all parts */

    /* For a container: the name that a part says it has, and whether it fits under `name`. */
    bool (*name_part)(const Tag *part, PartName *name);
    bool (*check_part)(const OpenFile *file, Bytes name, const Tag *part, Error *error);
    /* Before `rm` removes these parts: appends to the call's report what the user should know. */
    void (*report_removal)(Call *call, const Place *parts, size_t count);
} DocumentKind;

#endif

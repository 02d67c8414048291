/* What can go wrong when a region is written, since its name and its .mcc files are part of it. */
#ifndef NBEDIT_STORE_REGION_CHECKS_H
#define NBEDIT_STORE_REGION_CHECKS_H

#include "store/file.h"

typedef struct {
    const OpenFile *file;
    const char *real_path; /* that it goes to */
    bool is_own;
    const Buffer *siblings; /* of Sibling: that go with it */
} RegionWrite;

/* Each of these leaves a document that is no region alone. */

/* False for a copy beside the region that the game uses, which refers to that one's siblings. */
bool region_write_owns_siblings(const RegionWrite *write);

/* For a save over its own file in that form. */
void region_write_check_form(const OpenFile *file, const Storage *form, Refusals *refusals);

void region_write_check(const RegionWrite *write, Refusals *refusals, Buffer *notices);

#endif

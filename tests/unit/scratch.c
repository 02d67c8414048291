/* Files for the tests that need some. */
#include "support.h"

#include "store/state.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static FilePath scratch;

void enter_scratch_folder(void)
{
    const char *base = getenv("TMPDIR");
    Error error;
    FilePath state;
    ASSERT_OK(file_path_format(&scratch, &error, "%s/nbedit-XXXXXX", base ? base : "/tmp"));
    ck_assert_ptr_nonnull(mkdtemp(scratch.text));
    ck_assert_int_eq(chdir(scratch.text), 0);
    ASSERT_OK(file_path_format(&state, &error, "%s/state", scratch.text));
    setenv("XDG_STATE_HOME", state.text, 1);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where)
{
    (void)status, (void)kind, (void)where;
    return remove(path);
}

void leave_scratch_folder(void)
{
    enum { OPEN_FOLDERS = 8 };
    ck_assert_int_eq(nftw(scratch.text, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS), 0);
}

void make_file(const char *name, const char *text)
{
    FilePath path;
    Error error;
    ASSERT_OK(file_path_format(&path, &error, "%s/%s", scratch.text, name));
    ASSERT_OK(state_make_folders(path.text, &error));
    FILE *file = fopen(path.text, "w");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}

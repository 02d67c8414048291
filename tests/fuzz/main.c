/* libFuzzer's way in. NBEDIT_FUZZ_TARGET names the target; scripts/fuzz runs them all. */
#include "targets.h"

#include "base/nearest.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("NBEDIT_FUZZ_TARGET");
    int target = 0;
    Error error;
    if (!nearest_choose(bytes_of(name ? name : ""), fuzz_target_names, &target, &error)) {
        fprintf(stderr, "NBEDIT_FUZZ_TARGET: %s\n", error.message);
        abort();
    }
    fuzz_run((size_t)target, (Bytes){data, size});
    return 0;
}

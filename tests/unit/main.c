/*
 * Runs the unit tests, reporting in TAP. With --seed-for TARGET it prints a fuzzer's first input.
 */
#include "support.h"

#include "../fuzz/targets.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static int print_seed(const char *name)
{
    for (size_t target = 0; fuzz_target_names[target]; target++) {
        if (strcmp(name, fuzz_target_names[target]) != 0)
            continue;
        Buffer seed = seed_for(target);
        const bool ok = fwrite(seed.data, 1, seed.size, stdout) == seed.size;
        buffer_free(&seed);
        return ok ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    return EXIT_FAILURE;
}

int main(int count, char **arguments)
{
    if (count == 3 && strcmp(arguments[1], "--seed-for") == 0)
        return print_seed(arguments[2]);
    setlocale(LC_CTYPE, "C.UTF-8");
    setenv("CK_DEFAULT_TIMEOUT", "120", 0);
    SRunner *runner = srunner_create(text_suite());
    srunner_add_suite(runner, model_suite());
    srunner_add_suite(runner, format_suite());
    srunner_add_suite(runner, commands_suite());
    srunner_add_suite(runner, game_suite());
    srunner_add_suite(runner, blocks_suite());
    srunner_add_suite(runner, splice_suite());
    srunner_add_suite(runner, store_suite());
    srunner_add_suite(runner, timing_suite());
    srunner_add_suite(runner, limits_suite());
    srunner_add_suite(runner, lazy_suite());
    srunner_add_suite(runner, leveldb_suite());
    srunner_add_suite(runner, parallel_suite());
    srunner_set_tap(runner, "-");
    srunner_run_all(runner, CK_SILENT);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

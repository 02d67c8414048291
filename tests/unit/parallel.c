/* Runs within runs. */
#include "support.h"

#include "base/parallel.h"

#include <stdatomic.h>

enum { OUTER = 12, INNER = 40, LINE = 3000 };

typedef struct {
    unsigned jobs;
    atomic_uint heavy;
    atomic_bool had_too_many;
} Nest;

/* An outer task's output is more than it may hold back, so it has to wait for its turn. */
static bool say_index(void *context, const Task *task)
{
    (void)context;
    buffer_repeat(task->out, (int)task->index, LINE);
    return true;
}

static bool run_inner(void *context, const Task *task)
{
    Nest *nest = context;

    parallel_wait_for_room(task);
    if (++nest->heavy > (nest->jobs + 1) / 2)
        nest->had_too_many = true;
    buffer_put(task->out, (int)task->index);
    const bool ok = parallel_run(
        &(Parallel){INNER, nest->jobs, NULL, say_index, NULL, NULL, task->out, task->messages});
    nest->heavy--;
    return ok;
}

START_TEST(heavy_tasks_take_turns_and_output_keeps_its_order)
{
    Nest nest = {(unsigned)_i};
    Buffer out = {0};
    Buffer wanted = {0};

    for (int outer = 0; outer < OUTER; outer++) {
        buffer_put(&wanted, outer);
        for (int inner = 0; inner < INNER; inner++)
            buffer_repeat(&wanted, inner, LINE);
    }
    ck_assert(parallel_run(
        &(Parallel){OUTER, nest.jobs, &nest, run_inner, NULL, NULL, &out, &(Buffer){0}}));
    ck_assert(bytes_equal(buffer_bytes(&out), buffer_bytes(&wanted)));
    ck_assert(!nest.had_too_many);
    buffer_free(&out);
    buffer_free(&wanted);
}
END_TEST

static bool fail_from_the_seventh(void *context, const Task *task)
{
    (void)context;
    return task->index < 7 || FAIL(task->error, "task %zu", task->index);
}

START_TEST(the_error_is_that_of_the_first_task_that_failed)
{
    Buffer nothing = {0};
    Error error;

    ck_assert(!parallel_run(&(Parallel){INNER, (unsigned)_i, NULL, fail_from_the_seventh, NULL,
                                        NULL, &nothing, &nothing, &error}));
    ck_assert_str_eq(error.message, "task 7");
}
END_TEST

Suite *parallel_suite(void)
{
    Suite *suite = suite_create("parallel");
    TCase *tests = tcase_create("parallel");
    tcase_add_loop_test(tests, heavy_tasks_take_turns_and_output_keeps_its_order, 1, 7);
    tcase_add_loop_test(tests, the_error_is_that_of_the_first_task_that_failed, 1, 5);
    suite_add_tcase(suite, tests);
    return suite;
}

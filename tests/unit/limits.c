/* Sizes that must not wrap, the limit on memory, and what a container allows. */
#include "support.h"

#include "base/machine.h"
#include "format/nbt/nbt.h"

#include <stdlib.h>

/* Parses a compound with one tag of that type and count, followed by `count` zero bytes. */
static Error parse_huge(TagType type, uint32_t count)
{
    const size_t size = (size_t)count + 16;
    uint8_t *input = calloc(size, 1);
    Arena arena = {0};
    Error error;
    Tag root;
    size_t used = 0;

    ck_assert_ptr_nonnull(input);
    input[0] = TAG_COMPOUND;
    input[3] = (uint8_t)type;
    input[6] = TAG_BYTE;
    store_big(input + (type == TAG_LIST ? 7 : 6), 4, count);
    ck_assert(!nbt_read_compound(&arena, (Bytes){input, size}, &root, &used, &error));
    arena_free(&arena);
    free(input);
    return error;
}

/* With 32 bits, each of these counts times its item's size comes to a few bytes. */
START_TEST(counts_do_not_wrap_when_multiplied)
{
    memory_set_limit(64 << 20);
    ck_assert_int_eq(parse_huge(TAG_LIST, (uint32_t)((UINT64_C(1) << 32) / sizeof(Tag) + 1)).kind,
                     ERROR_MEMORY);
    const Error error = parse_huge(TAG_LONG_ARRAY, (UINT32_C(1) << 29) + 1);
    ck_assert_ptr_nonnull(strstr(error.message, "ends early"));
    ck_assert(size_times(SIZE_MAX / 2 + 1, 2) == SIZE_MAX);
}
END_TEST

START_TEST(memory_that_is_given_back_can_be_taken_again)
{
    Error error;
    memory_set_limit(4 << 20);
    for (int i = 0; i < 10; i++) {
        Buffer buffer = {0};
        Arena arena = {0};
        buffer_repeat(&buffer, 0, 1 << 19);
        buffer_repeat(&buffer, 0, 1 << 19);
        ASSERT_OK(buffer_ok(&buffer, &error));
        ck_assert_ptr_nonnull(arena_alloc(&arena, 2 << 20));
        ck_assert_ptr_null(arena_alloc(&arena, 2 << 20));
        error_set_memory(&error);
        ck_assert_str_eq(error.message,
                         "needs more than 4 MiB of memory; --max-memory raises the limit");
        buffer_free(&buffer);
        arena_free(&arena);
    }
}
END_TEST

START_TEST(the_tightest_group_limits_us)
{
    enter_scratch_folder();
    ck_assert(machine_core_quota(".") == UINT64_MAX);
    make_file("proc/self/cgroup", "0::/a/b\n");
    make_file("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
    make_file("sys/fs/cgroup/a/b/memory.max", "2048\n");
    make_file("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
    make_file("sys/fs/cgroup/a/memory.max", "max\n");
    ck_assert_uint_eq(machine_core_quota("."), 3);
    ck_assert_uint_eq(machine_memory_quota("."), 2048);

    /* Version 1, in a container that sees its own group at the top. */
    make_file("proc/self/cgroup", "5:cpuacct,cpu:/docker/x\n4:memory:/docker/x\n3:cpuset:/a\n");
    make_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    make_file("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    make_file("sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n");
    ck_assert_uint_eq(machine_core_quota("."), 1);
    ck_assert_uint_eq(machine_memory_quota("."), 4096);
    leave_scratch_folder();
}
END_TEST

Suite *limits_suite(void)
{
    Suite *suite = suite_create("limits");
    TCase *tests = tcase_create("limits");
    tcase_add_test(tests, counts_do_not_wrap_when_multiplied);
    tcase_add_test(tests, memory_that_is_given_back_can_be_taken_again);
    tcase_add_test(tests, the_tightest_group_limits_us);
    suite_add_tcase(suite, tests);
    return suite;
}

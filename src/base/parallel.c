#include "base/parallel.h"

#include "base/machine.h"

#include <signal.h>
#include <stdatomic.h>

enum {
    WINDOW = 512, /* how far tasks may run ahead of the one whose turn it is */
    STACK_SIZE = 16 << 20,
};

typedef struct {
    ParallelRun *run;
    size_t index;
    Buffer out;
    Buffer messages;
    bool is_done;
} Slot;

struct ParallelRun {
    const Parallel *plan;
    pthread_mutex_t mutex;
    pthread_cond_t turned;
    size_t next; /* to start */
    size_t turn; /* to write */
    unsigned workers;
    size_t first_false; /* of the tasks that returned that; else `count` */
    bool has_lost_output;
    Slot slots[WINDOW];
    pthread_t helpers[MAX_JOBS];
    size_t helper_count;
    bool cannot_add_helpers;
};

/* In the whole process. One that waits for others does not count. */
static atomic_int threads_at_work = 1;

/* Whoever holds it may be waiting for an outer run's turn. */
static void lock(ParallelRun *run)
{
    if (pthread_mutex_trylock(&run->mutex) == 0)
        return;
    threads_at_work--;
    pthread_mutex_lock(&run->mutex);
    threads_at_work++;
}

static void wait_for_next_turn(ParallelRun *run)
{
    threads_at_work--;
    pthread_cond_wait(&run->turned, &run->mutex);
    threads_at_work++;
}

/* A task with much to say waits for its turn, and then writes straight through. */
static bool drain_in_turn(void *context, Bytes bytes)
{
    const Slot *slot = context;
    ParallelRun *run = slot->run;
    lock(run);
    while (run->turn != slot->index)
        wait_for_next_turn(run);
    buffer_put_bytes(run->plan->out, bytes);
    const bool ok = !run->plan->out->failed;
    pthread_mutex_unlock(&run->mutex);
    return ok;
}

void parallel_wait_for_room(const Task *task)
{
    ParallelRun *run = task->run;
    lock(run);
    while (task->index >= run->turn + (run->plan->jobs + 1) / 2)
        wait_for_next_turn(run);
    pthread_mutex_unlock(&run->mutex);
}

static void pass_on_finished(ParallelRun *run)
{
    const Parallel *plan = run->plan;
    for (Slot *slot = &run->slots[run->turn % WINDOW]; slot->is_done;
         slot = &run->slots[run->turn % WINDOW]) {
        buffer_put_bytes(plan->out, buffer_bytes(&slot->out));
        buffer_put_bytes(plan->messages, buffer_bytes(&slot->messages));
        run->has_lost_output |= slot->out.failed || plan->out->failed;
        buffer_free(&slot->out);
        buffer_free(&slot->messages);
        slot->is_done = false;
        run->turn++;
        if (plan->progress)
            plan->progress(plan->progress_context, run->turn);
    }
    pthread_cond_broadcast(&run->turned);
}

static void *help(void *context);

static bool start_helper(ParallelRun *run)
{
    pthread_attr_t attributes;

    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_SIZE); /* for the deepest trees */
    const bool ok = pthread_create(&run->helpers[run->helper_count], &attributes, help, run) == 0;
    pthread_attr_destroy(&attributes);
    if (ok)
        machine_move_to_other_core(run->helpers[run->helper_count++]);
    return ok;
}

/*
 * A run within another's task starts alone, and takes on cores as the outer one leaves them idle.
 */
static void use_idle_cores(ParallelRun *run, size_t tasks_left)
{
    const unsigned jobs = run->plan->jobs;

    while (!run->cannot_add_helpers && run->helper_count + 1 < MIN(jobs, tasks_left + 1)) {
        int at_work = threads_at_work;
        if (at_work >= (int)jobs)
            return;
        if (atomic_compare_exchange_weak(&threads_at_work, &at_work, at_work + 1) &&
            !start_helper(run)) {
            threads_at_work--;
            run->cannot_add_helpers = true;
        }
    }
}

static void work(ParallelRun *run, bool is_owner)
{
    const Parallel *plan = run->plan;

    lock(run);
    const unsigned worker = run->workers++;
    while (run->next < plan->count && run->first_false == plan->count && !run->has_lost_output) {
        if (run->next >= run->turn + WINDOW) {
            wait_for_next_turn(run);
            continue;
        }
        Slot *slot = &run->slots[run->next % WINDOW];
        *slot = (Slot){run, run->next++, .out = {.drain = drain_in_turn, .drain_context = slot}};
        pthread_mutex_unlock(&run->mutex);
        if (is_owner)
            use_idle_cores(run, plan->count - slot->index - 1);
        Error error;
        const bool goes_on = plan->work(
            plan->context, &(Task){slot->index, worker, &slot->out, &slot->messages, &error, run});
        lock(run);
        if (!goes_on && slot->index < run->first_false) {
            run->first_false = slot->index;
            if (plan->error)
                *plan->error = error;
        }
        slot->is_done = true;
        pass_on_finished(run);
    }
    pthread_mutex_unlock(&run->mutex);
}

static void *help(void *context)
{
    work(context, false);
    threads_at_work--;
    return NULL;
}

bool parallel_run(const Parallel *plan)
{
    ParallelRun run = {plan, PTHREAD_MUTEX_INITIALIZER, .turned = PTHREAD_COND_INITIALIZER,
                       .first_false = plan->count};

    work(&run, true);
    if (run.helper_count > 0) {
        threads_at_work--;
        for (size_t i = 0; i < run.helper_count; i++)
            pthread_join(run.helpers[i], NULL);
        threads_at_work++;
    }
    if (!plan->error)
        return !run.has_lost_output;
    return run.first_false == plan->count && (!run.has_lost_output || FAIL_MEMORY(plan->error));
}

bool parallel_start_background(pthread_t *thread, void *(*run)(void *context), void *context)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool ok = pthread_create(thread, NULL, run, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

#include "base/parallel.h"

#include <pthread.h>

enum {
    WINDOW = 512, /* how far tasks may run ahead of the one whose turn it is */
    STACK_SIZE = 16 << 20,
};

typedef struct Run Run;

typedef struct {
    Run *run;
    size_t index;
    Buffer out;
    Buffer messages;
    bool is_done;
} Slot;

struct Run {
    const Parallel *plan;
    pthread_mutex_t mutex;
    pthread_cond_t turned;
    size_t next; /* to start */
    size_t turn; /* to write */
    unsigned workers;
    bool is_ending;
    bool has_lost_output;
    Slot slots[WINDOW];
};

/* A task with much to say waits for its turn, and then writes straight through. */
static bool drain_in_turn(void *context, Bytes bytes)
{
    const Slot *slot = context;
    Run *run = slot->run;
    pthread_mutex_lock(&run->mutex);
    while (run->turn != slot->index)
        pthread_cond_wait(&run->turned, &run->mutex);
    buffer_put_bytes(run->plan->out, bytes);
    const bool ok = !run->plan->out->failed;
    pthread_mutex_unlock(&run->mutex);
    return ok;
}

static void pass_on_finished(Run *run)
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

static void *work(void *context)
{
    Run *run = context;
    const Parallel *plan = run->plan;

    pthread_mutex_lock(&run->mutex);
    const unsigned worker = run->workers++;
    while (run->next < plan->count && !run->is_ending && !run->has_lost_output) {
        if (run->next >= run->turn + WINDOW) {
            pthread_cond_wait(&run->turned, &run->mutex);
            continue;
        }
        Slot *slot = &run->slots[run->next % WINDOW];
        *slot = (Slot){run, run->next++, .out = {.drain = drain_in_turn, .drain_context = slot}};
        pthread_mutex_unlock(&run->mutex);
        const bool goes_on =
            plan->work(plan->context, &(Task){slot->index, worker, &slot->out, &slot->messages});
        pthread_mutex_lock(&run->mutex);
        run->is_ending |= !goes_on;
        slot->is_done = true;
        pass_on_finished(run);
    }
    pthread_mutex_unlock(&run->mutex);
    return NULL;
}

bool parallel_run(const Parallel *plan)
{
    Run run = {plan, PTHREAD_MUTEX_INITIALIZER, .turned = PTHREAD_COND_INITIALIZER};
    pthread_t threads[MAX_JOBS];
    pthread_attr_t attributes;
    size_t started = 0;

    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_SIZE); /* for the deepest trees */
        while (started + 1 < MIN(plan->jobs, plan->count) &&
               pthread_create(&threads[started], &attributes, work, &run) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    work(&run);
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    return !run.has_lost_output;
}

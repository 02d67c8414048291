#include "tui/map/gate.h"

void gate_open(Gate *gate)
{
    pthread_mutex_lock(&gate->lock);
    gate->is_open = true;
    pthread_cond_broadcast(&gate->has_changed);
    pthread_mutex_unlock(&gate->lock);
}

void gate_close(Gate *gate)
{
    pthread_mutex_lock(&gate->lock);
    gate->is_open = false;
    while (gate->inside > 0)
        pthread_cond_wait(&gate->has_changed, &gate->lock);
    pthread_mutex_unlock(&gate->lock);
}

void gate_close_for_good(Gate *gate)
{
    pthread_mutex_lock(&gate->lock);
    gate->is_final = true;
    gate->era++;
    pthread_cond_broadcast(&gate->has_changed);
    pthread_mutex_unlock(&gate->lock);
}

bool gate_await(Gate *gate, unsigned era)
{
    while (!gate->is_open && gate->era == era)
        pthread_cond_wait(&gate->has_changed, &gate->lock);
    return gate->era == era;
}

bool gate_enter(Gate *gate, unsigned era)
{
    pthread_mutex_lock(&gate->lock);
    const bool may_enter = gate_await(gate, era);
    gate->inside += may_enter;
    pthread_mutex_unlock(&gate->lock);
    return may_enter;
}

void gate_leave(Gate *gate)
{
    pthread_mutex_lock(&gate->lock);
    if (--gate->inside == 0 && !gate->is_open)
        pthread_cond_broadcast(&gate->has_changed);
    pthread_mutex_unlock(&gate->lock);
}

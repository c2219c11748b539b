/* Putting back removals in a sparse graph, at a cost that does not grow with the chain.
 *
 * Every arc between kept vertices runs to a larger key. So a cycle through v can pass only keys
 * between those of v's first loser and its last winner, and it is sought there from both ends at
 * once. If there is none, the vertices that were reached share their keys out again: those that
 * lead to v take the smallest, then v, then those that v leads to. Each keeps its order within its
 * group and only moves away from v, so no other arc is disturbed. */
#include "matrix/lists.h"
#include "search/search.h"

enum { BACKWARD, FORWARD, NO_KEY = -1 };

typedef struct {
    Lists onward;
    int *reached, count, expanded;
} Reach;

typedef struct {
    int64_t *key; /* each is a multiple of n plus a vertex's number, so that no two are equal */
    int *seen_by; /* 2 v + side, for the last search that reached the vertex */
    Reach sides[2];
    int64_t lowest, highest;
} ListRestorer;

/* Returns false on meeting the other side. */
static bool reach_from(Run *run, ListRestorer *state, int v, int side, int from) {
    Reach *reach = &state->sides[side];
    run->steps += 15 + 4 * list_length(reach->onward, from);
    FOR_EACH_LISTED(u, reach->onward, from) {
        int64_t key = state->key[*u];
        if (key < state->lowest || key > state->highest || state->seen_by[*u] == 2 * v + side)
            continue;
        if (state->seen_by[*u] == 2 * v + !side)
            return false;
        state->seen_by[*u] = 2 * v + side;
        reach->reached[reach->count++] = *u;
    }
    return true;
}

static bool closes_no_cycle(Run *run, ListRestorer *state, int v) {
    Reach *sides = state->sides;
    sides[BACKWARD].count = sides[BACKWARD].expanded = 0;
    sides[FORWARD].count = sides[FORWARD].expanded = 0;
    if (!reach_from(run, state, v, BACKWARD, v) || !reach_from(run, state, v, FORWARD, v))
        return false;
    for (bool going = true; going;) {
        going = false;
        for (int side = BACKWARD; side <= FORWARD; side++) {
            Reach *reach = &sides[side];
            if (reach->expanded == reach->count)
                continue;
            if (!reach_from(run, state, v, side, reach->reached[reach->expanded++]))
                return false;
            going = true;
        }
    }
    return true;
}

/* Returns a new key for v, and sets the range of keys to search, which includes it. */
static int64_t open_range(ListRestorer *state, int n, int v) {
    int64_t last_winner = 0, first_loser = INT64_MAX;
    FOR_EACH_LISTED(u, state->sides[BACKWARD].onward, v)
        last_winner = MAX(last_winner, state->key[*u]);
    FOR_EACH_LISTED(u, state->sides[FORWARD].onward, v)
        if (state->key[*u] != NO_KEY)
            first_loser = MIN(first_loser, state->key[*u]);
    int64_t key = (last_winner / n + 1) * n + v;
    state->lowest = MIN(first_loser, key);
    state->highest = key;
    return key;
}

static void share_keys(Run *run, ListRestorer *state, int n, int v) {
    ScratchMark mark = scratch_mark(run);
    int *wanted = SCRATCH(run, int, n), *present = SCRATCH(run, int, n), count = 0;
    for (int side = BACKWARD; side <= FORWARD; side++) {
        Reach *reach = &state->sides[side];
        sort_by_key(run, reach->reached, reach->count, state->key);
        memcpy(wanted + count, reach->reached, reach->count * sizeof *wanted);
        count += reach->count;
        if (side == BACKWARD)
            wanted[count++] = v;
    }
    memcpy(present, wanted, count * sizeof *present);
    sort_by_key(run, present, count, state->key);
    int64_t *keys = SCRATCH(run, int64_t, count);
    for (int i = 0; i < count; i++)
        keys[i] = state->key[present[i]];
    for (int i = 0; i < count; i++)
        state->key[wanted[i]] = keys[i];
    scratch_release(run, mark);
}

INTERNAL void restore_on_lists(Run *run, const Graph *graph, Incumbent *best, const int *removed,
                               int count) {
    int n = graph->n, length = best->length;
    ListRestorer state = {
        .key = SCRATCH(run, int64_t, n),
        .seen_by = SCRATCH(run, int, n),
        .sides = {{.onward = list_rows(run, graph, graph->in), .reached = SCRATCH(run, int, n)},
                  {.onward = list_rows(run, graph, graph->out), .reached = SCRATCH(run, int, n)}}};
    for (int v = 0; v < n; v++) {
        state.key[v] = NO_KEY;
        state.seen_by[v] = -1;
    }
    for (int i = 0; i < length; i++)
        state.key[best->chain[i]] = (int64_t)i * n + best->chain[i];
    for (int i = 0; i < count; i++) {
        int v = removed[i];
        int64_t key = open_range(&state, n, v);
        if (closes_no_cycle(run, &state, v)) {
            state.key[v] = key;
            share_keys(run, &state, n, v);
            best->chain[length++] = v;
        }
        run_spend(run, 20);
    }
    sort_by_key(run, best->chain, length, state.key);
    incumbent_set(run, graph, best, best->chain, length);
}

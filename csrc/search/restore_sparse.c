/* Putting back removals in a sparse graph, at a cost that does not grow with the chain.
 *
 * Every arc between kept vertices runs to a larger key. So a cycle through v can pass only keys
 * between those of v's first loser and its last winner, and it is sought there from both ends at
 * once. If the search forward ends first, there is none: v and all that it reached move, in their
 * order, to just after the last winner. They only move later, and not as far as anything else that
 * they beat, so no arc is disturbed. The search backward is the mirror image. */
#include "matrix/lists.h"
#include "search/search.h"

enum { BACKWARD, FORWARD };

/* Keys lie between 0 and LAST_KEY. NO_KEY is later than all, mirrored or not. */
static const uint64_t LAST_KEY = ((uint64_t)1 << 62) - 1, NO_KEY = (uint64_t)1 << 63;

/* One of the two searches. It sees each key as a place, which grows in its own direction. */
typedef struct {
    Lists onward;
    uint64_t mirror;      /* turns a key into a place, and back, by exclusive or */
    uint64_t last_place;  /* the furthest that v must stand beyond; the search stops there */
    uint64_t first_taken; /* the nearest place beyond that to which an arc was seen */
    int *reached, count, expanded;
} Reach;

typedef struct {
    uint64_t *key;
    int64_t *seen_by; /* 2 * search + side, for the last search that reached the vertex */
    int64_t search;
    Reach sides[2];
    int *chain, length;
} ListRestorer;

/* Returns false on meeting the other side. */
static bool reach_further(Run *run, ListRestorer *state, int side) {
    Reach *reach = &state->sides[side];
    int from = reach->reached[reach->expanded++];
    run->steps += 15 + 4 * list_length(reach->onward, from);
    FOR_EACH_LISTED(u, reach->onward, from) {
        uint64_t place = state->key[*u] ^ reach->mirror;
        if (place > reach->last_place) {
            reach->first_taken = MIN(reach->first_taken, place);
        } else if (state->seen_by[*u] == 2 * state->search + !side) {
            return false;
        } else if (state->seen_by[*u] != 2 * state->search + side) {
            state->seen_by[*u] = 2 * state->search + side;
            reach->reached[reach->count++] = *u;
        }
    }
    return true;
}

static void start_reach(ListRestorer *state, int side, int v) {
    Reach *reach = &state->sides[side];
    reach->last_place = 0;
    FOR_EACH_LISTED(u, state->sides[!side].onward, v)
        if (state->key[*u] != NO_KEY)
            reach->last_place = MAX(reach->last_place, state->key[*u] ^ reach->mirror);
    reach->first_taken = LAST_KEY;
    reach->reached[0] = v;
    reach->count = 1;
    reach->expanded = 0;
}

/* The search that ends first, or NULL if v closes a cycle. Each has marked v's own neighbours
 * before the other takes a second step, so a cycle cannot be missed. */
static Reach *shorter_reach(Run *run, ListRestorer *state, int v) {
    state->search++;
    start_reach(state, BACKWARD, v);
    start_reach(state, FORWARD, v);
    for (int side = BACKWARD; reach_further(run, state, side); side = !side)
        if (state->sides[side].expanded == state->sides[side].count)
            return &state->sides[side];
    return NULL;
}

static void sort_by_kept_key(Run *run, const ListRestorer *state, int *kept, int count) {
    sort_by_key(run, kept, count, (const int64_t *)state->key);
}

/* Returns false if the free places are too few. */
static bool move_reached(Run *run, ListRestorer *state, Reach *reach) {
    uint64_t gap = (reach->first_taken - reach->last_place) / (reach->count + 1);
    if (!gap)
        return false;
    sort_by_kept_key(run, state, reach->reached + 1, reach->count - 1);
    for (int i = 0; i < reach->count; i++) {
        /* After v itself, the vertices follow in the direction of the search. */
        int v = reach->reached[i && reach->mirror ? reach->count - i : i];
        state->key[v] = (reach->last_place + (i + 1) * gap) ^ reach->mirror;
    }
    return true;
}

/* Leaves room for all the vertices in each gap of the chain, which must be in order. */
static void spread_keys(ListRestorer *state) {
    for (int i = 0; i < state->length; i++)
        state->key[state->chain[i]] = (i + 1) * (LAST_KEY / (state->length + 1));
}

static void restore_unless_on_cycle(Run *run, ListRestorer *state, int v) {
    Reach *reach = shorter_reach(run, state, v);
    if (!reach)
        return;
    if (!move_reached(run, state, reach)) {
        sort_by_kept_key(run, state, state->chain, state->length);
        spread_keys(state);
        move_reached(run, state, shorter_reach(run, state, v));
    }
    state->chain[state->length++] = v;
}

static Reach reach_create(Run *run, const Graph *graph, const Word *rows, uint64_t mirror) {
    return (Reach){list_rows(run, graph, rows), mirror, .reached = SCRATCH(run, int, graph->n)};
}

INTERNAL void restore_on_lists(Run *run, const Graph *graph, Incumbent *best, const int *removed,
                               int count) {
    ListRestorer state = {.key = SCRATCH(run, uint64_t, graph->n),
                          .seen_by = SCRATCH_ZEROED(run, int64_t, graph->n),
                          .sides = {[BACKWARD] = reach_create(run, graph, graph->in, LAST_KEY),
                                    [FORWARD] = reach_create(run, graph, graph->out, 0)},
                          .chain = best->chain,
                          .length = best->length};
    for (int v = 0; v < graph->n; v++)
        state.key[v] = NO_KEY;
    spread_keys(&state);
    for (int i = 0; i < count; i++) {
        restore_unless_on_cycle(run, &state, removed[i]);
        run_spend(run, 20);
    }
    sort_by_kept_key(run, &state, state.chain, state.length);
    incumbent_set(run, graph, best, state.chain, state.length);
}

/* Annealing where few pairs are decided. A vertex's neighbours are then far apart on the chain, so
 * instead of walking it, each kept vertex has a key that tells its place. A vertex enters just
 * after the last that beats it, or just before the first that it beats, and evicts what is then on
 * the wrong side and has no room to step past it. Every arc between kept vertices runs to a larger
 * key. */
#include "matrix/lists.h"
#include "search/cooling.h"

enum { OUTSIDE = -1, SWEEPS_PER_SPACING = 16, STEPS_PER_LIST = 14, STEPS_PER_ENTRY = 3 };
#define KEY_GAP ((int64_t)1 << 40)
#define KEY_END ((int64_t)1 << 60)

typedef struct {
    int vertex;
    int64_t key;
} Shift;

typedef struct {
    const Graph *graph;
    Lists losers, winners;
    int64_t *key;
    int64_t removed_weight;
    int *chain;
    Shift *shifts;
    int64_t steps; /* not yet spent */
} KeyedChain;

static int64_t last_winner_of(KeyedChain *state, int v) {
    int64_t last = 0;
    FOR_EACH_LISTED(u, state->winners, v)
        last = MAX(last, state->key[*u]);
    state->steps += STEPS_PER_LIST + STEPS_PER_ENTRY * list_length(state->winners, v);
    return last;
}

static int64_t first_loser_of(KeyedChain *state, int v) {
    uint64_t first = KEY_END; /* unsigned, so that OUTSIDE is never the least */
    FOR_EACH_LISTED(u, state->losers, v)
        first = MIN(first, (uint64_t)state->key[*u]);
    state->steps += STEPS_PER_LIST + STEPS_PER_ENTRY * list_length(state->losers, v);
    return (int64_t)first;
}

/* Puts v at `key` unless that evicts more than `allowance`. Two neighbours that both have room to
 * step past v have no arc between them, so they can share a key. */
static void try_entering(KeyedChain *state, int v, int64_t key, bool early, int64_t allowance) {
    int64_t beside = early ? key + 1 : key - 1, evicted = 0;
    Lists wronged = early ? state->losers : state->winners;
    int count = 0;
    FOR_EACH_LISTED(u, wronged, v) {
        if (state->key[*u] == OUTSIDE || (early ? state->key[*u] > key : state->key[*u] < key))
            continue;
        bool room = early ? first_loser_of(state, *u) > beside : last_winner_of(state, *u) < beside;
        evicted += room ? 0 : state->graph->weight[*u];
        if (evicted > allowance)
            return;
        state->shifts[count++] = (Shift){*u, room ? beside : OUTSIDE};
    }
    for (int i = 0; i < count; i++)
        state->key[state->shifts[i].vertex] = state->shifts[i].key;
    state->key[v] = key;
    state->removed_weight += evicted - state->graph->weight[v];
}

static void try_keyed_move(Run *run, KeyedChain *state, int v, double temperature) {
    int64_t last_winner = last_winner_of(state, v), first_loser = first_loser_of(state, v);
    Word random = random_next(&run->random_state);
    bool early = random & 1;
    /* A small random step, so that those placed beside one vertex differ. */
    int64_t step = 1 + (int64_t)(random >> 1 & 0xffffff);
    int64_t key = early ? last_winner + step : first_loser - step;
    if (key <= 0 || key >= KEY_END)
        return;
    if (state->key[v] == OUTSIDE)
        try_entering(state, v, key, early,
                     eviction_allowance(state->graph->weight[v], temperature, random));
    else if (last_winner < key && key < first_loser)
        state->key[v] = key;
}

static void space_keys(KeyedChain *state, const int *chain, int length) {
    for (int i = 0; i < length; i++)
        state->key[chain[i]] = (i + 1) * KEY_GAP;
}

static void offer_keyed(Run *run, KeyedChain *state, Incumbent *best) {
    int length = 0;
    for (int v = 0; v < state->graph->n; v++)
        if (state->key[v] != OUTSIDE)
            state->chain[length++] = v;
    sort_by_key(run, state->chain, length, state->key);
    space_keys(state, state->chain, length);
    incumbent_offer(run, state->graph, best, state->chain, length);
}

INTERNAL void anneal_sparse(Run *run, const Graph *graph, Incumbent *best, int64_t steps) {
    ScratchMark mark = scratch_mark(run);
    int n = graph->n;
    KeyedChain state = {graph,
                        list_rows(run, graph, graph->out),
                        list_rows(run, graph, graph->in),
                        SCRATCH(run, int64_t, n),
                        best->weight,
                        SCRATCH(run, int, n),
                        SCRATCH(run, Shift, n),
                        0};
    for (int v = 0; v < n; v++)
        state.key[v] = OUTSIDE;
    space_keys(&state, best->chain, best->length);
    int64_t start = run->steps;
    for (int sweeps = 1; run->steps - start < steps && !is_settled(run, best); sweeps++) {
        double temperature = temperature_at(run->steps - start, steps);
        for (int i = 0; i < n && !run_spend(run, state.steps); i++) {
            state.steps = 0;
            try_keyed_move(run, &state, random_below(run, n), temperature);
        }
        if (state.removed_weight < best->weight || sweeps % SWEEPS_PER_SPACING == 0)
            offer_keyed(run, &state, best);
    }
    offer_keyed(run, &state, best);
    scratch_release(run, mark);
}

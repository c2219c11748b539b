/* Annealing where few pairs are decided. A vertex's neighbours are then far apart on the chain, so
 * instead of walking it, each kept vertex has a key that tells its place. A vertex enters just
 * after the last that beats it, or just before the first that it beats, and evicts what is then on
 * the wrong side. Every arc between kept vertices runs to a larger key. */
#include "matrix/lists.h"
#include "search/cooling.h"

enum { OUTSIDE = -1, SWEEPS_PER_SPACING = 16 };
#define KEY_GAP ((int64_t)1 << 40)
#define KEY_END ((int64_t)1 << 60)

typedef struct {
    const Graph *graph;
    Lists losers, winners;
    int64_t *key;
    int64_t removed_weight;
    int *chain;
} KeyedChain;

/* The weight of v's kept neighbours with keys from `low` to `high`, which go if `evicting`. */
SPECIALISED int64_t weigh_neighbours(KeyedChain *state, Lists lists, int v, int64_t low,
                                     int64_t high, bool evicting) {
    int64_t weight = 0;
    FOR_EACH_LISTED(u, lists, v) {
        bool within = state->key[*u] >= low && state->key[*u] <= high;
        weight += within ? state->graph->weight[*u] : 0;
        if (evicting && within)
            state->key[*u] = OUTSIDE;
    }
    return weight;
}

static void try_keyed_move(Run *run, KeyedChain *state, int v, double temperature) {
    int64_t last_winner = 0, first_loser = KEY_END, weight = state->graph->weight[v];
    FOR_EACH_LISTED(u, state->winners, v)
        last_winner = MAX(last_winner, state->key[*u]);
    FOR_EACH_LISTED(u, state->losers, v)
        first_loser = (int64_t)MIN((uint64_t)first_loser, (uint64_t)state->key[*u]);
    Word random = random_next(&run->random_state);
    bool early = random & 1;
    /* A small random step, so that those placed beside one vertex differ. */
    int64_t step = 1 + (int64_t)(random >> 1 & 0xffffff);
    int64_t key = early ? last_winner + step : first_loser - step;
    if (key <= 0 || key >= KEY_END)
        return;
    if (state->key[v] != OUTSIDE) {
        if (last_winner < key && key < first_loser)
            state->key[v] = key;
        return;
    }
    Lists wronged = early ? state->losers : state->winners;
    int64_t low = early ? 0 : key, high = early ? key : KEY_END;
    int64_t evicted = weigh_neighbours(state, wronged, v, low, high, false);
    if (evicted > eviction_allowance(weight, temperature, random))
        return;
    weigh_neighbours(state, wronged, v, low, high, true);
    state->key[v] = key;
    state->removed_weight += evicted - weight;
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
                        SCRATCH(run, int, n)};
    for (int v = 0; v < n; v++)
        state.key[v] = OUTSIDE;
    space_keys(&state, best->chain, best->length);
    int64_t start = run->steps, steps_per_move = 25 + 4 * graph->arcs / n;
    for (int sweeps = 1; run->steps - start < steps && !is_settled(run, best); sweeps++) {
        double temperature = temperature_at(run->steps - start, steps);
        for (int i = 0; i < n && !run_spend(run, steps_per_move); i++)
            try_keyed_move(run, &state, random_below(run, n), temperature);
        if (sweeps % SWEEPS_PER_SPACING == 0)
            offer_keyed(run, &state, best);
    }
    offer_keyed(run, &state, best);
    scratch_release(run, mark);
}

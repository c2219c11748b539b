/* Cycles as pieces. Any answer removes a vertex of each, so a cycle costs its common share.
 * Triangles come first, since they spend the least; undecided pairs also allow longer cycles. */
#include "bounds/packing.h"

/* The search gives up after this many passes over the matrix. */
enum { CYCLE_PASSES = 40 };

typedef struct {
    Packing *packing;
    Word *live;
    int64_t *shares;
    int64_t last_step;
} CyclePacker;

static void charge_cycle(Run *run, CyclePacker *state, const int *cycle, int length) {
    int64_t *left = state->packing->left, share = INT64_MAX;
    for (int i = 0; i < length; i++)
        share = MIN(share, left[cycle[i]]);
    for (int i = 0; i < length; i++) {
        state->shares[i] = share;
        if (left[cycle[i]] == share)
            set_remove(state->live, cycle[i]);
    }
    packing_add(run, state->packing, TFVS_CYCLE, cycle, state->shares, length, share);
}

/* Every triangle has an upset, an arc to a lower number, and in a ranking those are few. */
static void pack_triangles(Run *run, CyclePacker *state) {
    const Graph *graph = state->packing->graph;
    Word *live = state->live;
    FOR_EACH(x, live, graph->words)
        FOR_EACH_COMMON(y, out_row(graph, x), live, graph->words) {
            if (y > x || !set_has(live, x))
                break;
            if (run_spend(run, 5 + graph->words) || run->steps > state->last_step)
                return;
            for (int i = 0; i < graph->words; i++)
                for (Word thirds; (thirds = out_row(graph, y)[i] & in_row(graph, x)[i] & live[i]) &&
                                  set_has(live, x) && set_has(live, y);)
                    charge_cycle(run, state, (int[]){x, y, i * 64 + lowest_bit(thirds)}, 3);
        }
}

/* A breadth-first search. Leaves a shortest live cycle through v in `queue` and returns its length,
 * or 0 if there is none. */
static int shortest_cycle(Run *run, const CyclePacker *state, int v, int *queue, int *parent,
                          Word *unseen) {
    const Graph *graph = state->packing->graph;
    set_copy(unseen, state->live, graph->words);
    set_remove(unseen, queue[0] = v);
    for (int next = 0, end = 1; next < end; next++) {
        run_spend(run, 10 + graph->words);
        FOR_EACH_COMMON(u, out_row(graph, queue[next]), unseen, graph->words) {
            set_remove(unseen, queue[end++] = u);
            parent[u] = queue[next];
            if (!set_has(in_row(graph, v), u))
                continue;
            int length = 1;
            for (int member = u; member != v; member = parent[member])
                length++;
            for (int member = u, i = length; member != v; member = parent[member])
                queue[--i] = member;
            return length;
        }
    }
    return 0;
}

static void pack_long_cycles(Run *run, CyclePacker *state) {
    const Graph *graph = state->packing->graph;
    int *queue = SCRATCH(run, int, graph->n), *parent = SCRATCH(run, int, graph->n);
    Word *unseen = SCRATCH(run, Word, graph->words);
    for (int v = 0; v < graph->n; v++)
        while (set_has(state->live, v) && run->steps < state->last_step && !run_stopped(run)) {
            int length = shortest_cycle(run, state, v, queue, parent, unseen);
            if (length)
                charge_cycle(run, state, queue, length);
            else
                set_remove(state->live, v);
        }
}

INTERNAL void pack_cycles(Run *run, Packing *packing) {
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    int64_t budget = 1000000 + CYCLE_PASSES * (int64_t)graph->n * graph->words;
    CyclePacker state = {packing, packing_live_set(run, packing), SCRATCH(run, int64_t, graph->n),
                         run->steps + budget};
    pack_triangles(run, &state);
    if (!graph->complete) {
        state.last_step = run->steps + budget;
        pack_long_cycles(run, &state);
    }
    scratch_release(run, mark);
}

/* Local search where pairs are undecided: which kernels are annealed, and for how long.
 *
 * An item with few results nearly always stays, yet it ties the order of its neighbours down.
 * Fixing such items turns the paths through them into arcs, and the others then move freely. */
#include "search/kernel.h"
#include "search/search.h"

/* A small kernel gains more from several coolings than from a longer one. A cooling gets at most so
 * many steps for each pair of a sparse kernel's vertices, or for each arc of a contracted one. */
enum { COOLING_STEPS_PER_PAIR = 300, COOLING_STEPS_PER_ARC = 2500, MOST_COOLINGS = 64 };
/* Each of at least so many kernels fixes a share of the kept vertices, drawn from this range. */
enum { CONTRACTIONS = 8, LEAST_FIXED_PERCENT = 20, MOST_FIXED_PERCENT = 70 };
/* A vertex's risk is multiplied by a number from 1 to the square of this, so that kernels differ.
 */
enum { RISK_NOISE = 4 };

INTERNAL void anneal_sparse(Run *run, const Graph *graph, Incumbent *best, int64_t steps) {
    ScratchMark mark = scratch_mark(run);
    int64_t last_step = run->steps + steps;
    Kernel kernel;
    if (kernel_reduce(run, graph, best, steps, &kernel)) {
        int64_t left = MAX(last_step - run->steps, steps / 2);
        int64_t longest =
            MAX(COOLING_STEPS_PER_PAIR * (int64_t)kernel.n * kernel.n, left / MOST_COOLINGS);
        int64_t coolings = MAX(left / MAX(longest, 1), 1);
        for (int i = 0; i < coolings && !is_settled(run, best); i++)
            anneal_kernel(run, graph, &kernel, best, left / coolings);
    }
    scratch_release(run, mark);
}

/* The `count` kept vertices with the fewest paths through them for their weight, as a chain. */
static int *safest_chain(Run *run, const Graph *graph, const Incumbent *best, int count) {
    int *kept = SCRATCH(run, int, best->length);
    int64_t *risk = SCRATCH(run, int64_t, graph->n);
    double mean_weight = (double)graph->total_weight / graph->n;
    for (int i = 0; i < best->length; i++) {
        int v = kept[i] = best->chain[i];
        double paths = (double)set_count(in_row(graph, v), graph->words) *
                       set_count(out_row(graph, v), graph->words);
        double noise = 100 + random_below(run, 100 * (RISK_NOISE - 1));
        double lightness = mean_weight / ((double)graph->weight[v] + 0.5);
        risk[v] = (int64_t)MIN(paths * noise * noise * lightness, 0x1p60);
    }
    run_spend(run, 2 * (int64_t)best->length * graph->words);
    sort_by_key(run, kept, best->length, risk);
    const Word *safest = set_of(run, graph, kept, count);
    for (int i = 0, length = 0; length < count; i++)
        if (set_has(safest, best->chain[i]))
            kept[length++] = best->chain[i];
    return kept;
}

INTERNAL void anneal_contracted(Run *run, const Graph *graph, Incumbent *best, int64_t steps) {
    if (!run_allows(run, TFVS_LOCAL_SEARCH) || !kernel_is_affordable(graph, steps / CONTRACTIONS))
        return;
    int64_t last_step = run->steps + steps;
    for (int round = 0; round < MOST_COOLINGS && run->steps < last_step && !is_settled(run, best);
         round++) {
        ScratchMark mark = scratch_mark(run);
        int percent =
            LEAST_FIXED_PERCENT + random_below(run, MOST_FIXED_PERCENT - LEAST_FIXED_PERCENT);
        int count = best->length * percent / 100;
        const int *safest = safest_chain(run, graph, best, count);
        Kernel kernel;
        if (kernel_contract(run, graph, best, safest, count, &kernel)) {
            int64_t longest = MAX(COOLING_STEPS_PER_ARC * (int64_t)kernel.losers.start[kernel.n],
                                  steps / MOST_COOLINGS);
            anneal_kernel(run, graph, &kernel, best, MIN(longest, steps / CONTRACTIONS));
        }
        scratch_release(run, mark);
    }
}

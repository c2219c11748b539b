#include "exact/turns.h"

INTERNAL bool chain_turn(Run *run, const Graph *graph, Turns *turns, Incumbent *best,
                         int64_t steps) {
    if (turns->chain_stuck || !run_allows(run, TFVS_CHAIN_SEARCH))
        return false;
    if (is_optimal(best) || run_stopped(run))
        return true;
    if (!turns->chain)
        turns->chain = chain_create(run, graph);
    turns->chain_steps += steps;
    turns->chain_stuck = !chain_advance(run, turns->chain, best, steps);
    return true;
}

INTERNAL bool branch_turn(Run *run, const Graph *graph, Turns *turns, Incumbent *best,
                          int64_t steps) {
    if (turns->branch_stuck || !run_allows(run, TFVS_BRANCH_SEARCH))
        return false;
    if (is_optimal(best) || run_stopped(run))
        return true;
    if (!turns->branch)
        turns->branch = branch_create(run, graph);
    turns->branch_steps += steps;
    turns->branch_stuck = !branch_advance(run, turns->branch, best, steps);
    return true;
}

INTERNAL double chain_share_solved(const Graph *graph, const Turns *turns) {
    return turns->chain ? (double)chain_progress(turns->chain) / graph->n : 0;
}

INTERNAL void turns_end(Run *run, Turns *turns) {
    if (turns->chain)
        chain_destroy(run, turns->chain);
    if (turns->branch)
        branch_destroy(run, turns->branch);
    *turns = (Turns){0};
}

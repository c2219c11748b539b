/* Bounds and local search. The tasks share nothing while they run, and their results are merged in
 * a fixed order. */
#include "matrix/lists.h"
#include "pivot/pivot.h"
#include "schedule/stages.h"
#include "search/search.h"

/* Two runs do about as well as one of twice the length, and can share two cores. */
enum { DEFAULT_RUNS = 2 };

INTERNAL void prove_factor(Run *run, Part *part, int limit, bool by_certificate) {
    /* A sparse graph has only its cycles to offer, and every recipe ends with those. */
    if (is_sparse(&part->graph))
        limit = MIN(limit, CHEAP_RECIPES + 1);
    while (part->recipes_tried < limit && run_allows(run, TFVS_BOUNDS) && !run_stopped(run) &&
           part->best.weight > 2 * (by_certificate ? part->proof.bound : part->best.bound)) {
        proof_keep_better(run, &part->proof,
                          prove_by_recipe(run, &part->graph, part->recipes_tried++));
        incumbent_raise_bound(run, &part->best, part->proof.bound);
    }
}

typedef struct {
    const Graph *graph;
    int recipes;
    Proof proofs[CHEAP_RECIPES];
    Incumbent *answers;
    int64_t steps;
} Improvement;

static void improve_task(Run *run, void *context, int index) {
    Improvement *work = context;
    if (run_stopped(run))
        return;
    if (index < work->recipes) {
        work->proofs[index] = prove_by_recipe(run, work->graph, index);
        return;
    }
    Incumbent *answer = &work->answers[index - work->recipes];
    /* A cooling keeps the rough shape of its start, so all runs but the first start afresh. */
    if (!answer->length && run_allows(run, TFVS_LOCAL_SEARCH)) {
        descend(run, work->graph, answer);
        descend_below_leader(run, work->graph, answer);
    }
    /* A short cooling first, so that a time limit does not find the long one still hot. */
    anneal(run, work->graph, answer, work->steps / 16);
    anneal(run, work->graph, answer, work->steps);
    resolve_stretches(run, work->graph, answer, work->steps / 8);
}

static void improve_side_by_side(Run *run, Part *part, int recipes, int runs, int64_t steps) {
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = &part->graph;
    Improvement work = {graph, recipes, .answers = SCRATCH(run, Incumbent, runs), .steps = steps};
    for (int i = 0; i < runs; i++) {
        work.answers[i] = incumbent_create(run, graph);
        work.answers[i].bound = part->best.bound;
    }
    incumbent_set(run, graph, work.answers, part->best.chain, part->best.length);
    run_tasks(run, recipes + runs, improve_task, &work);
    for (int i = 0; i < recipes; i++)
        proof_keep_better(run, &part->proof, work.proofs[i]);
    incumbent_raise_bound(run, &part->best, part->proof.bound);
    for (int i = 0; i < runs; i++)
        incumbent_offer(run, graph, &part->best, work.answers[i].chain, work.answers[i].length);
    scratch_release(run, mark);
}

INTERNAL void bound_and_improve(Run *run, Part *part) {
    /* About 600 moves a vertex; fewer on large inputs, where each matters less. */
    int64_t n = part->graph.n, steps = MIN(40000 * n, 55 * MILLION + 2500 * n);
    /* With undecided pairs, half of the moves only shift kept vertices. */
    steps *= part->graph.complete ? 1 : 2;
    part->recipes_tried = run_allows(run, TFVS_BOUNDS) ? CHEAP_RECIPES : 0;
    improve_side_by_side(run, part, part->recipes_tried, DEFAULT_RUNS, steps);
}

INTERNAL void improve_again(Run *run, Part *part, int64_t steps) {
    if (!is_settled(run, &part->best))
        improve_side_by_side(run, part, 0, MAX(run->threads, DEFAULT_RUNS), steps / DEFAULT_RUNS);
}

/* Bounds and local search. The tasks share nothing while they run, and their results are merged in
 * a fixed order. */
#include "matrix/lists.h"
#include "pivot/pivot.h"
#include "schedule/prove.c"
#include "schedule/stages.h"
#include "search/search.h"

/* Two runs do about as well as one of twice the length, and can share two cores. */
enum { FEWEST_RUNS = 2, MOST_RUNS = 16 };
_Static_assert((int)CHEAP_RECIPES <= FEWEST_RUNS, "each cheap recipe goes with a run");

typedef struct {
    const Graph *graph;
    int recipes;
    Proof proofs[CHEAP_RECIPES];
    Incumbent *answers;
    int64_t steps;
} Improvement;

static void improve_task(Run *run, void *context, int index) {
    Improvement *work = context;
    int64_t start = run->steps;
    if (index < work->recipes && !run_stopped(run))
        work->proofs[index] = prove_by_recipe(run, work->graph, index);
    if (run_stopped(run))
        return;
    /* The recipes differ in cost; the search gets what is left, so that the tasks end together. */
    int64_t steps = MAX(work->steps - (run->steps - start), work->steps / 2);
    Incumbent *answer = &work->answers[index];
    /* A cooling keeps the rough shape of its start, so all runs but the first start afresh. */
    if (!answer->length && run_allows(run, TFVS_LOCAL_SEARCH)) {
        descend(run, work->graph, answer);
        descend_below_leader(run, work->graph, answer);
    }
    /* A short cooling first, so that a time limit does not find the long one still hot. */
    anneal(run, work->graph, answer, steps / 16);
    anneal(run, work->graph, answer, steps);
    resolve_stretches(run, work->graph, answer, steps / 8);
}

static void improve_side_by_side(Run *run, Part *part, int recipes, int64_t steps) {
    ScratchMark mark = scratch_mark(run);
    int runs = MIN(MAX(run->threads, FEWEST_RUNS), MOST_RUNS);
    const Graph *graph = &part->graph;
    Improvement work = {graph, recipes, .answers = SCRATCH(run, Incumbent, runs), .steps = steps};
    for (int i = 0; i < runs; i++) {
        work.answers[i] = incumbent_create(run, graph);
        work.answers[i].bound = part->best.bound;
    }
    incumbent_set(run, graph, work.answers, part->best.chain, part->best.length);
    run_tasks(run, runs, improve_task, &work);
    for (int i = 0; i < recipes; i++)
        proof_keep_better(run, &part->proof, work.proofs[i]);
    incumbent_raise_bound(run, &part->best, part->proof.bound);
    for (int i = 0; i < runs; i++)
        incumbent_offer(run, graph, &part->best, work.answers[i].chain, work.answers[i].length);
    scratch_release(run, mark);
}

INTERNAL void bound_and_improve(Run *run, Part *part) {
    /* About 600 moves a vertex; fewer on large inputs, where each matters less. */
    int64_t n = part->graph.n, steps = MIN(40000 * n, 55 * MILLION + 5000 * n);
    /* With undecided pairs, half of the moves only shift kept vertices. */
    steps *= part->graph.complete ? 1 : 2;
    part->recipes_tried = run_allows(run, TFVS_BOUNDS) ? CHEAP_RECIPES : 0;
    improve_side_by_side(run, part, part->recipes_tried, steps);
}

INTERNAL void improve_again(Run *run, Part *part, int64_t steps) {
    if (!is_settled(run, &part->best))
        improve_side_by_side(run, part, 0, steps / FEWEST_RUNS);
}

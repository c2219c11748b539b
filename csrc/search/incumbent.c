#include "search/incumbent.h"

static int64_t weight_without(const Graph *graph, const int *chain, int length) {
    int64_t weight = graph->total_weight;
    for (int i = 0; i < length; i++)
        weight -= graph->weight[chain[i]];
    return weight;
}

INTERNAL Incumbent incumbent_create(Run *run, const Graph *graph) {
    return (Incumbent){.chain = SCRATCH(run, int, graph->n), .weight = graph->total_weight};
}

INTERNAL void incumbent_set(Run *run, const Graph *graph, Incumbent *best, const int *chain,
                            int length) {
    int64_t weight = weight_without(graph, chain, length);
    if (best->reported)
        run->job->weight += weight - best->weight;
    memmove(best->chain, chain, length * sizeof *chain);
    best->length = length;
    best->weight = weight;
}

INTERNAL void incumbent_offer(Run *run, const Graph *graph, Incumbent *best, const int *chain,
                              int length) {
    if (!best->length || weight_without(graph, chain, length) < best->weight)
        incumbent_set(run, graph, best, chain, length);
}

INTERNAL void incumbent_offer_set(Run *run, const Graph *graph, Incumbent *best, const Word *kept) {
    ScratchMark mark = scratch_mark(run);
    int *chain = SCRATCH(run, int, graph->n);
    incumbent_offer(run, graph, best, chain, order_acyclic(run, graph, kept, chain));
    scratch_release(run, mark);
}

INTERNAL void incumbent_raise_bound(Run *run, Incumbent *best, int64_t bound) {
    if (bound <= best->bound)
        return;
    if (best->reported)
        run->job->bound += bound - best->bound;
    best->bound = bound;
}

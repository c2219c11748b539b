/* Deal the ranking out like cards into samples that chain search can solve. They share no vertex,
 * so their optima add up to a bound.
 *
 * Where items come in a few large families that play alike, each sample is the graph in small. Its
 * answer then shows which families should go, which annealing cannot find one vertex at a time. */
#include "bounds/samples.h"
#include "exact/chain.h"
#include "search/search.h"

/* Growing a sample's chain into an answer takes a pass over the matrix, so only a few are grown. */
enum { SAMPLE_SIZE = 128, SAMPLE_STEPS = 2000000, SAMPLES_GROWN = 4 };

static void grow_sample(Run *run, const Graph *graph, Incumbent *best, const int *members,
                        Incumbent *found) {
    for (int i = 0; i < found->length; i++)
        found->chain[i] = members[found->chain[i]];
    Incumbent grown = incumbent_create(run, graph);
    incumbent_set(run, graph, &grown, found->chain, found->length);
    restore_needless(run, graph, &grown);
    incumbent_offer(run, graph, best, grown.chain, grown.length);
}

INTERNAL void solve_samples(Run *run, const Graph *graph, Incumbent *best) {
    int count = (graph->n + SAMPLE_SIZE - 1) / SAMPLE_SIZE;
    int64_t total = 0;
    for (int first = 0; first < count && !is_settled(run, best); first++) {
        ScratchMark mark = scratch_mark(run);
        int members[SAMPLE_SIZE], size = 0;
        for (int v = first; v < graph->n; v += count)
            members[size++] = v;
        Graph sample = graph_extract(run, graph, members, size, graph->weight);
        Incumbent found = incumbent_create(run, &sample);
        chain_solve(run, &sample, &found, SAMPLE_STEPS);
        total += found.bound;
        if (is_optimal(&found) && first < SAMPLES_GROWN)
            grow_sample(run, graph, best, members, &found);
        scratch_release(run, mark);
    }
    incumbent_raise_bound(run, best, total);
}

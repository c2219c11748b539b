/* Improving an answer. */
#ifndef TFVS_SEARCH_H
#define TFVS_SEARCH_H

#include "search/incumbent.h"

/* Puts back every removed vertex that closes no cycle, heaviest first, which makes the answer
 * minimal. Runs to its end even when the job has stopped. */
INTERNAL void restore_needless(Run *run, const Graph *graph, Incumbent *best);

/* What `restore_needless` does with a sparse graph, for these removed vertices in turn. */
INTERNAL void restore_on_lists(Run *run, const Graph *graph, Incumbent *best, const int *removed,
                               int count);

/* One cooling from the incumbent's answer, over about `steps`. */
INTERNAL void anneal(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

/* The same on neighbour lists, which is what `anneal` does with a sparse graph. */
INTERNAL void anneal_sparse(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

/* Several coolings, each with some of the kept vertices fixed. For graphs with undecided pairs. */
INTERNAL void anneal_contracted(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

/* Solves ever longer stretches of the chain again exactly, each with the rest fixed, in about
 * `steps` for each length. */
INTERNAL void resolve_stretches(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

#endif

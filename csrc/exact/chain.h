/* Chain search: the exact engine for dense noise and for long rankings with local noise. */
#ifndef TFVS_CHAIN_H
#define TFVS_CHAIN_H

#include "search/incumbent.h"

typedef struct ChainSearch ChainSearch;

/* In heap memory. The graph must outlive the search, and is best numbered strongest first. */
INTERNAL ChainSearch *chain_create(Run *run, const Graph *graph);

/* The same on a copy that is numbered by `order`, and solved from its bottom or from its top. */
INTERNAL ChainSearch *chain_create_in_order(Run *run, const Graph *graph, const int *order,
                                            bool from_top);

/* Whether the search has its bounds for undecided pairs at this graph's size. */
INTERNAL bool chain_handles_undecided(const Graph *graph);

/* Searches on for about `steps`, on all of the run's threads. The optimum is proven once
 * is_optimal(best). Returns false if the memory limit bars it from going further. */
INTERNAL bool chain_advance(Run *run, ChainSearch *search, Incumbent *best, int64_t steps);

/* How many of the last vertices are solved among themselves. */
INTERNAL int chain_progress(const ChainSearch *search);

INTERNAL void chain_destroy(Run *run, ChainSearch *search);

/* A whole search in one call. */
INTERNAL void chain_solve(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

/* The same for the optimum's value alone. Returns its progress, which is n if it
 * ended within `steps`; `cost` gets the optimum of the solved vertices. */
INTERNAL int chain_bound(Run *run, const Graph *graph, int64_t steps, int64_t *cost);

#endif

/* Branch and reduce: the exact engine for rare long upsets and for many undecided pairs. */
#ifndef TFVS_BRANCH_H
#define TFVS_BRANCH_H

#include "search/incumbent.h"

typedef struct BranchSearch BranchSearch;

/* In heap memory. The graph must outlive the search. */
INTERNAL BranchSearch *branch_create(Run *run, const Graph *graph);

/* Searches on for about `steps`, improving `best`, which others may improve between calls. The
 * optimum is proven once is_optimal(best). Returns false if it can never get further, as when the
 * graph is too large for the memory limit. It starts only once the steps granted so far would pay
 * for the root, about 5 n^2, and steps that a long node overspends come off the next call. */
INTERNAL bool branch_advance(Run *run, BranchSearch *search, Incumbent *best, int64_t steps);

INTERNAL void branch_destroy(Run *run, BranchSearch *search);

#endif

/* Improving an answer. */
#ifndef TFVS_SEARCH_H
#define TFVS_SEARCH_H

#include "search/incumbent.h"

/* Puts back every removed vertex that closes no cycle, heaviest first, which makes the answer
 * minimal. Runs to its end even when the job has stopped. */
INTERNAL void restore_needless(Run *run, const Graph *graph, Incumbent *best);

/* One cooling from the incumbent's answer, over about `steps`. */
INTERNAL void anneal(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

/* Solves ever longer stretches of the chain again exactly, each with the rest fixed, in about
 * `steps` for each length. */
INTERNAL void resolve_stretches(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

#endif

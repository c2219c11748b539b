/* A bound for graphs with undecided pairs that grows with the effort, and has no certificate. */
#ifndef TFVS_FRACTIONAL_H
#define TFVS_FRACTIONAL_H

#include "search/incumbent.h"

/* Packs cycles fractionally, for at most about `steps`. Returns how many vertices the reduction
 * rules left open. */
INTERNAL int bound_fractionally(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

#endif

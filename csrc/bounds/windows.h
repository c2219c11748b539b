/* A bound that grows with the effort, and has no certificate. */
#ifndef TFVS_WINDOWS_H
#define TFVS_WINDOWS_H

#include "search/incumbent.h"

/* Cuts the ranking into the longest windows that chain search solves in `steps_each`. They share no
 * vertex, so their optima add up to a bound. Returns their count. */
INTERNAL int bound_by_windows(Run *run, const Graph *graph, Incumbent *best, int64_t steps_each);

#endif

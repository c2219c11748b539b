/* An answer and a bound from scale models of a graph. The bound has no certificate. */
#ifndef TFVS_SAMPLES_H
#define TFVS_SAMPLES_H

#include "search/incumbent.h"

INTERNAL void solve_samples(Run *run, const Graph *graph, Incumbent *best);

#endif

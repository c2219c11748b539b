/* What the two annealers share: how much a move may evict, and when. */
#ifndef TFVS_COOLING_H
#define TFVS_COOLING_H

#include "search/incumbent.h"

/* Most of the time goes to the range where the chain takes shape; the tail settles near ties. */
static inline double temperature_at(int64_t spent, int64_t steps) {
    const double hottest = 0.7, coldest = 0.15, tail = 0.25;
    double done = (double)spent / (double)steps, shaping = done / (1 - tail);
    return shaping < 1 ? 1 / ((1 - shaping) / hottest + shaping / coldest)
                       : coldest * (1 - done) / tail;
}

/* The Metropolis rule, drawn before the move is priced so that pricing can stop early. It uses the
 * high half of `random`. A temperature is a share of the entering vertex's own weight: skewed
 * weights then need no tuning, and a huge weight that pins one vertex does not heat the others. */
static inline int64_t eviction_allowance(int64_t weight, double temperature, Word random) {
    /* Close to -ln(u) for a uniform u, in plain arithmetic so that every platform agrees. */
    uint32_t bits = (uint32_t)(random >> 32) | 1;
    int zeros = __builtin_clz(bits);
    double exponential = 0.693 * (zeros + 2 - 0x1p-31 * (double)(bits << zeros));
    double slack = (double)weight * temperature * exponential;
    return weight + (int64_t)MIN(slack, 0x1p60);
}

INTERNAL void anneal_sparse(Run *run, const Graph *graph, Incumbent *best, int64_t steps);

#endif

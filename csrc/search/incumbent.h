/* The best answer and the best bound known for one graph, shared by all techniques. */
#ifndef TFVS_INCUMBENT_H
#define TFVS_INCUMBENT_H

#include "matrix/graph.h"

typedef struct {
    int *chain; /* the kept vertices; none beats an earlier one */
    int length;
    int64_t weight; /* of the removed vertices */
    int64_t bound;
    bool reported; /* changes count towards the job's progress reports */
} Incumbent;

/* Removes everything and proves nothing. In scratch memory. */
INTERNAL Incumbent incumbent_create(Run *run, const Graph *graph);

/* Replaces the answer, better or not. */
INTERNAL void incumbent_set(Run *run, const Graph *graph, Incumbent *best, const int *chain,
                            int length);

/* Each takes the answer or bound only if it is better. */
INTERNAL void incumbent_offer(Run *run, const Graph *graph, Incumbent *best, const int *chain,
                              int length);
INTERNAL void incumbent_offer_set(Run *run, const Graph *graph, Incumbent *best, const Word *kept);
INTERNAL void incumbent_raise_bound(Run *run, Incumbent *best, int64_t bound);

static inline bool is_optimal(const Incumbent *best) {
    return best->bound >= best->weight;
}
static inline bool is_certified(const Incumbent *best) {
    return best->weight <= 2 * best->bound;
}

/* Whether further work on this answer would be wasted. */
static inline bool is_settled(const Run *run, const Incumbent *best) {
    return is_optimal(best) || run_stopped(run);
}

#endif

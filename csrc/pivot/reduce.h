/* The paper's Reduce and its degree filter. */
#ifndef TFVS_REDUCE_H
#define TFVS_REDUCE_H

#include "matrix/graph.h"

/* An arc from the side after the pivot to the side before it. */
typedef struct {
    int after, before;
    int deleted;   /* the lighter end */
    int64_t share; /* its weight, which both ends lost */
} ReducedPair;

/* Deletes vertices from the two sides until no arc runs from `after` to `before`, updating
 * `weight`. Returns the count of pairs written, one per deleted vertex. O(n^2 / 64). */
INTERNAL int reduce_across(Run *run, const Graph *graph, Word *before, Word *after, int64_t *weight,
                           ReducedPair *pairs);

/* Algorithm 1, in scratch memory. */
typedef struct {
    Word *before, *after; /* what is left of the pivot's in- and out-neighbours */
    int64_t *weight;
    ReducedPair *pairs;
    int pair_count;
} Reduction;

/* The graph must be complete. */
INTERNAL Reduction reduce_around(Run *run, const Graph *graph, int pivot);

/* Lists the vertices of a complete graph with both degrees at most `most`. O(n^2 / 64). */
INTERNAL int filter_by_degree(int n, const Word *rows, int most, int *candidates);

#endif

/* Lower bounds by sharing weight out among pieces.
 *
 * No vertex gives away more than it weighs, and any answer pays at least a piece's cost out of that
 * piece's shares. So any answer weighs at least the sum of the costs. */
#ifndef TFVS_PACKING_H
#define TFVS_PACKING_H

#include "search/incumbent.h"

/* The pieces in the layout of tfvs_result, in heap memory, if the plan wants a certificate. All
 * zero is an empty proof. */
typedef struct {
    int64_t bound;
    int64_t *pieces;
    size_t length, capacity;
} Proof;

typedef struct {
    const Graph *graph;
    int64_t *left; /* weight not yet given to a piece */
    Proof proof;
} Packing;

/* Charges the shares and adds the cost to the bound. */
INTERNAL void packing_add(Run *run, Packing *packing, tfvs_piece_kind kind, const int *members,
                          const int64_t *shares, int count, int64_t cost);

/* The vertices with weight left, in scratch memory. */
INTERNAL Word *packing_live_set(Run *run, const Packing *packing);

INTERNAL void pack_cycles(Run *run, Packing *packing);
INTERNAL void pack_pair_groups(Run *run, Packing *packing);
/* Each block is grown from the `pool_size` vertices nearest to its seed. */
INTERNAL void pack_blocks(Run *run, Packing *packing, int pool_size);

/* A recipe is one mix of the three kinds; the later ones cost more. */
enum { RECIPES = 6, CHEAP_RECIPES = 2 };
INTERNAL Proof prove_by_recipe(Run *run, const Graph *graph, int recipe);

/* Keeps the stronger of two proofs in `kept`, and frees the other. */
INTERNAL void proof_keep_better(Run *run, Proof *kept, Proof offered);

#endif

/* The exact engines and the annealer, taking turns on one graph under doubling budgets. */
#ifndef TFVS_TURNS_H
#define TFVS_TURNS_H

#include "exact/branch.h"
#include "exact/chain.h"

/* All zero is the state before the first turn. */
typedef struct {
    ChainSearch *chain;
    BranchSearch *branch;
    bool chain_stuck, branch_stuck;
    int64_t chain_steps, branch_steps; /* spent so far */
    int window_count;
} Turns;

/* Each goes on from where it was, for about `steps`. Returns false if the engine is switched off or
 * can get no further. */
INTERNAL bool chain_turn(Run *run, const Graph *graph, Turns *turns, Incumbent *best,
                         int64_t steps);
INTERNAL bool branch_turn(Run *run, const Graph *graph, Turns *turns, Incumbent *best,
                          int64_t steps);

/* The share of the vertices that chain search has solved, from 0 to 1. */
INTERNAL double chain_share_solved(const Graph *graph, const Turns *turns);

/* Frees the engines, which leaves their memory to other graphs. */
INTERNAL void turns_end(Run *run, Turns *turns);

#endif

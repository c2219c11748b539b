/* A problem split into parts that share no cycle, and the answer put together again. */
#ifndef TFVS_PART_H
#define TFVS_PART_H

#include "bounds/packing.h"
#include "exact/branch.h"
#include "exact/chain.h"

/* The exact engines between their turns. All zero is the state before the first. */
typedef struct {
    ChainSearch *chain;
    BranchSearch *branch;
    bool chain_stuck, branch_stuck;
    int64_t chain_steps, branch_steps; /* granted so far */
    double chain_steps_left;           /* at the pace of the last turn */
    int window_count;
} Engines;

typedef struct {
    Graph graph;
    const int *members; /* its vertices in the caller's numbers */
    Incumbent best;
    Proof proof;
    int recipes_tried;
    Engines engines;
} Part;

typedef struct {
    Graph whole;
    Components components;
    Part *parts; /* the components of more than one vertex, in order */
    int part_count;
    ScratchMark before_parts;
} Problem;

/* In scratch memory. Unless `split`, the one part is the whole input, numbered as it is. */
INTERNAL Problem problem_open(Run *run, const tfvs_input *input, bool split);

/* Writes the result, and frees the parts. */
INTERNAL void problem_close(Run *run, Problem *problem, tfvs_result *result);

#endif

/* The whole core as one translation unit. Each CPU path includes this once, under its own compiler
 * flags, so the CPU is looked at once a call and every inner loop is inlined for it. */
#include "run/job.c"
#include "run/memory.c"
#include "run/tasks.c"

#include "matrix/components.c"
#include "matrix/graph.c"
#include "matrix/lists.c"
#include "matrix/order.c"
#include "matrix/pack.c"
#include "matrix/transpose.c"

#include "search/anneal.c"
#include "search/anneal_sparse.c"
#include "search/incumbent.c"
#include "search/restore.c"
#include "search/stretches.c"

#include "exact/branch.c"
#include "exact/branch_bound.c"
#include "exact/branch_choose.c"
#include "exact/branch_cuts.c"
#include "exact/branch_decide.c"
#include "exact/branch_node.c"
#include "exact/branch_prices.c"
#include "exact/branch_round.c"
#include "exact/branch_rules.c"
#include "exact/chain.c"
#include "exact/chain_tree.c"
#include "exact/memo.c"

#include "bounds/blocks.c"
#include "bounds/cycles.c"
#include "bounds/groups.c"
#include "bounds/grow.c"
#include "bounds/packing.c"
#include "bounds/pairs.c"
#include "bounds/triples.c"
#include "bounds/windows.c"

#include "pivot/brute_force.c"
#include "pivot/descent.c"
#include "pivot/recursion.c"
#include "pivot/reduce.c"

#include "schedule/improve.c"
#include "schedule/part.c"
#include "schedule/turns.c"

#include "solve.c"

#include "rank/contest.c"
#include "rank/cool.c"
#include "rank/cycle_cuts.c"
#include "rank/cycle_packing.c"
#include "rank/divisions.c"
#include "rank/greedy.c"
#include "rank/improve.c"
#include "rank/merge.c"
#include "rank/odd_cuts.c"
#include "rank/proof.c"
#include "rank/rank.c"
#include "rank/settle.c"
#include "rank/subproblem.c"

#include "entry.c"

#define CORE_NAMED(name)                                                                           \
    {name, pack_matrix, survey_matrix, list_pivot_candidates, reduce_input, solve_input, rank_input}

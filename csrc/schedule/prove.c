/* Which recipes for a bound are tried, and when that stops. */
#include "matrix/lists.h"
#include "schedule/stages.h"

INTERNAL void prove_factor(Run *run, Part *part, int limit, bool by_certificate) {
    /* A sparse graph has only its cycles to offer, and every recipe ends with those. */
    if (is_sparse(&part->graph))
        limit = MIN(limit, CHEAP_RECIPES + 1);
    while (part->recipes_tried < limit && run_allows(run, TFVS_BOUNDS) && !run_stopped(run) &&
           part->best.weight > 2 * (by_certificate ? part->proof.bound : part->best.bound)) {
        proof_keep_better(run, &part->proof,
                          prove_by_recipe(run, &part->graph, part->recipes_tried++));
        incumbent_raise_bound(run, &part->best, part->proof.bound);
    }
}

/* An answer from the relaxation. With rare upsets `stay` is nearly all zeros and ones, and keeping
 * vertices greedily in its order often meets the bound, which ends the search at the root. */
#include "exact/branch_node.h"
#include "search/search.h"

enum { STAY_LEVELS = 1000 };

INTERNAL void node_round(Run *run, const Node *node, const Graph *graph, Incumbent *best) {
    ScratchMark mark = scratch_mark(run);
    int64_t *priority = SCRATCH(run, int64_t, graph->n);
    for (int name = 0; name < graph->n; name++)
        priority[name] = set_has(node->kept, name) ? STAY_LEVELS + 1 : 0;
    FOR_OPEN(v, node)
        priority[node->name[v]] = (int64_t)(node->stay[v] * STAY_LEVELS);
    /* Restoring puts the heaviest back first, so it gets the priorities as weights. */
    Graph ranked = *graph;
    ranked.weight = priority;
    ranked.total_weight = (STAY_LEVELS + 1) * (int64_t)graph->n;
    Incumbent rounded = incumbent_create(run, &ranked);
    restore_needless(run, &ranked, &rounded);
    incumbent_offer(run, graph, best, rounded.chain, rounded.length);
    scratch_release(run, mark);
}

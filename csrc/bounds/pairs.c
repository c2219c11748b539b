/* Finding pairs to group: the upsets that Reduce meets across the middle of the ranking, and then
 * across the middle of each half. Halves are by the weight left. */
#include "bounds/groups.h"
#include "pivot/reduce.h"

/* Works on the vertices from `first` up to `end`. `residual` is room for Reduce to subtract in. */
static void pack_pairs_within(Run *run, Packing *packing, int first, int end, int fewest,
                              int64_t *residual) {
    if (end - first < 2 * PAIR || run_stopped(run))
        return;
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    int middle = packing_cut(packing, first, end, 1, 2);
    Word *before = SCRATCH_ZEROED(run, Word, graph->words);
    Word *after = SCRATCH_ZEROED(run, Word, graph->words);
    for (int v = first; v < end; v++)
        if ((residual[v] = packing->left[v]))
            set_add(v < middle ? before : after, v);
    ReducedPair *upsets = SCRATCH(run, ReducedPair, end - first);
    int found = reduce_across(run, graph, before, after, residual, upsets), count = 0;
    Tuple *pairs = SCRATCH(run, Tuple, found);
    for (int i = 0; i < found; i++)
        if (upsets[i].share)
            pairs[count++] = (Tuple){{upsets[i].after, upsets[i].before}, upsets[i].share};
    pack_groups(run, packing, pairs, count, PAIR, fewest);
    scratch_release(run, mark);
    pack_pairs_within(run, packing, first, middle, fewest, residual);
    pack_pairs_within(run, packing, middle, end, fewest, residual);
}

INTERNAL void pack_pair_groups(Run *run, Packing *packing, int fewest) {
    ScratchMark mark = scratch_mark(run);
    int n = packing->graph->n;
    pack_pairs_within(run, packing, 0, n, fewest, SCRATCH(run, int64_t, n));
    scratch_release(run, mark);
}

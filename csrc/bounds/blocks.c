/* Blocks as pieces. An answer also breaks the cycles inside any subset, so a block costs its own
 * exact optimum under its shares. Each is grown around the vertex with most weight left. */
#include "bounds/grow.h"
#include "exact/chain.h"

enum { BLOCK_STEPS = 2000000 };

/* Drops from the ascending list those that are no longer live, and returns the place of the one
 * with most weight left. */
static int find_seed(const Packing *packing, const Word *live, int *list, int *count) {
    int seed = 0, kept = 0;
    int64_t most = 0;
    for (int i = 0; i < *count; i++) {
        int v = list[kept] = list[i];
        if (packing->left[v] > most && set_has(live, v)) {
            most = packing->left[v];
            seed = kept;
        }
        kept += set_has(live, v);
    }
    *count = kept;
    return seed;
}

/* Orders the places below `count` by their distance from `seed`, and returns that of this rank. */
static int nearest_place(int seed, int count, int rank) {
    int to_last = count - 1 - seed;
    if (rank <= 2 * MIN(seed, to_last))
        return rank & 1 ? seed + (rank + 1) / 2 : seed - rank / 2;
    return seed < to_last ? rank : count - 1 - rank;
}

/* The seed and its neighbours, then one at random from each stretch of the rest. */
static int fill_pool(Run *run, BlockShape shape, const int *list, int count, int seed, int *pool) {
    int size = MIN(shape.size, count), near = MIN(shape.near, size);
    for (int i = 0; i < near; i++)
        pool[i] = list[nearest_place(seed, count, i)];
    for (int i = near, first = near; i < size; i++) {
        int end = near + (int)((int64_t)(count - near) * (i + 1 - near) / (size - near));
        pool[i] = list[nearest_place(seed, count, first + random_below(run, end - first))];
        first = end;
    }
    return size;
}

/* Drops the members that lie on no cycle of the block: their shares would buy nothing. */
static int keep_cyclic(const Graph *graph, int *members, int count) {
    uint32_t reach[BLOCK_SIZE] = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            reach[i] |= (uint32_t)beats(graph, members[i], members[j]) << j;
    for (int via = 0; via < count; via++)
        for (int i = 0; i < count; i++)
            reach[i] |= reach[via] & -(reach[i] >> via & 1);
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (reach[i] >> i & 1)
            members[kept++] = members[i];
    return kept;
}

/* The block's optimum would keep its few heaviest members for free, so their shares are capped.
 * A graph that fits in one block needs no cap: the cost is then the optimum itself. */
static void choose_shares(Run *run, const Packing *packing, int *members, int count,
                          int cap_percentile, int64_t *share_of) {
    sort_by_key(run, members, count, packing->left);
    int last = packing->graph->n <= BLOCK_SIZE ? count - 1 : (count - 1) * cap_percentile / 100;
    for (int i = 0; i < count; i++)
        share_of[members[i]] = packing->left[members[MIN(i, last)]];
}

/* Returns whether the block was solved within its steps, and so became a piece. */
static bool charge_block(Run *run, Packing *packing, int *members, int count, int cap_percentile,
                         int64_t *share_of) {
    ScratchMark mark = scratch_mark(run);
    choose_shares(run, packing, members, count, cap_percentile, share_of);
    Graph unsorted = graph_extract(run, packing->graph, members, count, share_of);
    int *order = list_all(run, count);
    sort_by_score(run, &unsorted, order, count);
    Graph block = graph_extract(run, &unsorted, order, count, unsorted.weight);
    int64_t cost;
    bool solved = chain_bound(run, &block, BLOCK_STEPS, &cost) == count;
    if (solved)
        packing_add(run, packing, TFVS_BLOCK, members, unsorted.weight, count, cost);
    scratch_release(run, mark);
    return solved;
}

INTERNAL void pack_blocks(Run *run, Packing *packing, BlockShape shape) {
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    Word *live = packing_live_set(run, packing);
    int *list = SCRATCH(run, int, graph->n), *pool = SCRATCH(run, int, graph->n);
    int64_t *share_of = SCRATCH(run, int64_t, graph->n);
    for (int live_count = list_members(live, graph->words, list);;) {
        int seed = find_seed(packing, live, list, &live_count);
        if (!live_count || run_spend(run, 2000 + live_count))
            break;
        int grown[BLOCK_SIZE], members[BLOCK_SIZE];
        int pool_count = fill_pool(run, shape, list, live_count, seed, pool);
        int size = grow_block(run, packing, pool, pool_count, grown);
        memcpy(members, grown, size * sizeof *grown);
        int count = keep_cyclic(graph, members, size);
        bool charged =
            count && charge_block(run, packing, members, count, shape.cap_percentile, share_of);
        /* Each round uses up a vertex or sets some aside, so the loop ends. */
        for (int i = 0; i < size; i++)
            if (!charged || !packing->left[grown[i]])
                set_remove(live, grown[i]);
    }
    scratch_release(run, mark);
}

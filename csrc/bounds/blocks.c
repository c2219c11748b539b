/* Blocks as pieces. An answer also breaks the cycles inside any subset, so a block costs its own
 * exact optimum under its shares. Blocks are grown to hold many triangles. */
#include "bounds/packing.h"
#include "exact/chain.h"

enum { BLOCK_SIZE = 32, BLOCK_STEPS = 2000000, CAP_PERCENTILE = 85 };

typedef struct {
    int vertex;
    uint32_t losers, winners; /* among the block's members, by their index */
    int triangles;            /* that it would close with them */
    float weight;
} Candidate;

static int heaviest_live(const Packing *packing, const Word *live) {
    int heaviest = -1;
    int64_t most = 0;
    for (int i = 0; i < packing->graph->words; i++)
        for (Word rest = live[i]; rest; rest &= rest - 1) {
            int v = i * 64 + lowest_bit(rest);
            if (packing->left[v] > most)
                most = packing->left[heaviest = v];
        }
    return heaviest;
}

/* The seed first, then the live vertices by their distance from it. */
static int fill_pool(const Packing *packing, const Word *live, int seed, Candidate *pool,
                     int size) {
    int n = packing->graph->n, count = 0;
    for (int below = seed, above = seed + 1; count < size && (below >= 0 || above < n);) {
        int v = above >= n || (below >= 0 && seed - below < above - seed) ? below-- : above++;
        if (set_has(live, v))
            pool[count++] = (Candidate){.vertex = v, .weight = (float)packing->left[v]};
    }
    return count;
}

/* Keeps adding the candidate with the most triangles, times its weight left. */
static int grow_block(const Graph *graph, Candidate *pool, int pool_count, int *members) {
    int count = 0;
    for (int chosen = 0; count < BLOCK_SIZE && pool_count; count++) {
        Candidate added = pool[chosen];
        pool[chosen] = pool[--pool_count];
        members[count] = added.vertex;
        const Word *losers = out_row(graph, added.vertex), *winners = in_row(graph, added.vertex);
        float best_score = -1;
        for (int i = 0; i < pool_count; i++) {
            Candidate *other = &pool[i];
            uint32_t wins = set_has(winners, other->vertex), loses = set_has(losers, other->vertex);
            other->triangles += count_bits((added.losers & other->winners & -wins) |
                                           (added.winners & other->losers & -loses));
            other->losers |= wins << count;
            other->winners |= loses << count;
            float score = (float)(4 * other->triangles + 1) * other->weight;
            if (score > best_score) {
                best_score = score;
                chosen = i;
            }
        }
    }
    return count;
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
                          int64_t *share_of) {
    sort_by_key(run, members, count, packing->left);
    int last = packing->graph->n <= BLOCK_SIZE ? count - 1 : (count - 1) * CAP_PERCENTILE / 100;
    for (int i = 0; i < count; i++)
        share_of[members[i]] = packing->left[members[MIN(i, last)]];
}

/* Returns whether the block was solved within its steps, and so became a piece. */
static bool charge_block(Run *run, Packing *packing, int *members, int count, int64_t *share_of) {
    ScratchMark mark = scratch_mark(run);
    choose_shares(run, packing, members, count, share_of);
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

INTERNAL void pack_blocks(Run *run, Packing *packing, int pool_size) {
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    pool_size = MIN(pool_size, graph->n);
    Word *live = packing_live_set(run, packing);
    Candidate *pool = SCRATCH(run, Candidate, pool_size);
    int64_t *share_of = SCRATCH(run, int64_t, graph->n);
    for (int seed; (seed = heaviest_live(packing, live)) >= 0;) {
        int grown[BLOCK_SIZE], members[BLOCK_SIZE];
        int pool_count = fill_pool(packing, live, seed, pool, pool_size);
        int size = grow_block(graph, pool, pool_count, grown);
        if (run_spend(run, 2000 + graph->n + 3 * (int64_t)size * pool_count))
            break;
        memcpy(members, grown, size * sizeof *grown);
        int count = keep_cyclic(graph, members, size);
        bool charged = count && charge_block(run, packing, members, count, share_of);
        /* Each round uses up a vertex or sets some aside, so the loop ends. */
        for (int i = 0; i < size; i++)
            if (!charged || !packing->left[grown[i]])
                set_remove(live, grown[i]);
    }
    scratch_release(run, mark);
}

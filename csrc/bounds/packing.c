/* The books of a packing, and the recipes that fill it. */
#include "bounds/packing.h"

static void reserve_pieces(Run *run, Proof *proof, size_t more) {
    if (proof->length + more <= proof->capacity)
        return;
    proof->capacity = 2 * (proof->length + more);
    int64_t *pieces = HEAP(run, int64_t, proof->capacity);
    if (proof->pieces)
        memcpy(pieces, proof->pieces, proof->length * sizeof *pieces);
    heap_free(run, proof->pieces);
    proof->pieces = pieces;
}

INTERNAL void packing_add(Run *run, Packing *packing, tfvs_piece_kind kind, const int *members,
                          const int64_t *shares, int count, int64_t cost) {
    Proof *proof = &packing->proof;
    proof->bound += cost;
    for (int i = 0; i < count; i++)
        packing->left[members[i]] -= shares[i];
    if (!run->job->plan->certificate)
        return;
    reserve_pieces(run, proof, 3 + 2 * (size_t)count);
    proof->pieces[proof->length++] = kind;
    proof->pieces[proof->length++] = cost;
    proof->pieces[proof->length++] = count;
    for (int i = 0; i < count; i++) {
        proof->pieces[proof->length++] = members[i];
        proof->pieces[proof->length++] = shares[i];
    }
}

INTERNAL Word *packing_live_set(Run *run, const Packing *packing) {
    Word *live = SCRATCH_ZEROED(run, Word, packing->graph->words);
    for (int v = 0; v < packing->graph->n; v++)
        if (packing->left[v])
            set_add(live, v);
    return live;
}

INTERNAL Proof prove_by_recipe(Run *run, const Graph *graph, int recipe) {
    static const struct {
        bool pairs_first;
        int pool_size;
    } mixes[RECIPES] = {
        {false, 768},       /* most noise */
        {true, 128},        /* rare long upsets */
        {false, 0},         /* few cycles, or long ones */
        {false, 96},        /* narrow noise */
        {true, 1024},       /* between thin noise and rare upsets */
        {false, INT32_MAX}, /* cycles that span the whole ranking */
    };
    ScratchMark mark = scratch_mark(run);
    Packing packing = {.graph = graph, .left = SCRATCH(run, int64_t, graph->n)};
    memcpy(packing.left, graph->weight, graph->n * sizeof(int64_t));
    if (mixes[recipe].pairs_first)
        pack_pair_groups(run, &packing);
    if (mixes[recipe].pool_size) {
        pack_blocks(run, &packing, mixes[recipe].pool_size);
        pack_pair_groups(run, &packing);
    }
    pack_cycles(run, &packing);
    scratch_release(run, mark);
    return packing.proof;
}

INTERNAL void proof_keep_better(Run *run, Proof *kept, Proof offered) {
    bool better = offered.bound > kept->bound;
    heap_free(run, better ? kept->pieces : offered.pieces);
    if (better)
        *kept = offered;
}

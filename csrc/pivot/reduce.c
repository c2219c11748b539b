/* An arc from after the pivot to before it closes a triangle with the pivot, so an answer that
 * keeps the pivot pays for one end. Charging both ends the lighter one's weight therefore costs at
 * most twice what it takes off the optimum (Lemma 4). */
#include "pivot/reduce.h"

INTERNAL int reduce_across(Run *run, const Graph *graph, Word *before, Word *after, int64_t *weight,
                           ReducedPair *pairs) {
    int count = 0, end = set_word_end(before, graph->words), first = set_first_word(before, end);
    FOR_EACH(x, after, graph->words) {
        const Word *row = out_row(graph, x);
        /* A deleted vertex never returns, so one pass along the row finds every arc. */
        for (int y = first * 64; (y = set_next_common(row, before, end, y)) >= 0;) {
            int deleted = weight[x] <= weight[y] ? x : y;
            pairs[count++] = (ReducedPair){x, y, deleted, weight[deleted]};
            weight[x + y - deleted] -= weight[deleted];
            weight[deleted] = 0;
            set_remove(deleted == x ? after : before, deleted);
            if (deleted == x)
                break;
        }
        run_spend(run, 10 + end - first);
    }
    return count;
}

INTERNAL Reduction reduce_around(Run *run, const Graph *graph, int pivot) {
    int n = graph->n, words = graph->words;
    Reduction result = {SCRATCH(run, Word, words), SCRATCH(run, Word, words),
                        SCRATCH(run, int64_t, n), SCRATCH(run, ReducedPair, n), 0};
    set_copy(result.after, out_row(graph, pivot), words);
    set_fill(result.before, n);
    set_remove(result.before, pivot);
    for (int i = 0; i < words; i++)
        result.before[i] &= ~result.after[i];
    memcpy(result.weight, graph->weight, n * sizeof(int64_t));
    result.pair_count =
        reduce_across(run, graph, result.before, result.after, result.weight, result.pairs);
    return result;
}

INTERNAL int filter_by_degree(int n, const Word *rows, int most, int *candidates) {
    int count = 0, words = words_for(n);
    for (int v = 0; v < n; v++) {
        int wins = set_count(rows + (size_t)v * words, words);
        if (wins <= most && n - 1 - wins <= most)
            candidates[count++] = v;
    }
    return count;
}

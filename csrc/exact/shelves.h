/* Bounds from sets that are nearly the same. A chain in S loses at most the weight of S - T when it
 * is cut down to T, so a bound on T plus that weight bounds S.
 *
 * Undecided pairs let a vertex linger in the set after those around it are gone, so the search
 * meets many sets that differ only in a few such vertices, and the memo tells none of them alike.
 * Sets that follow the same vertex are the most alike, so each vertex has a shelf of them. */
#ifndef TFVS_SHELVES_H
#define TFVS_SHELVES_H

#include "matrix/graph.h"

enum { SHELF_SIZE = 384 };

typedef struct {
    int64_t stored; /* ever */
    Word *entries;  /* each a bound, then a set */
} Shelf;

SPECIALISED int64_t weight_outside(const Graph *graph, int64_t common_weight, const Word *set,
                                   const Word *other, int width) {
    int64_t weight = 0;
    for (int i = 0; i < width; i++) {
        Word outside = set[i] & ~other[i];
        if (common_weight)
            weight += common_weight * count_bits(outside);
        else
            for (; outside; outside &= outside - 1)
                weight += graph->weight[i * 64 + lowest_bit(outside)];
    }
    return weight;
}

/* A bound of at most `need` on the set, or else INT64_MAX. An entry that serves moves to the front
 * half of its shelf, where new ones do not replace it. */
SPECIALISED int64_t shelf_bound(Run *run, Shelf *shelf, const Graph *graph, int64_t common_weight,
                                const Word *set, int64_t need, int width) {
    int count = (int)MIN(shelf->stored, SHELF_SIZE), stride = 1 + width;
    for (int k = 0; k < count; k++) {
        Word *entry = shelf->entries + k * stride, *forward = shelf->entries + k / 2 * stride;
        int64_t bound =
            (int64_t)entry[0] + weight_outside(graph, common_weight, set, entry + 1, width);
        if (bound > need)
            continue;
        for (int i = 0; i < stride; i++) {
            Word displaced = forward[i];
            forward[i] = entry[i];
            entry[i] = displaced;
        }
        run->steps += 2 * k;
        return bound;
    }
    run->steps += 2 * count;
    return INT64_MAX;
}

/* Stores nothing at the memory limit. */
SPECIALISED void shelf_store(Run *run, Shelf *shelf, const Word *set, int64_t bound, int width) {
    if (!shelf->entries)
        shelf->entries = heap_bytes_capped(run, SHELF_SIZE * (1 + width) * sizeof(Word));
    if (!shelf->entries)
        return;
    int64_t k = shelf->stored++;
    if (k >= SHELF_SIZE)
        k = SHELF_SIZE / 2 + k % (SHELF_SIZE / 2);
    Word *entry = shelf->entries + k * (1 + width);
    entry[0] = (Word)bound;
    set_copy(entry + 1, set, width);
}

#endif

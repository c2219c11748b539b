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

/* A set's bound, and its members among the 64 vertices around the one that it follows. Sets differ
 * mostly there, so that one word rules out nearly every entry that cannot serve. */
typedef struct {
    int64_t bound;
    Word members;
} Glimpse;

typedef struct {
    int64_t stored;    /* ever */
    Glimpse *glimpses; /* the whole sets follow them in the same block */
} Shelf;

SPECIALISED Word *shelved_set(const Shelf *shelf, int k, int width) {
    return (Word *)(shelf->glimpses + SHELF_SIZE) + k * width;
}

SPECIALISED Word members_around(const Word *set, int v, int width) {
    int first = MIN(MAX(v - 32, 0), 64 * (width - 1)), shift = first & 63;
    const Word *word = set + (first >> 6);
    return shift ? word[0] >> shift | word[1] << (64 - shift) : word[0];
}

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

SPECIALISED void swap_shelved(Shelf *shelf, int a, int b, int width) {
    Glimpse glimpse = shelf->glimpses[a];
    shelf->glimpses[a] = shelf->glimpses[b];
    shelf->glimpses[b] = glimpse;
    for (int i = 0; i < width; i++) {
        Word word = shelved_set(shelf, a, width)[i];
        shelved_set(shelf, a, width)[i] = shelved_set(shelf, b, width)[i];
        shelved_set(shelf, b, width)[i] = word;
    }
}

/* A bound of at most `need` on a set that follows v, or else INT64_MAX. An entry that serves moves
 * to the front half of its shelf, where new ones do not replace it. */
SPECIALISED int64_t shelf_bound(Run *run, Shelf *shelf, const Graph *graph, int64_t common_weight,
                                int v, const Word *set, int64_t need, int width) {
    int count = (int)MIN(shelf->stored, SHELF_SIZE);
    Word members = members_around(set, v, width);
    const Glimpse *glimpses = shelf->glimpses;
    for (int k = 0; k < count; k++) {
        if (glimpses[k].bound + common_weight * count_bits(members & ~glimpses[k].members) > need)
            continue;
        run->steps += 8;
        int64_t bound = glimpses[k].bound + weight_outside(graph, common_weight, set,
                                                           shelved_set(shelf, k, width), width);
        if (bound > need)
            continue;
        swap_shelved(shelf, k, k / 2, width);
        run->steps += k;
        return bound;
    }
    run->steps += count;
    return INT64_MAX;
}

/* Stores nothing at the memory limit. */
SPECIALISED void shelf_store(Run *run, Shelf *shelf, int v, const Word *set, int64_t bound,
                             int width) {
    if (!shelf->glimpses)
        shelf->glimpses =
            heap_bytes_capped(run, SHELF_SIZE * (sizeof(Glimpse) + width * sizeof(Word)));
    if (!shelf->glimpses)
        return;
    int64_t k = shelf->stored++;
    if (k >= SHELF_SIZE)
        k = SHELF_SIZE / 2 + k % (SHELF_SIZE / 2);
    shelf->glimpses[k] = (Glimpse){bound, members_around(set, v, width)};
    set_copy(shelved_set(shelf, (int)k, width), set, width);
}

#endif

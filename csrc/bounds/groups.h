/* Groups of pairs, and groups of triples.
 *
 * A tuple is two or three vertices whose results are all upsets, with one share on each. Two upsets
 * nearly always hold a cycle among their four ends. In a group that is so for any two tuples and
 * any two of their positions, so for each two positions at most one tuple keeps both.
 *
 * Each tuple thus loses all its members but one, except that each two positions spare one more
 * member somewhere. A group of pairs costs the sum of its tuples' shares less the largest, and a
 * group of triples twice that sum less three times the largest. */
#ifndef TFVS_GROUPS_H
#define TFVS_GROUPS_H

#include "bounds/packing.h"

enum { PAIR = 2, TRIPLE = 3 };

typedef struct {
    int member[TRIPLE]; /* each beats those after it */
    int64_t share;
} Tuple;

/* Sorts tuples of `width` members into groups, and charges those with at least `fewest` tuples,
 * counted by their shares. All the tuples together must fit into the weight left. */
INTERNAL void pack_groups(Run *run, Packing *packing, const Tuple *tuples, int count, int width,
                          int fewest);

#endif

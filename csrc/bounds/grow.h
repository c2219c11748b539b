/* Choosing the members of a block. The choice decides how much a block proves, never whether its
 * cost is true. */
#ifndef TFVS_GROW_H
#define TFVS_GROW_H

#include "bounds/packing.h"

enum { BLOCK_SIZE = 32 };

/* Writes up to BLOCK_SIZE vertices of `pool`, which all have weight left, and returns their count.
 * The first of the pool is among them, and should be the heaviest; the rest should come by their
 * distance from it. */
INTERNAL int grow_block(Run *run, const Packing *packing, const int *pool, int pool_count,
                        int *members);

#endif

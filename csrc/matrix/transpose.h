/* Blocked bit transposition. */
#ifndef TFVS_TRANSPOSE_H
#define TFVS_TRANSPOSE_H

#include "run/run.h"

/* Four 64 x 64 squares side by side, so that one vector holds a row of all four. */
enum { TILE_WORDS = 4 };
typedef Word TileRow __attribute__((vector_size(8 * TILE_WORDS)));
typedef TileRow Tile[64];

/* Loads the rows members[first_row...] (NULL: the rows themselves) from `first_word` on, and
 * transposes each square. Rows from `count` on and words past the row's end read as zero. */
INTERNAL void load_transposed_tile(Tile tile, const Word *rows, int words, const int *members,
                                   int first_row, int count, int first_word);

/* Sets bit i of row j of `result` to bit members[j] of row members[i]. With NULL members that is
 * the plain transpose. O(count * words). */
INTERNAL void transpose_members(Run *run, const Word *rows, int words, const int *members,
                                int count, Word *result);

#endif

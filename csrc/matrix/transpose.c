/* A square is transposed by swapping its off-diagonal quarters, then theirs, down to single bits.
 */
#include "matrix/transpose.h"

/* A stripe fills whole cache lines of the result, and is one thread's task. */
enum { STRIPE_WORDS = 8 };

SPECIALISED void swap_quarters(Tile tile, int size, Word low_columns) {
    for (int square = 0; square < 64; square += 2 * size)
        for (int row = square; row < square + size; row++) {
            TileRow difference = ((tile[row] >> size) ^ tile[row + size]) & low_columns;
            tile[row] ^= difference << size;
            tile[row + size] ^= difference;
        }
}

INTERNAL void load_transposed_tile(Tile tile, const Word *rows, int words, const int *members,
                                   int first_row, int count, int first_word) {
    int height = MIN(64, count - first_row), width = MIN(TILE_WORDS, words - first_word);
    if (height < 64 || width < TILE_WORDS)
        memset(tile, 0, sizeof(Tile));
    for (int i = 0; i < height; i++) {
        int row = members ? members[first_row + i] : first_row + i;
        const Word *source = rows + (size_t)row * words + first_word;
        if (width == TILE_WORDS)
            memcpy(&tile[i], source, sizeof(TileRow));
        else
            for (int k = 0; k < width; k++)
                tile[i][k] = source[k];
    }
    swap_quarters(tile, 32, 0x00000000ffffffff);
    swap_quarters(tile, 16, 0x0000ffff0000ffff);
    swap_quarters(tile, 8, 0x00ff00ff00ff00ff);
    swap_quarters(tile, 4, 0x0f0f0f0f0f0f0f0f);
    swap_quarters(tile, 2, 0x3333333333333333);
    swap_quarters(tile, 1, 0x5555555555555555);
}

typedef struct {
    const Word *rows;
    const int *members;
    int words, count;
    Word *wanted; /* the members as a set, padded to whole tiles */
    int *place;   /* a member's index */
    Word *result;
} Transposition;

static void transpose_stripe(Run *run, void *context, int stripe) {
    const Transposition *work = context;
    int result_words = words_for(work->count), first = stripe * STRIPE_WORDS;
    int height = MIN(STRIPE_WORDS, result_words - first);
    Tile tiles[STRIPE_WORDS];
    for (int word = 0; word < work->words; word += TILE_WORDS) {
        if (!set_count(work->wanted + word, TILE_WORDS))
            continue;
        for (int i = 0; i < height; i++)
            load_transposed_tile(tiles[i], work->rows, work->words, work->members, (first + i) * 64,
                                 work->count, word);
        FOR_EACH(column, work->wanted + word, TILE_WORDS) {
            Word *row = work->result + (size_t)work->place[word * 64 + column] * result_words;
            for (int i = 0; i < height; i++)
                row[first + i] = tiles[i][column & 63][column >> 6];
        }
        run_spend(run, 600 * height);
    }
}

INTERNAL void transpose_members(Run *run, const Word *rows, int words, const int *members,
                                int count, Word *result) {
    ScratchMark mark = scratch_mark(run);
    Transposition work = {rows, members, words, count, .result = result};
    work.wanted = SCRATCH_ZEROED(run, Word, words + TILE_WORDS);
    work.place = SCRATCH(run, int, words * 64);
    for (int i = 0; i < count; i++) {
        int v = members ? members[i] : i;
        set_add(work.wanted, v);
        work.place[v] = i;
    }
    int stripes = (words_for(count) + STRIPE_WORDS - 1) / STRIPE_WORDS;
    if (stripes > 2)
        run_tasks(run, stripes, transpose_stripe, &work);
    else
        for (int stripe = 0; stripe < stripes; stripe++)
            transpose_stripe(run, &work, stripe);
    scratch_release(run, mark);
}

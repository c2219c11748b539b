/* The depth-first search inside the chain engine, and the bounds that it reads. */
#ifndef TFVS_CHAIN_TREE_H
#define TFVS_CHAIN_TREE_H

#include "exact/memo.h"
#include "exact/shelves.h"

/* Upper bounds on the weight of a chain among the vertices from `newest` on. The arrays are padded
 * with zeros to whole words, and one entry more. */
typedef struct {
    const Graph *graph;
    int newest;
    int64_t *suffix;    /* [v]: a chain among v and all after it; exact past `newest` */
    atomic_llong *head; /* [v]: a chain that starts with v; threads lower it as they go */
    int64_t *head_max;  /* [v]: the largest head from v on */
    int *in_word_end;   /* [v]: v and all that beat it lie before this word */
    Word *everyone;
    int64_t common_weight; /* if all vertices have one, else 0 */
    int64_t mean_weight;
    int width; /* the words of a set; 0 if sets are windows */
} Dolls;

/* How sets are stored for this graph. */
INTERNAL int chain_set_width(const Graph *graph);

typedef struct ChainFrame ChainFrame;

/* One thread's stack and memo. All zero is a fresh one. */
typedef struct {
    ChainFrame *frames;
    Word *sets;
    int depth_limit;
    Memo memo;
    Shelf *shelves; /* one a vertex; NULL until one is needed */
    int care_owed;  /* see deserves_care */
    bool out_of_room;
    char cache_line_apart[64];
} ChainTree;

/* Asks for the heaviest chain in `set`, if that is above `need`. */
typedef struct {
    Window set;
    int64_t need;
    int64_t at_most;        /* a known bound on the answer */
    int64_t without_newest; /* a bound, at most `need`, on chains that lack the newest; or -1 */
} ChainQuery;

/* A value above `need` is exact and comes with its first vertex, unless it is zero. Any other is an
 * upper bound. Returns false, with no finding, once run->steps passes `last_step` or room runs out.
 */
INTERNAL bool chain_tree_search(Run *run, const Dolls *dolls, ChainTree *tree, ChainQuery query,
                                int64_t last_step, Finding *finding);

/* The vertices from `first` on, written to `room`, which has a row's length. */
INTERNAL Window window_of_suffix(const Dolls *dolls, int first, Word *room);

/* What may follow v: the set without v and without all that beat v. `room` may be the set's own. */
INTERNAL Window window_after(const Dolls *dolls, Window set, int v, Word *room);

INTERNAL void chain_tree_destroy(Run *run, const Dolls *dolls, ChainTree *tree);

#endif

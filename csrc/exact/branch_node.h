/* A subproblem of branch and reduce, and the techniques that work on it.
 *
 * Some vertices are decided, removed or kept, and the rest are open. The node's graph, on the open
 * vertices, has this invariant: a set of them holds a cycle exactly when, together with the kept
 * vertices, it holds a cycle of the input. */
#ifndef TFVS_BRANCH_NODE_H
#define TFVS_BRANCH_NODE_H

#include "matrix/graph.h"

/* The rows of a vertex. They hold open vertices only. A cycle without a chord is called a hole
 * here; every cyclic set holds one, so holes are all that an answer has to break. */
typedef enum {
    ALL_OUT, /* every arc */
    ALL_IN,
    HOLE_OUT, /* arcs with no opposite, less some that are known to lie on no hole */
    HOLE_IN,
    RIVALS, /* arcs both ways: at most one end can stay */
    ROW_KINDS
} RowKind;

typedef uint16_t Member;

/* No acyclic set holds more than `room` of these members. */
typedef struct {
    float price; /* the Lagrange multiplier */
    float stride;
    int first; /* its place in the node's `members` */
    uint16_t size, room;
} Cut;

typedef struct {
    int n, words;
    const int64_t *weight;
    int64_t cost; /* of the removed vertices */
    Word *open, *kept, *rows;

    Cut *cuts;
    Member *members;
    int cut_count, member_count;
    float *stay; /* from 0 to 1: how far the relaxation keeps each vertex */
} Node;

static inline Word *node_row(const Node *node, int v, RowKind kind) {
    return node->rows + ((size_t)v * ROW_KINDS + kind) * node->words;
}

static inline int node_cut_limit(int n) {
    return 8 * n;
}
static inline int node_member_limit(int n) {
    return 40 * n;
}

/* Loops over the set whose word number `at` is the expression `bits`. Each word is read once, and
 * `break` ends only that word. */
#define FOR_BITS(v, at, words, bits)                                                               \
    for (int at = 0, v; at < (words); at++)                                                        \
        for (Word v##_left = (bits); v##_left && (v = at * 64 + lowest_bit(v##_left), true);       \
             v##_left &= v##_left - 1)
#define FOR_OPEN(v, node) FOR_BITS(v, v##_at, (node)->words, (node)->open[v##_at])
#define FOR_ROW(u, node, v, kind)                                                                  \
    FOR_BITS(u, u##_at, (node)->words, node_row(node, v, kind)[u##_at])

/* branch_node.c */

INTERNAL size_t node_bytes(int n);
/* Lays a node out in `memory`, which has node_bytes(n) zeroed bytes. */
INTERNAL Node node_at(void *memory, int n, const int64_t *weight);
INTERNAL void node_load(Run *run, Node *node, const Graph *graph);
INTERNAL void node_copy(Run *run, Node *to, const Node *from);
/* Takes open vertices out of the graph at no cost. */
INTERNAL void node_forget(Run *run, Node *node, const Word *set);
INTERNAL void node_remove(Run *run, Node *node, int v);
INTERNAL void node_keep(Run *run, Node *node, int v);
/* Writes the smallest of some strong components. Returns false if there is only one. */
INTERNAL bool node_find_component(Run *run, const Node *node, Word *component);

/* branch_rules.c */

/* Decides vertices without changing the optimum, if that is below `limit`. */
INTERNAL void node_reduce(Run *run, Node *node, int64_t limit);

/* branch_cuts.c */

/* Restates the cuts for the vertices that are still open. */
INTERNAL void cuts_refresh(Run *run, Node *node);
/* Adds cuts that `stay` violates, in place of those without a price. */
INTERNAL void cuts_separate(Run *run, Node *node, bool long_cycles);

/* branch_bound.c */

/* Moves the prices towards a bound of `target` on the open vertices, while that seems in reach. */
INTERNAL void prices_improve(Run *run, Node *node, int64_t target, bool long_cycles, int patience);
/* What the prices prove that any answer pays among these open vertices. */
INTERNAL int64_t prices_bound(Run *run, const Node *node, const Word *set);
/* Returns a bound on the node's whole cost. If that is below `limit`, also decides the vertices on
 * which all answers below `limit` agree. */
INTERNAL int64_t prices_decide(Run *run, Node *node, int64_t limit);

#endif

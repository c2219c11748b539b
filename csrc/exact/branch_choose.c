/* Where to divide a node. No hole leaves a strong component, so each can be solved on its own.
 * Failing that, any vertex will do to branch on, and the choice only changes the time taken. */
#include "exact/branch_node.h"

/* In a larger node, counting triangles would cost more than the rest of the work on it. */
enum { TRIANGLE_COUNT_LIMIT = 384 };
/* What keeping a vertex does through each rival and through the root of its triangles, beside what
 * it does by joining its two sides. */
enum { RIVAL_EFFECT = 4, TRIANGLE_EFFECT = 6 };

/* Writes what `start` reaches inside `within`, along rivalries and arcs of one kind. */
static void node_reach(Run *run, const Node *node, int start, RowKind kind, const Word *within,
                       Word *reached) {
    ScratchMark mark = scratch_mark(run);
    int *queue = SCRATCH(run, int, node->n), count = 0;
    set_clear(reached, node->words);
    set_add(reached, queue[count++] = start);
    for (int next = 0; next < count; next++) {
        const Word *arcs = node_row(node, queue[next], kind);
        const Word *rivals = node_row(node, queue[next], RIVALS);
        FOR_BITS(u, at, node->words, (arcs[at] | rivals[at]) & within[at] & ~reached[at])
            set_add(reached, queue[count++] = u);
    }
    run_spend(run, (8 + node->words) * count);
    scratch_release(run, mark);
}

INTERNAL bool choose_component(Run *run, const Node *node, Word *component) {
    ScratchMark mark = scratch_mark(run);
    int words = node->words, smallest = node_open_count(node);
    Word *left = SCRATCH(run, Word, words), *onward = SCRATCH(run, Word, words);
    Word *both_ways = SCRATCH(run, Word, words);
    set_copy(left, node->open, words);
    FOR_EACH(start, left, words) {
        node_reach(run, node, start, HOLE_OUT, left, onward);
        node_reach(run, node, start, HOLE_IN, onward, both_ways);
        if (set_count(both_ways, words) < smallest) {
            smallest = set_count(both_ways, words);
            set_copy(component, both_ways, words);
        }
        for (int i = 0; i < words; i++)
            left[i] &= ~both_ways[i];
        if (run_stopped(run))
            break;
    }
    scratch_release(run, mark);
    return smallest < node_open_count(node);
}

/* Halves the exponent, which is within 4% and needs no maths library. */
static float rough_root(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits >> 1) + 0x1fbb4f2e;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Keeping v removes its rivals, joins its two sides and turns its triangles into rivalries. */
static float effect_of_keeping(Run *run, const Node *node, int v) {
    int words = node->words, triangles = 1;
    const Word *before = node_row(node, v, HOLE_IN);
    int ins = set_count(before, words), outs = set_count(node_row(node, v, HOLE_OUT), words);
    if (node->n <= TRIANGLE_COUNT_LIMIT) {
        FOR_ROW(u, node, v, HOLE_OUT)
            triangles += set_count_common(node_row(node, u, HOLE_OUT), before, words);
        run_spend(run, outs * (1 + words));
    }
    run_spend(run, 30 + 3 * words);
    return RIVAL_EFFECT * set_count(node_row(node, v, RIVALS), words) +
           TRIANGLE_EFFECT * rough_root(triangles) +
           rough_root((float)ins * outs * rough_root(triangles));
}

/* Both branches should hurt: removal does if v is heavy and the relaxation partly keeps it, and
 * keeping does if the relaxation partly removes it. */
INTERNAL int choose_branch_vertex(Run *run, const Node *node) {
    int best = -1;
    float most = -1;
    FOR_OPEN(v, node) {
        float doubt = (node->stay[v] + 1) * rough_root(1.05f - node->stay[v]);
        float score = effect_of_keeping(run, node, v) * doubt * (float)node->weight[v];
        if (score > most) {
            most = score;
            best = v;
        }
    }
    return best;
}

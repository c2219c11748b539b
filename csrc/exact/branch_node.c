/* Deciding a vertex. A removed vertex leaves the graph. A kept one leaves too, after each of its
 * in-neighbours is joined to each of its out-neighbours: a cycle through it then shows as a shorter
 * cycle without it, and no other cycle appears. Its rivals would get loops, so they are removed. */
#include "exact/branch_node.h"

INTERNAL size_t node_bytes(int n) {
    return (2 + (size_t)n * ROW_KINDS) * words_for(n) * sizeof(Word) +
           node_cut_limit(n) * sizeof(Cut) + n * sizeof(float) +
           node_member_limit(n) * sizeof(Member);
}

INTERNAL Node node_at(void *memory, int n, const int64_t *weight) {
    Node node = {.n = n, .words = words_for(n), .weight = weight, .open = memory};
    node.kept = node.open + node.words;
    node.rows = node.kept + node.words;
    node.cuts = (Cut *)node_row(&node, n, 0);
    node.stay = (float *)(node.cuts + node_cut_limit(n));
    node.members = (Member *)(node.stay + n);
    return node;
}

INTERNAL void node_load(Run *run, Node *node, const Graph *graph) {
    set_fill(node->open, node->n);
    for (int v = 0; v < node->n && !run_spend(run, 20 + 10 * node->words); v++) {
        set_copy(node_row(node, v, ALL_OUT), out_row(graph, v), node->words);
        set_copy(node_row(node, v, HOLE_OUT), out_row(graph, v), node->words);
        set_copy(node_row(node, v, ALL_IN), in_row(graph, v), node->words);
        set_copy(node_row(node, v, HOLE_IN), in_row(graph, v), node->words);
        node->stay[v] = 1;
    }
}

INTERNAL void node_copy(Run *run, Node *to, const Node *from) {
    size_t bytes = (char *)(from->cuts + from->cut_count) - (char *)from->open;
    memcpy(to->open, from->open, bytes);
    memcpy(to->stay, from->stay, from->n * sizeof(float) + from->member_count * sizeof(Member));
    to->cost = from->cost;
    to->cut_count = from->cut_count;
    to->member_count = from->member_count;
    run_spend(run, bytes / 16);
}

/* Closes the vertices `bits` of word number `at`. */
static void node_close_word(Run *run, Node *node, int at, Word bits) {
    node->open[at] &= ~bits;
    int words = node->words, count = 0;
    FOR_OPEN(u, node) {
        Word *word = node_row(node, u, 0) + at;
        for (int kind = 0; kind < ROW_KINDS; kind++)
            word[kind * words] &= ~bits;
        count++;
    }
    run_spend(run, (2 + words / 4) * count);
}

INTERNAL void node_forget(Run *run, Node *node, const Word *set) {
    for (int at = 0; at < node->words; at++)
        if (set[at])
            node_close_word(run, node, at, set[at]);
}

INTERNAL void node_remove(Run *run, Node *node, int v) {
    node->cost += node->weight[v];
    node_close_word(run, node, v >> 6, bit_of(v));
}

/* Gives v's `onward` row to each vertex on the other side of v. */
static void node_bypass(Node *node, int v, RowKind onward) {
    const Word *targets = node_row(node, v, onward);
    FOR_BITS(u, at, node->words, node_row(node, v, onward ^ 1)[at] & node->open[at]) {
        Word *row = node_row(node, u, onward);
        for (int i = 0; i < node->words; i++)
            row[i] |= targets[i] & node->open[i];
    }
}

INTERNAL void node_keep(Run *run, Node *node, int v) {
    int words = node->words, count = 0;
    FOR_ROW(rival, node, v, RIVALS)
        node->cost += node->weight[rival];
    set_add(node->kept, v);
    set_add(node_row(node, v, RIVALS), v);
    node_forget(run, node, node_row(node, v, RIVALS));
    /* A vertex on no hole shortens none, and the graph without it has the same cyclic sets. */
    if (!set_word_end(node_row(node, v, HOLE_OUT), words) ||
        !set_word_end(node_row(node, v, HOLE_IN), words))
        return;
    for (RowKind kind = ALL_OUT; kind <= HOLE_IN; kind++)
        node_bypass(node, v, kind);
    FOR_OPEN(u, node) {
        for (int i = 0; i < words; i++) {
            Word rivals = node_row(node, u, ALL_OUT)[i] & node_row(node, u, ALL_IN)[i];
            node_row(node, u, RIVALS)[i] = rivals;
            node_row(node, u, HOLE_OUT)[i] &= ~rivals;
            node_row(node, u, HOLE_IN)[i] &= ~rivals;
        }
        count++;
    }
    run_spend(run, (8 + 3 * words) * count);
}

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

INTERNAL bool node_find_component(Run *run, const Node *node, Word *component) {
    ScratchMark mark = scratch_mark(run);
    int words = node->words, total = set_count(node->open, words), smallest = total;
    Word *left = SCRATCH(run, Word, 3 * words), *onward = left + words, *both = onward + words;
    set_copy(left, node->open, words);
    FOR_EACH(start, left, words) {
        node_reach(run, node, start, HOLE_OUT, left, onward);
        node_reach(run, node, start, HOLE_IN, onward, both);
        if (set_count(both, words) < smallest) {
            smallest = set_count(both, words);
            set_copy(component, both, words);
        }
        for (int i = 0; i < words; i++)
            left[i] &= ~both[i];
        if (run_stopped(run))
            break;
    }
    scratch_release(run, mark);
    return smallest < total;
}

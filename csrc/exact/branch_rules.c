/* Reduction rules. Each either leaves the cyclic sets as they are, or decides a vertex in a way
 * that some best answer agrees with, because any other answer can be changed to agree at no cost.
 */
#include "exact/branch_node.h"

/* On a hole p -> v -> u there is no arc p -> u. So an arc v -> u lies on none if every p that may
 * precede v also has an arc to u; likewise with all arcs turned round. */
static bool rule_drop_chorded(Run *run, Node *node, int v, RowKind onward) {
    const Word *before = node_row(node, v, onward ^ 1);
    Word *arcs = node_row(node, v, onward);
    RowKind chords = onward == HOLE_OUT ? ALL_OUT : ALL_IN;
    int steps = 0;
    bool dropped = false;
    for (int i = 0; i < node->words; i++) {
        Word chorded = arcs[i];
        for (int at = 0; at < node->words && chorded; at++)
            for (Word left = before[at]; left && chorded; left &= left - 1, steps++)
                chorded &= node_row(node, at * 64 + lowest_bit(left), chords)[i];
        arcs[i] &= ~chorded;
        dropped |= chorded != 0;
        for (; chorded; chorded &= chorded - 1, steps += 2)
            set_remove(node_row(node, i * 64 + lowest_bit(chorded), onward ^ 1), v);
    }
    run_spend(run, 8 * node->words + steps);
    return dropped;
}

/* If v's neighbours on one side are all rivals of one another, an answer keeps at most one of them,
 * and every hole through v passes that one. If none is heavier, v can stay in its place. */
static bool rule_is_funnel(const Node *node, int v, RowKind side) {
    const Word *arcs = node_row(node, v, side), *rivals = node_row(node, v, RIVALS);
    FOR_BITS(u, at, node->words, arcs[at] | rivals[at]) {
        if (node->weight[u] > node->weight[v])
            return false;
        for (int i = 0; i < node->words; i++)
            if ((arcs[i] | rivals[i]) & ~node_row(node, u, RIVALS)[i] & ~(i == at ? bit_of(u) : 0))
                return false;
    }
    return true;
}

static bool rule_row_within(const Node *node, int v, RowKind inner, int u, RowKind outer) {
    for (int i = 0; i < node->words; i++)
        if (node_row(node, v, inner)[i] & ~node_row(node, u, outer)[i])
            return false;
    return true;
}

/* Whether v can take the place of its rival u in any answer that keeps u. That answer keeps no
 * rival of u, so a new hole through v either lacks a way in or out, or was a cycle through u. */
static bool rule_can_replace(const Node *node, int v, int u) {
    if (node->weight[v] < node->weight[u])
        return false;
    for (int i = 0; i < node->words; i++)
        if (node_row(node, v, RIVALS)[i] & ~node_row(node, u, RIVALS)[i] &
            ~(i == u >> 6 ? bit_of(u) : 0))
            return false;
    return rule_row_within(node, v, HOLE_IN, u, RIVALS) ||
           rule_row_within(node, v, HOLE_OUT, u, RIVALS) ||
           (rule_row_within(node, v, HOLE_IN, u, ALL_IN) &&
            rule_row_within(node, v, HOLE_OUT, u, ALL_OUT));
}

static bool rule_remove_dominated(Run *run, Node *node, int v) {
    bool removed = false;
    FOR_ROW(u, node, v, RIVALS) {
        run->steps += 4;
        if (rule_can_replace(node, v, u)) {
            node_remove(run, node, u);
            removed = true;
        }
    }
    return removed;
}

/* Returns whether anything changed. */
static bool rules_apply(Run *run, Node *node, int v, int64_t limit) {
    if (!node->weight[v]) {
        node_remove(run, node, v);
        return true;
    }
    bool changed = false;
    if (run_allows(run, TFVS_BRANCH_CHORDS))
        changed =
            rule_drop_chorded(run, node, v, HOLE_OUT) | rule_drop_chorded(run, node, v, HOLE_IN);
    if (node->weight[v] >= limit - node->cost ||
        (run_allows(run, TFVS_BRANCH_FUNNELS) &&
         (rule_is_funnel(node, v, HOLE_IN) || rule_is_funnel(node, v, HOLE_OUT)))) {
        node_keep(run, node, v);
        return true;
    }
    return (run_allows(run, TFVS_BRANCH_DOMINANCE) && rule_remove_dominated(run, node, v)) ||
           changed;
}

INTERNAL void node_reduce(Run *run, Node *node, int64_t limit) {
    for (int before = -1, count; (count = set_count(node->open, node->words)) != before;
         before = count)
        FOR_EACH(v, node->open, node->words) {
            if (node->cost >= limit || run_spend(run, 20))
                return;
            rules_apply(run, node, v, limit);
        }
}

/* Pair groups as pieces. Reduce across the middle of a range yields upsets x -> y, each with one
 * share on both ends. If any two pairs of a group hold a cycle among their ends, at most one pair
 * survives whole, so the group costs the sum of its pairs' shares less the largest. */
#include "bounds/packing.h"
#include "pivot/reduce.h"

/* Checking a group takes time quadratic in this, and a larger one would gain under half a percent.
 */
enum { GROUP_PAIRS = 256 };

typedef struct {
    int first, last, size; /* pairs, linked through `next` */
} Group;

/* The cycle y -> x' -> y' -> x -> y is the usual one. Four ends hold no other but a triangle or a
 * longer way round, and those are left unused: they are rare, and this test is two bits. */
static bool pairs_hold_cycle(const Graph *graph, ReducedPair a, ReducedPair b) {
    return beats(graph, a.before, b.after) && set_has(in_row(graph, a.after), b.before);
}

static bool fits_group(Run *run, const Graph *graph, const ReducedPair *pairs, const int *next,
                       const Group *group, int pair) {
    int member = group->first;
    for (; member >= 0 && pairs_hold_cycle(graph, pairs[pair], pairs[member]);
         member = next[member])
        run->steps += 3;
    return member < 0;
}

/* The pairs come largest share first. The largest buys nothing beyond the second largest. */
static void charge_group(Run *run, Packing *packing, const ReducedPair *pairs, const int *next,
                         const Group *group) {
    int members[2 * GROUP_PAIRS], count = 0;
    int64_t shares[2 * GROUP_PAIRS], cap = pairs[next[group->first]].share, cost = -cap;
    for (int pair = group->first; pair >= 0; pair = next[pair], count += 2) {
        members[count] = pairs[pair].after;
        members[count + 1] = pairs[pair].before;
        cost += shares[count] = shares[count + 1] = MIN(pairs[pair].share, cap);
    }
    packing_add(run, packing, TFVS_PAIRS, members, shares, count, cost);
}

static void group_first_fit(Run *run, Packing *packing, const ReducedPair *pairs, int count) {
    int *order = list_all(run, count), *next = SCRATCH(run, int, count), group_count = 0;
    int64_t *smallness = SCRATCH(run, int64_t, count);
    Group *groups = SCRATCH(run, Group, count);
    for (int i = 0; i < count; i++)
        smallness[i] = -pairs[i].share;
    sort_by_key(run, order, count, smallness);
    for (int i = 0; i < count && !run_spend(run, 10 + 5 * group_count); i++) {
        int pair = order[i];
        Group *group = groups;
        while (group < groups + group_count &&
               (group->size == GROUP_PAIRS ||
                !fits_group(run, packing->graph, pairs, next, group, pair)))
            group++;
        if (group == groups + group_count)
            groups[group_count++] = (Group){.first = pair};
        else
            next[group->last] = pair;
        next[group->last = pair] = -1;
        group->size++;
    }
    for (int g = 0; g < group_count; g++)
        if (groups[g].size > 1)
            charge_group(run, packing, pairs, next, &groups[g]);
}

/* Works on the vertices from `first` up to `end`. `residual` is room for Reduce to subtract in. */
static void pack_range(Run *run, Packing *packing, int first, int end, int64_t *residual) {
    if (end - first < 4 || run_stopped(run))
        return;
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    int middle = first + (end - first) / 2;
    Word *before = SCRATCH_ZEROED(run, Word, graph->words);
    Word *after = SCRATCH_ZEROED(run, Word, graph->words);
    for (int v = first; v < end; v++)
        if ((residual[v] = packing->left[v]))
            set_add(v < middle ? before : after, v);
    ReducedPair *pairs = SCRATCH(run, ReducedPair, end - first);
    int count = reduce_across(run, graph, before, after, residual, pairs), paid = 0;
    for (int i = 0; i < count; i++)
        if (pairs[i].share)
            pairs[paid++] = pairs[i];
    group_first_fit(run, packing, pairs, paid);
    scratch_release(run, mark);
    pack_range(run, packing, first, middle, residual);
    pack_range(run, packing, middle, end, residual);
}

INTERNAL void pack_pair_groups(Run *run, Packing *packing) {
    ScratchMark mark = scratch_mark(run);
    int n = packing->graph->n;
    pack_range(run, packing, 0, n, SCRATCH(run, int64_t, n));
    scratch_release(run, mark);
}

/* Sorting tuples into groups; groups.h says what a group proves. */
#include "bounds/groups.h"

/* Checking a group takes time quadratic in this, and a larger one would gain under one percent. */
enum { GROUP_TUPLES = 256 };
/* A tuple tries only the latest groups. Their size grows with the logarithm of this number. */
enum { OPEN_GROUPS = 24 };

typedef struct {
    int first, last, size; /* tuples, linked through `next` */
} Group;

typedef struct {
    Packing *packing;
    const Tuple *tuples;
    int *next;
} Grouping;

/* Whether the upsets x -> y and u -> v lie on a cycle of their four ends. Reads only the rows of x
 * and y, which stay in the cache. */
static inline bool hold_cycle(const Graph *graph, int x, int y, int u, int v) {
    bool there = beats(graph, y, u), back = set_has(in_row(graph, x), v);
    if (there == back)
        return there;
    /* With one of the two arcs, a triangle may still close. A sum needs no branch. */
    return there ? set_has(in_row(graph, x), u) + set_has(in_row(graph, y), v) > 0
                 : beats(graph, x, u) + beats(graph, y, v) > 0;
}

SPECIALISED bool hold_cycles(const Graph *graph, const int *one, const int *other, int width) {
    for (int i = 0; i < width; i++)
        for (int j = i + 1; j < width; j++)
            if (!hold_cycle(graph, one[i], one[j], other[i], other[j]))
                return false;
    return true;
}

static bool fits_group(Run *run, const Grouping *state, const Group *group, int tuple, int width) {
    const Graph *graph = state->packing->graph;
    const int *one = state->tuples[tuple].member;
    for (int member = group->first; member >= 0; member = state->next[member]) {
        const int *other = state->tuples[member].member;
        if (!(width == PAIR ? hold_cycles(graph, one, other, PAIR)
                            : hold_cycles(graph, one, other, TRIPLE)))
            return false;
        run->steps += width == PAIR ? 7 : 20;
    }
    return true;
}

/* The tuples come largest share first. The largest buys nothing beyond the second largest. */
static void charge_group(Run *run, const Grouping *state, const Group *group, int width,
                         int fewest) {
    int members[TRIPLE * GROUP_TUPLES], count = 0;
    int64_t shares[TRIPLE * GROUP_TUPLES], sum = 0;
    int64_t cap = state->tuples[state->next[group->first]].share;
    for (int tuple = group->first; tuple >= 0; tuple = state->next[tuple]) {
        int64_t share = MIN(state->tuples[tuple].share, cap);
        sum += share;
        for (int i = 0; i < width; i++) {
            members[count] = state->tuples[tuple].member[i];
            shares[count++] = share;
        }
    }
    if (sum / cap < fewest)
        return;
    if (width == PAIR)
        packing_add(run, state->packing, TFVS_PAIRS, members, shares, count, sum - cap);
    else
        packing_add(run, state->packing, TFVS_TRIPLES, members, shares, count, 2 * sum - 3 * cap);
}

/* First fit, largest share first, so that the shares in a group are alike. */
INTERNAL void pack_groups(Run *run, Packing *packing, const Tuple *tuples, int count, int width,
                          int fewest) {
    ScratchMark mark = scratch_mark(run);
    Grouping state = {packing, tuples, SCRATCH(run, int, count)};
    int *order = list_all(run, count), group_count = 0;
    int64_t *smallness = SCRATCH(run, int64_t, count);
    Group *groups = SCRATCH(run, Group, count);
    for (int i = 0; i < count; i++)
        smallness[i] = -tuples[i].share;
    sort_by_key(run, order, count, smallness);
    for (int i = 0; i < count; i++) {
        int tuple = order[i], open = MIN(group_count, OPEN_GROUPS);
        if (run_spend(run, 10 + 5 * open))
            break;
        Group *end = groups + group_count, *group = end - open;
        while (group < end &&
               (group->size == GROUP_TUPLES || !fits_group(run, &state, group, tuple, width)))
            group++;
        if (group == end)
            groups[group_count++] = (Group){.first = tuple};
        else
            state.next[group->last] = tuple;
        group->last = tuple;
        state.next[tuple] = -1;
        group->size++;
    }
    for (int g = 0; g < group_count; g++)
        if (groups[g].size > 1)
            charge_group(run, &state, &groups[g], width, fewest);
    scratch_release(run, mark);
}

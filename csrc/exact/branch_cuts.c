/* Cuts: sets of which only so many members can stay. */
#include "exact/branch_node.h"

enum { CUT_SIZE_LIMIT = 64, CYCLE_LEVELS = 32 };

typedef struct {
    Node *node;
    Word *candidates, *spare;
    uint32_t *seen; /* fingerprints of cuts; a clash only loses a cut */
    uint32_t seen_mask;
    Member set[CUT_SIZE_LIMIT];
    int size;
    float stay;
    int64_t steps;
} Separator;

INTERNAL void cuts_refresh(Run *run, Node *node) {
    int count = 0, used = 0;
    for (int c = 0; c < node->cut_count; c++) {
        Cut cut = node->cuts[c];
        int size = 0, room = cut.room;
        for (int i = 0; i < cut.size; i++) {
            Member v = node->members[cut.first + i];
            node->members[used + size] = v;
            size += set_has(node->open, v);
            room -= set_has(node->kept, v);
        }
        if (size <= room || cut.price <= 0)
            continue;
        node->cuts[count++] = (Cut){cut.price, 0, used, size, room};
        used += size;
    }
    run_spend(run, 3 * node->member_count);
    node->cut_count = count;
    node->member_count = used;
}

static bool cut_is_new(Separator *state, const Member *members, int size) {
    uint64_t sum = 0;
    for (int i = 0; i < size; i++) {
        uint64_t mixed = (members[i] + 1) * 0x9e3779b97f4a7c15;
        sum += mixed * (mixed >> 32);
    }
    uint32_t *slot = &state->seen[(sum >> 40) & state->seen_mask], print = (uint32_t)(sum >> 8);
    bool is_new = *slot != print;
    *slot = print;
    return is_new;
}

static void cut_offer(Separator *state, int room) {
    Node *node = state->node;
    if (state->stay < room + 0.02f || node->cut_count == node_cut_limit(node->n) ||
        node->member_count + state->size > node_member_limit(node->n) ||
        !cut_is_new(state, state->set, state->size))
        return;
    node->cuts[node->cut_count++] = (Cut){0, 0, node->member_count, state->size, room};
    memcpy(node->members + node->member_count, state->set, state->size * sizeof(Member));
    node->member_count += state->size;
}

static void cut_begin(Separator *state) {
    state->size = 0;
    state->stay = 0;
    set_copy(state->candidates, state->node->open, state->node->words);
}

static int cut_best_candidate(Separator *state) {
    int best = -1;
    float most = -1;
    FOR_BITS(v, at, state->node->words, state->candidates[at]) {
        state->steps += 2;
        if (state->node->stay[v] > most)
            most = state->node->stay[best = v];
    }
    return best;
}

/* Adds v, and leaves as candidates those that close a cycle with any `room` members that can stay
 * together. */
static void cut_add(Separator *state, int v, int room) {
    const Node *node = state->node;
    const Word *rivals = node_row(node, v, RIVALS);
    set_remove(state->candidates, v);
    if (room == 1)
        for (int i = 0; i < node->words; i++)
            state->candidates[i] &= rivals[i];
    for (int k = 0; k < state->size && room == 2; k++) {
        int u = state->set[k];
        if (set_has(rivals, u))
            continue;
        Word forward = -(Word)set_has(node_row(node, v, ALL_OUT), u);
        Word backward = -(Word)set_has(node_row(node, v, ALL_IN), u);
        for (int i = 0; i < node->words; i++)
            state->candidates[i] &=
                rivals[i] | node_row(node, u, RIVALS)[i] |
                (forward & node_row(node, u, ALL_OUT)[i] & node_row(node, v, ALL_IN)[i]) |
                (backward & node_row(node, u, ALL_IN)[i] & node_row(node, v, ALL_OUT)[i]);
        state->steps += 4 * node->words;
    }
    state->set[state->size++] = v;
    state->stay += node->stay[v];
    state->steps += 10;
}

static void cut_grow(Separator *state, int room) {
    for (int v; state->size < CUT_SIZE_LIMIT && (v = cut_best_candidate(state)) >= 0;)
        cut_add(state, v, room);
    cut_offer(state, room);
}

static void cut_clique(Separator *state, int v) {
    cut_begin(state);
    cut_add(state, v, 1);
    cut_grow(state, 1);
}

typedef struct {
    float stay;
    Member second, third;
} Triangle;

static void cut_triangles(Run *run, Separator *state) {
    const Node *node = state->node;
    const float *stay = node->stay;
    Triangle *best = SCRATCH_ZEROED(run, Triangle, node->n);
    Word *high = state->spare;
    set_clear(high, node->words);
    FOR_OPEN(v, node)
        high[v >> 6] |= (Word)(stay[v] > 0.1f) << (v & 63);
    FOR_BITS(a, a_at, node->words, high[a_at]) {
        int steps = 0;
        /* Every triangle has an arc to a lower number, and in a ranking those are few. */
        FOR_BITS(b, at, a_at + 1,
                 node_row(node, a, HOLE_OUT)[at] & high[at] &
                     (at < a_at ? ~(Word)0 : bit_of(a) - 1)) {
            float most = -1;
            int c = 0;
            steps += 10;
            FOR_BITS(u, i, node->words,
                     node_row(node, b, HOLE_OUT)[i] & node_row(node, a, HOLE_IN)[i] & high[i]) {
                steps += 2;
                if (stay[u] > most)
                    most = stay[c = u];
            }
            float sum = stay[a] + stay[b] + most;
            if (sum <= 1.8f)
                continue;
            if (sum > best[a].stay)
                best[a] = (Triangle){sum, b, c};
            if (sum > best[b].stay)
                best[b] = (Triangle){sum, a, c};
            if (sum > best[c].stay)
                best[c] = (Triangle){sum, a, b};
        }
        if (run_spend(run, steps))
            return;
    }
    FOR_OPEN(v, node) {
        if (!best[v].stay)
            continue;
        cut_begin(state);
        cut_add(state, v, 2);
        cut_add(state, best[v].second, 2);
        cut_add(state, best[v].third, 2);
        cut_grow(state, 2);
    }
}

/* Dijkstra's method with lengths on the vertices, so each is labelled once, in a bucket queue. */
static void cut_cycle(Separator *state, int start, const int *length, int *parent, int *next) {
    const Node *node = state->node;
    Word *unseen = state->candidates;
    int head[CYCLE_LEVELS], tail[CYCLE_LEVELS];
    if (length[start] >= CYCLE_LEVELS)
        return;
    memset(head, -1, sizeof head);
    cut_begin(state);
    for (int i = 0; i < node->words; i++)
        unseen[i] &= state->spare[i] & ~node_row(node, start, RIVALS)[i];
    set_remove(unseen, start);
    head[length[start]] = tail[length[start]] = start;
    next[start] = parent[start] = -1;
    for (int level = length[start]; level < CYCLE_LEVELS; level++)
        for (int v = head[level]; v >= 0; v = next[v]) {
            state->steps += 10 + node->words;
            if (set_has(node_row(node, start, HOLE_IN), v)) {
                for (; v >= 0 && state->size < CUT_SIZE_LIMIT; v = parent[v])
                    state->stay += node->stay[state->set[state->size++] = v];
                if (v < 0)
                    cut_offer(state, state->size - 1);
                return;
            }
            FOR_BITS(u, at, node->words, node_row(node, v, HOLE_OUT)[at] & unseen[at]) {
                set_remove(unseen, u);
                int reach = level + length[u];
                state->steps += 4;
                if (reach >= CYCLE_LEVELS)
                    continue;
                parent[u] = v;
                next[u] = -1;
                *(head[reach] < 0 ? &head[reach] : &next[tail[reach]]) = u;
                tail[reach] = u;
            }
        }
}

static void cut_cycles(Run *run, Separator *state) {
    const Node *node = state->node;
    int *length = SCRATCH(run, int, 3 * node->n);
    FOR_OPEN(v, node)
        length[v] = (int)((1 - node->stay[v]) * CYCLE_LEVELS + 1);
    FOR_OPEN(v, node) {
        if (node->stay[v] < 0.7f)
            continue;
        cut_cycle(state, v, length, length + node->n, length + 2 * node->n);
        if (run_spend(run, state->steps))
            return;
        state->steps = 0;
    }
}

INTERNAL void cuts_separate(Run *run, Node *node, bool long_cycles) {
    ScratchMark mark = scratch_mark(run);
    cuts_refresh(run, node);
    int slots = 4 << highest_bit(node->n) << 1;
    Separator state = {node,
                       SCRATCH(run, Word, node->words),
                       SCRATCH(run, Word, node->words),
                       SCRATCH_ZEROED(run, uint32_t, slots),
                       slots - 1,
                       {0},
                       0,
                       0,
                       0};
    for (const Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++)
        cut_is_new(&state, node->members + cut->first, cut->size);
    FOR_OPEN(v, node)
        if (node->stay[v] > 0.2f)
            cut_clique(&state, v);
    cut_triangles(run, &state);
    if (long_cycles && 1)
        cut_cycles(run, &state);
    run_spend(run, state.steps + 2 * node->member_count);
    scratch_release(run, mark);
}

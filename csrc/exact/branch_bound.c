/* The bound of a node. */
#include "exact/branch_node.h"

enum { SCALED_BITS = 36 };

typedef struct {
    float pull; /* `stay` before it is clipped */
    float give; /* how far one unit of price moves the pull */
} Spring;

static inline float clip_to_unit(float x) {
    x = x < 1 ? x : 1;
    return x > 0 ? x : 0;
}

static void prices_set_strides(Node *node, const Spring *springs) {
    for (Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++) {
        float give = 0;
        for (int i = 0; i < cut->size; i++)
            give += springs[node->members[cut->first + i]].give;
        cut->stride = 1.0f / give;
    }
}

static float prices_sweep(Node *node, Spring *springs) {
    float kept = 0;
    for (Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++) {
        const Member *members = node->members + cut->first;
        float excess = -(float)cut->room;
        for (int i = 0; i < cut->size; i++)
            excess += clip_to_unit(springs[members[i]].pull);
        float change = MAX(excess * cut->stride, -cut->price);
        cut->price += change;
        kept += cut->price * cut->room;
        for (int i = 0; i < cut->size; i++)
            springs[members[i]].pull -= change * springs[members[i]].give;
    }
    return kept;
}

INTERNAL void prices_improve(Run *run, Node *node, int64_t target, bool long_cycles, int patience) {
    ScratchMark mark = scratch_mark(run);
    Spring *springs = SCRATCH(run, Spring, node->n);
    float *weight = SCRATCH(run, float, node->n), *firm = SCRATCH(run, float, node->n), total = 0;
    int *open = SCRATCH(run, int, node->n), count = list_members(node->open, node->words, open);
    cuts_refresh(run, node);
    for (int i = 0; i < count; i++)
        total += weight[open[i]] = (float)node->weight[open[i]];
    for (int i = 0; i < count; i++) {
        int v = open[i];
        firm[v] = (weight[v] + 0.0f * total / count) / 1.0f;
        springs[v] = (Spring){node->stay[v] + weight[v] / firm[v], 1 / firm[v]};
    }
    for (const Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++)
        for (int i = 0; i < cut->size; i++) {
            Spring *spring = &springs[node->members[cut->first + i]];
            spring->pull -= cut->price * spring->give;
        }
    float goal = (float)(target - 1) + 1e-5f * total, previous = -total;
    for (int round = 0, stalls = 0; round < 6 * patience; round++) {
        if (round)
            cuts_separate(run, node, long_cycles);
        prices_set_strides(node, springs);
        float bound = 0;
        for (int sweep = 0; sweep < (round ? 8 : 4) && bound <= goal; sweep++) {
            float kept = prices_sweep(node, springs);
            for (int i = 0; i < count; i++) {
                int v = open[i];
                float slack = springs[v].pull - node->stay[v];
                kept += MAX(slack, 0) * firm[v];
                node->stay[v] = clip_to_unit(springs[v].pull);
                springs[v].pull = node->stay[v] + slack;
            }
            bound = total - kept;
            run_spend(run, 3 * node->member_count + 2 * count);
        }
        if (bound > goal || run_stopped(run) ||
            (round && (bound - previous) * 2.0f * patience < goal - bound && ++stalls >= patience))
            break;
        previous = bound;
    }
    scratch_release(run, mark);
}

typedef struct {
    int up, down; /* a scaled weight is weight << up >> down */
    int64_t bound;
    int64_t *slack;
} Ledger;

static Ledger prices_audit(Run *run, const Node *node, const Word *set) {
    int64_t total = 1;
    FOR_BITS(v, at, node->words, set[at])
        total += node->weight[v];
    int shift = SCALED_BITS - 1 - highest_bit(total);
    Ledger ledger = {MAX(shift, 0), MAX(-shift, 0), 0, SCRATCH(run, int64_t, node->n)};
    float scale = (float)((int64_t)1 << ledger.up) / (float)((int64_t)1 << ledger.down);
    FOR_BITS(v, at, node->words, set[at])
        ledger.slack[v] = node->weight[v] << ledger.up >> ledger.down;
    for (const Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++) {
        const Member *members = node->members + cut->first;
        float scaled = cut->price * scale;
        bool counts = scaled > 0 && scaled < (float)((int64_t)2 << SCALED_BITS);
        for (int i = 0; i < cut->size; i++)
            counts &= set_has(set, members[i]);
        if (!counts)
            continue;
        ledger.bound += (int64_t)scaled * (cut->size - cut->room);
        for (int i = 0; i < cut->size; i++)
            ledger.slack[members[i]] -= (int64_t)scaled;
    }
    FOR_BITS(v, at, node->words, set[at])
        ledger.bound += MIN(ledger.slack[v], 0);
    run_spend(run, 3 * node->member_count + 2 * node->n);
    return ledger;
}

static int64_t ledger_unscale(const Ledger *ledger, int64_t scaled) {
    return scaled <= 0 ? 0 : (((scaled - 1) >> ledger->up) + 1) << ledger->down;
}

INTERNAL int64_t prices_bound(Run *run, const Node *node, const Word *set) {
    ScratchMark mark = scratch_mark(run);
    Ledger ledger = prices_audit(run, node, set);
    scratch_release(run, mark);
    return ledger_unscale(&ledger, ledger.bound);
}

INTERNAL int64_t prices_decide(Run *run, Node *node, int64_t limit) {
    ScratchMark mark = scratch_mark(run);
    Ledger ledger = prices_audit(run, node, node->open);
    int64_t allowed = limit - node->cost,
            bound = node->cost + ledger_unscale(&ledger, ledger.bound);
    if (bound < limit && run_allows(run, TFVS_BRANCH_FIXING))
        FOR_EACH(v, node->open, node->words) {
            int64_t slack = ledger.slack[v];
            if (ledger_unscale(&ledger, ledger.bound + MAX(slack, -slack)) >= allowed &&
                !run_stopped(run))
                (slack > 0 ? node_keep : node_remove)(run, node, v);
        }
    scratch_release(run, mark);
    return bound;
}

/* Finding good prices for the cuts. Any prices give a true bound (see branch_bound.c), so rounding
 * here can cost time but never truth.
 *
 * The best prices solve the dual of a linear program: keep each vertex to a degree `stay`, as much
 * weight as the cuts have room for. This is the proximal point method for it. A spring ties each
 * vertex to its last `stay`, which makes the dual smooth; one sweep of coordinate ascent adjusts
 * each price; then the springs are tied anew. It needs no matrix, starts from the parent's prices,
 * and its `stay` shows which cuts are missing. */
#include "exact/branch_node.h"

/* A round adds cuts and then sweeps. Rounds end once a few more at that pace would fall short. */
enum { FIRST_SWEEPS = 2, SWEEPS_PER_ROUND = 8, PRICE_ROUNDS = 5, HOPEFUL_ROUNDS = 2 };
/* How far a vertex's own weight stretches its spring. */
static const float SPRING_STRETCH = 1.5f;

typedef struct {
    float pull; /* the next `stay`, before it is clipped */
    float give; /* how far one unit of price moves the pull */
} Spring;

typedef struct {
    Node *node;
    Spring *springs;
    float total; /* the open vertices' weight */
} Relaxation;

static Relaxation relaxation_create(Run *run, Node *node) {
    Relaxation state = {node, SCRATCH(run, Spring, node->n), 0};
    FOR_OPEN(v, node) {
        float weight = (float)node->weight[v];
        state.springs[v] = (Spring){node->stay[v] + SPRING_STRETCH, SPRING_STRETCH / weight};
        state.total += weight;
    }
    for (const Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++)
        for (int i = 0; i < cut->size; i++) {
            Spring *spring = &state.springs[node->members[cut->first + i]];
            spring->pull -= cut->price * spring->give;
        }
    run_spend(run, 3 * (node->member_count + node->n));
    return state;
}

/* The longest stride that cannot overshoot: it assumes that no member is clipped. */
static void prices_set_strides(const Relaxation *state) {
    const Node *node = state->node;
    for (Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++) {
        float give = 0;
        for (int i = 0; i < cut->size; i++)
            give += state->springs[node->members[cut->first + i]].give;
        cut->stride = 1 / give;
    }
}

/* Clips to between 0 and 1 without a branch, up to rounding. */
static inline float clip_roughly(float x) {
    return 0.5f * (__builtin_fabsf(x) - __builtin_fabsf(x - 1) + 1);
}

/* Adjusts each price once, and returns the price of all the room. */
static float prices_sweep(const Relaxation *state) {
    const Node *node = state->node;
    Spring *springs = state->springs;
    float worth = 0;
    for (Cut *cut = node->cuts; cut < node->cuts + node->cut_count; cut++) {
        const Member *members = node->members + cut->first;
        float excess = -(float)cut->room;
        for (int i = 0; i < cut->size; i++)
            excess += clip_roughly(springs[members[i]].pull);
        float change = MAX(excess * cut->stride, -cut->price);
        cut->price += change;
        worth += cut->price * cut->room;
        for (int i = 0; i < cut->size; i++)
            springs[members[i]].pull -= change * springs[members[i]].give;
    }
    return worth;
}

/* Moves `stay` to where the springs pull. Returns the weight that the prices leave uncovered. */
static float springs_retie(const Relaxation *state) {
    const Node *node = state->node;
    float uncovered = 0;
    FOR_OPEN(v, node) {
        Spring *spring = &state->springs[v];
        float stretch = spring->pull - node->stay[v], at_most_one = MIN(spring->pull, 1);
        uncovered += (stretch + __builtin_fabsf(stretch)) / spring->give;
        node->stay[v] = MAX(at_most_one, 0);
        spring->pull = node->stay[v] + stretch;
    }
    return uncovered / 2;
}

/* Returns an estimate of the bound, as soon as that passes `goal`. */
static float prices_ascend(Run *run, const Relaxation *state, int sweeps, float goal) {
    const Node *node = state->node;
    float bound = 0;
    prices_set_strides(state);
    for (int sweep = 0; sweep < sweeps && bound <= goal; sweep++) {
        bound = state->total - prices_sweep(state);
        bound -= springs_retie(state);
        if (run_spend(run,
                      2 * node->member_count + 8 * node->cut_count + 3 * node_open_count(node)))
            break;
    }
    return bound;
}

INTERNAL void prices_adjust(Run *run, Node *node, int sweeps) {
    ScratchMark mark = scratch_mark(run);
    Relaxation state = relaxation_create(run, node);
    prices_ascend(run, &state, sweeps, __builtin_inff());
    scratch_release(run, mark);
}

INTERNAL void prices_improve(Run *run, Node *node, int64_t target, int patience, bool long_cycles) {
    ScratchMark mark = scratch_mark(run);
    Relaxation state = relaxation_create(run, node);
    /* Costs are whole numbers, so anything above target - 1 will do, with a margin for rounding. */
    float goal = (float)(target - 1) + 1e-5f * state.total;
    float bound = prices_ascend(run, &state, FIRST_SWEEPS, goal);
    for (int rounds = PRICE_ROUNDS * patience, stalls = patience;
         rounds && stalls && bound <= goal && !run_stopped(run); rounds--) {
        float previous = bound;
        cuts_separate(run, node, long_cycles);
        bound = prices_ascend(run, &state, SWEEPS_PER_ROUND, goal);
        stalls -= bound + (bound - previous) * (HOPEFUL_ROUNDS * patience * patience) < goal;
    }
    scratch_release(run, mark);
}

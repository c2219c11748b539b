/* Branch and reduce. */
#include "exact/branch.h"
#include "exact/branch_node.h"

typedef struct Frame Frame;
struct Frame {
    Node node;
    Frame *parent, *child;
    Frame *owner; /* the nearest frame, itself included, that began a problem of its own */
    int vertex;   /* the child keeps this vertex, or solves `component` if it is -1 */
    Word *component;
    int64_t limit;
    bool solved;
    Word *answer;
};

struct BranchSearch {
    const Graph *graph;
    int64_t *weight, unit;
    Frame *root, *top;
    int64_t credit;
    bool started;
};

static int64_t branch_common_divisor(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

INTERNAL BranchSearch *branch_create(Run *run, const Graph *graph) {
    BranchSearch *search = HEAP(run, BranchSearch, 1);
    search->graph = graph;
    return search;
}

static Frame *frame_create(Run *run, const BranchSearch *search) {
    int n = search->graph->n, words = search->graph->words;
    Frame *frame = heap_bytes_capped(run, sizeof(Frame) + 2 * words * sizeof(Word) + node_bytes(n));
    if (frame) {
        frame->component = (Word *)(frame + 1);
        frame->answer = frame->component + words;
        frame->node = node_at(frame->answer + words, n, search->weight);
    }
    return frame;
}

static bool branch_start(Run *run, BranchSearch *search) {
    const Graph *graph = search->graph;
    search->weight = HEAP(run, int64_t, graph->n);
    for (int v = 0; v < graph->n; v++)
        search->unit = branch_common_divisor(graph->weight[v], search->unit);
    search->unit = MAX(search->unit, 1);
    for (int v = 0; v < graph->n; v++)
        search->weight[v] = graph->weight[v] / search->unit;
    Frame *root = search->root = search->top = frame_create(run, search);
    if (!root)
        return false;
    root->owner = root;
    node_load(run, &root->node, graph);
    return true;
}

static Frame *frame_push(Run *run, BranchSearch *search) {
    Frame *frame = search->top;
    if (!frame->child && !(frame->child = frame_create(run, search)))
        return NULL;
    frame->child->parent = frame;
    frame->child->owner = frame->owner;
    node_copy(run, &frame->child->node, &frame->node);
    return search->top = frame->child;
}

static void frame_pop(Run *run, BranchSearch *search) {
    Frame *done = search->top;
    while (done->parent && done->owner == done && !done->solved)
        done = done->parent;
    Frame *frame = search->top = done->parent;
    if (!frame)
        return;
    if (done->owner != done) {
        node_remove(run, &frame->node, frame->vertex);
        return;
    }
    frame->node.cost += done->limit;
    for (int i = 0; i < frame->node.words; i++)
        frame->node.kept[i] |= done->answer[i];
    node_forget(run, &frame->node, frame->component);
}

static int branch_choose(Run *run, const Node *node) {
    int best = -1;
    float most = -1;
    FOR_OPEN(v, node) {
        float rivals = 0, tri = 0;
        FOR_ROW(u, node, v, RIVALS)
            rivals += 0 ? node->stay[u] : 1;
        float outs = set_count(node_row(node, v, HOLE_OUT), node->words);
        FOR_ROW(u, node, v, HOLE_OUT)
            tri += set_count_common(node_row(node, u, HOLE_OUT), node_row(node, v, HOLE_IN),
                                    node->words);
        float y = node->stay[v];
        float score = (3 * rivals + tri + 0.01f) * (y + 0.05f);
        if (score > most) {
            most = score;
            best = v;
        }
        run_spend(run, 20 + outs * node->words);
    }
    return best;
}

static bool branch_split(Run *run, BranchSearch *search) {
    Frame *frame = search->top, *child = frame_push(run, search);
    if (!child)
        return false;
    Word *rest = child->component;
    for (int i = 0; i < frame->node.words; i++)
        rest[i] = frame->node.open[i] & ~frame->component[i];
    child->owner = child;
    child->solved = false;
    child->limit = frame->owner->limit - frame->node.cost - prices_bound(run, &frame->node, rest);
    child->node.cost = 0;
    node_forget(run, &child->node, rest);
    return true;
}

static void branch_record(Run *run, BranchSearch *search, Incumbent *best) {
    Frame *frame = search->top, *owner = frame->owner;
    owner->limit = frame->node.cost;
    owner->solved = true;
    set_copy(owner->answer, frame->node.kept, frame->node.words);
    if (owner == search->root)
        incumbent_offer_set(run, search->graph, best, owner->answer);
}

static bool branch_step(Run *run, BranchSearch *search, Incumbent *best) {
    Frame *frame = search->top;
    Node *node = &frame->node;
    int64_t limit = frame->owner->limit;
    node_reduce(run, node, limit);
    int count = set_count(node->open, node->words);
    if (!count && node->cost < limit)
        branch_record(run, search, best);
    if (!count || node->cost >= limit) {
        frame_pop(run, search);
        return true;
    }
    prices_improve(run, node, limit - node->cost, !search->graph->complete,
                   search->started ? 1 : 4);
    int64_t bound = prices_decide(run, node, limit);
    search->started = true;
    if (frame == search->root)
        incumbent_raise_bound(run, best, MIN(bound, limit) * search->unit);
    if (bound >= limit) {
        frame_pop(run, search);
        return true;
    }
    if (set_count(node->open, node->words) < count || run_stopped(run))
        return true;
    if (run_allows(run, TFVS_BRANCH_COMPONENTS) && node_find_component(run, node, frame->component))
        return branch_split(run, search);
    frame->vertex = branch_choose(run, node);
    Frame *child = frame_push(run, search);
    if (child)
        node_keep(run, &child->node, frame->vertex);
    return child;
}

INTERNAL bool branch_advance(Run *run, BranchSearch *search, Incumbent *best, int64_t steps) {
    if (!search->root && !branch_start(run, search))
        return false;
    int64_t last_step = run->steps + steps;
    search->root->limit = best->weight / search->unit;
    while (search->top && run->steps < last_step && !run_stopped(run))
        if (!branch_step(run, search, best))
            return false;
    if (!search->top)
        incumbent_raise_bound(run, best, best->weight);
    return true;
}

INTERNAL void branch_destroy(Run *run, BranchSearch *search) {
    for (Frame *frame = search->root, *child; frame; frame = child) {
        child = frame->child;
        heap_free(run, frame);
    }
    heap_free(run, search->weight);
    heap_free(run, search);
}

/* Cuts from parity. Add up some cuts: each member is then counted some number of times, and at most
 * their total room is kept. Make every count even, by dropping one count of a member (which can
 * only lower what is kept) or by adding one together with one place of room. Half of the counts
 * then have room for half of the total, rounded down, as they count whole arcs.
 *
 * That holds for any set of cuts. It says something new where the total is odd and little was given
 * away, as on a ring of cuts in which each shares one half-kept member with the next. So the search
 * is for such rings: breadth first over the half-kept members, with the cuts as links. */
#include "matrix/lists.h"
#include "rank/subproblem.h"

/* A member's doubt is how far its `stay` is from both 0 and 1. Rings start from and lead over
 * members with so much of it. */
static const float ROOT_DOUBT = 0.3f, LEAST_DOUBT = 0.15f;
/* What a link and a whole ring may give away. A ring that gives away 1 says nothing new. */
static const float MOST_LINK_LOSS = 0.3f, MOST_RING_LOSS = 0.8f;
static const float LEAST_ODD_VIOLATION = 0.05f;
enum { MOST_REACHED = 200, LONGEST_ODD_CUT = 256 };

typedef struct {
    int root; /* of the last search that reached it, plus 1 */
    int parent, link, depth;
    float loss;
    bool odd;
} RingStop;

typedef struct {
    Subproblem *problem;
    Lists links; /* by member: the cuts that it is in */
    float *loss; /* by cut: its spare room, and the doubt of all its members */
    bool *odd;   /* by cut: its room, less the members that stay more than half */
    RingStop *stops;
    int *queue, queued;
    int *count; /* by member; zero between sums */
    CutFilter seen;
} RingSearch;

static float doubt_of(float stay) {
    return MIN(stay, 1 - stay);
}

static void link_cuts(Run *run, RingSearch *search) {
    const Node *node = &search->problem->node;
    int *start = SCRATCH_ZEROED(run, int, node->n + 2),
        *links = SCRATCH(run, int, node->member_count);
    for (int i = 0; i < node->member_count; i++)
        start[node->members[i] + 2]++;
    for (int member = 0; member < node->n; member++)
        start[member + 2] += start[member + 1];
    for (int c = 0; c < node->cut_count; c++) {
        const Cut *cut = &node->cuts[c];
        float spare = cut->room, doubt = 0;
        bool odd = cut->room & 1;
        for (int i = 0; i < cut->size; i++) {
            Member member = node->members[cut->first + i];
            spare -= node->stay[member];
            doubt += doubt_of(node->stay[member]);
            odd ^= node->stay[member] > 0.5f;
            links[start[member + 1]++] = c;
        }
        search->loss[c] = MAX(spare, 0) + doubt;
        search->odd[c] = odd;
    }
    search->links = (Lists){start, links};
    run_spend(run, 6 * node->member_count + 2 * node->n);
}

typedef struct {
    Member members[LONGEST_ODD_CUT]; /* each once; the search's `count` says how often */
    int size, room;
} CutSum;

/* Leaving a cut out makes the sum useless, but not false. */
static void add_to_sum(RingSearch *search, CutSum *sum, int c) {
    const Node *node = &search->problem->node;
    const Cut *cut = &node->cuts[c];
    if (sum->size + cut->size > LONGEST_ODD_CUT)
        return;
    sum->room += cut->room;
    for (int i = 0; i < cut->size; i++) {
        Member member = node->members[cut->first + i];
        if (!search->count[member]++)
            sum->members[sum->size++] = member;
    }
}

static void offer_half(RingSearch *search, const CutSum *sum) {
    const float *stay = search->problem->node.stay;
    Member half[LONGEST_ODD_CUT];
    int size = 0, room = sum->room;
    float kept = 0;
    for (int i = 0; i < sum->size; i++) {
        Member member = sum->members[i];
        int count = search->count[member], added = count % 2 && stay[member] > 0.5f;
        room += added;
        for (int copies = (count + added) / 2; copies && size < LONGEST_ODD_CUT; copies--) {
            half[size++] = member;
            kept += stay[member];
        }
        search->count[member] = 0;
    }
    if (kept > room / 2 + LEAST_ODD_VIOLATION && cut_filter_admits(&search->seen, half, size))
        subproblem_add_cut(search->problem, half, size, room / 2);
}

/* The ring is the link between two stops, and their ways back to where those meet. */
static void close_ring(RingSearch *search, int one, int other, int link) {
    CutSum sum = {.size = 0};
    add_to_sum(search, &sum, link);
    while (one != other) {
        int *deeper = search->stops[one].depth > search->stops[other].depth ? &one : &other;
        RingStop *stop = &search->stops[*deeper];
        add_to_sum(search, &sum, stop->link);
        *deeper = stop->parent;
    }
    offer_half(search, &sum);
}

/* Queues the members that a link leads to. Returns true if it closes a ring instead. */
static bool follow_link(RingSearch *search, int from, int link) {
    const Node *node = &search->problem->node;
    const Cut *cut = &node->cuts[link];
    const RingStop *here = &search->stops[from];
    bool odd = here->odd ^ search->odd[link];
    for (int i = 0; i < cut->size; i++) {
        int to = node->members[cut->first + i];
        /* The two members that the ring shares are counted twice, which gives nothing away. */
        float doubt = doubt_of(node->stay[to]);
        float link_loss = search->loss[link] - doubt_of(node->stay[from]) - doubt;
        if (to == from || doubt < LEAST_DOUBT || link_loss > MOST_LINK_LOSS)
            continue;
        RingStop *stop = &search->stops[to];
        float loss = here->loss + link_loss;
        if (stop->root != here->root && loss < MOST_RING_LOSS / 2) {
            *stop = (RingStop){here->root, from, link, here->depth + 1, loss, odd};
            search->queue[search->queued++] = to;
        } else if (stop->root == here->root && stop->odd != odd &&
                   stop->loss + loss < MOST_RING_LOSS) {
            close_ring(search, from, to, link);
            return true;
        }
    }
    return false;
}

static void seek_ring(Run *run, RingSearch *search, int root) {
    search->stops[root] = (RingStop){.root = root + 1};
    search->queue[0] = root;
    search->queued = 1;
    for (int next = 0; next < search->queued && search->queued < MOST_REACHED; next++)
        FOR_EACH_LISTED(link, search->links, search->queue[next])
            if (run_spend(run, 20) || follow_link(search, search->queue[next], *link))
                return;
}

INTERNAL void cut_odd_sets(Run *run, Subproblem *problem) {
    ScratchMark mark = scratch_mark(run);
    const Node *node = &problem->node;
    RingSearch search = {problem,
                         .loss = SCRATCH(run, float, node->cut_count),
                         .odd = SCRATCH(run, bool, node->cut_count),
                         .stops = SCRATCH_ZEROED(run, RingStop, node->n),
                         .queue = SCRATCH(run, int, node->n),
                         .count = SCRATCH_ZEROED(run, int, node->n),
                         .seen = cut_filter_create(run, node, problem->most_members)};
    link_cuts(run, &search);
    FOR_OPEN(root, node)
        if (doubt_of(node->stay[root]) > ROOT_DOUBT)
            seek_ring(run, &search, root);
    scratch_release(run, mark);
}

/* No cycle leaves a strong component, so the components stand in an order that no arc contradicts,
 * and each is ranked alone. A stage visits every unsolved one before the next stage starts. Budgets
 * are for the whole call, and change speed, never truth. */
#include <math.h>

#include "rank/cycle_packing.h"
#include "rank/divisions.h"
#include "rank/proof.h"
#include "rank/reorder.h"

/* In steps. Rounds double in length; `auto` has a budget for all of them. */
static const int64_t FIRST_SETTLING = 300000000;
static const int64_t FIRST_PACKING = 30000000, FIRST_PACKING_PER_VERTEX = 100000,
                     FIRST_PACKING_PER_ARC = 30;
static const int64_t AUTO_ROUNDS = 400000000, AUTO_ROUNDS_PER_VERTEX = 100000;
static const int64_t FIRST_ROUND_PER_ARC = 200, LONGEST_ORDER_ROUND = 60000000000;

/* The exact search's share of a round; the coolings get the rest. It is large on few vertices, and
 * while the search is young on a contest of moderate size. Later it depends on the bound's gap. */
static const double IF_PROMISING = 0.8, IF_CLOSE = 0.6, IF_FAR = 0.125, CLOSE_GAP = 0.05;
enum { FEW_VERTICES = 60, MODERATE_ARCS = 60000, YOUNG_SEARCH = 60000000 };

/* A strong component of more than one vertex. */
typedef struct {
    Contest contest;
    int *members; /* its stretch of the whole order, as it stood at first */
    Incumbent best;
    OrderSearch *search;
    bool search_stuck;
    int64_t search_steps;                 /* granted so far */
    int64_t packing_steps, packed_weight; /* what the last packing took, and the weight then */
} Division;

typedef struct {
    Division *first, *end;
} Divisions;

static Divisions divisions_create(Run *run, const Contest *whole, Components found) {
    Division *first = SCRATCH(run, Division, MIN(found.count, whole->graph.n / 2)), *next = first;
    int64_t weight = 0;
    for (int c = 0; c < found.count; c++) {
        if (component_size(found, c) == 1)
            continue;
        int *members = found.members + found.start[c];
        *next = (Division){*whole, .members = members};
        /* A lone component needs no copy, if its members keep their numbers. */
        if (found.count == 1)
            memcpy(members, list_all(run, whole->graph.n), whole->graph.n * sizeof *members);
        else
            next->contest = contest_extract(run, whole, members, component_size(found, c));
        next->best = ranking_create(run, &next->contest);
        next->best.reported = true;
        weight += next->best.weight;
        next++;
    }
    run->job->weight = weight;
    run->reports = true;
    return (Divisions){first, next};
}

static int64_t unranked_arcs(const Run *run, Divisions all) {
    int64_t arcs = 0;
    for (const Division *division = all.first; division < all.end; division++)
        arcs += is_settled(run, &division->best) ? 0 : division->contest.graph.arcs;
    return arcs;
}

/* Shares the steps out among the unsolved divisions, by their arcs. */
static void for_unranked(Run *run, Divisions all, void (*stage)(Run *, Division *, int64_t),
                         int64_t steps) {
    double steps_per_arc = (double)steps / (double)(1 + unranked_arcs(run, all));
    for (Division *division = all.first; division < all.end; division++) {
        ScratchMark mark = scratch_mark(run);
        if (!is_settled(run, &division->best))
            stage(run, division, (int64_t)(steps_per_arc * (double)division->contest.graph.arcs));
        scratch_release(run, mark);
    }
}

static void first_order(Run *run, Division *division, int64_t steps) {
    const Contest *contest = &division->contest;
    Incumbent *best = &division->best;
    if (!run_allows(run, TFVS_LOCAL_SEARCH))
        return;
    rank_greedily(run, contest, best);
    int *order = ranking_copy(run, best);
    settle_order(run, contest, order, steps);
    ranking_offer(run, contest, best, order);
}

static void pack_division(Run *run, Division *division, int64_t steps) {
    int64_t start = run->steps;
    bound_by_cycles(run, &division->contest, &division->best, steps);
    division->packing_steps = run->steps - start;
    division->packed_weight = division->best.weight;
}

static void search_turn(Run *run, Division *division, int64_t steps) {
    if (!division->search && !division->search_stuck && !is_settled(run, &division->best))
        division->search = order_search_create(run, &division->contest);
    division->search_steps += steps;
    if (!division->search)
        return;
    division->search_stuck = !order_search_advance(run, division->search, &division->best, steps);
    if (division->search_stuck || is_optimal(&division->best)) {
        order_search_destroy(run, division->search);
        division->search = NULL;
    }
}

static double share_for_search(const Division *division) {
    const Graph *graph = &division->contest.graph;
    if (division->search_stuck || !is_provable(graph))
        return IF_FAR;
    if (graph->n <= FEW_VERTICES ||
        (graph->arcs <= MODERATE_ARCS && division->search_steps < YOUNG_SEARCH))
        return IF_PROMISING;
    return gap_of(&division->best) <= CLOSE_GAP ? IF_CLOSE : IF_FAR;
}

static void rank_one_round(Run *run, Division *division, int64_t steps) {
    int64_t searching = (int64_t)(share_for_search(division) * (double)steps);
    if (run_allows(run, TFVS_LOCAL_SEARCH))
        improve_order(run, &division->contest, &division->best, steps - searching);
    if (division->best.weight < division->packed_weight && division->packing_steps < searching)
        pack_division(run, division, searching);
    if (run_allows(run, TFVS_BRANCH_SEARCH))
        search_turn(run, division, searching);
}

/* Whether `exact` has anything to gain from more rounds. A time limit always buys a better order.
 */
static bool is_worth_going_on(const Run *run, Divisions all) {
    bool worth = isfinite(run->job->deadline) && run_allows(run, TFVS_LOCAL_SEARCH);
    for (const Division *division = all.first; division < all.end; division++)
        worth |= division->search != NULL;
    return worth;
}

static void rank_in_rounds(Run *run, Divisions all, int n) {
    bool exact = run->job->plan->method == TFVS_EXACT;
    int64_t left = AUTO_ROUNDS + AUTO_ROUNDS_PER_VERTEX * n;
    for (int64_t steps = MIN(FIRST_ROUND_PER_ARC * unranked_arcs(run, all), left);
         unranked_arcs(run, all); steps = MIN(2 * steps, LONGEST_ORDER_ROUND)) {
        if (left <= 0 && !(exact && is_worth_going_on(run, all)))
            return;
        /* The last round within the budget takes all that is left of it. */
        if (left > 0 && left < 3 * steps)
            steps = left;
        for_unranked(run, all, rank_one_round, steps);
        left = MAX(left - steps, 0);
    }
}

INTERNAL int *rank_components(Run *run, const Contest *whole) {
    Components found = find_components(run, &whole->graph);
    ScratchMark mark = scratch_mark(run);
    Divisions all = divisions_create(run, whole, found);
    for_unranked(run, all, first_order, FIRST_SETTLING);
    for_unranked(run, all, pack_division,
                 FIRST_PACKING + FIRST_PACKING_PER_VERTEX * whole->graph.n +
                     FIRST_PACKING_PER_ARC * whole->graph.arcs);
    rank_in_rounds(run, all, whole->graph.n);
    for (Division *division = all.first; division < all.end; division++) {
        Incumbent *best = &division->best;
        for (int place = 0; place < best->length; place++)
            best->chain[place] = division->members[best->chain[place]];
        memcpy(division->members, best->chain, best->length * sizeof(int));
        if (division->search)
            order_search_destroy(run, division->search);
    }
    scratch_release(run, mark);
    return found.members;
}

/* The schedule of `rank`: which stage runs when.
 *
 * No cycle leaves a strong component, so the components stand in an order that no arc contradicts,
 * and each is ranked alone. A stage visits every unsolved one before the next stage starts. */
#include "rank/cycle_packing.h"
#include "rank/reorder.h"

/* Budgets for the whole call, in steps; a component gets its share by its number of arcs. */
static const int64_t SETTLING_STEPS = 300000000, PACKING_STEPS = 1500000000,
                     COOLING_STEPS = 600000000;

/* A strong component of more than one vertex. */
typedef struct {
    Contest contest;
    int *members; /* its stretch of the whole order, as it stood at first */
    Incumbent best;
    double share; /* of a budget */
} Division;

typedef struct {
    Division *divisions;
    int count;
} Divisions;

static Divisions divisions_create(Run *run, const Contest *whole, Components found) {
    Divisions all = {SCRATCH(run, Division, MIN(found.count, whole->graph.n / 2)), 0};
    int64_t arcs = 0, weight = 0;
    for (int c = 0; c < found.count; c++) {
        if (component_size(found, c) == 1)
            continue;
        Division *division = &all.divisions[all.count++];
        *division = (Division){.members = found.members + found.start[c]};
        division->contest =
            contest_extract(run, whole, division->members, component_size(found, c));
        division->best = ranking_create(run, &division->contest);
        division->best.reported = true;
        arcs += division->contest.graph.arcs;
        weight += division->best.weight;
    }
    for (int d = 0; d < all.count; d++)
        all.divisions[d].share = (double)all.divisions[d].contest.graph.arcs / (double)arcs;
    run->job->weight = weight;
    return all;
}

static int64_t share_of(const Division *division, int64_t steps) {
    return (int64_t)(division->share * (double)steps);
}

static void first_order(Run *run, Division *division) {
    const Contest *contest = &division->contest;
    Incumbent *best = &division->best;
    rank_greedily(run, contest, best);
    settle_order(run, contest, best, ranking_copy(run, best), share_of(division, SETTLING_STEPS));
}

static void first_bound(Run *run, Division *division) {
    bound_by_cycles(run, &division->contest, &division->best, share_of(division, PACKING_STEPS));
}

static void cool_once(Run *run, Division *division) {
    cool_order(run, &division->contest, &division->best, 1,
               MIN(share_of(division, COOLING_STEPS), 20000 * division->contest.graph.arcs));
}

static void for_unranked(Run *run, Divisions all, void (*stage)(Run *, Division *)) {
    for (Division *division = all.divisions; division < all.divisions + all.count; division++) {
        ScratchMark mark = scratch_mark(run);
        if (!is_settled(run, &division->best))
            stage(run, division);
        scratch_release(run, mark);
    }
}

/* Returns the order of the whole, in scratch memory. */
static int *rank_components(Run *run, const Contest *whole) {
    Components found = find_components(run, &whole->graph);
    ScratchMark mark = scratch_mark(run);
    Divisions all = divisions_create(run, whole, found);
    for_unranked(run, all, first_order);
    for_unranked(run, all, first_bound);
    for_unranked(run, all, cool_once);
    for (Division *division = all.divisions; division < all.divisions + all.count; division++) {
        Incumbent *best = &division->best;
        for (int place = 0; place < best->length; place++)
            best->chain[place] = division->members[best->chain[place]];
        memcpy(division->members, best->chain, best->length * sizeof(int));
    }
    scratch_release(run, mark);
    return found.members;
}

/* The vertices, best record first, in scratch memory. */
static int *list_by_record(Run *run, const Graph *view) {
    int *vertices = list_all(run, view->n);
    ScratchMark mark = scratch_mark(run);
    Graph graph = view->complete ? *view : graph_with_in_rows(run, view);
    sort_by_score(run, &graph, vertices, view->n);
    scratch_release(run, mark);
    return vertices;
}

typedef struct {
    const tfvs_input *input;
    tfvs_result *result;
} RankCall;

/* Vertices are numbered by their records, so that of equally light orders the one nearer to their
 * numbers can be preferred. */
static void follow_rank_schedule(Run *run, void *context) {
    const RankCall *call = context;
    tfvs_result *result = call->result;
    Contest view = contest_view(run, call->input);
    int n = view.graph.n, *by_record = list_by_record(run, &view.graph);
    Contest whole = contest_extract(run, &view, by_record, n);
    Incumbent best = ranking_create(run, &whole);
    run->job->weight = best.weight;
    int *order = rank_components(run, &whole);
    result->finished = !run_stopped(run);
    follow_numbers(run, &whole, order);
    ranking_offer(run, &whole, &best, order);
    for (int place = 0; place < n; place++)
        result->items[place] = by_record[best.chain[place]];
    result->kept = n;
    result->weight = best.weight;
    result->bound = run->job->bound;
}

static tfvs_status rank_input(const tfvs_input *input, const tfvs_plan *plan, tfvs_result *result) {
    *result = (tfvs_result){.items = result->items};
    double start = seconds_now();
    tfvs_status status = job_execute(plan, follow_rank_schedule, &(RankCall){input, result});
    result->seconds = seconds_now() - start;
    return status;
}

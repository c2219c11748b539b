/* The schedule: which technique runs when, and for how many steps.
 *
 * A stage visits every unsolved part before the next stage starts, so that a time limit finds all
 * parts about equally far. */
#include "bounds/windows.h"
#include "part.h"
#include "pivot/pivot.h"
#include "search/search.h"

#define MILLION ((int64_t)1000000)
static int64_t ANNEAL_PER = 20000;

typedef void (*Stage)(Run *, Part *);

static void for_unsolved(Run *run, Problem *problem, Stage stage) {
    for (Part *part = problem->parts; part < problem->parts + problem->part_count; part++) {
        if (!is_optimal(&part->best) && !run_stopped(run))
            stage(run, part);
        if (is_optimal(&part->best))
            turns_end(run, &part->turns);
    }
}

static void try_recipes(Run *run, Part *part, int limit, bool for_certificate) {
    while (part->recipes_tried < limit && run_allows(run, TFVS_BOUNDS) && !run_stopped(run) &&
           part->best.weight > 2 * (for_certificate ? part->proof.bound : part->best.bound)) {
        proof_keep_better(run, &part->proof,
                          prove_by_recipe(run, &part->graph, part->recipes_tried++));
        incumbent_raise_bound(run, &part->best, part->proof.bound);
    }
}

static void anneal_part(Run *run, Part *part, int64_t steps) {
    if (run_allows(run, TFVS_LOCAL_SEARCH) && !is_optimal(&part->best) && !run_stopped(run))
        anneal(run, &part->graph, &part->best, steps);
}

static void probe(Run *run, Part *part) {
    chain_turn(run, &part->graph, &part->turns, &part->best, 3000 * (int64_t)part->graph.n);
}

static void improve(Run *run, Part *part) {
    try_recipes(run, part, 1, false);
    anneal_part(run, part, ANNEAL_PER * part->graph.n);
    try_recipes(run, part, CHEAP_RECIPES, false);
}

static void search_on_budget(Run *run, Part *part) {
    for (int64_t steps = MILLION; steps <= 128 * MILLION; steps *= 2) {
        chain_turn(run, &part->graph, &part->turns, &part->best, steps);
        branch_turn(run, &part->graph, &part->turns, &part->best, steps / 4);
    }
}

static void cheap_bounds(Run *run, Part *part) { try_recipes(run, part, CHEAP_RECIPES, false); }
static void larger_bounds(Run *run, Part *part) { try_recipes(run, part, RECIPES, false); }

static void last_resort(Run *run, Part *part) {
    if (part->graph.complete && !is_certified(&part->best) && run_allows(run, TFVS_LAST_RESORT))
        pivot_recursion(run, (PivotRules){.deterministic = true, .shortcuts = true}, &part->graph,
                        &part->best);
}

static void search_to_the_end(Run *run, Problem *problem) {
    bool going = true;
    for (int64_t steps = MILLION; going && !run_stopped(run);
         steps = MIN(2 * steps, UNLIMITED_STEPS / 16)) {
        going = false;
        for (Part *part = problem->parts; part < problem->parts + problem->part_count; part++) {
            if (is_optimal(&part->best))
                continue;
            going |= chain_turn(run, &part->graph, &part->turns, &part->best, steps);
            going |= branch_turn(run, &part->graph, &part->turns, &part->best, steps);
            anneal_part(run, part, steps);
            if (0)
                bound_by_windows(run, &part->graph, &part->best, chain_share_solved(0, 0));
        }
    }
}

static void paper_recursion(Run *run, Part *part) {
    const tfvs_plan *plan = run->job->plan;
    PivotRules rules = {plan->method == TFVS_DETERMINISTIC, plan->shortcuts};
    for (int i = 0; i < (rules.deterministic ? 1 : plan->repeats) && !run_stopped(run); i++)
        pivot_recursion(run, rules, &part->graph, &part->best);
}

typedef struct {
    const tfvs_input *input;
    tfvs_result *result;
} SolveCall;

static void follow_schedule(Run *run, void *context) {
    const SolveCall *call = context;
    const tfvs_plan *plan = run->job->plan;
    bool paper = plan->method == TFVS_RANDOMIZED || plan->method == TFVS_DETERMINISTIC;
    bool literal = paper && !plan->shortcuts;
    if (plan->method == TFVS_DETERMINISTIC)
        run->random_state = 0;
    Problem problem = problem_open(run, call->input, !literal);
    Part *parts = problem.parts;
    for (int p = 0; p < problem.part_count && !literal; p++)
        descend(run, &parts[p].graph, &parts[p].best);
    if (literal) {
        if (problem.part_count)
            paper_recursion(run, parts);
    } else if (paper) {
        for_unsolved(run, &problem, cheap_bounds);
        for_unsolved(run, &problem, paper_recursion);
    } else {
        for_unsolved(run, &problem, probe);
        for_unsolved(run, &problem, improve);
        if (plan->method == TFVS_AUTO)
            for_unsolved(run, &problem, search_on_budget);
        for_unsolved(run, &problem, larger_bounds);
        if (plan->method == TFVS_EXACT)
            search_to_the_end(run, &problem);
        for_unsolved(run, &problem, last_resort);
    }
    for (int p = 0; p < problem.part_count; p++) {
        if (literal && run_stopped(run))
            descend(run, &parts[p].graph, &parts[p].best);
        turns_end(run, &parts[p].turns);
        restore_needless(run, &parts[p].graph, &parts[p].best);
        if (plan->certificate)
            try_recipes(run, &parts[p], RECIPES, true);
    }
    problem_close(run, &problem, call->result);
}

static tfvs_status solve_input(const tfvs_input *input, const tfvs_plan *plan,
                               tfvs_result *result) {
    result->pieces = NULL;
    result->pieces_length = 0;
    return job_execute(plan, follow_schedule, &(SolveCall){input, result});
}

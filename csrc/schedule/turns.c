/* The exact engines take turns under doubling budgets and share the incumbent, so a proof takes
 * only a few times as long as the better engine needs alone. Budgets change speed, never truth. */
#include "bounds/windows.h"
#include "schedule/stages.h"
#include "search/search.h"

enum { LARGE_PART = 1500 };

static bool chain_is_available(const Run *run, const Part *part) {
    return run_allows(run, TFVS_CHAIN_SEARCH) && !part->engines.chain_stuck;
}

static bool branch_is_available(const Run *run, const Part *part) {
    return run_allows(run, TFVS_BRANCH_SEARCH) && !part->engines.branch_stuck;
}

static void chain_turn(Run *run, Part *part, int64_t steps) {
    Engines *engines = &part->engines;
    if (!chain_is_available(run, part) || is_settled(run, &part->best))
        return;
    if (!engines->chain)
        engines->chain = chain_create(run, &part->graph);
    int before = chain_progress(engines->chain);
    engines->chain_stuck = !chain_advance(run, engines->chain, &part->best, steps);
    int after = chain_progress(engines->chain);
    engines->chain_steps += steps;
    engines->chain_steps_left = (double)steps * (part->graph.n - after) / (after - before + 1);
}

static void branch_turn(Run *run, Part *part, int64_t steps) {
    Engines *engines = &part->engines;
    if (!branch_is_available(run, part) || is_settled(run, &part->best))
        return;
    if (!engines->branch)
        engines->branch = branch_create(run, &part->graph);
    engines->branch_steps += steps;
    engines->branch_stuck = !branch_advance(run, engines->branch, &part->best, steps);
}

INTERNAL void dismiss_engines(Run *run, Part *part) {
    if (part->engines.chain)
        chain_destroy(run, part->engines.chain);
    if (part->engines.branch)
        branch_destroy(run, part->engines.branch);
    part->engines = (Engines){0};
}

static double share_solved_by_chain(const Part *part) {
    return part->engines.chain ? (double)chain_progress(part->engines.chain) / part->graph.n : 0;
}

/* Branching pays for each removal that its bound cannot see, and chain search for each vertex kept.
 * The bound is close while about half of the vertices stay, or while there are few in all. */
static bool suits_branching(const Part *part) {
    int n = part->graph.n, removed = n - part->best.length;
    int most_percent = removed > 200 ? 50 : part->graph.complete ? 67 : 80;
    return 100 * removed <= most_percent * n;
}

/* Whether chain search would end within `steps` at its pace so far. A small input may have one hard
 * region; a large one must also keep the pace up, since it is sure to have more. */
static bool chain_may_end_within(const Part *part, int64_t steps) {
    const Engines *engines = &part->engines;
    return (double)engines->chain_steps <= share_solved_by_chain(part) * (double)steps &&
           (part->graph.n <= LARGE_PART || engines->chain_steps_left <= 2 * (double)steps);
}

INTERNAL void search_briefly(Run *run, Part *part) {
    int64_t n = part->graph.n, budget = MIN(40000 * n, 20 * MILLION + 8000 * n), spent = 0;
    for (int64_t steps = MIN(2500 * n, MILLION);
         (spent += steps) <= budget && !is_settled(run, &part->best); steps *= 2) {
        bool chain = chain_may_end_within(part, 4 * budget);
        if (chain)
            chain_turn(run, part, steps);
        /* Branching gets its turn once chain search is not about to end, or not suited. */
        if (suits_branching(part) && (!chain || part->engines.chain_steps_left > 4.0 * steps)) {
            anneal(run, &part->graph, &part->best, MIN(steps / 4, MILLION));
            branch_turn(run, part, steps);
        }
    }
}

INTERNAL void search_while_promising(Run *run, Part *part) {
    int64_t n = part->graph.n, chain_budget = MIN(100 + 3 * n / 2, 1000) * MILLION;
    /* A real ranking may be hardest at its very end, where the search starts. */
    int64_t chain_grace = n <= LARGE_PART ? 100 * MILLION : 0;
    int64_t branch_budget = suits_branching(part) ? 150 * MILLION : 0;
    for (int64_t steps = 2 * MILLION; !is_settled(run, &part->best);
         steps = MIN(2 * steps, 32 * MILLION)) {
        bool chain = chain_is_available(run, part) && (part->engines.chain_steps < chain_grace ||
                                                       chain_may_end_within(part, chain_budget));
        bool branch = branch_is_available(run, part) && part->engines.branch_steps < branch_budget;
        if (!chain && !branch)
            break;
        if (branch)
            branch_turn(run, part, steps);
        if (chain)
            chain_turn(run, part, steps);
        /* Small inputs gain from restarts, and these are cheap beside the proof. */
        if (n <= 500)
            improve_again(run, part, steps / (part->graph.complete ? 8 : 2));
    }
    dismiss_engines(run, part);
}

static void windows_turn(Run *run, Part *part, int64_t steps) {
    if (!run_allows(run, TFVS_BOUNDS) || is_settled(run, &part->best))
        return;
    int *count = &part->engines.window_count;
    int64_t steps_each = steps / (*count ? *count : part->graph.words);
    *count = bound_by_windows(run, &part->graph, &part->best, steps_each);
}

INTERNAL bool search_one_round(Run *run, Part *part, int64_t steps) {
    bool chain_hopeful =
        share_solved_by_chain(part) >= 0.5 || chain_may_end_within(part, 4 * steps);
    bool branch_hopeful = suits_branching(part);
    if (branch_hopeful || !chain_hopeful || !chain_is_available(run, part))
        branch_turn(run, part, branch_hopeful ? steps : steps / 16);
    else
        branch_turn(run, part, steps / 64);
    chain_turn(run, part, chain_hopeful ? steps : steps / 8);
    /* Where no proof is in sight, the answer and the bound are what the time can buy. */
    bool hopeful = chain_hopeful || branch_hopeful;
    improve_again(run, part, hopeful ? steps / 16 : steps);
    if (share_solved_by_chain(part) < 0.6)
        windows_turn(run, part, hopeful ? steps / 16 : steps / 4);
    return chain_is_available(run, part) || branch_is_available(run, part);
}

/* The paper's base case. A set is acyclic when it has an unbeaten member and the rest is acyclic.
 */
#include "pivot/pivot.h"

INTERNAL void solve_by_brute_force(Run *run, const Graph *graph, Incumbent *best) {
    uint16_t beaten[1 << BRUTE_FORCE_SIZE];
    int64_t weight[1 << BRUTE_FORCE_SIZE];
    bool acyclic[1 << BRUTE_FORCE_SIZE];
    beaten[0] = weight[0] = 0;
    acyclic[0] = true;
    unsigned heaviest = 0;
    for (unsigned set = 1; set < 1u << graph->n; set++) {
        unsigned rest = set & (set - 1);
        beaten[set] = beaten[rest] | (uint16_t)graph->out[lowest_bit(set)];
        weight[set] = weight[rest] + graph->weight[lowest_bit(set)];
        unsigned unbeaten = set & ~beaten[set];
        acyclic[set] = unbeaten && acyclic[set ^ unbeaten];
        /* Ties go to the smallest removed set, read as a number, as in the Python backend. */
        if (acyclic[set] && weight[set] >= weight[heaviest])
            heaviest = set;
    }
    int chain[BRUTE_FORCE_SIZE], length = 0;
    for (unsigned rest = heaviest; rest; rest &= beaten[rest])
        chain[length++] = lowest_bit(rest & ~beaten[rest]);
    incumbent_set(run, graph, best, chain, length);
    incumbent_raise_bound(run, best, best->weight);
    run_spend(run, 3 << graph->n);
}

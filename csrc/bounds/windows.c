#include "bounds/windows.h"
#include "exact/chain.h"

enum { LONGEST_WINDOW = 1024 };

INTERNAL int bound_by_windows(Run *run, const Graph *graph, Incumbent *best, int64_t steps_each) {
    ScratchMark outer = scratch_mark(run);
    const int *vertices = list_all(run, graph->n);
    int64_t total = 0;
    int count = 0;
    for (int end = graph->n, length = LONGEST_WINDOW; end > 0 && !run_stopped(run); count++) {
        ScratchMark mark = scratch_mark(run);
        length = MIN(length, end);
        Graph window = graph_extract(run, graph, vertices + end - length, length, graph->weight);
        int64_t cost;
        int solved = chain_bound(run, &window, steps_each, &cost);
        total += cost;
        end -= MAX(solved, 1);
        /* Narrow rows are faster, and the next window will be much like this one. */
        length = MIN(64 * words_for(solved + solved / 4 + 1), LONGEST_WINDOW);
        scratch_release(run, mark);
    }
    incumbent_raise_bound(run, best, total);
    scratch_release(run, outer);
    return count;
}

#include "matrix/lists.h"

INTERNAL Lists list_rows(Run *run, const Graph *graph, const Word *rows) {
    Lists lists = {SCRATCH(run, int, graph->n + 1), SCRATCH(run, int, graph->arcs)};
    lists.start[0] = 0;
    for (int v = 0; v < graph->n; v++, rows += graph->words) {
        int *row = lists.vertices + lists.start[v];
        lists.start[v + 1] = lists.start[v] + list_members(rows, graph->words, row);
        run_spend(run, graph->words);
    }
    return lists;
}

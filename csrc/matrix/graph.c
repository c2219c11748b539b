/* Making graphs and subgraphs. Renumbering is two transpositions, so it is word-parallel too. */
#include "matrix/graph.h"
#include "matrix/transpose.h"

/* Up to here, testing each pair costs less than setting up a tile. */
enum { PAIRWISE_EXTRACTION = 32 };

static void count_arcs(Graph *graph, bool known_complete) {
    int64_t pairs = (int64_t)graph->n * (graph->n - 1) / 2;
    graph->arcs = known_complete ? pairs : 0;
    for (int v = 0; v < graph->n && !known_complete; v++)
        graph->arcs += set_count(out_row(graph, v), graph->words);
    graph->complete = graph->arcs == pairs;
}

INTERNAL Graph graph_view(const tfvs_input *input) {
    Graph graph = {input->n, words_for(input->n), .out = input->rows, .weight = input->weights};
    count_arcs(&graph, false);
    for (int v = 0; v < graph.n; v++)
        graph.total_weight += graph.weight[v];
    return graph;
}

INTERNAL Graph graph_with_in_rows(Run *run, const Graph *view) {
    Word *in = SCRATCH(run, Word, (size_t)view->n * view->words);
    transpose_members(run, view->out, view->words, NULL, view->n, in);
    Graph graph = *view;
    graph.in = in;
    return graph;
}

static void extract_pairwise(const Graph *parent, const int *members, int count, Word *out,
                             Word *in) {
    set_clear(in, count);
    for (int i = 0; i < count; i++) {
        const Word *row = out_row(parent, members[i]);
        Word beaten = 0;
        for (int j = 0; j < count; j++) {
            Word arc = set_has(row, members[j]);
            beaten |= arc << j;
            in[j] |= arc << i;
        }
        out[i] = beaten;
    }
}

INTERNAL Graph graph_extract(Run *run, const Graph *parent, const int *members, int count,
                             const int64_t *weight) {
    int words = words_for(count);
    Word *out = SCRATCH(run, Word, (size_t)count * words);
    Word *in = SCRATCH(run, Word, (size_t)count * words);
    int64_t *own_weight = SCRATCH(run, int64_t, count);
    if (count <= PAIRWISE_EXTRACTION) {
        extract_pairwise(parent, members, count, out, in);
        run_spend(run, count * count);
    } else {
        transpose_members(run, parent->out, parent->words, members, count, in);
        transpose_members(run, in, words, NULL, count, out);
    }
    Graph graph = {count, words, .out = out, .in = in, .weight = own_weight};
    count_arcs(&graph, parent->complete);
    for (int i = 0; i < count; i++) {
        own_weight[i] = weight[members[i]];
        graph.total_weight += own_weight[i];
    }
    return graph;
}

INTERNAL Graph graph_on_heap(Run *run, const Graph *graph) {
    size_t cells = (size_t)graph->n * graph->words;
    Word *block = HEAP(run, Word, 2 * cells + graph->n);
    Graph copy = *graph;
    copy.out = memcpy(block, graph->out, cells * sizeof(Word));
    copy.in = memcpy(block + cells, graph->in, cells * sizeof(Word));
    copy.weight = memcpy(block + 2 * cells, graph->weight, graph->n * sizeof(int64_t));
    return copy;
}

INTERNAL int *list_all(Run *run, int n) {
    int *vertices = SCRATCH(run, int, n);
    for (int v = 0; v < n; v++)
        vertices[v] = v;
    return vertices;
}

INTERNAL int list_members(const Word *set, int words, int *members) {
    int count = 0;
    for (int i = 0; i < words; i++)
        for (Word rest = set[i]; rest; rest &= rest - 1)
            members[count++] = i * 64 + lowest_bit(rest);
    return count;
}

INTERNAL Word *set_of(Run *run, const Graph *graph, const int *members, int count) {
    Word *set = SCRATCH_ZEROED(run, Word, graph->words);
    for (int i = 0; i < count; i++)
        set_add(set, members[i]);
    return set;
}

/* Parts of the core that no call of `solve` shows alone. test_internals.py builds and calls this.
 */
#include "cpu/core.h"

const int probe_solved_exactly = SOLVED_EXACTLY, probe_recipes = RECIPES;

double probe_tuned_failure(void) {
    return TUNED_FAILURE;
}

void probe_tuning(int n, Tuning *tuning) {
    *tuning = tuning_for(true, n);
}

int probe_repeats(int runs, double share) {
    return repeats_for_share(runs, share);
}

typedef struct {
    tfvs_input input;
    int64_t argument, *out;
} Probe;

static void execute_probe(void (*body)(Run *, void *), Probe probe) {
    tfvs_plan plan = {.time_limit = -1, .certificate = true, .memory_limit = 1 << 20};
    job_execute(&plan, body, &probe);
}

static Graph probed_graph(Run *run, const Probe *probe) {
    Graph view = graph_view(&probe->input);
    return graph_with_in_rows(run, &view);
}

static void run_windows(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    Incumbent best = incumbent_create(run, &graph);
    probe->out[1] = bound_by_windows(run, &graph, &best, probe->argument);
    probe->out[0] = best.bound;
}

/* Writes the bound, and the count of windows. */
void probe_windows(int n, const Word *rows, const int64_t *weights, int steps, int64_t *out) {
    execute_probe(run_windows, (Probe){{n, rows, weights}, steps, out});
}

static void run_recipe(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    Proof proof = prove_by_recipe(run, &graph, (int)probe->argument);
    probe->out[0] = proof.bound;
    probe->out[1] = (int64_t)proof.length;
    for (size_t i = 0; i < proof.length; i++)
        probe->out[2 + i] = proof.pieces[i];
}

/* Writes the bound, the length of the pieces, and the pieces. */
void probe_recipe(int n, const Word *rows, const int64_t *weights, int recipe, int64_t *out) {
    execute_probe(run_recipe, (Probe){{n, rows, weights}, recipe, out});
}

static void run_collision(Run *run, void *context) {
    const Probe *probe = context;
    Word stored[] = {5, 5, 9}, asked[3];
    memcpy(asked, probe->input.rows, sizeof asked);
    Memo memo = {0};
    Window key = {stored, 1, 3}, other = {asked, (int)probe->out[0], (int)probe->out[1]};
    memo_store(run, &memo, key, (Finding){7, -1}, 1 << 20);
    probe->out[0] = memo_slot(&memo, other, window_hash(key))->hash != 0;
}

/* Whether the memo takes this window for the words 5 and 9 from word 1 on, if the hashes collide.
 */
bool probe_collision(const Word *words, int low, int high) {
    int64_t out[] = {low, high};
    execute_probe(run_collision, (Probe){{.rows = words}, 0, out});
    return out[0];
}

static void run_keep_chain(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    int *chain = list_all(run, graph.n);
    int length = order_acyclic(run, &graph, set_of(run, &graph, chain, probe->argument), chain);
    Node node = node_at(SCRATCH_ZEROED(run, char, node_bytes(&graph, graph.n)), &graph, graph.n);
    node_load(run, &node, &graph, 1);
    node_keep_chain(run, &node, chain, length);
    probe->out[0] = node.cost;
    memcpy(probe->out + 1, node.open, (1 + graph.n * ROW_KINDS) * graph.words * sizeof(Word));
}

/* Keeps the first `count` vertices. Writes the cost, the open set, and each vertex's rows. */
void probe_keep_chain(int n, const Word *rows, const int64_t *weights, int count, int64_t *out) {
    execute_probe(run_keep_chain, (Probe){{n, rows, weights}, count, out});
}

static void run_shelf(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = graph_view(&probe->input);
    int64_t common_weight = graph.weight[0] == graph.weight[1] ? graph.weight[0] : 0;
    Shelf shelf = {0};
    int last = graph.n - 1;
    for (int v = 0; v < last; v++)
        shelf_store(run, &shelf, probe->argument, out_row(&graph, v), v % 5, graph.words);
    int64_t need = 0;
    while ((probe->out[0] = shelf_bound(run, &shelf, &graph, common_weight, probe->argument,
                                        out_row(&graph, last), need, graph.words)) == INT64_MAX)
        need++;
    probe->out[1] = need;
}

/* Shelves each row v but the last with the bound v % 5, on the shelf of `owner`. Writes the least
 * bound that this gives the last row, and the least need at which it is given. */
void probe_shelf(int n, const Word *rows, const int64_t *weights, int owner, int64_t *out) {
    execute_probe(run_shelf, (Probe){{n, rows, weights}, owner, out});
}

static void run_kernel(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    Kernel kernel;
    if (kernel_contract(run, &graph, &(Incumbent){.weight = probe->argument}, NULL, 0, &kernel))
        probe->out[0] = kernel.removed_weight;
}

/* Writes the weight that reducing removes, when an answer of weight `known` is at hand. */
void probe_kernel(int n, const Word *rows, const int64_t *weights, int known, int64_t *out) {
    execute_probe(run_kernel, (Probe){{n, rows, weights}, known, out});
}

static void run_entry(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    Kernel kernel = kernel_of_graph(run, &graph);
    KeyedChain state = keyed_chain_create(run, &kernel);
    state.view = state.views[0];
    state.key[0] = OUTSIDE;
    for (int v = 1; v < graph.n; v++)
        state.key[v] = (int)(probe->argument + graph.weight[v]);
    try_entering(&state, 0, 0, 0);
    for (int v = 0; v < graph.n; v++)
        probe->out[v] = state.key[v];
}

/* Each vertex but 0 has its weight plus `offset` as its key. Writes the keys after 0 has tried to
 * enter. */
void probe_entry(int n, const Word *rows, const int64_t *weights, int offset, int64_t *out) {
    execute_probe(run_entry, (Probe){{n, rows, weights}, offset, out});
}

static void run_extraction(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    int count = (int)probe->argument, *members = list_all(run, graph.n);
    sort_by_key(run, members, graph.n, graph.weight);
    Graph part = graph_extract(run, &graph, members, count, graph.weight);
    size_t cells = (size_t)count * part.words;
    memcpy(probe->out, part.out, cells * sizeof(Word));
    memcpy(probe->out + cells, part.in, cells * sizeof(Word));
    memcpy(probe->out + 2 * cells, graph.in, (size_t)graph.n * graph.words * sizeof(Word));
}

/* Writes the out-rows and in-rows among the `count` lightest vertices, then the in-rows of all. */
void probe_extraction(int n, const Word *rows, const int64_t *weights, int count, int64_t *out) {
    execute_probe(run_extraction, (Probe){{n, rows, weights}, count, out});
}

static void run_restore(Run *run, void *context) {
    const Probe *probe = context;
    Graph graph = probed_graph(run, probe);
    Incumbent best = incumbent_create(run, &graph);
    restore_on_lists(run, &graph, &best, list_all(run, graph.n), (int)probe->argument);
    probe->out[0] = best.length;
    for (int i = 0; i < best.length; i++)
        probe->out[1 + i] = best.chain[i];
}

/* Offers the first `count` vertices in turn to an empty chain. Writes its length, and the chain. */
void probe_restore(int n, const Word *rows, const int64_t *weights, int count, int64_t *out) {
    execute_probe(run_restore, (Probe){{n, rows, weights}, count, out});
}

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

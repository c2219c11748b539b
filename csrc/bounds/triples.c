/* Finding triples to group: a vertex from each third of the ranking, whose three results are all
 * upsets. Then the same within each half. Thirds and halves are by the weight left. */
#include "bounds/groups.h"

/* Triples are sought only where groups can grow large: in a range of so many vertices, where a
 * sample of the top third beats at least so much of the bottom third. */
enum { SHORTEST_TRIPLE_RANGE = 96, TOP_SAMPLE = 16, LEAST_PERCENT_BEATEN = 80 };

typedef struct {
    const Graph *graph;
    int64_t *residual;        /* the weight that no triple has taken */
    Word *middle, *bottom;    /* those of each third with such weight */
    int first_word, end_word; /* of the bottom third */
    int *busy_words;          /* room for a list of those words */
    Tuple *triples;
    int count;
} TripleSearch;

static void take_triple(TripleSearch *search, int low, int between, int top) {
    int64_t *residual = search->residual;
    int64_t share = MIN(residual[low], MIN(residual[between], residual[top]));
    search->triples[search->count++] = (Tuple){{low, between, top}, share};
    residual[top] -= share;
    if (!(residual[between] -= share))
        set_remove(search->middle, between);
    if (!(residual[low] -= share))
        set_remove(search->bottom, low);
}

/* Upsets are rare, so few words of the bottom third hold a vertex that beats `top`. */
static void take_triples_of(Run *run, TripleSearch *search, int top) {
    const Graph *graph = search->graph;
    const Word *winners = in_row(graph, top);
    int busy = 0;
    for (int i = search->first_word; i < search->end_word; i++) {
        search->busy_words[busy] = i;
        busy += (winners[i] & search->bottom[i]) != 0;
    }
    run->steps += 2 * (search->end_word - search->first_word);
    FOR_EACH_COMMON(between, winners, search->middle, search->first_word + 1) {
        run->steps += 20 + 3 * busy;
        for (int k = 0; k < busy; k++) {
            int i = search->busy_words[k];
            Word lows = in_row(graph, between)[i] & winners[i] & search->bottom[i];
            for (; lows && search->residual[between]; lows &= lows - 1) {
                take_triple(search, i * 64 + lowest_bit(lows), between, top);
                if (!search->residual[top])
                    return;
            }
            if (!search->residual[between])
                break;
        }
    }
}

static bool upsets_are_rare(const TripleSearch *search, int first, int end) {
    const Word *bottom = search->bottom + search->first_word;
    int words = search->end_word - search->first_word, beaten = 0;
    for (int i = 0; i < TOP_SAMPLE; i++) {
        const Word *losers = out_row(search->graph, first + i * (end - first) / TOP_SAMPLE);
        beaten += set_count_common(losers + search->first_word, bottom, words);
    }
    return 100 * beaten >= LEAST_PERCENT_BEATEN * TOP_SAMPLE * set_count(bottom, words);
}

static void pack_triples_within(Run *run, Packing *packing, int first, int end, int fewest,
                                int64_t *residual) {
    if (end - first < SHORTEST_TRIPLE_RANGE || run_stopped(run))
        return;
    ScratchMark mark = scratch_mark(run);
    const Graph *graph = packing->graph;
    int second = packing_cut(packing, first, end, 1, 3),
        third = packing_cut(packing, first, end, 2, 3);
    /* Each triple uses up a vertex, so there are no more of them than vertices. */
    TripleSearch search = {graph,
                           residual,
                           SCRATCH_ZEROED(run, Word, graph->words),
                           SCRATCH_ZEROED(run, Word, graph->words),
                           third >> 6,
                           words_for(end),
                           SCRATCH(run, int, graph->words),
                           SCRATCH(run, Tuple, end - first),
                           0};
    for (int v = first; v < end; v++)
        if ((residual[v] = packing->left[v]) && v >= second)
            set_add(v < third ? search.middle : search.bottom, v);
    if (upsets_are_rare(&search, first, second))
        for (int top = first; top < second && !run_spend(run, 10); top++)
            if (residual[top])
                take_triples_of(run, &search, top);
    pack_groups(run, packing, search.triples, search.count, TRIPLE, fewest);
    scratch_release(run, mark);
    int middle = packing_cut(packing, first, end, 1, 2);
    pack_triples_within(run, packing, first, middle, fewest, residual);
    pack_triples_within(run, packing, middle, end, fewest, residual);
}

INTERNAL void pack_triple_groups(Run *run, Packing *packing, int fewest) {
    ScratchMark mark = scratch_mark(run);
    int n = packing->graph->n;
    pack_triples_within(run, packing, 0, n, fewest, SCRATCH(run, int64_t, n));
    scratch_release(run, mark);
}

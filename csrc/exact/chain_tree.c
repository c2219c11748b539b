/* The heaviest chain in S starts with some v, and goes on in S without v and all that beat v:
 *
 *     best(S) = max over v in S of weight(v) + best(S - v - in(v))
 *
 * The stack is explicit, since a chain can be as long as the graph. The search is compiled once for
 * each width up to six words, where a set is a few registers, and once for windows (width 0). */
#include "exact/chain_tree.h"

/* Windows are quicker on a long ranking, but lack the bounds that undecided pairs call for. */
enum { FIXED_WORDS = 4, FIXED_WORDS_IF_UNDECIDED = 6, FIRST_DEPTH = 32 };
/* Shelves are set up once the memo holds this many sets, so that short searches never pay for them.
 */
enum { SHELVING_FROM = 200 };
/* The triangle bound gives up once a cut is this many average weights above its best. */
enum { TRIANGLE_PATIENCE = 3 };
/* A result that took fewer steps is cheaper to find again than to remember. */
enum { MEMO_WORTH = 300 };
/* See deserves_care. The first is in vertices, and the others in steps. */
enum { SMALL_SET = 28, CARE_PRICE = 30, CARE_CREDIT = 100000, HIT_REWARD = 400 };

struct ChainFrame {
    int low, high;   /* the set's window; its words are in tree->sets */
    int candidate;   /* the vertex being tried first */
    bool last_child; /* nothing beats the candidate, so no other need be tried */
    int64_t need, at_most, without_newest, entered_at;
    Finding best; /* over the candidates so far */
};

INTERNAL int chain_set_width(const Graph *graph) {
    int most = graph->complete ? FIXED_WORDS : FIXED_WORDS_IF_UNDECIDED;
    return graph->words <= most ? graph->words : 0;
}

SPECIALISED Word window_word(const Dolls *dolls, Window set, int i, int width) {
    return width || i < set.high ? set.word[i] : dolls->everyone[i];
}

SPECIALISED Window narrow_after(const Dolls *dolls, Window set, int v, Word *room, int width) {
    const Word *winners = in_row(dolls->graph, v);
    Window rest = {room, width ? 0 : set.low, width ? width : MAX(set.high, dolls->in_word_end[v])};
    for (int i = rest.low; i < rest.high; i++)
        room[i] = window_word(dolls, set, i, width) & ~winners[i] & ~(i == v >> 6 ? bit_of(v) : 0);
    if (!width) {
        while (rest.low < rest.high && !room[rest.low])
            rest.low++;
        while (rest.high > rest.low && room[rest.high - 1] == dolls->everyone[rest.high - 1])
            rest.high--;
    }
    return rest;
}

INTERNAL Window window_after(const Dolls *dolls, Window set, int v, Word *room) {
    return narrow_after(dolls, set, v, room, dolls->width);
}

INTERNAL Window window_of_suffix(const Dolls *dolls, int first, Word *room) {
    int word = first >> 6;
    Window set = dolls->width ? (Window){room, 0, dolls->width} : (Window){room, word, word + 1};
    for (int i = set.low; i < set.high; i++)
        room[i] = i < word ? 0 : dolls->everyone[i];
    room[word] &= ~(bit_of(first) - 1);
    return set;
}

/* Cut the set anywhere: a chain takes at most all before the cut, and the best chain of the whole
 * suffix after it. Every cut gives a true bound, so the scan may end wherever it stops paying. */
SPECIALISED int64_t bound_by_cuts(Run *run, const Dolls *dolls, Window set, int64_t need,
                                  int width) {
    /* In dense noise most sets are simply too small, and counting tells that without a loop. */
    if (width && dolls->common_weight) {
        int64_t whole = dolls->common_weight * set_count(set.word, width);
        if (whole <= need)
            return whole;
    }
    const int64_t *weight = dolls->graph->weight;
    int64_t before = 0, bound = INT64_MAX, steps = 0;
    int end = width ? width : set.high, i = width ? 0 : set.low;
    for (int idle_words = 0; i < end && idle_words < 2 && before <= need && bound > need; i++) {
        int64_t earlier = bound;
        for (Word rest = set.word[i]; rest; rest &= rest - 1, steps++) {
            int v = i * 64 + lowest_bit(rest);
            bound = MIN(bound, before + dolls->suffix[v]);
            before += weight[v];
        }
        if (!width)
            idle_words = bound < earlier || !set.word[i] ? 0 : idle_words + 1;
    }
    run->steps += steps;
    return MIN(bound, before + dolls->suffix[i * 64]);
}

/* Takes the other two of a triangle with v out of `loose`. Returns the least of the three weights,
 * or 0 if there is no such triangle. */
SPECIALISED int64_t take_triangle(Run *run, const Graph *graph, Word *loose, int v, int width) {
    const Word *losers = out_row(graph, v), *winners = in_row(graph, v);
    for (int i = 0; i < width; i++)
        for (Word seconds = losers[i] & loose[i]; seconds; seconds &= seconds - 1) {
            int u = i * 64 + lowest_bit(seconds);
            run->steps += 4;
            for (int k = 0; k < width; k++) {
                Word thirds = out_row(graph, u)[k] & winners[k] & loose[k];
                if (!thirds)
                    continue;
                int t = k * 64 + lowest_bit(thirds);
                set_remove(loose, u);
                set_remove(loose, t);
                return MIN(graph->weight[v], MIN(graph->weight[u], graph->weight[t]));
            }
        }
    return 0;
}

/* The same cuts, but a chain misses a vertex of each of some disjoint triangles before the cut. */
SPECIALISED int64_t bound_by_triangles(Run *run, const Dolls *dolls, Window set, int64_t need,
                                       int width) {
    const Graph *graph = dolls->graph;
    Word loose[FIXED_WORDS_IF_UNDECIDED] = {0};
    int64_t before = 0, bound = INT64_MAX;
    int64_t patience = graph->total_weight / graph->n * TRIANGLE_PATIENCE;
    for (int i = 0; i < width; i++)
        for (Word rest = set.word[i]; rest; rest &= rest - 1) {
            int v = i * 64 + lowest_bit(rest);
            int64_t here = before + dolls->suffix[v];
            if (here <= need || here - bound > patience)
                return MIN(bound, here);
            bound = MIN(bound, here);
            int64_t missed = take_triangle(run, graph, loose, v, width);
            if (!missed)
                set_add(loose, v);
            before += graph->weight[v] - missed;
            run->steps += 8;
        }
    return MIN(bound, before);
}

/* Starting with v is no better than starting with u, if u may precede v and all that follows v. Of
 * two that may precede each other, the lower number stays, so a rival is always left to be tried.
 */
SPECIALISED bool is_dominated(Run *run, const Dolls *dolls, Window set, Window rest, int v,
                              int width) {
    const Graph *graph = dolls->graph;
    const Word *winners = in_row(graph, v), *losers = out_row(graph, v);
    int rest_low = width ? 0 : rest.low;
    for (int i = width ? 0 : set.low; i < (width ? width : dolls->in_word_end[v]); i++) {
        Word lower = i < v >> 6 ? ~(Word)0 : i == v >> 6 ? bit_of(v) - 1 : 0;
        Word rivals = window_word(dolls, set, i, width) & (winners[i] | (lower & ~losers[i]));
        for (; rivals; rivals &= rivals - 1) {
            int u = i * 64 + lowest_bit(rivals), end = width ? width : dolls->in_word_end[u];
            Word blockers = 0;
            for (int k = rest_low; k < end && (width || !blockers); k++)
                blockers |= in_row(graph, u)[k] & window_word(dolls, rest, k, width);
            run->steps += width ? 2 : 4;
            if (!blockers)
                return true;
        }
    }
    return false;
}

SPECIALISED bool is_unbeaten(const Dolls *dolls, Window set, int v, int width) {
    Word winners = 0;
    for (int i = width ? 0 : set.low; i < (width ? width : dolls->in_word_end[v]); i++)
        winners |= in_row(dolls->graph, v)[i] & window_word(dolls, set, i, width);
    return !winners;
}

/* Moves on to the next vertex that might start a chain above the need, or returns -1. The bounds of
 * those passed over count towards the frame's own. */
SPECIALISED int next_candidate(const Dolls *dolls, ChainFrame *frame, Window set, int width) {
    /* Where only chains with the newest vertex matter, none starts with one that it beats. */
    const Word *barred = out_row(dolls->graph, dolls->newest);
    Word barring = frame->without_newest >= 0 ? ~(Word)0 : 0;
    int from = frame->candidate + 1;
    Word allowed = ~(bit_of(from) - 1);
    for (int i = from >> 6; i < (width ? width : dolls->graph->words); i++, allowed = ~(Word)0) {
        Word rest = window_word(dolls, set, i, width) & allowed & ~(barred[i] & barring);
        for (; rest; rest &= rest - 1) {
            int v = i * 64 + lowest_bit(rest);
            int64_t head = atomic_load_explicit(&dolls->head[v], memory_order_relaxed);
            if (head > frame->need)
                return frame->candidate = v;
            bool all_hopeless = dolls->head_max[v] <= frame->need;
            frame->best.value = MAX(frame->best.value, all_hopeless ? dolls->head_max[v] : head);
            if (all_hopeless)
                return -1;
        }
    }
    return -1;
}

/* Takes in what a chain that starts with the candidate weighs: exactly, if above the need. */
static inline void take_result(ChainFrame *frame, int64_t value) {
    if (value > frame->need) {
        frame->need = value;
        frame->best.first = frame->candidate;
    }
    frame->best.value = MAX(frame->best.value, value);
    /* An unbeaten vertex can head any chain, so its result is the whole set's. */
    if (frame->last_child)
        frame->at_most = MIN(frame->at_most, value);
}

static bool deepen(Run *run, const Dolls *dolls, ChainTree *tree) {
    int words = dolls->graph->words;
    int limit = MIN(MAX(2 * tree->depth_limit, FIRST_DEPTH), dolls->graph->n + 2);
    size_t bytes = limit * (sizeof(ChainFrame) + words * sizeof(Word));
    ChainFrame *frames = tree->frames ? heap_bytes_capped(run, bytes) : heap_bytes(run, bytes);
    if (!frames) {
        memo_destroy(run, &tree->memo);
        frames = heap_bytes_capped(run, bytes);
    }
    if ((tree->out_of_room = !frames))
        return false;
    Word *sets = (Word *)(frames + limit);
    if (tree->frames) {
        memcpy(frames, tree->frames, tree->depth_limit * sizeof(ChainFrame));
        memcpy(sets, tree->sets, (size_t)tree->depth_limit * words * sizeof(Word));
    }
    heap_free(run, tree->frames);
    tree->frames = frames;
    tree->sets = sets;
    tree->depth_limit = limit;
    return true;
}

/* Answers the query from the memo if it can; else tightens its bound and returns false. */
static inline bool recall(const ChainTree *tree, ChainQuery *query, Finding *finding) {
    const Finding *known = memo_find(&tree->memo, query->set);
    if (!known)
        return false;
    *finding = *known;
    query->at_most = MIN(query->at_most, known->value);
    return known->first >= 0 || known->value <= query->need;
}

/* The same with the dearer bounds, which pay where pairs are undecided. The set follows v. */
SPECIALISED bool bound_harder(Run *run, const Dolls *dolls, ChainTree *tree, int v,
                              ChainQuery *query, Finding *finding, int width) {
    if (!width || dolls->graph->complete)
        return false;
    int64_t bound = bound_by_triangles(run, dolls, query->set, query->need, width);
    if (bound > query->need && tree->shelves)
        bound = MIN(bound, shelf_bound(run, &tree->shelves[v], dolls->graph, dolls->common_weight,
                                       query->set.word, query->need, width));
    query->at_most = MIN(query->at_most, bound);
    *finding = (Finding){query->at_most, -1};
    return query->at_most <= query->need;
}

static inline ChainFrame open_frame(const Run *run, ChainQuery query) {
    return (ChainFrame){.low = query.set.low,
                        .high = query.set.high,
                        .candidate = query.set.low * 64 - 1,
                        .need = query.need,
                        .at_most = query.at_most,
                        .without_newest = query.without_newest,
                        .entered_at = run->steps,
                        .best = {MAX(query.without_newest, 0), -1}};
}

static inline Finding close_frame(Run *run, ChainTree *tree, const ChainFrame *frame, Window set) {
    Finding finding = frame->best;
    /* A frame that ends early, on its bound, has not seen every candidate. */
    if (finding.first < 0)
        finding.value = frame->last_child ? frame->at_most : MIN(finding.value, frame->at_most);
    if (run->steps - frame->entered_at >= MEMO_WORTH && run_allows(run, TFVS_CHAIN_MEMO)) {
        const tfvs_plan *plan = run->job->plan;
        memo_store(run, &tree->memo, set, finding, plan->memory_limit / 2 / MAX(plan->threads, 1));
        run->steps += 40;
    }
    return finding;
}

SPECIALISED void shelve(Run *run, const Dolls *dolls, ChainTree *tree, int v, Window set,
                        int64_t bound, int width) {
    if (!tree->shelves && tree->memo.used_slots >= SHELVING_FROM)
        tree->shelves = HEAP(run, Shelf, dolls->graph->n);
    if (tree->shelves)
        shelf_store(run, &tree->shelves[v], set.word, bound, width);
}

/* Deep in dense noise the sets are small and hardly ever met twice, and the bounds alone are
 * quicker than the memo and the dominance test. So small sets get those only while hits pay for
 * them. */
SPECIALISED bool deserves_care(ChainTree *tree, Window set, int width) {
    if (!width || set_count(set.word, width) > SMALL_SET)
        return true;
    bool affordable = tree->care_owed < CARE_CREDIT;
    tree->care_owed += affordable ? CARE_PRICE : -1;
    return affordable;
}

/* Tries the frame's candidates until one needs a search of its own, and returns that query. */
SPECIALISED bool next_query(Run *run, const Dolls *dolls, ChainTree *tree, ChainFrame *frame,
                            Window set, ChainQuery *query, int width) {
    const Graph *graph = dolls->graph;
    Word *room = set.word + (width ? width : graph->words);
    while (frame->need < frame->at_most) {
        int v = next_candidate(dolls, frame, set, width);
        if (v < 0)
            break;
        int64_t weight = graph->weight[v];
        query->set = narrow_after(dolls, set, v, room, width);
        /* The empty chain is always there, so nothing below zero is ever needed. */
        query->need = MAX(frame->need - weight, 0);
        query->at_most = bound_by_cuts(run, dolls, query->set, query->need, width);
        run->steps += 15 + (width ? 0 : query->set.high - set.low);
        Finding finding = {query->at_most, -1};
        if (query->at_most <= query->need) {
            take_result(frame, weight + finding.value);
            continue;
        }
        bool careful = deserves_care(tree, query->set, width);
        if (careful && run_allows(run, TFVS_CHAIN_DOMINANCE)) {
            if (is_dominated(run, dolls, set, query->set, v, width))
                continue;
            frame->last_child = is_unbeaten(dolls, set, v, width);
        }
        run->steps += careful ? 50 : 5;
        bool answered = careful && (recall(tree, query, &finding) ||
                                    bound_harder(run, dolls, tree, v, query, &finding, width));
        if (!answered) {
            /* v in front of a chain without the newest vertex is another such chain. */
            bool still_ahead = frame->without_newest >= 0 && v != dolls->newest;
            query->without_newest = still_ahead ? frame->without_newest - weight : -1;
            return true;
        }
        tree->care_owed = MAX(tree->care_owed - HIT_REWARD, 0);
        take_result(frame, weight + finding.value);
    }
    return false;
}

SPECIALISED bool search_at_width(Run *run, const Dolls *dolls, ChainTree *tree, ChainQuery query,
                                 int64_t last_step, Finding *finding, int width) {
    size_t words = width ? width : dolls->graph->words;
    set_copy(tree->sets + query.set.low, query.set.word + query.set.low,
             query.set.high - query.set.low);
    tree->frames[0] = open_frame(run, query);
    for (int depth = 0;;) {
        if (depth + 1 == tree->depth_limit && !deepen(run, dolls, tree))
            return false;
        ChainFrame *frame = &tree->frames[depth];
        Window set = {tree->sets + depth * words, frame->low, frame->high};
        if (next_query(run, dolls, tree, frame, set, &query, width)) {
            if (run_spend(run, 20) || run->steps > last_step)
                return false;
            tree->frames[++depth] = open_frame(run, query);
            continue;
        }
        *finding = close_frame(run, tree, frame, set);
        if (depth-- == 0)
            return true;
        if (width && !dolls->graph->complete)
            shelve(run, dolls, tree, frame[-1].candidate, set, finding->value, width);
        take_result(frame - 1, dolls->graph->weight[frame[-1].candidate] + finding->value);
    }
}

INTERNAL bool chain_tree_search(Run *run, const Dolls *dolls, ChainTree *tree, ChainQuery query,
                                int64_t last_step, Finding *finding) {
    query.need = MAX(query.need, 0);
    query.at_most = MIN(query.at_most, bound_by_cuts(run, dolls, query.set, query.need, 0));
    *finding = (Finding){query.at_most, -1};
    if (query.at_most <= query.need || recall(tree, &query, finding))
        return true;
    if (!tree->frames)
        deepen(run, dolls, tree);
    switch (dolls->width) {
    case 1:
        return search_at_width(run, dolls, tree, query, last_step, finding, 1);
    case 2:
        return search_at_width(run, dolls, tree, query, last_step, finding, 2);
    case 3:
        return search_at_width(run, dolls, tree, query, last_step, finding, 3);
    case 4:
        return search_at_width(run, dolls, tree, query, last_step, finding, 4);
    case 5:
        return search_at_width(run, dolls, tree, query, last_step, finding, 5);
    case 6:
        return search_at_width(run, dolls, tree, query, last_step, finding, 6);
    default:
        return search_at_width(run, dolls, tree, query, last_step, finding, 0);
    }
}

INTERNAL void chain_tree_destroy(Run *run, const Dolls *dolls, ChainTree *tree) {
    for (int v = 0; tree->shelves && v < dolls->graph->n; v++)
        heap_free(run, tree->shelves[v].entries);
    heap_free(run, tree->shelves);
    heap_free(run, tree->frames);
    memo_destroy(run, &tree->memo);
}

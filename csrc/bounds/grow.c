/* A block proves most when its members are heavy and no long chain runs through them. Many
 * triangles are not enough for that: three families of copies in a cycle have the most triangles,
 * yet two whole families can stay. So a newcomer should also play unlike every member.
 *
 * The tables have a byte a candidate, so that the compiler works on many candidates at once. */
#include "bounds/grow.h"

/* Lets GCC vectorise the next loop. Clang does not know this pragma, and warns of it. */
#ifdef __clang__
#define ARRAYS_DO_NOT_OVERLAP
#else
#define ARRAYS_DO_NOT_OVERLAP _Pragma("GCC ivdep")
#endif

/* A candidate's result against a member; zero is undecided. */
enum { WINS = 1, LOSES = 2 };

/* Copies share a weight, so the heaviest candidates tend to be copies of one another. Weight thus
 * counts only up to a part of the first member's, and is raised at random by up to a part of
 * itself. */
static const float WEIGHT_CAP = 0.6f, WEIGHT_JITTER = 0.3f;
enum { JITTER_LEVELS = 1024 };

/* Nothing closes a triangle with copies alone. So until there is one, each newcomer is sought this
 * many times further from the first member. */
enum { WIDENING = 4 };

typedef struct {
    int count;
    uint8_t *results;     /* row j: against member j */
    uint8_t *differences; /* row j: against how many members it fares otherwise than member j */
    uint8_t *novelty;     /* the least of those, over the older members */
    uint8_t *closed;      /* triangles with the newest member */
    float *triangles;     /* with any two members */
    float *weight;        /* zero once it is a member */
    float *score;
} Candidates;

/* Updates all candidates for an older member, against which the newest had the result `versus`. */
static inline void compare_with_member(const Candidates *all, int older, int newest,
                                       uint8_t versus) {
    int count = all->count;
    const uint8_t *against_older = all->results + older * count;
    const uint8_t *against_newest = all->results + newest * count;
    uint8_t *from_older = all->differences + older * count;
    uint8_t *from_newest = all->differences + newest * count;
    uint8_t *novelty = all->novelty, *closed = all->closed;
    uint8_t opposite = versus ? WINS + LOSES - versus : 0, decided = versus != 0;
    ARRAYS_DO_NOT_OVERLAP
    for (int i = 0; i < count; i++) {
        uint8_t apart = from_older[i] += against_newest[i] != opposite;
        from_newest[i] += against_older[i] != versus;
        novelty[i] = MIN(novelty[i], apart);
        closed[i] += decided & (against_newest[i] == versus) & (against_older[i] == opposite);
    }
}

static void admit_member(const Graph *graph, const int *pool, Candidates *all, int chosen,
                         int newest) {
    int count = all->count;
    const Word *winners = in_row(graph, pool[chosen]), *losers = out_row(graph, pool[chosen]);
    uint8_t *results = all->results + newest * count;
    if (graph->complete)
        for (int i = 0; i < count; i++)
            results[i] = LOSES - set_has(winners, pool[i]);
    else
        for (int i = 0; i < count; i++)
            results[i] = WINS * set_has(winners, pool[i]) + LOSES * set_has(losers, pool[i]);
    memset(all->differences + newest * count, 0, count);
    memset(all->novelty, BLOCK_SIZE, count);
    memset(all->closed, 0, count);
    for (int older = 0; older < newest; older++)
        compare_with_member(all, older, newest, all->results[older * count + chosen]);
    all->weight[chosen] = 0;
}

static void score_candidates(const Candidates *all, int newest) {
    int count = all->count;
    const uint8_t *from_newest = all->differences + newest * count;
    ARRAYS_DO_NOT_OVERLAP
    for (int i = 0; i < count; i++) {
        float novelty = (float)(1 + MIN(all->novelty[i], from_newest[i]));
        all->triangles[i] += all->closed[i];
        all->score[i] = (4 * all->triangles[i] + 1) * novelty * novelty * all->weight[i];
    }
}

static int best_candidate(const Candidates *all, int first) {
    int best = first;
    float most = 0;
    for (int i = first; i < all->count; i++)
        if (all->score[i] > most) {
            most = all->score[i];
            best = i;
        }
    return best;
}

static Candidates list_candidates(Run *run, const Packing *packing, const int *pool, int count) {
    Candidates all = {count,
                      SCRATCH(run, uint8_t, BLOCK_SIZE *count),
                      SCRATCH(run, uint8_t, BLOCK_SIZE *count),
                      SCRATCH(run, uint8_t, count),
                      SCRATCH(run, uint8_t, count),
                      SCRATCH_ZEROED(run, float, count),
                      SCRATCH(run, float, count),
                      SCRATCH(run, float, count)};
    float cap = WEIGHT_CAP * (float)packing->left[pool[0]];
    for (int i = 0; i < count; i++) {
        float jitter = WEIGHT_JITTER * (float)random_below(run, JITTER_LEVELS) / JITTER_LEVELS;
        all.weight[i] = MIN((float)packing->left[pool[i]], cap) * (1 + jitter);
    }
    return all;
}

INTERNAL int grow_block(Run *run, const Packing *packing, const int *pool, int pool_count,
                        int *members) {
    if (pool_count <= BLOCK_SIZE) {
        memcpy(members, pool, pool_count * sizeof *pool);
        return pool_count;
    }
    ScratchMark mark = scratch_mark(run);
    Candidates all = list_candidates(run, packing, pool, pool_count);
    bool cyclic = false;
    members[0] = pool[0];
    for (int newest = 0, chosen = 0, nearest = 1; newest + 1 < BLOCK_SIZE; newest++) {
        admit_member(packing->graph, pool, &all, chosen, newest);
        score_candidates(&all, newest);
        chosen = best_candidate(&all, 0);
        cyclic |= all.triangles[chosen] > 0;
        if (!cyclic) {
            chosen = best_candidate(&all, nearest);
            /* Enough must lie beyond it that one of them is not a member yet. */
            nearest = MIN(WIDENING * nearest, pool_count - BLOCK_SIZE);
        }
        members[newest + 1] = pool[chosen];
    }
    scratch_release(run, mark);
    run_spend(run, 4 * BLOCK_SIZE * (int64_t)pool_count);
    return BLOCK_SIZE;
}

/* The constants of the recursion. A test checks that they carry success upward at every size. */
#ifndef TFVS_TUNING_H
#define TFVS_TUNING_H

#include <stdbool.h>

/* With shortcuts, so many vertices are solved to the optimum, and one randomised call on more
 * misses the factor with at most this probability. */
enum { SOLVED_EXACTLY = 32 };
static const double TUNED_FAILURE = 0.3;

typedef struct {
    int dropped;           /* the lightest vertices, in Lemma 3 */
    int most_degree;       /* of a pivot */
    int rounds;            /* pivots drawn */
    int smaller_side_runs; /* independent calls on a pivot's smaller side */
} Tuning;

/* With shortcuts, section 4's alpha = 0.555 and beta = 0.82. A pivot is then outside the optimum
 * with probability q = 0.085 / 0.64. Its larger side succeeds with 0.7, and the smaller, where
 * repeats cost little, with 1 - 0.3^3. So 1 - (1 - 0.7 * 0.973 q)^13 >= 0.7. */
static inline Tuning tuning_for(bool shortcuts, int n) {
    return shortcuts ? (Tuning){55 * n / 1000, 82 * n / 100, 13, 3}
                     : (Tuning){n / 6, 8 * n / 9, 25, 1};
}

/* All components must succeed, so each may take only its `share` of the chance that so many `runs`
 * would all fail. Returns how often it must be run for that. */
static inline int repeats_for_share(int runs, double share) {
    int repeats = runs;
    for (double failure = 1; failure > share; failure *= TUNED_FAILURE)
        repeats++;
    return repeats;
}

#endif

/* The stages that solve.c puts in order. Each works on one part. */
#ifndef TFVS_STAGES_H
#define TFVS_STAGES_H

#include "schedule/part.h"

/* Whether a bound is close enough to the part's answer that no further one is worth its time. */
INTERNAL bool proves_enough(const Part *part, int64_t bound);

/* Tries the recipes below `limit` until the bound, or the certificate alone, proves enough. */
INTERNAL void prove_factor(Run *run, Part *part, int limit, bool by_certificate);

/* The cheap bounds and the local search, side by side on the run's threads. */
INTERNAL void bound_and_improve(Run *run, Part *part);

/* The further bounds, each where it is of use. */
INTERNAL void bound_further(Run *run, Part *part);

/* More local search, for about `steps` on one thread. */
INTERNAL void improve_again(Run *run, Part *part, int64_t steps);

/* The long local search for undecided pairs: the default method's, and then ever longer ones. Those
 * are taken on credit, and the next starts once `steps` have added up to the last. */
INTERNAL void improve_undecided(Run *run, Part *part);
INTERNAL void improve_undecided_again(Run *run, Part *part, int64_t steps);

/* The exact engines in turn, under doubling budgets: for a moment, or while a proof looks near. */
INTERNAL void search_briefly(Run *run, Part *part);
INTERNAL void search_while_promising(Run *run, Problem *problem);

/* Rounds of the engines, the local search and the bound, until no engine can get any further. */
INTERNAL void search_to_the_end(Run *run, Problem *problem);

#endif

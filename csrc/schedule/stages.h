/* The stages that solve.c puts in order. Each works on one part. */
#ifndef TFVS_STAGES_H
#define TFVS_STAGES_H

#include "schedule/part.h"

#define MILLION ((int64_t)1000000)

/* Tries the recipes below `limit` until the bound, or the certificate alone, proves the factor 2.
 */
INTERNAL void prove_factor(Run *run, Part *part, int limit, bool by_certificate);

/* The cheap bounds and the local search, side by side on the run's threads. */
INTERNAL void bound_and_improve(Run *run, Part *part);

/* The exact engines in turn, under doubling budgets: for a moment, or while a proof looks near. */
INTERNAL void search_briefly(Run *run, Part *part);
INTERNAL void search_while_promising(Run *run, Part *part);

/* One turn each for the engines, the local search and the bound, in the order of `steps`. Returns
 * false if no engine can get any further. */
INTERNAL bool search_one_round(Run *run, Part *part, int64_t steps);

/* Frees the engines, which leaves their memory to other parts. */
INTERNAL void dismiss_engines(Run *run, Part *part);

/* More local search, for about `steps` on one thread. */
INTERNAL void improve_again(Run *run, Part *part, int64_t steps);

#endif

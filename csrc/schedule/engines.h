/* A part's exact engines: giving one a turn, and guessing its prospects. */
#ifndef TFVS_ENGINES_H
#define TFVS_ENGINES_H

#include "schedule/part.h"

INTERNAL bool chain_is_available(const Run *run, const Part *part);
INTERNAL bool branch_is_available(const Run *run, const Part *part);

/* Each does nothing if its engine is not available, or the part is settled. */
INTERNAL void chain_turn(Run *run, Part *part, int64_t steps);
INTERNAL void branch_turn(Run *run, Part *part, int64_t steps);

/* Frees the engines, which leaves their memory to other parts. */
INTERNAL void dismiss_engines(Run *run, Part *part);

INTERNAL double percent_solved_by_chain(const Part *part);

/* Whether chain search would end within `steps` at its pace so far. */
INTERNAL bool chain_may_end_within(const Part *part, int64_t steps);

/* What branching must be granted before it starts, where it has to seek long cycles. A tournament's
 * root costs far less, and the engine waits for that itself. */
INTERNAL int64_t branch_root_steps(const Part *part);

INTERNAL bool suits_branching(const Part *part);

#endif

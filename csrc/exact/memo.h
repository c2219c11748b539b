/* What the chain search has learnt about sets. Keys are compared whole, never by hash alone. */
#ifndef TFVS_MEMO_H
#define TFVS_MEMO_H

#include "run/run.h"

/* A set that is empty before word `low`, and holds every vertex from word `high` on. Only the
 * words between are stored, which on a long ranking are few. */
typedef struct {
    Word *word;
    int low, high;
} Window;

typedef struct {
    int64_t value;
    int first; /* the first vertex of a chain of that value; -1 if the value is only a bound */
} Finding;

typedef struct MemoSlot MemoSlot;

/* All zero is an empty memo. */
typedef struct {
    MemoSlot *slots;
    Word *keys;
    size_t slot_count, used_slots, key_capacity, used_keys;
} Memo;

/* NULL if the set is unknown. */
static inline const Finding *memo_find(const Memo *memo, Window set);

/* Grows as needed, and forgets everything when it would pass `most_bytes` or the job's limit. */
INTERNAL void memo_store(Run *run, Memo *memo, Window set, Finding finding, size_t most_bytes);

INTERNAL void memo_destroy(Run *run, Memo *memo);

#endif

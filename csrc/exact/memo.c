/* An open-addressing table whose keys, of varying length, lie in a pool beside it. */
#include "exact/memo.h"

enum { FIRST_SLOTS = 256, FIRST_KEY_WORDS = 1024 };

struct MemoSlot {
    uint32_t hash; /* never zero in a used slot */
    uint32_t key;  /* where in the pool: a word with the window's ends, then the window */
    Finding finding;
};

static inline Word window_ends(Window set) {
    return (Word)set.low << 32 | (Word)set.high;
}

static inline uint32_t window_hash(Window set) {
    Word hash = window_ends(set);
    for (int i = set.low; i < set.high; i++) {
        hash = (hash ^ set.word[i]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return (uint32_t)(hash * 0xbf58476d1ce4e5b9 >> 32) | 1u << 31;
}

/* The set's slot, or the free one where it belongs. */
static inline MemoSlot *memo_slot(const Memo *memo, Window set, uint32_t hash) {
    for (size_t i = hash;; i++) {
        MemoSlot *slot = &memo->slots[i & (memo->slot_count - 1)];
        if (!slot->hash)
            return slot;
        const Word *key = memo->keys + slot->key;
        if (slot->hash == hash && key[0] == window_ends(set) &&
            !memcmp(key + 1, set.word + set.low, (set.high - set.low) * sizeof(Word)))
            return slot;
    }
}

static inline const Finding *memo_find(const Memo *memo, Window set) {
    if (!memo->used_slots)
        return NULL;
    const MemoSlot *slot = memo_slot(memo, set, window_hash(set));
    return slot->hash ? &slot->finding : NULL;
}

static bool grow_slots(Run *run, Memo *memo, size_t most_bytes) {
    size_t count = MAX(2 * memo->slot_count, FIRST_SLOTS), bytes = count * sizeof(MemoSlot);
    MemoSlot *slots = bytes <= most_bytes ? heap_bytes_capped(run, bytes) : NULL;
    if (!slots)
        return false;
    for (size_t old = 0; old < memo->slot_count; old++) {
        size_t i = memo->slots[old].hash;
        if (!i)
            continue;
        while (slots[i & (count - 1)].hash)
            i++;
        slots[i & (count - 1)] = memo->slots[old];
    }
    run_spend(run, 10 * (int64_t)count);
    heap_free(run, memo->slots);
    memo->slots = slots;
    memo->slot_count = count;
    return true;
}

static bool grow_keys(Run *run, Memo *memo, size_t needed, size_t most_bytes) {
    size_t capacity = 2 * MAX(memo->key_capacity, MAX(needed, FIRST_KEY_WORDS / 2));
    bool allowed = capacity * sizeof(Word) <= most_bytes && capacity <= UINT32_MAX;
    Word *keys = allowed ? heap_bytes_capped(run, capacity * sizeof(Word)) : NULL;
    if (!keys)
        return false;
    if (memo->keys)
        memcpy(keys, memo->keys, memo->used_keys * sizeof(Word));
    heap_free(run, memo->keys);
    memo->keys = keys;
    memo->key_capacity = capacity;
    return true;
}

INTERNAL void memo_store(Run *run, Memo *memo, Window set, Finding finding, size_t most_bytes) {
    size_t length = 1 + (size_t)(set.high - set.low);
    if ((2 * memo->used_slots >= memo->slot_count && !grow_slots(run, memo, most_bytes / 2)) ||
        (memo->used_keys + length > memo->key_capacity &&
         !grow_keys(run, memo, length, most_bytes / 2))) {
        if (memo->used_slots)
            memset(memo->slots, 0, memo->slot_count * sizeof(MemoSlot));
        memo->used_slots = memo->used_keys = 0;
        return;
    }
    uint32_t hash = window_hash(set);
    MemoSlot *slot = memo_slot(memo, set, hash);
    if (!slot->hash) {
        *slot = (MemoSlot){.hash = hash, .key = (uint32_t)memo->used_keys};
        memo->keys[slot->key] = window_ends(set);
        set_copy(memo->keys + slot->key + 1, set.word + set.low, set.high - set.low);
        memo->used_keys += length;
        memo->used_slots++;
    }
    slot->finding = finding;
}

INTERNAL void memo_destroy(Run *run, Memo *memo) {
    heap_free(run, memo->slots);
    heap_free(run, memo->keys);
    *memo = (Memo){0};
}

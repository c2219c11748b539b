/* Vertex sets as arrays of 64-bit words. */
#ifndef TFVS_BITS_H
#define TFVS_BITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The core is one translation unit per CPU path (see cpu/core.h), so nothing has linkage. */
#define INTERNAL static
/* For code that is specialised by a constant argument, such as a width of one or two words. */
#define SPECIALISED static inline __attribute__((always_inline))

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

typedef uint64_t Word;

static inline int words_for(int bits) {
    return (bits + 63) >> 6;
}
static inline Word bit_of(int v) {
    return (Word)1 << (v & 63);
}
/* Word i of the set of all vertices below v. */
static inline Word bits_below(int v, int i) {
    if (i == v >> 6)
        return bit_of(v) - 1;
    return i < v >> 6 ? ~(Word)0 : 0;
}
static inline int lowest_bit(Word word) {
    return __builtin_ctzll(word);
}
static inline int highest_bit(Word word) {
    return 63 - __builtin_clzll(word);
}

static inline int count_bits(Word word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    /* Here the builtin would be a library call. */
    word -= (word >> 1) & 0x5555555555555555;
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
    return (int)((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56);
#else
    return __builtin_popcountll(word);
#endif
}

static inline bool set_has(const Word *set, int v) {
    return set[v >> 6] >> (v & 63) & 1;
}
static inline void set_add(Word *set, int v) {
    set[v >> 6] |= bit_of(v);
}
static inline void set_remove(Word *set, int v) {
    set[v >> 6] &= ~bit_of(v);
}
static inline void set_clear(Word *set, int words) {
    memset(set, 0, words * sizeof(Word));
}

static inline void set_copy(Word *to, const Word *from, int words) {
    memcpy(to, from, words * sizeof(Word));
}

/* Makes the set {0, ..., n - 1}. */
static inline void set_fill(Word *set, int n) {
    memset(set, 0xff, (n >> 6) * sizeof(Word));
    if (n & 63)
        set[n >> 6] = bit_of(n) - 1;
}

static inline int set_count(const Word *set, int words) {
    int count = 0;
    for (int i = 0; i < words; i++)
        count += count_bits(set[i]);
    return count;
}

static inline int set_count_common(const Word *a, const Word *b, int words) {
    int count = 0;
    for (int i = 0; i < words; i++)
        count += count_bits(a[i] & b[i]);
    return count;
}

/* The members lie in the words from set_first_word up to, but not including, set_word_end. */
static inline int set_first_word(const Word *set, int words) {
    int first = 0;
    while (first < words && !set[first])
        first++;
    return first;
}

static inline int set_word_end(const Word *set, int words) {
    while (words > 0 && !set[words - 1])
        words--;
    return words;
}

/* The lowest member of both sets that is at least `from`, or -1. */
static inline int set_next_common(const Word *a, const Word *b, int words, int from) {
    Word allowed = ~(bit_of(from) - 1);
    for (int i = from >> 6; i < words; i++, allowed = ~(Word)0)
        if (a[i] & b[i] & allowed)
            return i * 64 + lowest_bit(a[i] & b[i] & allowed);
    return -1;
}

/* Loops over members in ascending order. The body may change the sets. */
#define FOR_EACH_COMMON(v, a, b, words)                                                            \
    for (int v = set_next_common(a, b, words, 0); v >= 0; v = set_next_common(a, b, words, v + 1))
#define FOR_EACH(v, set, words) FOR_EACH_COMMON(v, set, set, words)

#endif

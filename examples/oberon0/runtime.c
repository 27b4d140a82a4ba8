/* The start of every program that the Oberon-0 compiler writes. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static inline void require(bool holds, const char *message) {
    if (!holds) {
        fflush(stdout);
        fprintf(stderr, "error: %s\n", message);
        exit(1);
    }
}

/* C leaves signed overflow undefined, so arithmetic is done in 64 bits and cut down. */
static inline int32_t wrap(int64_t x) { return (int32_t)(uint32_t)x; }
static inline int32_t add(int64_t a, int64_t b) { return wrap(a + b); }
static inline int32_t subtract(int64_t a, int64_t b) { return wrap(a - b); }
static inline int32_t multiply(int64_t a, int64_t b) { return wrap(a * b); }

static inline int32_t modulo(int64_t a, int64_t b) {
    require(b != 0, "division by zero");
    return wrap((a % b + b) % b);
}

static inline int32_t divide(int64_t a, int64_t b) {
    int64_t rest = modulo(a, b);
    return wrap((a - rest) / b);
}

static inline int32_t within(int32_t i, int32_t length) {
    require(0 <= i && i < length, "index out of range");
    return i;
}

static inline void read_integer(int32_t *x) {
    long long number;
    require(scanf("%lld", &number) == 1 && number == wrap(number), "Read found no INTEGER");
    *x = wrap(number);
}

static inline void write_integer(int32_t x) { printf(" %" PRId32, x); }
static inline void write_line(void) { putchar('\n'); }

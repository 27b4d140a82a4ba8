/* A hash table of strings, as it comes out of the preprocessor. */

typedef unsigned long size_t;
typedef struct entry entry;
typedef int (*visitor)(const char *key, void *value, ...);

extern void *calloc(size_t, size_t), free(void *);
extern int strcmp(const char *restrict, const char *restrict);
_Noreturn void die(const char *);
void (*signal(int, void (*)(int)))(int);

enum color { RED, GREEN = RED + 2, BLUE, };
static const char *const names[] = { [RED] = "red", [GREEN] = "gr" "een", "blue" };

struct entry {
    const char *key;
    union { void *pointer; long double number; };
    unsigned used : 1, : 3, color : 2;
    entry *next;
};

typedef struct {
    _Atomic(size_t) count;
    size_t size;
    entry *slots[];
} table;

_Static_assert(_Alignof(table) >= sizeof (char), "a table is aligned");
static _Thread_local _Alignas(sizeof(long)) struct { float load; int steps[2]; } tuning = { .load = .75f, .steps[1] = 0x10 };

static inline size_t hash_of(const char *key)
{
    size_t hash = 5381UL;
    for (const unsigned char *at = (const unsigned char *)key; *at != '\0'; ++at)
        hash = (hash << 5) + hash ^ *at;
    return hash;
}

static void copy(void *to, const char from[static 1], register int count)
{
    while (count--)
        *(unsigned char *)to++ = *from++;
}

table *table_new(size_t size)
{
    table *self = calloc(1, sizeof *self + size * sizeof(entry *[1]));
    if (!self)
        die("out of memory\n");
    self->size = size ? size : 1, self->count = 0;
    return self;
}

static entry **find(table *self, const char *key)
{
    entry **slot = &self->slots[hash_of(key) % self->size];
    while (*slot && strcmp((*slot)->key, key) != 0)
        slot = &(*slot)->next;
    return slot;
}

int table_put(table *self, const char *key, void *value)
{
    entry **slot = find(self, key);
    if (*slot) {
        (*slot)->pointer = value;
        return 0;
    } else if ((*slot = calloc(1, sizeof(entry))) == NULL)
        goto fail;
    **slot = (entry){ .key = key, .pointer = value, .used = 1, };
    (*slot)->next = NULL;
    return ++self->count > self->size * tuning.load ? 2 : 1;
fail:
    return -1;
}

int table_each(const table *self, visitor visit)
{
    size_t index = 0;
    do {
        for (entry *it = self->slots[index]; it; it = it->next)
            switch ((*visit)(it->key, it->pointer, names[it->color])) {
            case 'q':
            case -1 * 2:
                return 1;
            default:
                continue;
            }
    } while (++index < self->size);
    return 0;
}

double mean(int rows, int columns, double cells[rows][*]);

// Parameters as they were declared before 1989.
long clamp(value, limit)
    long value;
    unsigned limit;
{
    return value > (long)limit ? (long)limit : value < -1e3 ? ~0L : value;
}

const char *kind(double x) { return _Generic(x, int: "int", char *: "text", default: "other"); }

int main(int argc, char *argv[])
{
    table *words = table_new((size_t)argc << 1);
    for (; argc > 1; argc -= 1)
        if (table_put(words, argv[argc - 1], (int[]){ 1, 2 }) < 0) break; else;
    free(words);
}

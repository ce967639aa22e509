package main

/*
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

struct point { int x; double y; struct point *next; };

int elsewhere(int x);
static inline int add(int a, int b) { return a + b; }
static uint32_t mix(uint32_t x, uint8_t n) { return (x << (n & 31) | x >> (-n & 31)) ^ __builtin_popcount(x); }
static int8_t clamp(int8_t x, bool low) { return low ? (x < -3 ? -3 : x) : abs(x); }
static bool above(float a, double b) { return !(a * 0.3f + 1 <= b); }
static double weigh(struct point *p) { p->x++; return p->next ? p->next->y : p->y / 2; }
static long pick(const long *table, int i) {
	switch (i) {
	case 0: return table[3] / table[1];
	case 2: return table[2] % 5;
	case 7: return -1;
	default: return table[i & 3];
	}
}

static int calls;
static int counts(void) { return ++calls; }
static int allocates(int n) { char *volatile p = malloc(n); free(p); return n; }
static int loops(unsigned n) { int steps = 0; for (; n > 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2; return steps; }
static int watches(volatile int *p) { return *p; }
static int needsFrame(int i) { volatile int room[64]; room[i & 63] = i; return room[i & 63]; }
__attribute__((noinline)) static int pinned(int x) { return x + 1; }
*/
import "C"

//go:noinline
func sum(n int) (total C.int) {
	for i := range n {
		total = C.add(total, C.elsewhere(C.int(i)))
	}
	return total
}

func main() {
	println(sum(1000))
	table := []C.long{1, -7, 13, 100}
	second := (*C.struct_point)(C.calloc(1, C.sizeof_struct_point))
	first := &C.struct_point{y: 5}
	for i := -5; i < 9; i++ {
		println(C.mix(C.uint32_t(i*12345), C.uint8_t(i*9)), C.clamp(C.int8_t(i), i%2 == 0),
			C.above(C.float(i), 1.5), C.pick(&table[0], C.int(i)), C.weigh(first), first.x)
		first.next, second.y = second, C.double(i)
	}
	println(C.counts(), C.counts(), C.allocates(8), C.loops(27), C.watches(&first.x), C.needsFrame(3), C.pinned(1))
}

#include <pthread.h>

#include "_cgo_export.h"

long descend(long depth) {
	volatile long canary[16] = {depth};
	long sum = goDescend(depth);
	return canary[0] == depth ? sum : -1000;
}

int divide(void) {
	struct goDivide_return both = goDivide(7, 2.0);
	return both.r0 * 10 + both.r1;
}

static void *work(void *unused) {
	for (int i = 0; i < 50; i++) goWork(i);
	return unused;
}

void onThreads(void) {
	pthread_t threads[8];
	for (int i = 0; i < 8; i++) pthread_create(&threads[i], 0, work, 0);
	for (int i = 0; i < 8; i++) pthread_join(threads[i], 0);
}

static void *idle(void *barrier) {
	goWork(1);
	pthread_barrier_wait(barrier);
	pthread_barrier_wait(barrier);
	return 0;
}

// Each thread keeps a goroutine whose stack is empty.
void besideIdleThreads(uintptr_t handle) {
	pthread_t threads[32];
	pthread_barrier_t barrier;
	pthread_barrier_init(&barrier, 0, 33);
	for (int i = 0; i < 32; i++) pthread_create(&threads[i], 0, idle, &barrier);
	pthread_barrier_wait(&barrier);
	goRun(handle);
	pthread_barrier_wait(&barrier);
	for (int i = 0; i < 32; i++) pthread_join(threads[i], 0);
}

void run(uintptr_t handle) { goRun(handle); }
void promise(uintptr_t handle) { goRun(handle); }

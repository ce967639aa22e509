package main

/*
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>

static __thread sigjmp_buf back;
static void onFault(int sig) { siglongjmp(back, 1); }

__attribute__((constructor)) static void install(void) {
	struct sigaction action = {.sa_handler = onFault};
	sigaction(SIGSEGV, &action, 0);
}

static void *fault(void *address) {
	if (sigsetjmp(back, 1)) return &back;
	*(volatile int *)address = 1;
	return 0;
}

static void *interrupt(void *unused) {
	raise(SIGURG);
	raise(SIGCHLD);
	return fault(0);
}

static void *onThread(void) {
	pthread_t thread;
	void *result;
	pthread_create(&thread, 0, interrupt, 0);
	pthread_join(thread, &result);
	return result;
}
*/
import "C"

var nowhere *int

func main() {
	if C.fault(nil) == nil || C.onThread() == nil {
		panic("C's handler did not run")
	}
	defer func() {
		if recover() == nil {
			panic("a fault in Go did not panic")
		}
	}()
	*nowhere = 1
}

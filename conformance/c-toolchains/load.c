// Loads the library that LIBRARY names, and calls it on this thread and on another.
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static int (*count)(int);

static void *report(void *unused) {
	printf("%d\n", count(10));
	return unused;
}

int main(void) {
	void *library = dlopen(getenv("LIBRARY"), RTLD_NOW);
	if (library == NULL || (count = dlsym(library, "count")) == NULL) {
		puts(dlerror());
		return 1;
	}
	report(NULL);
	pthread_t thread;
	return pthread_create(&thread, NULL, report, NULL) || pthread_join(thread, NULL);
}

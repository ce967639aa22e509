package main

/*
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static double spin(long rounds, double value) {
	for (volatile long i = 0; i < rounds; i++) {
	}
	return value + 1;
}

// Makes membarrier fail on every thread of this process, as a program's own sandbox might.
static void forbid_barriers(void) {
	struct sock_filter rules[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_membarrier, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = {sizeof rules / sizeof rules[0], rules};
	prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
	syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_TSYNC, &filter);
}
*/
import "C"

import (
	"runtime"
	"sync"
	"sync/atomic"
	_ "unsafe" // for go:linkname
)

//go:linkname procPin runtime.procPin
func procPin() int

//go:linkname procUnpin runtime.procUnpin
func procUnpin()

const procs = 3

// holders counts the goroutines that believe they have each p.
var holders [procs]atomic.Int32

func callUntil(done *atomic.Bool, rounds C.long) {
	for calls := C.double(0); !done.Load(); calls++ {
		if C.spin(rounds, calls) != calls+1 {
			panic("the result was lost")
		}
		id := procPin()
		if holders[id].Add(1) != 1 {
			panic("two threads have one p")
		}
		holders[id].Add(-1)
		procUnpin()
	}
}

func race() {
	var done atomic.Bool
	var callers sync.WaitGroup
	for _, rounds := range []C.long{0, 300, 20_000} {
		callers.Go(func() { callUntil(&done, rounds) })
	}
	for range 20 {
		runtime.GC()
	}
	done.Store(true)
	callers.Wait()
}

func main() {
	runtime.GOMAXPROCS(procs)
	race()
	C.forbid_barriers()
	race()
}

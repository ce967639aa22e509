// { dg-do run }
// { dg-additional-sources system_calls_amd64.s }

// Assembly reaches the library's functions as golang.org/x/sys/unix does.
package main

import (
	"runtime"
	"syscall"
	"unsafe"
)

func Syscall6(trap, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2 uintptr, err syscall.Errno)

func blocking(trap, a1, a2, a3 uintptr) uintptr

func gettimeofday(tv *syscall.Timeval) syscall.Errno

var received [1]byte

func main() {
	if pid, _, err := Syscall6(syscall.SYS_GETPID, 0, 0, 0, 0, 0, 0); int(pid) != syscall.Getpid() || err != 0 {
		panic("getpid")
	}
	if _, _, err := Syscall6(syscall.SYS_CLOSE, 1<<20, 0, 0, 0, 0, 0); err != syscall.EBADF {
		panic("close")
	}
	var now syscall.Timeval
	if gettimeofday(&now) != 0 || now.Sec == 0 {
		panic("gettimeofday")
	}

	// The writer runs only if the reader gives up the one processor.
	runtime.GOMAXPROCS(1)
	var pipe [2]int
	syscall.Pipe(pipe[:])
	go func() {
		runtime.GC()
		syscall.Write(pipe[1], []byte{9})
	}()
	if blocking(syscall.SYS_READ, uintptr(pipe[0]), uintptr(unsafe.Pointer(&received)), 1) != 1 || received[0] != 9 {
		panic("read")
	}
}

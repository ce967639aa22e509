package main

/*
#cgo LDFLAGS: -lm
#cgo CFLAGS: -Wall -Wextra -Werror
#cgo noescape fill
#cgo nocallback fill
#include <complex.h>
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int small(signed char a, unsigned char b, short c, bool d) { return a + b + c + d; }
static double mixed(float a, long b, double c) { return a + b + c; }
static long many(long a, long b, long c, long d, long e, long f, long g, signed char h) { return a+b+c+d+e+f+g*h; }
typedef struct { char tag; double x; __int128 wide; } Big;
static Big grow(Big b) { b.x *= 2; b.tag++; return b; }
static double complex twice(double complex z) { return 2 * z; }
static int fail(int code) { errno = code; return -1; }
static void fill(int *p) { *p = 7; }
static size_t length(_GoString_ s) { return _GoStringLen(s) + (_GoStringPtr(s)[0] == 'a'); }
typedef int (*Operation)(signed char, unsigned char, short, bool);
static int apply(Operation f) { return f(1, 2, 3, true); }
int shadowed(int);
#define shadowed(x) ((x) + 1)
static int deep(void) { volatile char room[4 << 20]; room[0] = 1; return room[0]; }
*/
import "C"

import (
	"runtime"
	"syscall"
	"unsafe"
)

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func main() {
	check("small", C.small(-1, 255, -300, true) == -45)
	check("mixed", C.mixed(0.5, 2, 0.25) == 2.75)
	check("many", C.many(1, 2, 3, 4, 5, 6, 7, -2) == 7)
	big := C.grow(C.Big{tag: 1, x: 1.5})
	check("struct", big.tag == 2 && big.x == 3)
	check("complex", C.twice(1+2i) == 2+4i)
	check("libm", C.floor(C.sqrt(10)) == 3)
	check("macro", C.shadowed(1) == 2)
	check("string", C.length("abc") == 4)
	check("pointer", C.apply(C.Operation(C.small)) == 7)
	check("stack", C.deep() == 1)

	n, err := C.fail(C.ENOENT)
	check("errno", n == -1 && err == syscall.ENOENT)
	_, err = C.abs(1)
	check("no errno", err == nil)

	var filled C.int
	C.fill(&filled)
	check("noescape", filled == 7)

	format := C.CString("%d %s %.1f %ld %d %d %d %u")
	defer C.free(unsafe.Pointer(format))
	var text [64]C.char
	C.snprintf(&text[0], 64, format, int8(-1), C.CString("x"), float32(2.5), 1<<40, 4, 5, C.int(-6), uint8(200))
	check("variadic", C.GoString(&text[0]) == "-1 x 2.5 1099511627776 4 5 -6 200")
	check("GoStringN", C.GoStringN(format, 2) == "%d")
	check("bytes", string(C.GoBytes(C.CBytes([]byte("a\x00b")), 3)) == "a\x00b")

	syscall.Setenv("FROM_GO", "yes")
	check("environment", C.GoString(C.getenv(C.CString("FROM_GO"))) == "yes")
	check("credentials", syscall.Setgid(syscall.Getgid()) == nil)
	check("count", runtime.NumCgoCall() > 10)

	// A call that blocks holds up neither other goroutines nor the collector.
	runtime.GOMAXPROCS(1)
	var pipe [2]C.int
	C.pipe(&pipe[0])
	done := make(chan byte)
	go func() {
		buffer := make([]byte, 1)
		C.read(pipe[0], unsafe.Pointer(&buffer[0]), 1)
		done <- buffer[0]
	}()
	runtime.Gosched()
	runtime.GC()
	C.write(pipe[1], unsafe.Pointer(format), 1)
	check("blocking", <-done == '%')
}

package library

// long twice(long (*f)(long), long value) { return f(f(value)); }
import "C"

// Twice is the address of the C function.
var Twice = uintptr(C.twice)

package syscall

import _ "unsafe"

// The library's assembly counts on gc to leave the caller's frame alone; see vfork_linux_amd64.s.
//
//lathe:replaces
//go:linkname rawVforkSyscall syscall.vfork
func rawVforkSyscall(trap, a1, a2, a3 uintptr) (r1 uintptr, err Errno)

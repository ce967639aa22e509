package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A goroutine keeps its p through a system call, but leaves it for anybody to seize: the monitor
// if the call takes long, or stopTheWorld.

// entersyscall saves the caller's context and goes on in beginSyscall. Until exitsyscall the caller
// must not touch the heap.
//
//go:linkname entersyscall
func entersyscall()

// entersyscallblock is entersyscall for a call that is known to block.
//
//go:linkname entersyscallblock
func entersyscallblock()

//go:linkname beginSyscall
//go:nosplit
func beginSyscall() {
	mp := currentM()
	pp := mp.p
	mp.curg.status = gSyscall
	mp.p, mp.syscallP = nil, pp
	pp.syscalls++
	atomic.StoreReluintptr((*uintptr)(unsafe.Pointer(&pp.inSyscall)), uintptr(unsafe.Pointer(mp)))
}

//go:linkname beginBlockingSyscall
//go:nosplit
func beginBlockingSyscall() {
	beginSyscall()
	systemstack(func() { currentM().syscallP.retake() })
}

// seize takes pp if its holder is in a system call. sched.lock is held.
func (pp *p) seize() bool {
	holder := pp.inSyscall.Load()
	if isTagged(holder) {
		holder = fenceCallsToC(holder)
	}
	if holder == nil || (*m)(holder).isBackFromC() || !pp.inSyscall.CompareAndSwapNoWB(holder, nil) {
		return false
	}
	pp.m = nil
	sched.detached++
	return true
}

// retake gives pp to others if its holder is in a system call.
func (pp *p) retake() {
	lock(&sched.lock)
	if pp.seize() {
		pp.handOff()
	} else {
		unlock(&sched.lock)
	}
}

//go:linkname exitsyscall
//go:nosplit
func exitsyscall() {
	gp := getg()
	mp := gp.m
	if pp := mp.syscallP; pp.inSyscall.CompareAndSwapNoWB(unsafe.Pointer(mp), nil) {
		mp.p = pp
		gp.status = gRunning
	} else {
		mp.depart(gp, departSyscall)
	}
	gp.syscallContext.sp = 0
	yieldIfAsked()
}

// regainProcessor lets gp go on with an idle p, or else queues it for others.
func (mp *m) regainProcessor(gp *g) {
	gp.status = gRunnable
	gp.noteRunnable()
	lock(&sched.lock)
	sched.detached--
	if pp := takeIdleProcessor(); pp != nil {
		unlock(&sched.lock)
		mp.acquire(pp)
		pp.slices++
		mp.chosen = gp
		return
	}
	sched.shared.pushBack(gp)
	sched.sharedLength.Store(sched.shared.length)
	unlock(&sched.lock)
	if mp.lockedg == nil {
		mp.sleep()
	}
}

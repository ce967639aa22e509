package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/syscall/linux"
	"unsafe"
)

// The poller is one epoll instance, with edge-triggered events. One idle thread at a time waits in
// it, for the network and for the earliest timer.
var poller struct {
	lock           mutex // serialises initPoller
	started        atomic.Bool
	epoll, eventfd int32 // constant once started

	coarse      atomic.Bool // the kernel lacks epoll_pwait2
	interrupted atomic.Bool // eventfd has been written and not yet read

	// until is 0 unless a thread waits in the poller, and then when it will return at the latest.
	until atomic.Int64

	_        [64]byte
	lastPoll atomic.Int64 // roughly
}

// An event's data is the address of a pollDesc with its generation above, or 0 for the eventfd.
const pollGenerationShift = 48

func initPoller() {
	if poller.started.Load() {
		return
	}
	lock(&poller.lock)
	if !poller.started.Load() {
		var errno uintptr
		poller.epoll, errno = linux.EpollCreate1(linux.EPOLL_CLOEXEC)
		checkPollerCall("epoll_create1", errno)
		poller.eventfd, errno = linux.Eventfd(0, linux.EFD_CLOEXEC|linux.EFD_NONBLOCK)
		checkPollerCall("eventfd", errno)
		event := linux.EpollEvent{Events: linux.EPOLLIN}
		checkPollerCall("epoll_ctl", linux.EpollCtl(poller.epoll, linux.EPOLL_CTL_ADD, poller.eventfd, &event))
		poller.started.Store(true)
	}
	unlock(&poller.lock)
}

func checkPollerCall(name string, errno uintptr) {
	if errno != 0 {
		println("runtime:", name, "failed with", errno)
		throw("runtime: netpoll failed")
	}
}

//go:linkname poll_runtime_isPollServerDescriptor internal/poll.runtime_isPollServerDescriptor
func poll_runtime_isPollServerDescriptor(fd uintptr) bool {
	return poller.started.Load() && (fd == uintptr(poller.epoll) || fd == uintptr(poller.eventfd))
}

func (pd *pollDesc) eventData() uintptr {
	return uintptr(unsafe.Pointer(pd)) | uintptr(pd.generation.Load())<<pollGenerationShift
}

func (pd *pollDesc) register() (errno int) {
	event := linux.EpollEvent{Events: linux.EPOLLIN | linux.EPOLLOUT | linux.EPOLLRDHUP | linux.EPOLLET}
	*(*uintptr)(unsafe.Pointer(&event.Data)) = pd.eventData()
	return int(linux.EpollCtl(poller.epoll, linux.EPOLL_CTL_ADD, int32(pd.fd), &event))
}

func (pd *pollDesc) unregister() {
	var event linux.EpollEvent
	linux.EpollCtl(poller.epoll, linux.EPOLL_CTL_DEL, int32(pd.fd), &event)
}

// interruptPoller makes the current or the next wait in the poller return.
func interruptPoller() {
	if !poller.interrupted.Load() {
		poller.interrupted.Store(true)
		one := uint64(1)
		rawSyscall(sysnoWrite, uintptr(poller.eventfd), uintptr(unsafe.Pointer(&one)), 8, 0, 0, 0)
	}
}

// pollNetwork returns the goroutines whose descriptors are ready. It waits for up to timeout
// nanoseconds, or without limit if that is negative.
func pollNetwork(timeout int64) (woken gQueue) {
	initPoller()
	var events [128]linux.EpollEvent
	count := epollWait(&events, timeout)
	if now := nanotime(); now-poller.lastPoll.Load() > networkGrace/4 {
		poller.lastPoll.Store(now)
	}
	for i := range events[:count] {
		kinds, data := events[i].Events, *(*uintptr)(unsafe.Pointer(&events[i].Data))
		if data == 0 {
			// The interruption is meant for the thread that waits.
			if timeout != 0 {
				var counter uint64
				rawSyscall(sysnoRead, uintptr(poller.eventfd), uintptr(unsafe.Pointer(&counter)), 8, 0, 0, 0)
				poller.interrupted.Store(false)
			}
			continue
		}
		pd := pollDescOf(data & (1<<pollGenerationShift - 1))
		if pd.eventData() != data {
			continue
		}
		if failed := kinds == linux.EPOLLERR; failed != pd.failed.Load() {
			pd.failed.Store(failed)
		}
		if kinds&(linux.EPOLLIN|linux.EPOLLRDHUP|linux.EPOLLHUP|linux.EPOLLERR) != 0 {
			pd.read.signal(&woken)
		}
		if kinds&(linux.EPOLLOUT|linux.EPOLLHUP|linux.EPOLLERR) != 0 {
			pd.write.signal(&woken)
		}
	}
	return woken
}

// epollWait returns the number of events, which is 0 after a signal.
func epollWait(events *[128]linux.EpollEvent, timeout int64) int {
	epoll, buffer, room := uintptr(poller.epoll), uintptr(unsafe.Pointer(events)), uintptr(len(events))
	var result int
	if timeout > 0 && !poller.coarse.Load() {
		exact := timespecOf(timeout)
		result = rawSyscall(sysnoEpollPwait2, epoll, buffer, room, uintptr(unsafe.Pointer(&exact)), 0, 0)
		if result == -_ENOSYS || result == -_EPERM {
			poller.coarse.Store(true)
			return 0
		}
	} else {
		milliseconds := timeout
		if timeout > 0 {
			milliseconds = min((timeout-1)/1e6+1, 1e9)
		}
		result = rawSyscall(sysnoEpollPwait, epoll, buffer, room, uintptr(milliseconds), 0, 0)
	}
	if result < 0 && result != -_EINTR {
		checkPollerCall("epoll_wait", uintptr(-result))
	}
	return max(result, 0)
}

package runtime

// A waitReason says why a goroutine is parked.
type waitReason uint8

const (
	waitReasonNone waitReason = iota
	waitReasonIO
	waitReasonChanReceive
	waitReasonChanSend
	waitReasonSelect
	waitReasonSemaphore
	waitReasonMutexLock
	waitReasonRWMutexRLock
	waitReasonRWMutexLock
	waitReasonWaitGroup
	waitReasonFinalizerWait
	waitReasonCleanupWait
	waitReasonGarbageCollection
	waitReasonGCIdle
	waitReasonPanicWait

	// From here on the wait is durable: only a goroutine of the same bubble can end it.
	waitReasonChanReceiveNil
	waitReasonChanSendNil
	waitReasonSelectNoCases
	waitReasonSleep
	waitReasonCondWait
	waitReasonCoroutine
	waitReasonBubbleRun
	waitReasonBubbleWait
	waitReasonBubbleChanReceive
	waitReasonBubbleChanSend
	waitReasonBubbleSelect
	waitReasonBubbleWaitGroup
)

var waitReasonTexts = [...]string{
	waitReasonNone:              "waiting",
	waitReasonIO:                "IO wait",
	waitReasonChanReceive:       "chan receive",
	waitReasonChanSend:          "chan send",
	waitReasonSelect:            "select",
	waitReasonSemaphore:         "semacquire",
	waitReasonMutexLock:         "sync.Mutex.Lock",
	waitReasonRWMutexRLock:      "sync.RWMutex.RLock",
	waitReasonRWMutexLock:       "sync.RWMutex.Lock",
	waitReasonWaitGroup:         "sync.WaitGroup.Wait",
	waitReasonFinalizerWait:     "finalizer wait",
	waitReasonCleanupWait:       "cleanup wait",
	waitReasonGarbageCollection: "garbage collection",
	waitReasonGCIdle:            "force gc (idle)",
	waitReasonPanicWait:         "panicwait",
	waitReasonChanReceiveNil:    "chan receive (nil chan)",
	waitReasonChanSendNil:       "chan send (nil chan)",
	waitReasonSelectNoCases:     "select (no cases)",
	waitReasonSleep:             "sleep",
	waitReasonCondWait:          "sync.Cond.Wait",
	waitReasonCoroutine:         "coroutine",
	waitReasonBubbleRun:         "synctest.Run",
	waitReasonBubbleWait:        "synctest.Wait",
	waitReasonBubbleChanReceive: "chan receive (durable)",
	waitReasonBubbleChanSend:    "chan send (durable)",
	waitReasonBubbleSelect:      "select (durable)",
	waitReasonBubbleWaitGroup:   "sync.WaitGroup.Wait (durable)",
}

func (r waitReason) String() string {
	return waitReasonTexts[r]
}

func (r waitReason) durable() bool {
	return r >= waitReasonChanReceiveNil
}

// The slow paths of the write barrier, which barrier.go explains. Compiled code calls them with an
// operand in X14. They preserve every register but that one, X16, X17 and the flags.

	.set HEAP_BASE, 72		// in runtime.barrier; each size follows its base
	.set GLOBALS_BASE, 88
	.set STACK_LIMIT, 8		// in the thread block
	.set LOGGED, 72
	.set LOG, 80
	.set LOG_CAPACITY, 512

// logPointer logs the value of X14.
	function runtime.logPointer
	adrp x16, runtime.barrier
	add x16, x16, :lo12:runtime.barrier
	ldp x16, x17, [x16, HEAP_BASE]
	sub x14, x14, x16
	cmp x14, x17
	b.hs 2f
	ldr x16, [x18, LOGGED]
	cmp x16, LOG_CAPACITY
	b.hs runtime.logAfterFlush
	// In this order, a signal handler's own barriers cannot overwrite the entry.
.Lappend:
	add x17, x16, 1
	str x17, [x18, LOGGED]
	add x17, x18, LOG
	str x14, [x17, x16, lsl 3]
2:	ret
	end runtime.logPointer

// logAfterFlush calls flushBarrierLog in the stack's slack, with the limit at zero. It shares the
// section of logPointer, as a conditional branch does not reach far.
	.type runtime.logAfterFlush, @function
runtime.logAfterFlush:
	stp x29, x30, [sp, -16]!
	mov x29, sp
	ldr x16, [x18, STACK_LIMIT]
	str xzr, [x18, STACK_LIMIT]
	.irp register, x16, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15
	str \register, [sp, -16]!
	.endr
	sub sp, sp, 32 * 16
	mov x16, sp
	.irp group, v0.2d-v3.2d, v4.2d-v7.2d, v8.2d-v11.2d, v12.2d-v15.2d, v16.2d-v19.2d, v20.2d-v23.2d, v24.2d-v27.2d, v28.2d-v31.2d
	st1 {\group}, [x16], 64
	.endr
	bl runtime.flushBarrierLog
	.irp group, v0.2d-v3.2d, v4.2d-v7.2d, v8.2d-v11.2d, v12.2d-v15.2d, v16.2d-v19.2d, v20.2d-v23.2d, v24.2d-v27.2d, v28.2d-v31.2d
	ld1 {\group}, [sp], 64
	.endr
	.irp register, x15, x14, x13, x12, x11, x10, x9, x8, x7, x6, x5, x4, x3, x2, x1, x0, x16
	ldr \register, [sp], 16
	.endr
	str x16, [x18, STACK_LIMIT]
	ldp x29, x30, [sp], 16
	ldr x16, [x18, LOGGED]
	cmp x16, LOG_CAPACITY
	b.lo .Lappend
	ret
	end runtime.logAfterFlush

// func logValue(pointer unsafe.Pointer)
	function runtime.logValue
	mov x14, x0
	b runtime.logPointer
	end runtime.logValue

// logWordsN logs N words, from the first aligned one at X14.
	.irp count, 1, 2, 3, 4, 5, 6, 7, 8
	function runtime.logWords\count
	stp x29, x30, [sp, -32]!
	mov x29, sp
	stp x0, x1, [sp, 16]
	mov x0, x14
	mov x1, 8 * \count
	bl runtime.logRange
	ldp x0, x1, [sp, 16]
	ldp x29, x30, [sp], 32
	ret
	end runtime.logWords\count
	.endr

// func logRange(start unsafe.Pointer, size uintptr)
// Only the snapshot's heap and globals count. A stack holds stale words, and a nil pointer is left
// to the store.
	function runtime.logRange
	stp x29, x30, [sp, -16]!
	mov x29, sp
	.irp range, HEAP_BASE, GLOBALS_BASE
	adrp x16, runtime.barrier
	add x16, x16, :lo12:runtime.barrier
	ldp x16, x17, [x16, \range]
	sub x16, x0, x16
	cmp x16, x17
	b.lo 3f
	.endr
	b 2f
3:	add x0, x0, 7
	and x0, x0, -8
	lsr x1, x1, 3
	cbz x1, 2f
1:	ldr x14, [x0], 8
	bl runtime.logPointer
	subs x1, x1, 1
	b.ne 1b
2:	ldp x29, x30, [sp], 16
	ret
	end runtime.logRange

// func publicationBarrier()
	function runtime.publicationBarrier
	dmb ishst
	ret
	end runtime.publicationBarrier

	.section .note.GNU-stack, "", @progbits

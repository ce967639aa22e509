# The slow paths of the write barrier, which barrier.go explains. Compiled code calls them with an
# operand in R11, and they preserve every other register.

	.set HEAP_BASE, 72		# in runtime.barrier
	.set HEAP_SIZE, 80
	.set GLOBALS_BASE, 88
	.set GLOBALS_SIZE, 96
	.set STACK_LIMIT, 8		# in the thread block
	.set LOGGED, 72
	.set LOG, 80
	.set LOG_CAPACITY, 512

	.cfi_sections .debug_frame

	.macro save register
	push \register
	.cfi_adjust_cfa_offset 8
	.endm

	.macro restore register
	pop \register
	.cfi_adjust_cfa_offset -8
	.endm

# Goes to the label unless R11 points into the heap, and leaves the distance from its start there.
	.macro skip_foreign label
	sub runtime.barrier+HEAP_BASE(%rip), %r11
	cmp runtime.barrier+HEAP_SIZE(%rip), %r11
	jae \label
	.endm

# logPointer logs the value of R11.
	function runtime.logPointer
	skip_foreign 3f
.Lappend:
	save %rax
	mov %gs:LOGGED, %rax
	cmp $LOG_CAPACITY, %rax
	jb 1f
	call runtime.emptyLog
	mov %gs:LOGGED, %rax
	cmp $LOG_CAPACITY, %rax
	jae 2f
	# In this order, a signal handler's own barriers cannot overwrite the entry.
1:	incq %gs:LOGGED
	mov %r11, %gs:LOG(,%rax,8)
2:	restore %rax
3:	ret
	end runtime.logPointer

# func logValue(pointer unsafe.Pointer)
	function runtime.logValue
	mov %rdi, %r11
	jmp runtime.logPointer
	end runtime.logValue

# Makes R11 the first aligned address from itself on, but goes to the label unless it is in the
# snapshot's heap or globals. A stack holds stale words, and a nil pointer is left to the store.
	.macro first_word label
	sub runtime.barrier+HEAP_BASE(%rip), %r11
	cmp runtime.barrier+HEAP_SIZE(%rip), %r11
	jb 8f
	add runtime.barrier+HEAP_BASE(%rip), %r11
	sub runtime.barrier+GLOBALS_BASE(%rip), %r11
	cmp runtime.barrier+GLOBALS_SIZE(%rip), %r11
	jae \label
	add runtime.barrier+GLOBALS_BASE(%rip), %r11
	jmp 9f
8:	add runtime.barrier+HEAP_BASE(%rip), %r11
9:	add $7, %r11
	and $-8, %r11
	.endm

# logWordsN logs N words at R11.
	function runtime.logWords1
	first_word 1f
	mov (%r11), %r11
	skip_foreign 1f
	jmp .Lappend
1:	ret
	end runtime.logWords1

	.irp count, 2, 3, 4, 5, 6, 7, 8
	function runtime.logWords\count
	first_word 2f
	save %rax
	mov %r11, %rax
	.set offset, 0
	.rept \count
	mov offset(%rax), %r11
	skip_foreign 1f
	call .Lappend
1:	.set offset, offset + 8
	.endr
	restore %rax
2:	ret
	end runtime.logWords\count
	.endr

# func logRange(start unsafe.Pointer, size uintptr)
	function runtime.logRange
	mov %rdi, %r11
	first_word 3f
	mov %r11, %rdi
	shr $3, %rsi
	jz 3f
1:	mov (%rdi), %r11
	skip_foreign 2f
	call .Lappend
2:	add $8, %rdi
	dec %rsi
	jnz 1b
3:	ret
	end runtime.logRange

# emptyLog calls flushBarrierLog in the stack's slack, with the limit at zero.
	function runtime.emptyLog
	.set VECTOR_STATE, 2688		# up to AVX-512
	.set VECTOR_HEADER, 512
	.set VECTOR_FEATURES, 0xe7
	save %rbp
	.cfi_offset %rbp, -16
	mov %rsp, %rbp
	.cfi_def_cfa_register %rbp
	.irp register, %rcx, %rdx, %rsi, %rdi, %r8, %r9, %r10, %r11, %gs:STACK_LIMIT
	pushq \register
	.endr
	movq $0, %gs:STACK_LIMIT
	sub $VECTOR_STATE, %rsp
	and $-64, %rsp
	cmpb $0, runtime.hasAVX(%rip)
	jne 1f
	fxsave64 (%rsp)
	call runtime.flushBarrierLog
	fxrstor64 (%rsp)
	jmp 2f
1:	xor %edx, %edx
	.irp word, 0, 1, 2, 3, 4, 5, 6, 7
	mov %rdx, VECTOR_HEADER + 8 * \word(%rsp)
	.endr
	mov $VECTOR_FEATURES, %eax
	xsave64 (%rsp)
	call runtime.flushBarrierLog
	xor %edx, %edx
	mov $VECTOR_FEATURES, %eax
	xrstor64 (%rsp)
2:	lea -72(%rbp), %rsp
	.irp register, %gs:STACK_LIMIT, %r11, %r10, %r9, %r8, %rdi, %rsi, %rdx, %rcx, %rbp
	popq \register
	.endr
	.cfi_def_cfa %rsp, 8
	ret
	end runtime.emptyLog

	.section .note.GNU-stack, "", @progbits

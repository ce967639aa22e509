# Searches for a short pattern, of two bytes or more. Sixteen places at a time are filtered by the
# pattern's first and last bytes, and the few that pass are compared in full.

	.set PAGE, 4096

	.macro BROADCAST byte, vector
	movzbl \byte, %eax
	imul $0x01010101, %eax
	movd %eax, \vector
	pshufd $0, \vector, \vector
	.endm

# Sets a bit of R9 for each place from RAX on that passes the filter.
	.macro FILTER
	movdqu (%rdi,%rax), %xmm2
	movdqu (%r8,%rax), %xmm3
	pcmpeqb %xmm0, %xmm2
	pcmpeqb %xmm1, %xmm3
	pand %xmm3, %xmm2
	pmovmskb %xmm2, %r9d
	.endm

# Rejects the place at R10 unless the pattern starts and ends with the same bytes as the text there.
	.macro COMPARE_ENDS size, register
	mov (%rdx), \register
	cmp (%r10), \register
	jne .Lreject
	mov -\size(%rdx,%rcx), \register
	cmp -\size(%r10,%rcx), \register
	jne .Lreject
	.endm

	.section .text.Index,"ax",@progbits
	.cfi_sections .debug_frame

# func Index(a, b []byte) int
	.globl "internal/bytealg.Index"
	.type "internal/bytealg.Index",@function
	.p2align 5
"internal/bytealg.Index":
	.cfi_startproc
	mov %rcx, %rdx
	mov %r8, %rcx
	.cfi_endproc
	.size "internal/bytealg.Index", .-"internal/bytealg.Index"

# func IndexString(a, b string) int
	.globl "internal/bytealg.IndexString"
	.type "internal/bytealg.IndexString",@function
"internal/bytealg.IndexString":
	.cfi_startproc
	sub %rcx, %rsi			# the last place
	jb .Labsent
	BROADCAST (%rdx), %xmm0
	BROADCAST "-1(%rdx,%rcx)", %xmm1
	lea -1(%rdi,%rcx), %r8
	xor %eax, %eax
	sub $15, %rsi			# the start of the last block, which may overlap the one before
	js .Lfew
.Lblock:
	FILTER
	test %r9d, %r9d
	jnz .Lcandidate
.Lnext:
	cmp %rsi, %rax
	jge .Labsent
	add $16, %rax
	cmp %rsi, %rax
	cmovg %rsi, %rax
	jmp .Lblock
.Labsent:
	mov $-1, %rax
	ret

	# The filter reads past the text, so near the end of a page every place is a candidate.
.Lfew:
	mov $0xffff, %r9d
	mov %r8d, %r10d
	and $PAGE - 1, %r10d
	cmp $PAGE - 16, %r10d
	ja 1f
	FILTER
1:	lea 16(%rsi), %r10d
	xor %r11d, %r11d
	bts %r10d, %r11d
	dec %r11d
	and %r11d, %r9d
	jz .Labsent

.Lcandidate:
	tzcnt %r9d, %r10d
	add %rax, %r10
	add %rdi, %r10
	cmp $4, %rcx
	jae 1f
	COMPARE_ENDS 2, %r11w
.Lfound:
	mov %r10, %rax
	sub %rdi, %rax
	ret
1:	cmp $8, %rcx
	jae 1f
	COMPARE_ENDS 4, %r11d
	jmp .Lfound
1:	COMPARE_ENDS 8, %r11
	mov %rcx, %r11
2:	sub $8, %r11
	cmp $8, %r11
	jbe .Lfound
	movq %r9, %xmm2			# no other register is free
	mov -8(%rdx,%r11), %r9
	cmp -8(%r10,%r11), %r9
	movq %xmm2, %r9
	je 2b
.Lreject:
	lea -1(%r9), %r10d
	and %r10d, %r9d
	jnz .Lcandidate
	jmp .Lnext
	.cfi_endproc
	.size "internal/bytealg.IndexString", .-"internal/bytealg.IndexString"

	.section .note.GNU-stack,"",@progbits

# The C library's memory functions, which LLVM's code calls, and the comparison of strings.
#
# A short operand is covered by a few overlapping accesses, chosen by its size. No access leaves the
# operands. If the addresses and the size are multiples of eight, so is the position of each access,
# and no other thread sees half of a pointer. A signal may preempt them, so a register points into each
# operand for as long as that is in use.

	.set STRING_STORE_FROM, 32 << 10	# sizes from which the string instructions are faster
	.set STRING_MOVE_FROM, 512 << 10

	.cfi_sections .debug_frame

# Copies RDX bytes, more than four vectors, with aligned stores. The four vectors at the far end and
# the one at the near end are loaded first and stored last, which makes any overlap safe.
	.macro copy_long move, v, width, finish
	mov %rdi, %rcx
	sub %rsi, %rcx
	cmp %rdx, %rcx
	jb 2f
	neg %rcx
	\move (%rsi), %\v\()4
	\move -\width(%rsi,%rdx), %\v\()5
	\move -2*\width(%rsi,%rdx), %\v\()6
	\move -3*\width(%rsi,%rdx), %\v\()7
	\move -4*\width(%rsi,%rdx), %\v\()8
	lea -4*\width(%rdi,%rdx), %rdx
	or $\width - 1, %rdi
	inc %rdi
	lea (%rdi,%rcx), %rsi
	cmp %rdx, %rdi
	jae 4f
	.p2align 4
1:	.irp i, 0, 1, 2, 3
	\move \i*\width(%rsi), %\v\i
	.endr
	.irp i, 0, 1, 2, 3
	\move %\v\i, \i*\width(%rdi)
	.endr
	add $4*\width, %rsi
	add $4*\width, %rdi
	cmp %rdx, %rdi
	jb 1b
4:	\move %\v\()8, (%rdx)
	\move %\v\()7, \width(%rdx)
	\move %\v\()6, 2*\width(%rdx)
	\move %\v\()5, 3*\width(%rdx)
	\move %\v\()4, (%rax)
	\finish
	ret

2:	neg %rcx
	\move -\width(%rsi,%rdx), %\v\()4
	\move (%rsi), %\v\()5
	\move \width(%rsi), %\v\()6
	\move 2*\width(%rsi), %\v\()7
	\move 3*\width(%rsi), %\v\()8
	lea -4*\width - 1(%rdi,%rdx), %rdi
	and $-\width, %rdi
	lea (%rdi,%rcx), %rsi
	cmp %rax, %rdi
	jbe 5f
	.p2align 4
3:	.irp i, 3, 2, 1, 0
	\move \i*\width(%rsi), %\v\i
	.endr
	.irp i, 3, 2, 1, 0
	\move %\v\i, \i*\width(%rdi)
	.endr
	sub $4*\width, %rsi
	sub $4*\width, %rdi
	cmp %rax, %rdi
	ja 3b
5:	\move %\v\()5, (%rax)
	\move %\v\()6, \width(%rax)
	\move %\v\()7, 2*\width(%rax)
	\move %\v\()8, 3*\width(%rax)
	\move %\v\()4, -\width(%rax,%rdx)
	\finish
	ret
	.endm

# Copies the first and the last piece of the given width.
	.macro copy_ends move, first, last, width
	\move (%rsi), \first
	\move -\width(%rsi,%rdx), \last
	\move \first, (%rdi)
	\move \last, -\width(%rdi,%rdx)
	ret
	.endm

# Copies the first two and the last two vectors.
	.macro copy_four move, v, width
	\move (%rsi), %\v\()0
	\move \width(%rsi), %\v\()1
	\move -2*\width(%rsi,%rdx), %\v\()2
	\move -\width(%rsi,%rdx), %\v\()3
	\move %\v\()0, (%rdi)
	\move %\v\()1, \width(%rdi)
	\move %\v\()2, -2*\width(%rdi,%rdx)
	\move %\v\()3, -\width(%rdi,%rdx)
	.endm

	function memmove, 6
	mov %rdi, %rax
	cmp $16, %rdx
	ja .Lmove_above_16
	cmp $8, %edx
	jb .Lmove_below_8
	copy_ends mov, %rcx, %rsi, 8
.Lmove_below_8:
	cmp $4, %edx
	jb .Lmove_below_4
	copy_ends mov, %ecx, %esi, 4
.Lmove_below_4:
	test %edx, %edx
	jz 1f
	mov %edx, %r8d			# the first, the middle and the last byte
	shr %r8d
	movzbl (%rsi), %ecx
	movzbl (%rsi,%r8), %r9d
	movzbl -1(%rsi,%rdx), %esi
	mov %cl, (%rdi)
	mov %r9b, (%rdi,%r8)
	mov %sil, -1(%rdi,%rdx)
1:	ret
	.p2align 4
.Lmove_above_16:
	cmp $32, %rdx
	ja .Lmove_above_32
	copy_ends movups, %xmm0, %xmm1, 16
.Lmove_above_32:
	cmp $64, %rdx
	ja .Lmove_above_64
	copy_four movups, xmm, 16
	ret
.Lmove_above_64:
	cmpb $0, runtime.hasAVX2(%rip)
	je .Lmove_narrow
	cmp $128, %rdx
	ja .Lmove_above_128
	copy_four vmovups, ymm, 32
	vzeroupper
	ret
.Lmove_above_128:
	cmp $STRING_MOVE_FROM, %rdx
	jae .Lmove_huge
.Lmove_wide:
	copy_long vmovups, ymm, 32, vzeroupper
.Lmove_narrow:
	copy_long movups, xmm, 16
.Lmove_huge:
	cmpb $0, runtime.hasFastStrings(%rip)
	je .Lmove_wide
	lea -1(%rdi,%rdx), %rcx		# they overlap if to - from lies within ±(size - 1)
	sub %rsi, %rcx
	shr %rcx
	cmp %rdx, %rcx
	jb .Lmove_wide
	mov %rdx, %rcx
	rep movsb
	ret
	end memmove

	.globl memcpy
	.set memcpy, memmove

# Fills RDX bytes, more than four vectors, with aligned stores.
	.macro fill_long move, v, width
	\move \v, (%rdi)
	lea -4*\width(%rdi,%rdx), %rdx
	or $\width - 1, %rdi
	inc %rdi
	cmp %rdx, %rdi
	jae 2f
	.p2align 4
1:	.irp i, 0, 1, 2, 3
	\move \v, \i*\width(%rdi)
	.endr
	add $4*\width, %rdi
	cmp %rdx, %rdi
	jb 1b
2:	.irp i, 0, 1, 2, 3
	\move \v, \i*\width(%rdx)
	.endr
	.endm

	function memset, 6
	mov %rdi, %rax
	movzbl %sil, %esi
	movabs $0x0101010101010101, %rcx
	imul %rcx, %rsi
	cmp $16, %rdx
	ja .Lfill_above_16
	cmp $8, %edx
	jb 1f
	mov %rsi, (%rdi)
	mov %rsi, -8(%rdi,%rdx)
	ret
1:	cmp $4, %edx
	jb 2f
	mov %esi, (%rdi)
	mov %esi, -4(%rdi,%rdx)
	ret
2:	test %edx, %edx
	jz 3f
	mov %sil, (%rdi)
	mov %sil, -1(%rdi,%rdx)
	shr %edx
	mov %sil, (%rdi,%rdx)
3:	ret
	.p2align 4
.Lfill_above_16:
	movq %rsi, %xmm0
	punpcklqdq %xmm0, %xmm0
	cmp $64, %rdx
	ja .Lfill_above_64
	movups %xmm0, (%rdi)
	movups %xmm0, -16(%rdi,%rdx)
	cmp $32, %edx
	jbe 1f
	movups %xmm0, 16(%rdi)
	movups %xmm0, -32(%rdi,%rdx)
1:	ret
.Lfill_above_64:
	cmp $STRING_STORE_FROM, %rdx
	jae .Lfill_huge
.Lfill_vectors:
	cmpb $0, runtime.hasAVX2(%rip)
	je .Lfill_narrow
	vpbroadcastq %xmm0, %ymm0
	cmp $128, %rdx
	ja .Lfill_wide
	vmovups %ymm0, (%rdi)
	vmovups %ymm0, 32(%rdi)
	vmovups %ymm0, -64(%rdi,%rdx)
	vmovups %ymm0, -32(%rdi,%rdx)
	vzeroupper
	ret
.Lfill_wide:
	fill_long vmovups, %ymm0, 32
	vzeroupper
	ret
.Lfill_narrow:
	fill_long movups, %xmm0, 16
	ret
.Lfill_huge:
	cmpb $0, runtime.hasFastStrings(%rip)
	je .Lfill_vectors
	mov %rdx, %rcx
	xchg %rsi, %rax
	rep stosb
	mov %rsi, %rax
	ret
	end memset

# Sets EAX to a mask of the bytes that differ in the vectors at offset RCX, and the flags by it.
	.macro differences_16
	movups (%rdi,%rcx), %xmm0
	movups (%rsi,%rcx), %xmm1
	pcmpeqb %xmm1, %xmm0
	pmovmskb %xmm0, %eax
	xor $0xffff, %eax
	.endm

	.macro differences_32
	vmovups (%rdi,%rcx), %ymm0
	vpcmpeqb (%rsi,%rcx), %ymm0, %ymm0
	vpmovmskb %ymm0, %eax
	xor $-1, %eax
	.endm

# Leaves EAX zero if RDX bytes, at least one vector, are equal. Otherwise RCX and EAX tell where they
# first differ. The zero flag tells which.
	.macro scan width
	sub $\width, %rdx
	.p2align 4
1:	differences_\width
	jnz 2f
	add $\width, %rcx
	cmp %rdx, %rcx
	jb 1b
	mov %rdx, %rcx
	differences_\width
2:
	.endm

# Goes to the label if two words differ, with the flags of their comparison as big-endian numbers.
	.macro order_words a, b, at_a, at_b, label
	mov \at_a, \a
	mov \at_b, \b
	bswap \a
	bswap \b
	cmp \b, \a
	jne \label
	.endm

# cmpstring(a, alen, b, blen) returns -1, 0 or 1.
	function runtime.cmpstring, 6
	xchg %rsi, %rdx
	xor %r8d, %r8d			# the result if one is a prefix of the other
	cmp %rcx, %rdx
	seta %r8b
	cmova %rcx, %rdx
	sbb $0, %r8
.Lorder:
	cmp $16, %rdx
	ja .Lorder_above_16
	cmp $8, %edx
	jb .Lorder_below_8
	order_words %rax, %rcx, (%rdi), (%rsi), .Lordered
	order_words %rax, %rcx, "-8(%rdi,%rdx)", "-8(%rsi,%rdx)", .Lordered
	mov %r8, %rax
	ret
.Lorder_below_8:
	cmp $4, %edx
	jb .Lorder_below_4
	order_words %eax, %ecx, (%rdi), (%rsi), .Lordered
	order_words %eax, %ecx, "-4(%rdi,%rdx)", "-4(%rsi,%rdx)", .Lordered
.Lprefix:
	mov %r8, %rax
	ret
.Lorder_below_4:
	xor %ecx, %ecx
1:	cmp %edx, %ecx
	je .Lprefix
	movzbl (%rdi,%rcx), %eax
	inc %ecx
	cmp -1(%rsi,%rcx), %al
	je 1b
.Lordered:
	sbb %rax, %rax
	or $1, %rax
	ret
.Lorder_above_16:
	xor %ecx, %ecx
	cmp $64, %rdx
	jb .Lorder_narrow
	cmpb $0, runtime.hasAVX2(%rip)
	je .Lorder_narrow
	scan 32
	vzeroupper
	jmp .Lscanned
.Lorder_narrow:
	scan 16
.Lscanned:
	jz .Lprefix
	rep bsf %eax, %eax
	add %rax, %rcx
	movzbl (%rdi,%rcx), %eax
	cmp (%rsi,%rcx), %al
	jmp .Lordered
	end runtime.cmpstring

	function memcmp, 6
	xor %r8d, %r8d
	jmp .Lorder
	end memcmp

# Sets RAX to zero exactly if the first and the last piece of the given width are equal.
	.macro differ_at_ends first, last, width
	mov (%rdi), \first
	mov -\width(%rdi,%rdx), \last
	xor (%rsi), \first
	xor -\width(%rsi,%rdx), \last
	or \last, \first
	.endm

	function bcmp, 6
	cmp $16, %rdx
	ja .Lequal_above_16
	test %edx, %edx
	jz 2f
	# Short lengths are badly predicted, so compare 16 bytes unless that crosses the end of a page.
	lea 15(%rdi), %eax
	lea 15(%rsi), %ecx
	xor %edi, %eax
	xor %esi, %ecx
	or %ecx, %eax
	test $4096, %eax
	jnz .Lequal_at_page_end
	movups (%rdi), %xmm0
	movups (%rsi), %xmm1
	pcmpeqb %xmm1, %xmm0
	pmovmskb %xmm0, %eax
	not %eax
	mov %edx, %ecx
	neg %ecx
	shl %cl, %eax
	ret
.Lequal_at_page_end:
	cmp $8, %edx
	jb 1f
	xor %eax, %eax
	differ_at_ends %r8, %rcx, 8
	setnz %al
	ret
1:	cmp $4, %edx
	jb 2f
	differ_at_ends %eax, %ecx, 4
	ret
2:	xor %eax, %eax
	test %edx, %edx
	jz 3f
	differ_at_ends %al, %cl, 1
	shr %edx
	movzbl (%rdi,%rdx), %ecx
	xor (%rsi,%rdx), %cl
	or %cl, %al
3:	ret
.Lequal_above_16:
	xor %eax, %eax
	cmp %rdi, %rsi
	je 3b
	xor %ecx, %ecx
	cmp $64, %rdx
	jb .Lequal_narrow
	cmpb $0, runtime.hasAVX2(%rip)
	je .Lequal_narrow
	sub $64, %rdx
	.p2align 4
1:	vmovups (%rdi,%rcx), %ymm0
	vmovups 32(%rdi,%rcx), %ymm1
	vpcmpeqb (%rsi,%rcx), %ymm0, %ymm0
	vpcmpeqb 32(%rsi,%rcx), %ymm1, %ymm1
	vpand %ymm1, %ymm0, %ymm0
	vpmovmskb %ymm0, %eax
	inc %eax
	jnz 2f
	cmp %rdx, %rcx
	je 2f
	add $64, %rcx
	cmp %rdx, %rcx
	jbe 1b
	mov %rdx, %rcx
	jmp 1b
2:	vzeroupper
	ret
.Lequal_narrow:
	scan 16
	ret
	end bcmp

# Most searches end within a few bytes, and would spend a third of their time in an ABI0 adapter.

	.set PAGE, 4096

	.section .text.IndexByte,"ax",@progbits
	.cfi_sections .debug_frame

# func IndexByte(b []byte, c byte) int
	.globl "internal/bytealg.IndexByte"
	.type "internal/bytealg.IndexByte",@function
	.p2align 5
"internal/bytealg.IndexByte":
	.cfi_startproc
	mov %ecx, %edx
	.cfi_endproc
	.size "internal/bytealg.IndexByte", .-"internal/bytealg.IndexByte"

# func IndexByteString(s string, c byte) int
	.globl "internal/bytealg.IndexByteString"
	.type "internal/bytealg.IndexByteString",@function
"internal/bytealg.IndexByteString":
	.cfi_startproc
	movd %edx, %xmm0
	punpcklbw %xmm0, %xmm0
	pshuflw $0, %xmm0, %xmm0
	pshufd $0, %xmm0, %xmm0
	cmp $16, %rsi
	jb .Lshort
	movdqu (%rdi), %xmm1
	pcmpeqb %xmm0, %xmm1
	pmovmskb %xmm1, %eax
	test %eax, %eax
	jz .Lfurther
	tzcnt %eax, %eax
	ret

	# A load that stays within the page of the first byte cannot fault.
.Lshort:
	test %esi, %esi
	jz .Labsent
	mov %edi, %eax
	and $PAGE - 1, %eax
	cmp $PAGE - 16, %eax
	ja .Lend_of_page
	movdqu (%rdi), %xmm1
	pcmpeqb %xmm0, %xmm1
	pmovmskb %xmm1, %eax
1:	or $1 << 16, %eax
	tzcnt %eax, %eax
	mov $-1, %rcx
	cmp %esi, %eax
	cmovae %rcx, %rax
	ret
.Lend_of_page:
	movdqu -16(%rdi,%rsi), %xmm1
	pcmpeqb %xmm0, %xmm1
	pmovmskb %xmm1, %eax
	mov $16, %ecx
	sub %esi, %ecx
	shr %cl, %eax
	jmp 1b

	# In both loops RAX is the offset of a block. The last block, at RSI, may overlap the one before.
.Lfurther:
	cmp $64, %rsi
	jb 1f
	cmpb $0, runtime.hasAVX2(%rip)
	jne .Lwide
1:	sub $16, %rsi
2:	add $16, %rax
	cmp %rsi, %rax
	cmova %rsi, %rax
	movdqu (%rdi,%rax), %xmm1
	pcmpeqb %xmm0, %xmm1
	pmovmskb %xmm1, %ecx
	test %ecx, %ecx
	jnz .Lfound
	cmp %rsi, %rax
	jb 2b
.Labsent:
	mov $-1, %rax
	ret

.Lwide:
	vpbroadcastb %xmm0, %ymm0
	sub $64, %rsi
	mov $16, %eax
	cmp %rsi, %rax
	jae 2f
1:	vpcmpeqb (%rdi,%rax), %ymm0, %ymm1
	vpcmpeqb 32(%rdi,%rax), %ymm0, %ymm2
	vpor %ymm1, %ymm2, %ymm3
	vpmovmskb %ymm3, %ecx
	test %ecx, %ecx
	jnz 3f
	add $64, %rax
	cmp %rsi, %rax
	jb 1b
2:	mov %rsi, %rax
	vpcmpeqb (%rdi,%rax), %ymm0, %ymm1
	vpcmpeqb 32(%rdi,%rax), %ymm0, %ymm2
3:	vpmovmskb %ymm1, %ecx
	vpmovmskb %ymm2, %edx
	vzeroupper
	shl $32, %rdx
	or %rdx, %rcx
	jz .Labsent
.Lfound:
	tzcnt %rcx, %rcx
	add %rcx, %rax
	ret
	.cfi_endproc
	.size "internal/bytealg.IndexByteString", .-"internal/bytealg.IndexByteString"

	.section .note.GNU-stack,"",@progbits

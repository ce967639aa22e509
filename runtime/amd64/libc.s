# The functions that libc.go declares.

	.macro from_c name, c_name
	.section .text.runtime.\name, "ax", @progbits
	.globl runtime.\name
	.hidden runtime.\name
	.type runtime.\name, @function
runtime.\name:
	jmp \c_name
	.size runtime.\name, . - runtime.\name
	.endm

	from_c errnoLocation, __errno_location
	.irp name, abort, getauxval, setenv, unsetenv, pthread_self, pthread_create
	from_c \name, \name
	.endr
	.irp name, key_create, getspecific, setspecific, attr_init, attr_destroy, attr_getstacksize, attr_setstacksize, attr_setdetachstate
	from_c pthread_\name, pthread_\name
	.endr

	.section .note.GNU-stack, "", @progbits

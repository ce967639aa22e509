package runtime

import "unsafe"

// The functions of the C library that the runtime calls as they are. Those that may need much
// stack are called on the thread's own.

// pthreadAttributes has room for any library's pthread_attr_t.
type pthreadAttributes [16]uintptr

// cEnvironment returns the variable environ.
func cEnvironment() **byte

//go:linkname errnoLocation __errno_location
func errnoLocation() *int32

//go:linkname abort abort
func abort()

//go:linkname getauxval getauxval
func getauxval(tag uintptr) uintptr

//go:linkname setenv setenv
//go:noescape
func setenv(key, value *byte, overwrite int32) int32

//go:linkname unsetenv unsetenv
//go:noescape
func unsetenv(key *byte) int32

//go:linkname pthread_self pthread_self
func pthread_self() uintptr

//go:linkname pthread_key_create pthread_key_create
//go:noescape
func pthread_key_create(key *uint32, destructor uintptr) int32

//go:linkname pthread_getspecific pthread_getspecific
func pthread_getspecific(key uint32) *m

//go:linkname pthread_setspecific pthread_setspecific
//go:noescape
func pthread_setspecific(key uint32, mp *m) int32

//go:linkname pthread_attr_init pthread_attr_init
//go:noescape
func pthread_attr_init(attributes *pthreadAttributes) int32

//go:linkname pthread_attr_destroy pthread_attr_destroy
//go:noescape
func pthread_attr_destroy(attributes *pthreadAttributes) int32

//go:linkname pthread_attr_getstacksize pthread_attr_getstacksize
//go:noescape
func pthread_attr_getstacksize(attributes *pthreadAttributes, size *uintptr) int32

//go:linkname pthread_attr_setstacksize pthread_attr_setstacksize
//go:noescape
func pthread_attr_setstacksize(attributes *pthreadAttributes, size uintptr) int32

//go:linkname pthread_attr_setdetachstate pthread_attr_setdetachstate
//go:noescape
func pthread_attr_setdetachstate(attributes *pthreadAttributes, state int32) int32

//go:linkname pthread_create pthread_create
//go:noescape
func pthread_create(thread *uintptr, attributes *pthreadAttributes, entry uintptr, argument unsafe.Pointer) int32

package runtime

import "unsafe"

// The functions of the C library that the runtime calls as they are. Those that may need much
// stack are called on the thread's own. Assembly leads to each, and keeps the thread's block.

// pthreadAttributes has room for any library's pthread_attr_t.
type pthreadAttributes [16]uintptr

// cEnvironment returns the variable environ.
func cEnvironment() **byte

func errnoLocation() *int32

func abort()

func getauxval(tag uintptr) uintptr

//go:noescape
func setenv(key, value *byte, overwrite int32) int32

//go:noescape
func unsetenv(key *byte) int32

func pthread_self() uintptr

//go:noescape
func pthread_key_create(key *uint32, destructor uintptr) int32

func pthread_getspecific(key uint32) *m

//go:noescape
func pthread_setspecific(key uint32, mp *m) int32

//go:noescape
func pthread_attr_init(attributes *pthreadAttributes) int32

//go:noescape
func pthread_attr_destroy(attributes *pthreadAttributes) int32

//go:noescape
func pthread_attr_getstacksize(attributes *pthreadAttributes, size *uintptr) int32

//go:noescape
func pthread_attr_setstacksize(attributes *pthreadAttributes, size uintptr) int32

//go:noescape
func pthread_attr_setdetachstate(attributes *pthreadAttributes, state int32) int32

//go:noescape
func pthread_create(thread *uintptr, attributes *pthreadAttributes, entry uintptr, argument unsafe.Pointer) int32

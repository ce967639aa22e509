package bytealg

import "unsafe"

//lathe:replaces
func Compare(a, b []byte) int {
	return CompareString(*(*string)(unsafe.Pointer(&a)), *(*string)(unsafe.Pointer(&b)))
}

package main

/*
#include <stdint.h>
#include <stdio.h>

typedef struct Node Node;
struct Node { Node *next; int type; unsigned flags : 3; struct { short x; }; long last; char rest[]; };
struct __attribute__((packed)) Packed { char a; int skipped; char b; };
union Either { char c; double d; };
enum Color { RED = -1, GREEN };
typedef struct Opaque Opaque;
typedef struct _jobject *jobject;

int counter = 3;
const int limit = 9;
char name[] = "abc";
static int next(void) { return ++counter; }

#define MASK (1ull << 63)
#define RATIO 1e-9
#define LETTER 'a'
#define TEXT "a\0" "b\n"
#define NEXT next()
#define NOWHERE ((void *)0)
#define NUMBER unsigned short
*/
import "C"

import "unsafe"

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func main() {
	var node C.Node
	var same *C.struct_Node = &node
	node.next, node._type, node.anon0.x = same, 1, 2
	check("struct", unsafe.Sizeof(node) == C.sizeof_Node && unsafe.Offsetof(node.last) == 16)
	var packed C.struct_Packed
	check("packed", unsafe.Sizeof(packed) == 6 && unsafe.Offsetof(packed.b) == 5)
	check("union", C.union_Either{} == [8]byte{})
	var color C.enum_Color = C.RED
	check("enum", color < C.GREEN)
	var _ *C.Opaque
	var _ C.jobject = 0
	var _ C.uint = C.uint32_t(0)
	var _ C.ushort = C.NUMBER(0)

	C.counter++
	check("variable", C.counter == 4 && *&C.limit == 9 && len(C.name) == 4 && C.stdout != nil)
	check("expression", C.NEXT == 5 && C.NEXT == 6 && C.NOWHERE == nil)
	const mask, ratio, text = C.MASK, C.RATIO, C.TEXT
	letter := C.LETTER
	check("constants", mask == 1<<63 && ratio == 1e-9 && text == "a\x00b\n" && letter == rune('a'))
}

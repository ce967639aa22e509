// { dg-do compile }

// Each function has a write barrier of its own width, or none.
package barriers

type node struct {
	left, right *node
	weight      int
}

func One(n, child *node) { n.left = child }

// { dg-final { scan-assembler-times "runtime.logWords1" 1 } }

func Shared(place *any, value any) { *place = value }

// { dg-final { scan-assembler-times "runtime.logWords2" 1 } }

func Block(to, from *[5]*node) { *to = *from }

// { dg-final { scan-assembler-times "runtime.logWords5" 1 } }

func Long(to, from []*node) { copy(to, from) }

// { dg-final { scan-assembler-times "runtime.movePointers" 1 } }

// Once the object is published, its fields may hold anything.
func Published(publish func(*[3]*node), a, b, c *node) {
	fresh := new([3]*node)
	publish(fresh)
	fresh[0], fresh[1], fresh[2] = a, b, c
}

// { dg-final { scan-assembler-times "runtime.logWords3" 1 } }

func Numbers(n *node, to, from []int) {
	n.weight = copy(to, from)
}

func Initialized(grow func() *node) *node {
	n := &node{}
	n.left = grow()
	n.right = grow()
	return n
}

func InFrame(children []*node, i int) *node {
	var local [4]*node
	for j, child := range children {
		local[j%4] = child
	}
	return local[i]
}

// { dg-final { scan-assembler-times "runtime.barrier.64.%rip|lo12:runtime.barrier" 4 } }
// { dg-final { scan-assembler-not "runtime.fillPointers" } }

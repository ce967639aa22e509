// { dg-do compile }
package p

type half = [1 << 29]byte

func arguments(a, b half) {} // { dg-error "stack frame too large" }

func copied(p *[2]half) { // { dg-error "stack frame too large" }
	for _, x := range *p {
		_ = x
	}
}

func notCopied(p *[2]half) {
	for i := range *p {
		p[i][0] = 1
	}
}

func inHeap() {
	var a, b, c half
	a, b = b, c
	_ = a
}

// runindir

// C's types, constants and variables mean the same in Go.
package ignored

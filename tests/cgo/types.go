// runindir -gomodversion 1.26

// C's types, constants and variables mean the same in Go.
package ignored

// runindir -gomodversion 1.26

// A package crosses to C and back through its own assembly, as purego does.
package ignored

// runindir

// The rules for passing pointers are checked, and only those.
package ignored

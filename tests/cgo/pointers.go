// runindir -gomodversion 1.26

// The rules for passing pointers are checked, and only those.
package ignored

// rundir

//go:build go1.27

// Generic methods and promoted keys pass through export data.
package ignored

// runindir

// C calls Go, on Go's threads and on its own.
package ignored

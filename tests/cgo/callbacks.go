// runindir -gomodversion 1.26

// C calls Go, on Go's threads and on its own.
package ignored

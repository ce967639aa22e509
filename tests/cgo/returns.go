// runindir -gomodversion 1.26

// A return from C races with the collector and the monitor for the goroutine's p.
package ignored

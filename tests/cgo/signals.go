// runindir

// Faults and signals reach the handler of the language that they belong to.
package ignored

// runindir -gomodversion 1.26

// Faults and signals reach the handler of the language that they belong to.
package ignored

// runindir -gomodversion 1.26

// Reflection can look at an incomplete C type, but not allocate one.
package ignored

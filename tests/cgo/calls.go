// runindir

// Go calls C in each way that arguments can travel.
package ignored

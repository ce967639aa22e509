// runindir -gomodversion 1.26

// Go calls C in each way that arguments can travel.
package ignored

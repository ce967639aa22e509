// { dg-do run }

// Every value that is sent arrives exactly once, however senders and receivers use select.
package main

import (
	"runtime"
	"sync"
	"sync/atomic"
)

type message struct {
	value *int
	pad   [3]int
}

func exchange(capacity int) {
	const workers, each = 4, 5000
	var lanes [6]chan message
	for i := range lanes {
		lanes[i] = make(chan message, capacity)
	}
	var senders, receivers sync.WaitGroup
	var sum atomic.Int64
	for worker := range workers {
		senders.Go(func() {
			for i := range each {
				m := message{value: new(i)}
				if i%3 == 0 {
					lanes[worker] <- m
					continue
				}
				select {
				case lanes[0] <- m:
				case lanes[4] <- m:
				case lanes[5] <- m:
				}
			}
		})
		receivers.Go(func() {
			open := lanes
			for closed := 0; closed < len(open); {
				var m message
				var ok bool
				var lane int
				select {
				case m, ok = <-open[0]:
				case m, ok = <-open[1]:
					lane = 1
				case m, ok = <-open[2]:
					lane = 2
				case m, ok = <-open[3]:
					lane = 3
				case m, ok = <-open[4]:
					lane = 4
				case m, ok = <-open[5]:
					lane = 5
				}
				if ok {
					sum.Add(int64(*m.value))
				} else {
					open[lane] = nil
					closed++
				}
			}
		})
	}
	runtime.GC()
	senders.Wait()
	for _, lane := range lanes {
		close(lane)
	}
	receivers.Wait()
	if sum.Load() != workers*each*(each-1)/2 {
		panic("lost or repeated a value")
	}
}

// One of two channels is ready at every instant, so default must never be chosen.
func defaultIsAtomic() {
	for range 5000 {
		first, second, done := make(chan int, 1), make(chan int, 1), make(chan bool)
		first <- 1
		go func() {
			select {
			case <-first:
			case <-second:
			default:
				panic("chose default")
			}
			done <- true
		}()
		second <- 1
		select {
		case <-first:
		default:
		}
		<-done
	}
}

func main() {
	for _, procs := range []int{1, 2, 16} {
		runtime.GOMAXPROCS(procs)
		exchange(0)
		exchange(3)
		defaultIsAtomic()
	}
}

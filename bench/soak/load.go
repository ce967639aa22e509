package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	connections = 16
	putsPer100  = 25

	// periods is how many times the server's memory is reported.
	periods = 10
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func load(executable string, items int, duration time.Duration) {
	server := exec.Command(executable, "-items", strconv.Itoa(items))
	server.Stderr = os.Stderr
	input, output := must(server.StdinPipe()), must(server.StdoutPipe())
	must(0, server.Start())
	var address string
	must(fmt.Fscan(output, &address))

	var clients sync.WaitGroup
	latencies := make([][]time.Duration, connections)
	end := time.Now().Add(duration)
	for id := range connections {
		clients.Go(func() { latencies[id] = request(address, id, items, end) })
	}
	for period := range periods {
		most := 0
		for ; time.Until(end) > duration/periods*time.Duration(periods-1-period); time.Sleep(100 * time.Millisecond) {
			most = max(most, residentMiB(server.Process.Pid))
		}
		fmt.Printf("rss_mib_%d %d\n", period+1, most)
	}
	clients.Wait()
	input.Close()
	must(0, server.Wait())

	all := slices.Concat(latencies...)
	slices.Sort(all)
	fmt.Printf("requests %d\nrequests_per_s %.0f\n", len(all), float64(len(all))/duration.Seconds())
	fmt.Printf("p99_ms %.3f\nmax_ms %.3f\n", all[len(all)*99/100].Seconds()*1e3, all[len(all)-1].Seconds()*1e3)
}

// request uses only the keys that are its own, and so knows what each reply must be.
func request(address string, id, items int, end time.Time) (latencies []time.Duration) {
	connection := must(net.Dial("tcp", address))
	defer connection.Close()
	replies := bufio.NewReader(connection)
	random := rand.New(rand.NewPCG(1, uint64(id)))
	versions := make([]int, items/connections)
	for time.Now().Before(end) {
		slot := random.IntN(len(versions))
		key := slot*connections + id
		method, sent, wanted := "GET", []byte(nil), []byte(nil)
		if random.IntN(100) < putsPer100 {
			versions[slot]++
			method, sent = "PUT", itemText(key, versions[slot])
		} else {
			wanted = itemText(key, versions[slot])
		}
		start := time.Now()
		must(fmt.Fprintf(connection, "%s /%d HTTP/1.1\r\nHost: soak\r\nContent-Length: %d\r\n\r\n%s", method, key, len(sent), sent))
		reply := must(http.ReadResponse(replies, nil))
		body := must(io.ReadAll(reply.Body))
		latencies = append(latencies, time.Since(start))
		if reply.StatusCode != http.StatusOK || !bytes.Equal(body, wanted) {
			log.Fatalf("%s /%d: wrong reply: %s %q", method, key, reply.Status, body)
		}
	}
	return latencies
}

func residentMiB(pid int) (size int) {
	_, rest, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)))), "VmRSS:")
	must(fmt.Sscan(rest, &size))
	return size >> 10
}

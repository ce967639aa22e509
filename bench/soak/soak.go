// Soak keeps an HTTP server with a large cache under load on loopback, and checks every reply. The
// server is a build of this same program:
//
//	go build -o soak-go ./soak && lathe build -o soak-lathe ./soak
//	./soak-go -server ./soak-lathe -time 20m
package main

import (
	"flag"
	"log"
	"time"
)

func main() {
	server := flag.String("server", "", "the executable to put under load; without it, serve")
	duration := flag.Duration("time", time.Minute, "how long the load lasts")
	items := flag.Int("items", 1<<20, "how many items of about 1 KiB the cache holds")
	flag.Parse()
	log.SetFlags(0)
	if *server == "" {
		serve(*items)
	} else {
		load(*server, *items, *duration)
	}
}

const (
	fieldsPerItem = 6
	fieldSize     = 112
)

// appendField appends what a field holds in one version of an item.
func appendField(to []byte, key, version, field int) []byte {
	state := uint64(key)<<32 ^ uint64(version)<<8 ^ uint64(field)
	for range fieldSize {
		state = state*6364136223846793005 + 1442695040888963407
		to = append(to, 'a'+byte(state>>60))
	}
	return to
}

func itemText(key, version int) []byte {
	text := make([]byte, 0, fieldsPerItem*fieldSize)
	for field := range fieldsPerItem {
		text = appendField(text, key, version, field)
	}
	return text
}
